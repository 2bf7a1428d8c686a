//! What the user is told about a network that was read.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::table::{Row, Table};

#[derive(Clone, Debug, Default)]
pub(super) struct Log {
    pub(super) warnings: Vec<String>,
    pub(super) notes: Vec<String>,
    pub(super) files: Vec<PathBuf>,
}

impl Log {
    pub(super) fn warn(&mut self, text: impl Display) {
        self.warnings.push(text.to_string());
    }

    pub(super) fn note(&mut self, text: impl Display) {
        self.notes.push(text.to_string());
    }

    /// Notes `what: count`, unless there are none.
    pub(super) fn count(&mut self, what: &str, count: usize) {
        if count > 0 {
            self.note(format_args!("{what}: {count}"));
        }
    }

    pub(super) fn read(&mut self, file: &Path) {
        if !self.files.iter().any(|known| known == file) {
            self.files.push(file.into());
        }
    }

    /// Reads a table's rows, keeps its warnings, and returns how many rows were readable.
    pub(super) fn rows(&mut self, table: Table, visit: impl FnMut(&Row<'_>) -> Result<()>) -> Result<u64> {
        let tally = table.for_each(visit)?;
        self.warnings.extend(tally.warnings());
        Ok(tally.rows - tally.skipped)
    }
}
