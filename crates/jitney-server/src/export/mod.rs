//! Reads one day out of a database, in the form of a simulated one.

mod day;
mod fleet;

pub use day::RecordedDay;
