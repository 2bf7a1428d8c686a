//! Decodes one column of a Parquet file into text, a batch of rows at a time.

use std::fmt::{self, Write};

use parquet::basic::Type;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::ParquetError;
use parquet::schema::types::ColumnDescriptor;

use super::hints::Hints;
use super::meaning::{Meaning, write_float};
use crate::table::read::record::Record;

/// A column with one value a row.
pub(super) struct FlatColumn {
    /// Its position in the file's schema.
    pub(super) index: usize,
    pub(super) name: String,
    /// Whether it holds INT96 times, and the file does not say in which zone.
    pub(super) has_unknown_zone: bool,
    meaning: Meaning,
    /// The definition level of a value that is not null.
    present: i16,
    /// For the present row group, if the column is wanted.
    pub(super) reader: Option<ColumnReader>,
    /// The present batch, one cell a row.
    pub(super) cells: Record,
}

impl FlatColumn {
    pub(super) fn new(index: usize, column: &ColumnDescriptor, hints: &Hints) -> Self {
        let name = column.path().string();
        let hint = hints.of(&name);
        Self {
            index,
            name,
            has_unknown_zone: column.physical_type() == Type::INT96 && hint.is_none(),
            meaning: Meaning::of(column, hint),
            present: column.max_def_level(),
            reader: None,
            cells: Record::default(),
        }
    }

    pub(super) fn read_batch(&mut self, rows: usize) -> Result<(), ParquetError> {
        let meaning = self.meaning;
        let cells = &mut self.cells;
        cells.start(0);
        let batch = Batch { rows, present: self.present, cells };
        match &mut self.reader {
            None => Ok(()),
            Some(ColumnReader::BoolColumnReader(reader)) => {
                batch.fill(reader, |value, text| write!(text, "{value}"))
            }
            Some(ColumnReader::Int32ColumnReader(reader)) => batch.fill(reader, |&value, text| {
                meaning.write_integer(value.into(), value.cast_unsigned().into(), text)
            }),
            Some(ColumnReader::Int64ColumnReader(reader)) => {
                batch.fill(reader, |&value, text| meaning.write_integer(value, value.cast_unsigned(), text))
            }
            Some(ColumnReader::Int96ColumnReader(reader)) => {
                batch.fill(reader, |value, text| meaning.write_integer(value.to_micros(), 0, text))
            }
            Some(ColumnReader::FloatColumnReader(reader)) => {
                batch.fill(reader, |&value, text| write_float(value, text))
            }
            Some(ColumnReader::DoubleColumnReader(reader)) => {
                batch.fill(reader, |&value, text| write_float(value, text))
            }
            Some(ColumnReader::ByteArrayColumnReader(reader)) => {
                batch.fill(reader, |value, text| meaning.write_bytes(value.data(), text))
            }
            Some(ColumnReader::FixedLenByteArrayColumnReader(reader)) => {
                batch.fill(reader, |value, text| meaning.write_bytes(value.data(), text))
            }
        }
    }
}

struct Batch<'a> {
    rows: usize,
    present: i16,
    cells: &'a mut Record,
}

impl Batch<'_> {
    fn fill<T: DataType>(
        self,
        reader: &mut ColumnReaderImpl<T>,
        write: impl Fn(&T::T, &mut String) -> fmt::Result,
    ) -> Result<(), ParquetError> {
        let mut levels = Vec::new();
        let mut values = Vec::new();
        if reader.read_records(self.rows, Some(&mut levels), None, &mut values)?.0 < self.rows {
            return Err(ParquetError::EOF("a column has too few rows".into()));
        }
        let mut values = values.iter();
        for row in 0..self.rows {
            let start = self.cells.text.len();
            let is_present = levels.get(row).is_none_or(|&level| level == self.present);
            if let Some(value) = is_present.then(|| values.next()).flatten() {
                write(value, &mut self.cells.text)
                    .map_err(|error| ParquetError::General(error.to_string()))?;
            }
            // A dictionary can repeat one huge value in every row.
            if self.cells.text.len() > 64 << 20 {
                return Err(ParquetError::General(format!("{} cells of a column exceed 64 MiB", self.rows)));
            }
            self.cells.cells.push(start..self.cells.text.len());
        }
        Ok(())
    }
}
