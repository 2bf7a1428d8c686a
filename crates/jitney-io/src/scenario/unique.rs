//! Makes sure that no id is used twice.

use std::collections::HashMap;

use crate::Result;
use crate::table::{Column, Row};

/// The line on which each id was first used.
#[derive(Default)]
pub(super) struct UniqueIds(HashMap<Box<str>, u64>);

impl UniqueIds {
    /// Call this last for a row, so that one that is skipped leaves its id free.
    pub(super) fn claim(&mut self, row: &Row<'_>, column: Column) -> Result<String> {
        let id = row.id(column)?;
        if let Some(first) = self.0.get(id) {
            return Err(row.error(column, "this id is used twice").with_remedy(format_args!(
                "Give each row its own id; this one first came in {} {first}",
                row.unit()
            )));
        }
        self.0.insert(id.into(), row.line());
        Ok(id.into())
    }
}
