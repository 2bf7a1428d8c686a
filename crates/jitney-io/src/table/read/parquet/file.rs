//! Streams the rows of one Parquet file.

use std::fs::File;
use std::ops::Range;
use std::path::Path;

use parquet::basic::Compression;
use parquet::errors::ParquetError;
use parquet::file::metadata::ParquetMetaData;
use parquet::file::reader::{FileReader, SerializedFileReader};

use super::column::FlatColumn;
use super::hints::{Hints, RangeIndex};
use crate::file::unpack;
use crate::table::read::contain::contain;
use crate::{Error, Result};

const BATCH: usize = 1024;

pub(super) struct ParquetFile {
    file: SerializedFileReader<File>,
    pub(super) columns: Vec<FlatColumn>,
    /// The names of the columns that hold a list or a map in each row.
    pub(super) lists: Vec<String>,
    pub(super) index: Option<RangeIndex>,
    /// For each of `columns`, whether to decode it.
    wanted: Vec<bool>,
    next_group: usize,
    left_in_group: usize,
    /// The rows of the present batch that are not yet handed out.
    batch: Range<usize>,
}

impl ParquetFile {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(|error| Error::reading(path, &error))?;
        let allowance = unpack::allowance(file.metadata().map_or(0, |metadata| metadata.len()));
        let file = contain(|| SerializedFileReader::new(file))?;
        check_chunks(file.metadata(), allowance)?;
        let about = file.metadata().file_metadata();
        let hints = Hints::read(about)?;
        let mut columns = Vec::new();
        let mut lists = Vec::new();
        for (index, column) in about.schema_descr().columns().iter().enumerate() {
            match column.max_rep_level() {
                0 => columns.push(FlatColumn::new(index, column, &hints)),
                _ => lists.extend(column.path().parts().first().cloned()),
            }
        }
        lists.dedup();
        let wanted = vec![true; columns.len()];
        let index = hints.index.filter(|index| columns.iter().all(|column| column.name != index.name));
        Ok(Self { file, columns, lists, index, wanted, next_group: 0, left_in_group: 0, batch: 0..0 })
    }

    /// Leaves a column empty from here on.
    pub(super) fn skip(&mut self, column: usize) {
        self.wanted[column] = false;
        self.columns[column].reader = None;
    }

    /// The next row's place in the cells of `columns`.
    pub(super) fn next_row(&mut self) -> Result<Option<usize>> {
        if self.batch.is_empty() {
            contain(|| self.read_batch())?;
        }
        Ok(self.batch.next())
    }

    fn read_batch(&mut self) -> Result<(), ParquetError> {
        while self.left_in_group == 0 {
            if self.next_group == self.file.num_row_groups() {
                return Ok(());
            }
            let group = self.file.get_row_group(self.next_group)?;
            for (column, wanted) in self.columns.iter_mut().zip(&self.wanted) {
                column.reader = wanted.then(|| group.get_column_reader(column.index)).transpose()?;
            }
            self.left_in_group = group.metadata().num_rows().try_into()?;
            self.next_group += 1;
        }
        self.batch = 0..self.left_in_group.min(BATCH);
        self.left_in_group -= self.batch.end;
        self.columns.iter_mut().try_for_each(|column| column.read_batch(self.batch.end))
    }
}

fn check_chunks(metadata: &ParquetMetaData, allowance: u64) -> Result<()> {
    let mut unpacked = 0_u64;
    for group in metadata.row_groups() {
        for chunk in group.columns() {
            if chunk.compression() == Compression::LZO {
                return Err(Error::input("it is packed with LZO").with_remedy("Save it with Snappy or zstd"));
            }
            unpacked = unpacked.saturating_add(chunk.uncompressed_size().max(group.num_rows()) as u64);
        }
    }
    if unpacked > allowance { Err(unpack::too_large(allowance)) } else { Ok(()) }
}
