//! Where a table comes from, and how to read it.

use std::fmt::{Display, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::DecimalMark;
use super::record::{Record, Records};
use super::role::{Role, TimeUnitFlag};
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
    columns: Vec<TextColumn>,
    /// For a table made from another kind of file, the line that each row came from.
    pub(super) lines: Vec<u64>,
}

/// The cells of one column, in one piece of memory.
#[derive(Clone, Debug, Default)]
pub struct TextColumn {
    text: String,
    ends: Vec<usize>,
}

impl TextColumn {
    /// The first `count` columns of these rows. A short row ends in empty cells.
    pub fn from_rows(
        count: usize,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = String>>,
    ) -> Vec<Self> {
        let mut columns = vec![Self::default(); count];
        for mut cells in rows.into_iter().map(IntoIterator::into_iter) {
            columns.iter_mut().for_each(|column| column.push(cells.next().unwrap_or_default()));
        }
        columns
    }

    /// Adds a cell.
    pub fn push(&mut self, cell: impl Display) {
        // Writing to memory cannot fail.
        let _ = write!(self.text, "{cell}");
        self.ends.push(self.text.len());
    }

    fn get(&self, row: usize) -> Option<&str> {
        let end = *self.ends.get(row)?;
        Some(&self.text[row.checked_sub(1).map_or(0, |before| self.ends[before])..end])
    }
}

impl Source {
    /// A table in memory, which messages call `name`. They count its rows from 1.
    ///
    /// Cells are written as in a CSV file, with decimal points and ISO 8601 dates. A missing value is empty.
    pub fn memory(name: &str, header: Vec<String>, columns: Vec<TextColumn>) -> Self {
        Self { name: name.into(), memory: Some(Arc::new(Cells { header, columns, lines: Vec::new() })) }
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

/// A table that is being made from another kind of file.
pub(crate) struct ConvertedRows(Cells);

impl ConvertedRows {
    pub(crate) fn new(header: &[&str]) -> Self {
        let columns = vec![TextColumn::default(); header.len()];
        Self(Cells { header: header.iter().map(|&name| name.into()).collect(), columns, lines: Vec::new() })
    }

    /// Adds a row with a cell for each column, which came from this line of the file.
    pub(crate) fn push(&mut self, line: u64, cells: impl IntoIterator<Item = impl Display>) {
        self.0.lines.push(line);
        self.0.columns.iter_mut().zip(cells).for_each(|(column, cell)| column.push(cell));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.lines.is_empty()
    }

    pub(crate) fn into_source(self, path: &Path) -> Source {
        Source { name: path.into(), memory: Some(Arc::new(self.0)) }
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
    /// `--time-unit`: what times count when they are plain numbers.
    pub time_units: Vec<TimeUnitFlag>,
    /// The table that these options are for, if flags can name it.
    pub(crate) role: Option<Role>,
}

pub(super) struct MemoryRecords {
    pub(super) cells: Arc<Cells>,
    /// The header is row 0.
    pub(super) next: usize,
}

impl Records for MemoryRecords {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        let Cells { header, columns, lines } = &*self.cells;
        let row = self.next.checked_sub(1);
        record.start(row.and_then(|row| lines.get(row)).copied().unwrap_or(self.next as u64));
        self.next += 1;
        let Some(row) = row else {
            header.iter().for_each(|name| record.push(name));
            return Ok(true);
        };
        columns.iter().map_while(|column| column.get(row)).for_each(|cell| record.push(cell));
        Ok(columns.first().is_some_and(|column| row < column.ends.len()))
    }
}
