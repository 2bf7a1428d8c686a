//! Reads one sheet of an xlsx workbook. The format holds a sheet to about a million rows, so it is read whole.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use zip::ZipArchive;

use super::contain::contain;
use super::header::{Expected, key};
use super::record::{Record, Records};
use crate::file::unpack;
use crate::time::{DAY, clock_text};
use crate::{Error, Result};

pub(super) struct Sheet(std::vec::IntoIter<Record>);

impl Records for Sheet {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        Ok(self.0.next().map(|next| *record = next).is_some())
    }
}

struct Workbook {
    file: Xlsx<BufReader<File>>,
    allowance: u64,
}

/// Opens the sheet that is named, or else the one whose header fits best.
pub(super) fn open(path: &Path, name: Option<&str>, expected: &Expected) -> Result<Sheet> {
    let open = || File::open(path).map_err(|error| Error::reading(path, &error));
    let allowance = unpack::allowance(open()?.metadata().map_or(0, |metadata| metadata.len()));
    check_archive(open()?, allowance)?;
    let file = BufReader::new(open()?);
    let mut book = Workbook { file: contain(|| Xlsx::new(file))?, allowance };
    let name = match name {
        None => book.best_sheet(expected)?,
        Some(name) => {
            let names = book.file.sheet_names();
            let found = names
                .iter()
                .find(|known| *known == name)
                .or(names.iter().find(|known| key(known) == key(name)));
            let missing =
                || Error::input(format_args!("--sheet names {name:?}, but the sheets are {names:?}"));
            found.ok_or_else(missing)?.clone()
        }
    };
    Ok(Sheet(book.rows(&name, usize::MAX)?.into_iter()))
}

/// Unpacks everything once, because the sizes that an archive declares may be false.
fn check_archive(file: File, allowance: u64) -> Result<()> {
    let mut archive = contain(|| ZipArchive::new(BufReader::new(file)))?;
    if archive.index_for_name("[Content_Types].xml").is_none() {
        return Err(Error::input("this is a zip archive, but not an xlsx workbook")
            .with_remedy("Unpack it, or save the table as xlsx or CSV"));
    }
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let room = allowance + 1 - unpacked;
        unpacked += contain(|| io::copy(&mut archive.by_index(index)?.take(room), &mut io::sink()))?;
        if unpacked > allowance {
            return Err(unpack::too_large(allowance));
        }
    }
    Ok(())
}

impl Workbook {
    fn best_sheet(&mut self, expected: &Expected) -> Result<String> {
        let mut scored = Vec::new();
        for sheet in self.file.sheets_metadata().to_vec() {
            if sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible {
                let rows = self.rows(&sheet.name, super::header::HEADER_WITHIN)?;
                scored.extend(
                    rows.iter().map(|row| expected.score(row)).max().map(|score| (score, sheet.name)),
                );
            }
        }
        let best = scored.iter().map(|&(score, _)| score).max();
        let names: Vec<&String> =
            scored.iter().filter(|(score, _)| Some(*score) == best).map(|(_, name)| name).collect();
        match names[..] {
            [] => Err(Error::input("it is empty").with_remedy("Give a table with a header row")),
            [name] => Ok(name.clone()),
            _ => Err(Error::input(format_args!("the sheets {names:?} fit equally well"))
                .with_remedy("Choose one with --sheet NAME for requests, or as in --sheet vehicles.NAME")),
        }
    }

    /// The first `most` rows that hold anything.
    fn rows(&mut self, sheet: &str, most: usize) -> Result<Vec<Record>> {
        let mut rows = Vec::<Record>::new();
        let mut size = 0;
        contain(|| {
            let mut cells = self.file.worksheet_cells_reader(sheet)?;
            while let Some(cell) = cells.next_cell()?.filter(|_| rows.len() <= most && size <= self.allowance)
            {
                let (row, column) = cell.get_position();
                let text = text(cell.get_value());
                if text.is_empty() {
                    continue;
                }
                if rows.last().is_none_or(|last| last.line != u64::from(row) + 1) {
                    rows.push(Record { line: u64::from(row) + 1, ..Record::default() });
                }
                let open = rows.last_mut().filter(|last| {
                    last.cells.len() <= column as usize && (column as usize) < super::header::MOST_COLUMNS
                });
                let record = open.ok_or(XlsxError::Unexpected("a cell is out of place"))?;
                // Shared strings and far columns can each make a small file fill the memory.
                size +=
                    (text.len() + (column as usize - record.cells.len()) * size_of::<[usize; 2]>()) as u64;
                record.cells.resize(column as usize, 0..0);
                record.push(&text);
            }
            Ok::<_, XlsxError>(())
        })?;
        if size > self.allowance {
            return Err(unpack::too_large(self.allowance));
        }
        rows.truncate(most);
        Ok(rows)
    }
}

fn text(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(answer) => answer.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::DateTime(moment) => date_and_time(moment),
    }
}

fn date_and_time(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    if !(0.0..3e6).contains(&days) {
        return format!("day {days}");
    }
    // A time with no date is stored as if it were in the first days of 1900.
    if moment.is_duration() || days < 366.0 {
        return clock_text(days * DAY);
    }
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
}
