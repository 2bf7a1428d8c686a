//! Dates as numbers of days from 1970.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, date};

/// In seconds. It is also the period of all traffic.
pub(crate) const DAY: f64 = 86_400.0;

pub(super) const EPOCH: Date = date(1970, 1, 1);

pub(super) fn day_number(day: Date) -> i32 {
    (day.duration_since(EPOCH).as_hours() / 24) as i32
}

/// The local date and time, this long after midnight of a day.
pub(crate) fn civil(day: i32, seconds: f64) -> Option<DateTime> {
    let days = SignedDuration::from_hours(i64::from(day) * 24);
    let since = days.checked_add(SignedDuration::try_from_secs_f64(seconds).ok()?)?;
    DateTime::from(EPOCH).checked_add(since).ok()
}

/// Whether a spreadsheet would show the number as a date from 2000 to 2049.
pub(crate) fn is_serial_date(number: f64) -> bool {
    (36_526.0..54_789.0).contains(&number)
}
