//! Tables: one reader for every kind of file, and one writer.

pub(crate) mod formula;
mod read;
pub(crate) mod write;

pub(crate) use read::{
    Cells, Column, Complain, ConvertedRows, Field, Hint, Role, Row, Table, TimeCells, Unused, key, list,
};
pub use read::{DecimalMark, Source, TableOptions, Tally, TextColumn, TimeUnitFlag};
