//! The one reader of tables. It streams rows of text cells from any kind of file, or from memory.

#[cfg(any(feature = "parquet", feature = "xlsx"))]
mod contain;
mod decode;
mod delimited;
mod header;
mod number;
mod open;
#[cfg(feature = "parquet")]
mod parquet;
mod reader;
mod record;
mod role;
mod row;
mod schema;
mod source;
mod tally;
mod times;
mod unused;
#[cfg(feature = "xlsx")]
mod workbook;

pub(crate) use header::{Column, Field, key, list};
pub use number::DecimalMark;
pub(crate) use reader::Table;
pub(crate) use role::Role;
pub use role::TimeUnitFlag;
pub(crate) use row::Row;
pub(crate) use source::ConvertedRows;
pub use source::{Source, TableOptions, TextColumn};
pub use tally::Tally;
pub(crate) use times::{Complain, TimeCells};
pub(crate) use unused::{Cells, Hint, Unused};
