//! A cell as text that means what the sheet shows.

use calamine::{DataRef, ExcelDateTime};

use crate::time::{DAY, clock_text};

/// What a number format adds to the meaning of a number that is not a date.
#[derive(Clone, Copy, Default)]
pub(super) enum NumberFormat {
    #[default]
    Plain,
    /// `00\:00` shows 830 as 08:30. It holds the number of colons.
    Clock(usize),
    /// `0 "min"` shows 15 as 15 min.
    Unit(&'static str),
}

impl NumberFormat {
    pub(super) fn of(format: &str) -> Self {
        let positive = format.split(';').next().unwrap_or_default();
        let shown = positive.replace(['\\', '"', ' '], "").to_lowercase();
        let unit = shown.trim_start_matches(['0', '#', '?', '.', ',', ':']);
        match (shown.matches(':').count(), unit) {
            _ if unit.len() == shown.len() => Self::Plain,
            (colons @ 1..=2, _) => Self::Clock(colons),
            (_, "h" | "hr" | "hrs" | "hours") => Self::Unit("h"),
            (_, "min" | "mins" | "minutes") => Self::Unit("min"),
            _ => Self::Plain,
        }
    }

    fn number(self, number: f64) -> String {
        match self {
            Self::Plain => number.to_string(),
            Self::Unit(unit) => format!("{number}{unit}"),
            Self::Clock(colons) => {
                let mut text = format!("{:0digits$}", number.round(), digits = 2 * colons + 2);
                for colon in 0..colons {
                    text.insert(text.len() - 2 - 3 * colon, ':');
                }
                text
            }
        }
    }
}

pub(super) fn text(value: &DataRef<'_>, format: NumberFormat) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => format.number(*number),
        DataRef::Bool(answer) => answer.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::DateTime(moment) => date_and_time(moment),
    }
}

fn date_and_time(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    if !(0.0..3e6).contains(&days) {
        return format!("day {days}");
    }
    // A time with no date is stored as if it were in the first days of 1900.
    if moment.is_duration() || days < 366.0 {
        return clock_text(days * DAY);
    }
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
}
