//! A run as tables, and their compact form, which is both stored and embedded in the page.

pub(crate) mod columns;
pub(crate) mod day;
pub(crate) mod roads;
pub(crate) mod rows;
pub(crate) mod scenery;
pub(crate) mod thinning;
pub(crate) mod track;
mod varint;
