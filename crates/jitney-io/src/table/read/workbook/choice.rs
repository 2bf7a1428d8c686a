//! Chooses the sheet to read.

use super::book::Workbook;
use crate::table::read::header::{Expected, HEADER_WITHIN, key, list};
use crate::table::read::role::Role;
use crate::{Error, Result};

/// The header of a sheet.
struct Candidate {
    sheet: String,
    /// The keys of the expected names that it has.
    found: Vec<String>,
    columns: usize,
}

impl Candidate {
    /// Whether it looks like more of the table that `best` holds, as where each day has a sheet.
    fn rivals(&self, best: &Self) -> bool {
        let shared = self.found.iter().filter(|name| best.found.contains(name)).count();
        let is_alike = shared >= 3 && shared * 3 >= self.columns.min(best.found.len()) * 2;
        is_alike || self.found.len() == best.found.len()
    }
}

pub(super) fn named(book: &Workbook, name: &str) -> Result<String> {
    let names = book.sheet_names();
    let found =
        names.iter().find(|known| *known == name).or(names.iter().find(|known| key(known) == key(name)));
    let missing =
        || Error::input(format_args!("--sheet names {name:?}, but the sheets are {}", list(&names)));
    found.cloned().ok_or_else(missing)
}

pub(super) fn fitting(book: &mut Workbook, expected: &Expected, role: Option<Role>) -> Result<String> {
    let mut candidates = Vec::new();
    for sheet in book.visible_sheet_names() {
        let rows = book.first_rows(&sheet, HEADER_WITHIN)?;
        candidates.extend(expected.header_among(rows.iter()).map(|index| Candidate {
            sheet,
            found: expected.found_in(&rows[index]),
            columns: rows[index].iter().filter(|cell| !cell.is_empty()).count(),
        }));
    }
    let Some(best) = candidates.iter().max_by_key(|candidate| candidate.found.len()) else {
        return Err(Error::input("it is empty").with_remedy("Give a table with a header row"));
    };
    let rivals = candidates.iter().filter(|candidate| candidate.rivals(best));
    let names: Vec<&str> = rivals.map(|candidate| candidate.sheet.as_str()).collect();
    if names.len() == 1 {
        return Ok(best.sheet.clone());
    }
    let remedy = match role.and_then(Role::prefix) {
        Some(prefix) => format!("Choose one with --sheet {prefix}NAME, or put all their rows on one sheet"),
        None => "Put all their rows on one sheet, or save the one to read as a file of its own".into(),
    };
    Err(Error::input(format_args!("each of the sheets {} may hold this table", list(&names)))
        .with_remedy(remedy))
}
