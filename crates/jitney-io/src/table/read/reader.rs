//! A table that is open for reading.

use std::cell::Cell;
use std::collections::VecDeque;
use std::path::Path;

use super::header::{Column, Expected, Field, Header, MOST_COLUMNS, list};
use super::number::NumberStyle;
use super::open::{self, Kind};
use super::record::{Record, Records};
use super::row::{self, Row};
use super::schema::Schema;
use super::source::{Source, TableOptions};
use super::tally::Tally;
use crate::{Error, Result};

/// How many rows, and how many bytes at most, are read ahead to learn how the file writes its values.
const SAMPLE: (usize, usize) = (1000, 4 << 20);

/// An open table whose header has been found.
pub(crate) struct Table {
    schema: Schema,
    records: Box<dyn Records>,
    sample: VecDeque<Record>,
    /// Whether cells beyond the header's are allowed.
    open_ended: bool,
    /// For each column, whether the reader has asked for it.
    asked: Vec<Cell<bool>>,
    skip_bad_rows: bool,
}

impl Table {
    /// Opens a table. Its header is the early row that names most of `fields`, so list all that you may ask for.
    pub(crate) fn open(source: &Source, fields: &[Field], options: &TableOptions) -> Result<Self> {
        Self::start(source, fields, true, options).map_err(|error| error.in_file(source.name()))
    }

    /// Opens a table that has no header, as if `fields` were its first columns. More may follow.
    pub(crate) fn open_headerless(source: &Source, fields: &[Field], options: &TableOptions) -> Result<Self> {
        Self::start(source, fields, false, options).map_err(|error| error.in_file(source.name()))
    }

    fn start(source: &Source, fields: &[Field], has_header: bool, options: &TableOptions) -> Result<Self> {
        let expected = Expected::new(fields, &options.columns);
        let (mut records, kind) = open::records(source, &expected, options)?;
        let mut sample = VecDeque::new();
        let mut record = Record::default();
        let mut bytes = 0;
        while sample.len() < SAMPLE.0 && bytes < SAMPLE.1 && records.read(&mut record)? {
            if !record.is_blank() {
                bytes += record.text.len() + record.cells.len();
                sample.push_back(record.clone());
            }
        }
        let names: Vec<String> = if has_header {
            let Some(index) = expected.header_among(sample.iter()) else {
                return Err(Error::input("it is empty").with_remedy("Give a table with a header row"));
            };
            let header = &sample[index];
            if header.cells.len() > MOST_COLUMNS {
                return Err(Error::input(format_args!("it has more than {MOST_COLUMNS} columns")));
            }
            if let Some(fault) = &header.fault {
                return Err(fault.clone().at_line(header.line));
            }
            let names = header.iter().map(String::from).collect();
            sample.drain(..=index);
            names
        } else {
            fields.iter().map(|field| field[0].into()).collect()
        };
        let floated = |index| {
            let mut cells = sample.iter().map(|record| record.cell(index));
            cells.all(|cell| cell.is_empty() || row::without_point_zero(cell).is_some())
        };
        let numbers = match (kind, options.decimal) {
            (Kind::Typed | Kind::Converted, _) => NumberStyle::typed(options.decimal),
            (_, Some(mark)) => NumberStyle::new(mark),
            _ => NumberStyle::learn(sample.iter().flat_map(Record::iter), kind == Kind::CommaSeparated),
        };
        let schema = Schema {
            file: source.name().into(),
            kind,
            numbers,
            floated: (0..names.len()).map(floated).collect(),
            header: Header::new(names, fields, options)?,
        };
        Ok(Self {
            asked: vec![Cell::new(false); schema.header.names.len()],
            schema,
            records,
            sample,
            open_ended: !has_header,
            skip_bad_rows: options.skip_bad_rows,
        })
    }

    pub(crate) fn file(&self) -> &Path {
        &self.schema.file
    }

    /// Every column, with its name as the file has it.
    pub(crate) fn columns(&self) -> impl Iterator<Item = (Column, &str)> {
        self.asked.iter().for_each(|asked| asked.set(true));
        self.schema.header.names.iter().enumerate().map(|(index, name)| (Column(index), name.as_str()))
    }

    /// The names of the columns, and the fields that the user gave columns for.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.schema
            .header
            .names
            .iter()
            .chain(self.schema.header.mapped.iter().map(|(field, _)| field))
            .map(String::as_str)
    }

    /// The columns that the reader has not asked for.
    pub(crate) fn unused(&self) -> impl Iterator<Item = Column> {
        (0..self.asked.len()).filter(|&index| !self.asked[index].get()).map(Column)
    }

    /// A column's cells in the first rows.
    pub(crate) fn sampled(&self, column: Column) -> impl Iterator<Item = &str> {
        self.sample.iter().map(move |record| record.cell(column.0))
    }

    /// Whether the user gave a column for this field, or said that there is none.
    pub(crate) fn is_mapped(&self, field: &[&str]) -> bool {
        self.schema.header.given(field).is_some()
    }

    /// A column's name as the file has it.
    pub(crate) fn name(&self, column: Column) -> &str {
        self.schema.name(column)
    }

    /// The column of an optional field.
    pub(crate) fn find(&self, field: &[&str]) -> Result<Option<Column>> {
        let column = self.schema.header.find(field).map_err(|error| error.in_file(&self.schema.file))?;
        Ok(column.inspect(|column| self.asked[column.0].set(true)))
    }

    /// The column of a field that must be there.
    pub(crate) fn require(&self, field: Field) -> Result<Column> {
        let remedy = || format!("Add it. If a column holds it, {}", self.how_to_map(field[0], "NAME"));
        self.find(field)?.ok_or_else(|| self.missing(&format!("{:?}", field[0])).with_remedy(remedy()))
    }

    /// Advice on how to read a field from a column, as the end of a sentence.
    pub(crate) fn how_to_map(&self, field: &str, column: &str) -> String {
        let is_one_word = column.chars().all(|letter| letter.is_alphanumeric() || "_-.".contains(letter));
        match &self.schema.header.prefix {
            Some(prefix) if is_one_word => format!("give --column {prefix}{field}={column}"),
            Some(prefix) => format!("give --column {:?}", format!("{prefix}{field}={column}")),
            None => format!("call it {field}"),
        }
    }

    /// The error for a column that is not there. It lists those that are.
    pub(crate) fn missing(&self, what: &str) -> Error {
        Error::input(format_args!(
            "there is no column {what}; the columns are {}",
            list(&self.schema.header.names)
        ))
        .in_file(&self.schema.file)
    }

    /// Hands each row that is not blank to `visit`. An error from it gains the file and line. When bad rows are
    /// skipped, it is counted instead, so `visit` should change nothing before it has read the whole row.
    pub(crate) fn for_each(mut self, mut visit: impl FnMut(&Row<'_>) -> Result<()>) -> Result<Tally> {
        let file = self.schema.file.clone();
        let unit = self.schema.unit();
        let skip_bad_rows = self.skip_bad_rows;
        let mut tally = Tally { file, unit, skip_bad_rows, ..Tally::default() };
        self.records.keep_only(&self.asked.iter().map(Cell::get).collect::<Vec<_>>());
        let mut record = Record::default();
        let mut width = self.schema.header.names.len();
        while self.next(&mut record)? {
            // Sums of ids and times can pass for a real row.
            if record.is_totals() && self.is_at_end()? {
                tally
                    .guesses
                    .push(format!("{unit} {} looks like a row of totals, and was left out", record.line));
                break;
            }
            tally.rows += 1;
            let row = Row { schema: &self.schema, record: &record, ordinal: tally.rows };
            if let Err(error) = self.check_shape(&record, width).and_then(|()| visit(&row)) {
                let may_be_units =
                    tally.rows == 1 && !record.text.contains(|letter: char| letter.is_ascii_digit());
                let units =
                    "If this row holds units, remove it: times are read as seconds, and lengths as metres";
                tally.refuse(
                    record.line,
                    if may_be_units && error.is_skippable() { error.with_remedy(units) } else { error },
                )?;
            }
            width = width.min(record.cells.len());
        }
        tally.guesses.extend(self.records.warning().map(String::from));
        tally.notes.extend(self.records.note().map(|note| format!("{}: {note}", tally.file.display())));
        Ok(tally)
    }

    /// The next row that is not blank, nor the header again, as in files that were joined end to end.
    fn next(&mut self, record: &mut Record) -> Result<bool> {
        loop {
            match self.sample.pop_front() {
                Some(sampled) => *record = sampled,
                None if self.records.read(record).map_err(|error| error.in_file(&self.schema.file))? => {}
                None => return Ok(false),
            }
            if !record.is_blank() && !record.iter().eq(&self.schema.header.names) {
                return Ok(true);
            }
        }
    }

    fn is_at_end(&mut self) -> Result<bool> {
        let mut record = Record::default();
        let has_more = self.next(&mut record)?;
        if has_more {
            self.sample.push_front(record);
        }
        Ok(!has_more)
    }

    /// People leave out empty cells at the end of a row, so a short row is suspect only where the file stops
    /// in it and no row above was as short as it is.
    fn check_shape(&self, record: &Record, narrowest: usize) -> Result<()> {
        let cells = record.cells.len();
        let columns = self.schema.header.names.len();
        if let Some(fault) = &record.fault {
            return Err(fault.clone());
        }
        let is_asked = |index: &&usize| self.asked.get(**index).is_some_and(Cell::get);
        if let Some(&index) = record.unsaved.iter().find(is_asked) {
            let name = self.name(Column(index));
            return Err(Error::input(format_args!("the formula in the column {name:?} has no saved value"))
                .with_remedy("Open the workbook in a spreadsheet program and save it, or write values in place of formulas")
                .fatal());
        }
        if cells > columns && !self.open_ended && record.iter().skip(columns).any(|cell| !cell.is_empty()) {
            return Err(Error::input(format_args!(
                "this row has {cells} cells, but the header has {columns}"
            ))
            .with_remedy("Put quotes around any value that holds the separator"));
        }
        if record.unfinished && cells < narrowest {
            return Err(Error::input(format_args!(
                "the file ends after {cells} of this row's {columns} cells"
            ))
            .with_remedy("If it is truncated, export it again; if not, end the last line"));
        }
        Ok(())
    }
}
