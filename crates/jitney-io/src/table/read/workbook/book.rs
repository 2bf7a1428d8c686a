//! An open workbook, whose sheets are read within a limit on their size.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use calamine::{DataRef, Dimensions, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use zip::ZipArchive;

use super::cell::{self, NumberFormat};
use crate::file::unpack;
use crate::table::read::contain::contain;
use crate::table::read::header::MOST_COLUMNS;
use crate::table::read::record::Record;
use crate::{Error, Result};

/// A row and a column, from 0.
type Position = (u32, u32);

pub(super) struct Workbook {
    file: Xlsx<BufReader<File>>,
    allowance: u64,
    /// The bytes that the rows of the sheet that is being read take.
    used: u64,
    /// Whether the program that wrote it left the formulas for the next one to work out.
    awaits_calculation: bool,
}

impl Workbook {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let open = || File::open(path).map_err(|error| Error::reading(path, &error));
        let allowance = unpack::allowance(open()?.metadata().map_or(0, |metadata| metadata.len()));
        let file = BufReader::new(open()?);
        let mut archive = contain(|| ZipArchive::new(file))?;
        check_archive(&mut archive, allowance)?;
        let settings = archive.by_name("xl/workbook.xml").ok().and_then(|part| io::read_to_string(part).ok());
        let awaits_calculation = settings.is_some_and(|text| text.contains("fullCalcOnLoad=\"1\""));
        let file = BufReader::new(open()?);
        Ok(Self { file: contain(|| Xlsx::new(file))?, allowance, used: 0, awaits_calculation })
    }

    pub(super) fn sheet_names(&self) -> Vec<String> {
        self.file.sheet_names()
    }

    pub(super) fn visible_sheet_names(&self) -> Vec<String> {
        let sheets = self.file.sheets_metadata().iter();
        let visible = sheets
            .filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
        visible.map(|sheet| sheet.name.clone()).collect()
    }

    /// The rows as the sheet shows them, each with its formulas that have no value.
    pub(super) fn all_rows(&mut self, sheet: &str) -> Result<Vec<Record>> {
        let mut rows = self.first_rows(sheet, usize::MAX)?;
        for merged in contain(|| self.file.merge_cells_by_sheet_name(sheet))? {
            self.fill_down(&mut rows, merged)?;
        }
        for (row, column) in self.unsaved_formulas(sheet)? {
            let line = u64::from(row) + 1;
            let index = rows.partition_point(|record| record.line < line);
            if let Some(record) = rows.get_mut(index).filter(|record| record.line == line) {
                record.unsaved.push(column as usize);
            }
        }
        Ok(rows)
    }

    /// The first `most` rows that hold anything, if only a formula.
    pub(super) fn first_rows(&mut self, sheet: &str, most: usize) -> Result<Vec<Record>> {
        let mut rows = Vec::<Record>::new();
        self.used = 0;
        contain(|| {
            let mut cells = self.file.worksheet_cells_reader(sheet)?;
            let codes = cells.styles().iter().map(|style| style.number_format.as_ref());
            let formats: Vec<NumberFormat> = codes
                .map(|code| code.map(|code| NumberFormat::of(&code.format_code)).unwrap_or_default())
                .collect();
            while rows.len() <= most
                && self.used <= self.allowance
                && let Some((cell, style)) = cells.next_cell_with_style_id()?
            {
                let (row, column) = cell.get_position();
                let text = cell::text(cell.get_value(), formats.get(style).copied().unwrap_or_default());
                if text.is_empty() && most < usize::MAX {
                    continue;
                }
                if rows.last().is_none_or(|last| last.line != u64::from(row) + 1) {
                    self.used += size_of::<Record>() as u64;
                    rows.push(Record { line: u64::from(row) + 1, ..Record::default() });
                }
                let column = column as usize;
                let open = rows.last_mut().filter(|last| last.cells.len() <= column && column < MOST_COLUMNS);
                self.used += open.ok_or(XlsxError::Unexpected("a cell is out of place"))?.set(column, &text);
            }
            Ok::<_, XlsxError>(())
        })?;
        self.check_size()?;
        rows.truncate(most);
        Ok(rows)
    }

    /// A cell that is merged with those below it stores its value once, and shows it for every row.
    fn fill_down(&mut self, rows: &mut [Record], Dimensions { start, end }: Dimensions) -> Result<()> {
        let column = start.1 as usize;
        let top = rows.partition_point(|record| record.line <= u64::from(start.0));
        let Some((first, below)) = rows[top..].split_first_mut() else { return Ok(()) };
        if first.line != u64::from(start.0) + 1 || start.1 != end.1 {
            return Ok(());
        }
        for record in below.iter_mut().take_while(|record| record.line <= u64::from(end.0) + 1) {
            // The row counts too, so that any number of merged ranges ends at the limit.
            self.used += 1;
            if !record.is_blank() {
                self.used += record.set(column, first.cell(column));
            }
            self.check_size()?;
        }
        Ok(())
    }

    /// Libraries that write workbooks do not calculate. They store no value for a formula, or 0 for every one.
    fn unsaved_formulas(&mut self, sheet: &str) -> Result<Vec<Position>> {
        let mut empty = Vec::new();
        let mut zero = Vec::new();
        let mut is_calculated = !self.awaits_calculation;
        contain(|| {
            let mut cells = self.file.worksheet_cells_reader(sheet)?;
            while let Some(cell) = cells.next_cell_with_formula_metadata()? {
                match cell.value {
                    _ if cell.formula.is_none() => {}
                    DataRef::Empty => empty.push(cell.pos),
                    DataRef::Float(0.0) => zero.push(cell.pos),
                    DataRef::DateTime(moment) if moment.as_f64() == 0.0 => zero.push(cell.pos),
                    _ => is_calculated = true,
                }
            }
            Ok::<_, XlsxError>(())
        })?;
        empty.extend(zero.into_iter().filter(|_| !is_calculated));
        Ok(empty)
    }

    /// Shared strings and far columns can each make a small file fill the memory.
    fn check_size(&self) -> Result<()> {
        if self.used > self.allowance { Err(unpack::too_large(self.allowance)) } else { Ok(()) }
    }
}

/// Unpacks everything once, because the sizes that an archive declares may be false.
fn check_archive(archive: &mut ZipArchive<BufReader<File>>, allowance: u64) -> Result<()> {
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
