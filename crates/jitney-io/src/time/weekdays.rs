//! Days of the week, as in `mon-fri`.

use std::fmt::{self, Display};
use std::str::FromStr;

use jiff::civil::Date;

use crate::letters::plain_letter;
use crate::{Error, Result};

pub(super) const NAMES: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// Some days of the week, and at least one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Weekdays([bool; 7]);

impl Weekdays {
    /// The names of a column that holds them.
    pub(crate) const COLUMN: &[&str] = &["days", "weekdays", "days_of_week"];

    /// Every day.
    pub const ALL: Self = Self([true; 7]);

    pub(crate) fn from_monday(days: [bool; 7]) -> Self {
        Self(days)
    }

    /// Its days, counted from Monday.
    pub(crate) fn numbers(self) -> impl Iterator<Item = u8> {
        (0..7).filter(move |&day| self.0[usize::from(day)])
    }

    /// Whether it has at least three of the days from Monday to Friday.
    pub(crate) fn has_most_working_days(self) -> bool {
        self.0[..5].iter().filter(|&&holds| holds).count() >= 3
    }

    /// For each of the seven days from `first_day` on, whether it is one of them. This is [`jitney::Shift::days`].
    pub fn from_day(self, first_day: Date) -> [bool; 7] {
        let mut days = self.0;
        days.rotate_left(first_day.weekday().to_monday_zero_offset() as usize);
        days
    }

    /// The inverse of [`Self::from_day`].
    pub fn of_shift(mut days: [bool; 7], first_day: Date) -> Self {
        days.rotate_right(first_day.weekday().to_monday_zero_offset() as usize);
        Self(days)
    }
}

/// Reads names and ranges, such as `mon-fri`, `Sat, Sun` or `fri-mon`, and `weekdays`, `weekends` or `daily`.
impl FromStr for Weekdays {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let unreadable = || {
            Error::input("these are not days of the week").with_remedy("Write them as in mon-fri, or sat sun")
        };
        let text: String = text.chars().map(|letter| plain_letter(letter).to_ascii_lowercase()).collect();
        let text = text.replace(" to ", "-").replace(" and ", " ").replace("every day", "daily");
        let text = text.split('-').map(str::trim).collect::<Vec<_>>().join("-");
        let mut days = [false; 7];
        for part in text.split([' ', ',', ';', '/', '|', '+', '&']).filter(|part| !part.is_empty()) {
            let (first, last) = range(part).ok_or_else(unreadable)?;
            let length = (last + 7 - first) % 7;
            (first..=first + length).for_each(|day| days[day % 7] = true);
        }
        if days.contains(&true) { Ok(Self(days)) } else { Err(unreadable()) }
    }
}

/// The first and the last day, counted from Monday.
fn range(part: &str) -> Option<(usize, usize)> {
    let day = |name: &str| {
        let name = name.trim_end_matches('.');
        NAMES.iter().position(|full| {
            (name.len() >= 2 && full.starts_with(name)) || name.strip_suffix('s') == Some(full)
        })
    };
    match part {
        "daily" | "all" | "*" => Some((0, 6)),
        "weekday" | "weekdays" => Some((0, 4)),
        "weekend" | "weekends" => Some((5, 6)),
        _ => {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            day(first).zip(day(last))
        }
    }
}

/// Writes `mon tue wed`.
impl Display for Weekdays {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = NAMES.iter().zip(self.0).filter(|(_, holds)| *holds).map(|(name, _)| &name[..3]);
        formatter.write_str(&names.collect::<Vec<_>>().join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_lists_and_ranges() {
        for (text, days) in [
            ("mon-wed", "mon tue wed"),
            ("Monday to Wednesday", "mon tue wed"),
            ("Mo \u{2013} We", "mon tue wed"),
            ("sat-mon", "mon sat sun"),
            ("Tues., Thurs; Sundays", "tue thu sun"),
            ("weekends", "sat sun"),
        ] {
            assert_eq!(text.parse::<Weekdays>().unwrap().to_string(), days, "{text}");
        }
        // Some count from Sunday and some from Monday, and a single letter fits two days.
        for text in ["1-5", "t", "mon-", "mon-wed-fri", ",", "holidays"] {
            assert!(text.parse::<Weekdays>().is_err(), "{text}");
        }
    }

    #[test]
    fn the_first_day_comes_first() {
        let friday = jiff::civil::date(2025, 3, 14);
        let days = "mon-fri".parse::<Weekdays>().unwrap().from_day(friday);
        assert_eq!(days, [true, false, false, true, true, true, true]);
    }
}
