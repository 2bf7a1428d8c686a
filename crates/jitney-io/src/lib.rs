//! Reads the files that jitney runs on, and writes its results.
#![allow(dead_code, unused_imports)]

mod error;
mod network;
mod output;
mod table;
mod unpack;

pub use error::{Error, Result};
pub use network::{City, Crs, NetworkOptions};
pub use output::{Column, OutputFolder, Table};
pub use table::{DecimalMark, Source, TableOptions, Tally};
