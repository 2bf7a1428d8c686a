//! Where a table comes from, and how to read it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::DecimalMark;
use super::record::{Record, Records};
use crate::Result;

/// A file, or a table in memory. Paths convert into it.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) name: PathBuf,
    pub(super) memory: Option<Arc<Cells>>,
}

#[derive(Debug)]
pub(super) struct Cells {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    /// For a table made from another kind of file, the line that each row came from.
    pub(super) lines: Vec<u64>,
}

impl Source {
    /// A table in memory, which messages call `name`. They count its rows from 1.
    ///
    /// Cells are written as in a CSV file, with decimal points and ISO 8601 dates. A missing value is empty.
    pub fn memory(name: &str, header: Vec<String>, rows: Vec<Vec<String>>) -> Self {
        Self { name: name.into(), memory: Some(Arc::new(Cells { header, rows, lines: Vec::new() })) }
    }

    /// A table made from another kind of file. Each row comes with its line there.
    pub(crate) fn converted(path: &Path, header: &[&str], rows: Vec<(u64, Vec<String>)>) -> Self {
        let (lines, rows) = rows.into_iter().unzip();
        let header = header.iter().map(|&name| name.into()).collect();
        Self { name: path.into(), memory: Some(Arc::new(Cells { header, rows, lines })) }
    }

    /// The file's path, or the name of a table in memory.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// The path, if this is a file.
    pub fn path(&self) -> Option<&Path> {
        self.memory.is_none().then_some(&self.name)
    }
}

impl From<PathBuf> for Source {
    fn from(name: PathBuf) -> Self {
        Self { name, memory: None }
    }
}

impl<P: AsRef<Path> + ?Sized> From<&P> for Source {
    fn from(path: &P) -> Self {
        path.as_ref().to_path_buf().into()
    }
}

/// Settles what a file leaves open. The default suits nearly all files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// `--column FIELD=NAME`: pairs of a field and the name of the column that holds it.
    pub columns: Vec<(String, String)>,
    /// `--encoding`: a label such as `windows-1250`, for text with no byte-order mark.
    pub encoding: Option<String>,
    /// `--decimal`: settles numbers such as `1,234`.
    pub decimal: Option<DecimalMark>,
    /// `--sheet`: the sheet to read from a workbook that has several that fit.
    pub sheet: Option<String>,
    /// `--skip-bad-rows`: count unreadable rows and go on.
    pub skip_bad_rows: bool,
}

pub(super) struct MemoryRecords {
    pub(super) cells: Arc<Cells>,
    /// The header is row 0.
    pub(super) next: usize,
}

impl Records for MemoryRecords {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        let row = self.next.checked_sub(1).map_or(Some(&self.cells.header), |row| self.cells.rows.get(row));
        let line = self.next.checked_sub(1).and_then(|row| self.cells.lines.get(row));
        record.start(line.copied().unwrap_or(self.next as u64));
        row.into_iter().flatten().for_each(|cell| record.push(cell));
        self.next += 1;
        Ok(row.is_some())
    }
}
