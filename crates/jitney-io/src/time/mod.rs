//! Times and dates as people write them, and the [`Calendar`] that ties the engine's seconds to them.

mod calendar;
mod days;
pub(crate) mod text;
mod zone;

pub use calendar::Calendar;
pub(crate) use calendar::Moment;
#[cfg(feature = "parquet")]
pub(crate) use days::civil;
pub(crate) use days::{DAY, is_serial_date};
pub(crate) use text::{clock_text, undated_seconds};
pub(crate) use zone::time_zone;
