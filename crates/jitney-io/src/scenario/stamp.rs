//! A time as one cell gives it, before the rest of the file says which day is the first.

use std::str::FromStr;

use jitney::Time;

use crate::time::DAY;
use crate::time::text::{self, Day, Written};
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

/// What a time counts when it is a plain number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeUnit {
    /// Seconds from midnight of the first day.
    Seconds,
    /// Days, as a spreadsheet stores dates and times.
    Days,
}

/// Reads `seconds` or `days`.
impl FromStr for TimeUnit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "seconds" => Ok(Self::Seconds),
            "days" => Ok(Self::Days),
            _ => {
                Err(Error::input(format_args!("{text:?} is no time unit")).with_remedy("Use seconds or days"))
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stamp {
    pub(super) written: Written,
    /// Whether it was a plain number of seconds.
    pub(super) plain: bool,
}

impl Stamp {
    pub(super) fn from_text(text: &str) -> Option<Self> {
        text::parse(text).map(|written| Self { written, plain: false })
    }

    /// Seconds, unless the number is too large for that and fits Unix time in s, ms, µs or ns.
    pub(super) fn from_number(number: f64, unit: TimeUnit) -> Self {
        let dated = |seconds: f64, offset| {
            let day = Some(Day::Known(seconds.div_euclid(DAY) as i32));
            Written { day, seconds: (seconds.rem_euclid(DAY) * 1e3).round() / 1e3, offset }
        };
        let undated = |seconds| Written { day: None, seconds, offset: None };
        let mut unix = [1.0, 1e3, 1e6, 1e9].into_iter().map(|per_second| number / per_second);
        let written = match unix.find(|&seconds| seconds > Time::MAX.seconds() && seconds < UNIX_2100) {
            Some(seconds) => dated(seconds, Some(0)),
            None if unit == TimeUnit::Seconds => return Self { written: undated(number), plain: true },
            // Days are seldom written with enough decimals to hold fractions of a second.
            None if (366.0..1e5).contains(&number) => {
                dated(((number - SPREADSHEET_1970) * DAY).round(), None)
            }
            None => undated((number * DAY).round()),
        };
        Self { written, plain: false }
    }

    pub(crate) fn is_dated(self) -> bool {
        self.written.day.is_some()
    }

    /// Its seconds, if it was a plain number.
    pub(crate) fn plain_seconds(self) -> Option<f64> {
        self.plain.then_some(self.written.seconds)
    }

    /// Its seconds, if it was a clock time below 24:00 with no date.
    pub(crate) fn time_of_day(self) -> Option<f64> {
        (!self.plain && !self.is_dated() && self.written.seconds < DAY).then_some(self.written.seconds)
    }

    /// The same time on the day of `date`, if it has no date of its own.
    pub(crate) fn on(mut self, date: Self) -> Self {
        self.written.day = self.written.day.or(date.written.day);
        self
    }
}
