//! A time as one cell gives it, before the rest of the file says which day is the first.

use std::str::FromStr;

use jitney::Time;

use super::days::DAY;
use super::text::{self, Day, Written};
use super::unit::TimeUnit;
use crate::{Error, Result};

/// Spreadsheets count days from 30 December 1899.
const SPREADSHEET_1970: f64 = 25_569.0;
/// 1 January 2100, in Unix seconds.
const UNIX_2100: f64 = 4_102_444_800.0;

/// Which comes first in a date such as `10/03/2016`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// 10 March.
    DayFirst,
    /// October 3.
    MonthFirst,
}

/// Reads `dmy` or `mdy`.
impl FromStr for DateOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "dmy" => Ok(Self::DayFirst),
            "mdy" => Ok(Self::MonthFirst),
            _ => Err(Error::input(format_args!("{text:?} is no date order")).with_remedy("Use dmy or mdy")),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stamp {
    pub(crate) written: Written,
    /// Whether it was a plain number of seconds.
    pub(crate) plain: bool,
}

impl Stamp {
    pub(crate) fn from_text(text: &str) -> Option<Self> {
        text::parse(text).map(|written| Self { written, plain: false })
    }

    pub(crate) fn from_seconds(seconds: f64) -> Self {
        Self { written: Written { day: None, seconds, offset: None }, plain: true }
    }

    /// A number that is too large for seconds from midnight, and fits Unix time in s, ms, µs or ns.
    pub(crate) fn from_unix(number: f64) -> Option<Self> {
        let mut unix = [1.0, 1e3, 1e6, 1e9].into_iter().map(|per_second| number / per_second);
        let seconds = unix.find(|&seconds| seconds > Time::MAX.seconds() && seconds < UNIX_2100)?;
        Some(Self::since_1970(seconds, Some(0)))
    }

    /// It is `None` where the unit is a clock's, and no clock shows the number.
    pub(crate) fn from_number(number: f64, unit: TimeUnit) -> Option<Self> {
        if unit == TimeUnit::Days && (366.0..1e5).contains(&number) {
            return Some(Self::since_1970(unit.seconds(number - SPREADSHEET_1970)?, None));
        }
        Some(Self { plain: unit == TimeUnit::Seconds, ..Self::from_seconds(unit.seconds(number)?) })
    }

    fn since_1970(seconds: f64, offset: Option<i32>) -> Self {
        let day = Some(Day::Known(seconds.div_euclid(DAY) as i32));
        let seconds = (seconds.rem_euclid(DAY) * 1e3).round() / 1e3;
        Self { written: Written { day, seconds, offset }, plain: false }
    }

    pub(crate) fn is_dated(self) -> bool {
        self.written.day.is_some()
    }

    /// Its seconds, if it was a clock time below 24:00 with no date.
    pub(crate) fn time_of_day(self) -> Option<f64> {
        (!self.plain && !self.is_dated() && self.written.seconds < DAY).then_some(self.written.seconds)
    }

    /// The days from its date to another's, with day and month in whichever order gives the fewest.
    pub(crate) fn least_days_until(self, later: Self) -> Option<i32> {
        let readings = |stamp: Self| match stamp.written.day? {
            Day::Known(day) => Some([Some(day); 2]),
            Day::Unordered(days) => Some(days),
        };
        let pairs = readings(self)?.into_iter().zip(readings(later)?);
        pairs.filter_map(|(first, last)| Some(last? - first?)).min_by_key(|days| days.abs())
    }

    /// The start of the day that it was written with.
    pub(crate) fn midnight(self) -> Self {
        Self { written: Written { day: self.written.day, seconds: 0.0, offset: None }, plain: false }
    }

    /// The same time on the day of `date`, if it has no date of its own.
    pub(crate) fn on(mut self, date: Self) -> Self {
        self.written.day = self.written.day.or(date.written.day);
        self
    }
}
