//! Streams the rows of a Parquet file.

use std::fmt::Write;
use std::fs::File;
use std::path::Path;

use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::ColumnDescriptor;

use super::contain::contain;
use super::record::{Record, Records};
use crate::file::unpack;
use crate::time::civil;
use crate::{Error, Result};

const BATCH: usize = 1024;

pub(super) struct Parquet {
    file: SerializedFileReader<File>,
    columns: Vec<Leaf>,
    next_group: usize,
    left_in_group: usize,
    /// The rows of the present batch that are not yet handed out.
    batch: std::ops::Range<usize>,
    /// The header is row 0.
    row: u64,
}

struct Leaf {
    /// Its position in the schema.
    index: usize,
    name: String,
    meaning: Meaning,
    /// The definition level of a value that is not null.
    present: i16,
    wanted: bool,
    reader: Option<ColumnReader>,
    /// The present batch, one cell a row.
    cells: Record,
}

/// What an integer stands for.
#[derive(Clone, Copy)]
enum Meaning {
    Plain,
    Unsigned,
    Decimal { scale: i32 },
    Date,
    Time { per_second: i64 },
    Timestamp { per_second: i64, utc: bool },
}

impl Meaning {
    fn of(column: &ColumnDescriptor) -> Self {
        let per_second = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1_000,
            TimeUnit::MICROS => 1_000_000,
            TimeUnit::NANOS => 1_000_000_000,
        };
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(kind)), _) => {
                Self::Timestamp { per_second: per_second(&kind.unit), utc: kind.is_adjusted_to_u_t_c }
            }
            (Some(LogicalType::Time(kind)), _) => Self::Time { per_second: per_second(&kind.unit) },
            (_, ConvertedType::TIMESTAMP_MILLIS) => Self::Timestamp { per_second: 1_000, utc: true },
            (_, ConvertedType::TIMESTAMP_MICROS) => Self::Timestamp { per_second: 1_000_000, utc: true },
            (_, ConvertedType::TIME_MILLIS) => Self::Time { per_second: 1_000 },
            (_, ConvertedType::TIME_MICROS) => Self::Time { per_second: 1_000_000 },
            (_, ConvertedType::DATE) => Self::Date,
            (_, ConvertedType::DECIMAL) => Self::Decimal { scale: column.type_scale() },
            (_, ConvertedType::UINT_32 | ConvertedType::UINT_64) => Self::Unsigned,
            _ => Self::Plain,
        }
    }

    fn write_integer(self, value: i64, unsigned: u64, text: &mut String) -> std::fmt::Result {
        match self {
            Self::Unsigned => write!(text, "{unsigned}"),
            Self::Plain | Self::Decimal { scale: 0 } => write!(text, "{value}"),
            Self::Decimal { scale } => write!(text, "{value}e-{scale}"),
            Self::Date => match civil(value as i32, 0.0) {
                Some(moment) => write!(text, "{}", moment.date()),
                None => write!(text, "day {value}"),
            },
            Self::Time { per_second } | Self::Timestamp { per_second, .. } => {
                let per_day = per_second * 86_400;
                let day = i32::try_from(value.div_euclid(per_day)).ok();
                let seconds = value.rem_euclid(per_day) as f64 / per_second as f64;
                match (self, day.and_then(|day| civil(day, seconds))) {
                    (Self::Timestamp { utc, .. }, Some(moment)) => {
                        write!(text, "{moment}{}", if utc { "Z" } else { "" })
                    }
                    (_, Some(moment)) => write!(text, "{}", moment.time()),
                    (_, None) => write!(text, "tick {value}"),
                }
            }
        }
    }

    fn write_bytes(self, bytes: &[u8], text: &mut String) -> std::fmt::Result {
        match (self, bytes.first(), std::str::from_utf8(bytes)) {
            (Self::Decimal { scale }, Some(&first), _) if bytes.len() <= 16 => {
                let value = bytes[1..]
                    .iter()
                    .fold(i128::from(first as i8), |value, &byte| value << 8 | i128::from(byte));
                if scale == 0 { write!(text, "{value}") } else { write!(text, "{value}e-{scale}") }
            }
            (_, _, Ok(own)) => text.write_str(own),
            _ => bytes.iter().try_for_each(|byte| write!(text, "{byte:02x}")),
        }
    }
}

impl Leaf {
    fn read_batch(&mut self, rows: usize) -> Result<(), ParquetError> {
        let meaning = self.meaning;
        let cells = &mut self.cells;
        cells.start(0);
        let batch = Batch { rows, present: self.present, cells };
        // pandas stores a missing number as NaN.
        match self.reader.as_mut().filter(|_| self.wanted) {
            None => Ok(()),
            Some(ColumnReader::BoolColumnReader(reader)) => {
                batch.fill(reader, |value, text| write!(text, "{value}"))
            }
            Some(ColumnReader::Int32ColumnReader(reader)) => batch.fill(reader, |&value, text| {
                meaning.write_integer(value.into(), (value as u32).into(), text)
            }),
            Some(ColumnReader::Int64ColumnReader(reader)) => {
                batch.fill(reader, |&value, text| meaning.write_integer(value, value as u64, text))
            }
            Some(ColumnReader::Int96ColumnReader(reader)) => {
                let meaning = Meaning::Timestamp { per_second: 1_000_000, utc: false };
                batch.fill(reader, |value, text| meaning.write_integer(value.to_micros(), 0, text))
            }
            Some(ColumnReader::FloatColumnReader(reader)) => batch
                .fill(reader, |value, text| if value.is_nan() { Ok(()) } else { write!(text, "{value}") }),
            Some(ColumnReader::DoubleColumnReader(reader)) => batch
                .fill(reader, |value, text| if value.is_nan() { Ok(()) } else { write!(text, "{value}") }),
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
        write: impl Fn(&T::T, &mut String) -> std::fmt::Result,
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
                return Err(ParquetError::General(format!("{BATCH} cells of a column exceed 64 MiB")));
            }
            self.cells.cells.push(start..self.cells.text.len());
        }
        Ok(())
    }
}

impl Parquet {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(|error| Error::reading(path, &error))?;
        let allowance = unpack::allowance(file.metadata().map_or(0, |metadata| metadata.len()));
        let file = contain(|| SerializedFileReader::new(file))?;
        let chunks = file.metadata().row_groups().iter().flat_map(|group| {
            group.columns().iter().map(|chunk| chunk.uncompressed_size().max(group.num_rows()) as u64)
        });
        if chunks.fold(0, u64::saturating_add) > allowance {
            return Err(unpack::too_large(allowance));
        }
        let schema = file.metadata().file_metadata().schema_descr().columns().iter().enumerate();
        let flat = schema.filter(|(_, column)| column.max_rep_level() == 0).map(|(index, column)| Leaf {
            index,
            name: column.path().string(),
            meaning: Meaning::of(column),
            present: column.max_def_level(),
            wanted: true,
            reader: None,
            cells: Record::default(),
        });
        Ok(Self { columns: flat.collect(), file, next_group: 0, left_in_group: 0, batch: 0..0, row: 0 })
    }

    fn read_batch(&mut self) -> Result<bool, ParquetError> {
        while self.left_in_group == 0 {
            if self.next_group == self.file.num_row_groups() {
                return Ok(false);
            }
            let group = self.file.get_row_group(self.next_group)?;
            for column in &mut self.columns {
                column.reader = column.wanted.then(|| group.get_column_reader(column.index)).transpose()?;
            }
            self.left_in_group = group.metadata().num_rows().try_into()?;
            self.next_group += 1;
        }
        self.batch = 0..self.left_in_group.min(BATCH);
        self.left_in_group -= self.batch.end;
        self.columns.iter_mut().try_for_each(|column| column.read_batch(self.batch.end)).map(|()| true)
    }
}

impl Records for Parquet {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        record.start(self.row);
        if self.row == 0 {
            self.columns.iter().for_each(|column| record.push(&column.name));
        } else if self.batch.is_empty() && !contain(|| self.read_batch())? {
            return Ok(false);
        } else {
            self.columns.iter().for_each(|column| record.push(column.cells.cell(self.batch.start)));
            self.batch.start += 1;
            // It is a row even if the columns that are read hold nothing.
            record.counts = true;
        }
        self.row += 1;
        Ok(true)
    }

    fn keep_only(&mut self, wanted: &[bool]) {
        self.columns.iter_mut().zip(wanted).for_each(|(column, &wanted)| column.wanted = wanted);
    }
}
