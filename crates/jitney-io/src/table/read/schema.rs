//! What the first rows of a table say about all of its rows.

use std::path::PathBuf;

use super::header::{Column, Header};
use super::number::NumberStyle;
use super::open::Kind;
use crate::Error;

/// A table's columns, and how its cells are written.
pub(super) struct Schema {
    pub(super) file: PathBuf,
    pub(super) kind: Kind,
    pub(super) header: Header,
    pub(super) numbers: NumberStyle,
    /// For each column, whether all its sampled cells are like `12.0`.
    pub(super) floated: Vec<bool>,
}

impl Schema {
    /// A column's name as the file has it.
    pub(super) fn name(&self, column: Column) -> &str {
        &self.header.names[column.0]
    }

    pub(super) fn locate(&self, error: Error, line: u64) -> Error {
        error.in_file(&self.file).at(self.unit(), line)
    }

    pub(super) fn unit(&self) -> &'static str {
        if self.kind == Kind::Typed { "row" } else { "line" }
    }
}
