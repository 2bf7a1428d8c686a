//! Streams the rows of a Parquet file, or of a folder of them, as one table.

mod column;
mod file;
mod hints;
mod meaning;
mod parts;

use std::collections::{HashMap, VecDeque};
use std::path::{Path, PathBuf};

use self::file::ParquetFile;
use self::hints::RangeIndex;
use self::parts::Part;
use super::record::{Record, Records};
use crate::{Error, Result};

/// What the cell of a list or a map shows.
const LIST: &str = "[...]";

pub(super) struct Parquet {
    /// The columns of all parts, in the order of their first appearance.
    header: Vec<HeaderEntry>,
    /// For each column, whether it is read. `None` until the caller has said.
    wanted: Option<Vec<bool>>,
    present: Option<OpenPart>,
    waiting: VecDeque<Part>,
    /// The header is row 0.
    row: u64,
    warning: Option<String>,
}

/// A column's name, and how many columns before it in its file have that name too.
type ColumnKey = (String, usize);

struct HeaderEntry {
    key: ColumnKey,
    is_list: bool,
    has_unknown_zone: bool,
}

/// Where a column's cells come from in one part.
enum Origin {
    /// One of the file's flat columns.
    Stored(usize),
    Constant(String),
    Counted(RangeIndex),
    List,
}

struct OpenPart {
    path: PathBuf,
    file: ParquetFile,
    /// One for each column of the header.
    origins: Vec<Origin>,
    rows_read: i64,
}

impl Parquet {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let parts = parts::find(path)?;
        let mut header = Vec::new();
        let mut positions = HashMap::new();
        for part in &parts {
            let file = ParquetFile::open(&part.path).map_err(|error| error.in_file(&part.path))?;
            for (key, origin) in origins(part, &file) {
                let position = *positions.entry(key.clone()).or_insert_with(|| {
                    header.push(HeaderEntry { key, is_list: false, has_unknown_zone: false });
                    header.len() - 1
                });
                match origin {
                    Origin::List => header[position].is_list = true,
                    Origin::Stored(index) => {
                        header[position].has_unknown_zone |= file.columns[index].has_unknown_zone
                    }
                    Origin::Constant(_) | Origin::Counted(_) => {}
                }
            }
        }
        Ok(Self { header, wanted: None, present: None, waiting: parts.into(), row: 0, warning: None })
    }

    /// The name of the first column that is known to be wanted and passes a test.
    fn wanted_column(&self, test: impl Fn(&HeaderEntry) -> bool) -> Option<&str> {
        let mut columns = self.header.iter().zip(self.wanted.as_ref()?);
        columns.find(|&(entry, &wanted)| wanted && test(entry)).map(|(entry, _)| entry.key.0.as_str())
    }

    fn read_row(&mut self, record: &mut Record) -> Result<bool> {
        loop {
            if let Some(part) = &mut self.present
                && part.read(record).map_err(|error| error.in_file(&part.path))?
            {
                return Ok(true);
            }
            let Some(part) = self.waiting.pop_front() else { return Ok(false) };
            let mut part = OpenPart::new(part, &self.header)?;
            part.keep_only(self.wanted.as_deref().unwrap_or_default());
            self.present = Some(part);
        }
    }
}

impl Records for Parquet {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        if let Some(name) = self.wanted_column(|entry| entry.is_list) {
            return Err(Error::input(format_args!("the column {name:?} holds a list in each row"))
                .with_remedy("Save it with one value a row"));
        }
        record.start(self.row);
        if self.row == 0 {
            self.header.iter().for_each(|entry| record.push(&entry.key.0));
        } else if !self.read_row(record)? {
            return Ok(false);
        }
        self.row += 1;
        Ok(true)
    }

    fn keep_only(&mut self, wanted: &[bool]) {
        self.wanted = Some(wanted.into());
        self.present.iter_mut().for_each(|part| part.keep_only(wanted));
        self.warning = self.wanted_column(|entry| entry.has_unknown_zone).map(|name| {
            format!(
                "the column {name:?} holds INT96 times and does not say in which zone, so they were taken to be \
                 local. If they are in UTC, save them as timestamps with a zone"
            )
        });
    }

    fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }
}

impl OpenPart {
    fn new(part: Part, header: &[HeaderEntry]) -> Result<Self> {
        let file = ParquetFile::open(&part.path).map_err(|error| error.in_file(&part.path))?;
        let mut own: HashMap<_, _> = origins(&part, &file).into_iter().collect();
        let origin = |entry: &HeaderEntry| own.remove(&entry.key).unwrap_or(Origin::Constant(String::new()));
        Ok(Self { origins: header.iter().map(origin).collect(), path: part.path, file, rows_read: 0 })
    }

    fn keep_only(&mut self, wanted: &[bool]) {
        for (origin, wanted) in self.origins.iter().zip(wanted) {
            if let (Origin::Stored(index), false) = (origin, wanted) {
                self.file.skip(*index);
            }
        }
    }

    fn read(&mut self, record: &mut Record) -> Result<bool> {
        let Some(row) = self.file.next_row()? else { return Ok(false) };
        for origin in &self.origins {
            match origin {
                Origin::Stored(index) => record.push(self.file.columns[*index].cells.cell(row)),
                Origin::Constant(text) => record.push(text),
                Origin::Counted(RangeIndex { start, step, .. }) => {
                    record.push(
                        itoa::Buffer::new().format(start.wrapping_add(step.wrapping_mul(self.rows_read))),
                    );
                }
                Origin::List => record.push(LIST),
            }
        }
        self.rows_read += 1;
        // It is a row even if the columns that are read hold nothing.
        record.counts = true;
        Ok(true)
    }
}

/// The columns of a part.
fn origins(part: &Part, file: &ParquetFile) -> Vec<(ColumnKey, Origin)> {
    let stored = file.columns.iter().enumerate().map(|(index, column)| (&column.name, Origin::Stored(index)));
    let lists = file.lists.iter().map(|name| (name, Origin::List));
    let index = file.index.iter().map(|index| (&index.name, Origin::Counted(index.clone())));
    // Some writers keep a folder's column in its files too.
    let keys = part.keys.iter().filter(|(name, _)| file.columns.iter().all(|column| column.name != *name));
    let keys = keys.map(|(name, value)| (name, Origin::Constant(value.clone())));
    let mut repeats = HashMap::new();
    let keyed = stored.chain(lists).chain(index).chain(keys).map(|(name, origin)| {
        let earlier = *repeats.entry(name).and_modify(|count| *count += 1).or_insert(0);
        ((name.clone(), earlier), origin)
    });
    keyed.collect()
}
