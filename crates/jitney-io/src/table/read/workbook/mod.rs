//! Reads one sheet of an xlsx workbook. The format holds a sheet to about a million rows, so it is read whole.

mod book;
mod cell;
mod choice;

use std::path::Path;

use self::book::Workbook;
use super::header::{Expected, list};
use super::record::{Record, Records};
use super::source::TableOptions;
use crate::Result;

pub(super) struct Sheet {
    rows: std::vec::IntoIter<Record>,
    note: Option<String>,
}

impl Records for Sheet {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        Ok(self.rows.next().map(|next| *record = next).is_some())
    }

    fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }
}

/// Opens the sheet that is named, or else the only one whose header fits.
pub(super) fn open(path: &Path, options: &TableOptions, expected: &Expected) -> Result<Sheet> {
    let mut book = Workbook::open(path)?;
    let name = match &options.sheet {
        Some(name) => choice::named(&book, name)?,
        None => choice::fitting(&mut book, expected, options.role)?,
    };
    let mut others = book.sheet_names();
    others.retain(|other| *other != name);
    let note = (options.sheet.is_none() && !others.is_empty())
        .then(|| format!("read the sheet {name:?}, and not {}", list(&others)));
    Ok(Sheet { rows: book.all_rows(&name)?.into_iter(), note })
}
