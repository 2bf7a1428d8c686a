//! What a time counts when it is a plain number.

use std::fmt::{self, Display};
use std::str::FromStr;

use super::days::DAY;
use crate::{Error, Result};

/// What a time counts when it is a plain number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimeUnit {
    Seconds,
    Minutes,
    Hours,
    /// As a spreadsheet stores dates and times.
    Days,
    /// `830` for 08:30.
    Hhmm,
    /// `83015` for 08:30:15.
    Hhmmss,
    /// `8.30` for 08:30.
    HhDotMm,
}

const NAMES: [(&str, TimeUnit); 7] = [
    ("seconds", TimeUnit::Seconds),
    ("minutes", TimeUnit::Minutes),
    ("hours", TimeUnit::Hours),
    ("days", TimeUnit::Days),
    ("hhmm", TimeUnit::Hhmm),
    ("hhmmss", TimeUnit::Hhmmss),
    ("hh.mm", TimeUnit::HhDotMm),
];

impl TimeUnit {
    /// The seconds that a number stands for, or `None` if no clock shows it.
    pub(crate) fn seconds(self, number: f64) -> Option<f64> {
        match self {
            Self::Seconds => Some(number),
            // These are seldom written with enough decimals to hold fractions of a second.
            Self::Minutes => Some((number * 60.0).round()),
            Self::Hours => Some((number * 3600.0).round()),
            Self::Days => Some((number * DAY).round()),
            Self::Hhmm => clock_digits(number, 100.0),
            Self::Hhmmss => clock_digits(number, 1.0),
            Self::HhDotMm => Self::Hhmm.seconds(number * 100.0),
        }
    }

    /// The unit that a column's name ends in, as in `start_hour` or `Time (min)`.
    pub(crate) fn named_in(column: &str) -> Option<Self> {
        let last = column.rsplit(|letter: char| !letter.is_alphanumeric()).find(|word| !word.is_empty())?;
        match last.to_ascii_lowercase().as_str() {
            "s" | "sec" | "secs" | "seconds" => Some(Self::Seconds),
            "min" | "mins" | "minute" | "minutes" => Some(Self::Minutes),
            "h" | "hr" | "hrs" | "hour" | "hours" => Some(Self::Hours),
            "hhmm" => Some(Self::Hhmm),
            _ => None,
        }
    }

    /// What numbers in this unit are, for a message.
    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Minutes => "minutes",
            Self::Hours => "hours",
            Self::Days => "a spreadsheet's serial dates or fractions of a day",
            Self::Hhmm | Self::Hhmmss => "clock times without a colon",
            Self::HhDotMm => "clock times with a dot",
        }
    }
}

/// Reads a whole number, which `scale` brings to the digits `HHMMSS`.
fn clock_digits(number: f64, scale: f64) -> Option<f64> {
    let digits = number.round() * scale;
    let minutes = (digits / 100.0).floor() % 100.0;
    let seconds = digits % 100.0;
    let is_whole = (number - number.round()).abs() < 1e-4;
    let fits = is_whole && (0.0..1e6).contains(&digits) && minutes < 60.0 && seconds < 60.0;
    fits.then(|| (digits / 1e4).floor() * 3600.0 + minutes * 60.0 + seconds)
}

impl FromStr for TimeUnit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
        found.map(|&(_, unit)| unit).ok_or_else(|| {
            let names = NAMES.map(|(name, _)| name).join(", ");
            Error::input(format_args!("{text:?} is no time unit"))
                .with_remedy(format_args!("Use one of: {names}"))
        })
    }
}

impl Display for TimeUnit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(NAMES[*self as usize].0)
    }
}
