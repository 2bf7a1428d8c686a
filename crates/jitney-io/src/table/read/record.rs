//! One row of text cells, and the streams that yield them.

use std::ops::Range;

use crate::{Error, Result};

/// The cells of a row, in one buffer that is reused from row to row.
#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    pub(super) text: String,
    pub(super) cells: Vec<Range<usize>>,
    /// The line or row on which it starts, from 1.
    pub(super) line: u64,
    /// Why it could not be split into cells, if so.
    pub(super) fault: Option<Error>,
    /// Whether the file ended before the line did.
    pub(super) unfinished: bool,
    /// Whether it is known not to be blank, whatever its cells show.
    pub(super) counts: bool,
    /// The columns in which it has a formula with no saved value.
    pub(super) unsaved: Vec<usize>,
}

impl Record {
    pub(super) fn start(&mut self, line: u64) {
        self.text.clear();
        self.cells.clear();
        self.line = line;
        self.fault = None;
        self.unfinished = false;
        self.counts = false;
        self.unsaved.clear();
    }

    pub(super) fn push(&mut self, cell: &str) {
        let start = self.text.len();
        self.text.push_str(cell);
        self.cells.push(start..self.text.len());
    }

    /// Fills a cell, and returns how many more bytes the row takes.
    #[cfg(feature = "xlsx")]
    pub(super) fn set(&mut self, index: usize, cell: &str) -> u64 {
        if cell.is_empty() {
            return 0;
        }
        let added = (index + 1).saturating_sub(self.cells.len());
        self.cells.resize(self.cells.len() + added, 0..0);
        self.cells[index] = self.text.len()..self.text.len() + cell.len();
        self.text.push_str(cell);
        (cell.len() + added * size_of::<Range<usize>>()) as u64
    }

    /// A cell without the spaces around it. Cells that a short row leaves out are empty.
    #[inline]
    pub(super) fn cell(&self, index: usize) -> &str {
        let cell = self.cells.get(index).map_or("", |range| &self.text[range.clone()]);
        let bytes = cell.as_bytes();
        if bytes.first().is_none_or(u8::is_ascii_graphic) && bytes.last().is_none_or(u8::is_ascii_graphic) {
            return cell;
        }
        cell.trim_matches(|letter: char| {
            letter.is_whitespace() || matches!(letter, '\0' | '\u{1a}' | '\u{200b}' | '\u{feff}')
        })
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.cells.len()).map(|index| self.cell(index))
    }

    /// Whether it starts as a spreadsheet's row of totals does.
    pub(super) fn is_totals(&self) -> bool {
        let first = self.iter().find(|cell| !cell.is_empty()).unwrap_or_default().trim_end_matches(':');
        ["total", "totals", "grand total", "sum", "summe", "gesamt"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(first))
    }

    /// Whether it holds nothing, or only the fence of a table pasted from Markdown.
    pub(super) fn is_blank(&self) -> bool {
        let fence = self.cells.len() == 1 && self.text.starts_with("```");
        !self.counts
            && self.fault.is_none()
            && self.unsaved.is_empty()
            && (fence || self.iter().all(str::is_empty))
    }
}

/// A stream of rows from one kind of file.
pub(super) trait Records {
    /// Fills `record` with the next row, or returns false at the end.
    fn read(&mut self, record: &mut Record) -> Result<bool>;

    /// Allows the other columns to be left empty from here on.
    fn keep_only(&mut self, _wanted: &[bool]) {}

    /// Which part of the file this is, where it has several.
    fn note(&self) -> Option<&str> {
        None
    }

    /// What had to be guessed on the way.
    fn warning(&self) -> Option<&str> {
        None
    }
}
