//! Times and dates as people write them, and the [`Calendar`] that ties the engine's seconds to them.

mod calendar;
mod days;
mod stamp;
pub(crate) mod survey;
pub(crate) mod text;
mod unit;
mod weekdays;
pub(crate) mod zone;

pub use calendar::Calendar;
pub(crate) use calendar::Moment;
#[cfg(feature = "parquet")]
pub(crate) use days::civil;
pub(crate) use days::{DAY, is_serial_date};
pub use stamp::DateOrder;
pub(crate) use stamp::Stamp;
pub(crate) use text::{clock_text, undated_seconds};
pub(crate) use unit::TimeUnit;
pub use weekdays::Weekdays;
pub(crate) use zone::time_zone;
