//! Writes tables that are safe to open in a spreadsheet.

mod cells;
mod layout;

pub(crate) use layout::Layout;
pub use layout::{Column, Table};
