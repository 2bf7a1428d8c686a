//! Reads clock times and dates as people write them.

use jiff::civil::Date;
use jitney::Time;

use super::days::{DAY, day_number};
use super::weekdays::NAMES as WEEKDAYS;
use crate::letters::plain_letter;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// A date, in days from 1970.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Day {
    Known(i32),
    /// Written as `10/03/2016`: what it is with the day first and with the month first, where that exists.
    Unordered([Option<i32>; 2]),
}

impl Day {
    /// One of the days that it may be.
    pub(crate) fn any(self) -> Option<i32> {
        match self {
            Self::Known(day) => Some(day),
            Self::Unordered([day_first, month_first]) => day_first.or(month_first),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Written {
    pub(crate) day: Option<Day>,
    /// From midnight. Without a date, the hours may pass 24.
    pub(crate) seconds: f64,
    /// Seconds east of UTC.
    pub(crate) offset: Option<i32>,
}

pub(crate) fn parse(text: &str) -> Option<Written> {
    let text: String = text.chars().map(|letter| plain_letter(letter).to_ascii_lowercase()).collect();
    let text = punctuate(&text).unwrap_or(text);
    let Some(colon) = text.find(':') else {
        return Some(Written { day: Some(date(&text)?), seconds: 0.0, offset: None });
    };
    let before = text[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit());
    let (seconds, zone) = clock(&text[before.len()..])?;
    let offset = if ["", "h", "hrs", "uhr"].contains(&zone) { None } else { Some(offset(zone)?) };
    if before.is_empty() {
        return offset.is_none().then_some(Written { day: None, seconds, offset });
    }
    (seconds <= DAY).then_some(Written { day: Some(date(before)?), seconds, offset })
}

/// Seconds, or `HH:MM[:SS]` with any number of hours.
pub(crate) fn undated_seconds(text: &str) -> Option<f64> {
    let clock = || parse(text).filter(|written| written.day.is_none()).map(|written| written.seconds);
    text.parse().ok().or_else(clock).filter(|seconds| (0.0..=Time::MAX.seconds()).contains(seconds))
}

/// `HH:MM:SS.fff`, with any number of hours.
pub(crate) fn clock_text(seconds: f64) -> String {
    let millis = (seconds * 1e3).round() as u64;
    format!(
        "{:02}:{:02}:{:02}.{:03}",
        millis / 3_600_000,
        millis / 60_000 % 60,
        millis / 1000 % 60,
        millis % 1000
    )
}

/// Gives colons to `8am`, `8.30 pm`, `8h30`, `10.03.2016 08.30` and ISO 8601's `20160310t070710`.
fn punctuate(text: &str) -> Option<String> {
    if text.contains(':') {
        return None;
    }
    if let Some((day, time)) =
        text.split_once('t').filter(|(day, _)| day.len() == 8 && digits(day).1.is_empty())
    {
        return Some(format!("{day} {}:{}:{}", time.get(..2)?, time.get(2..4)?, time.get(4..)?));
    }
    let word = ["am", "pm", "uhr"].into_iter().find(|word| text.ends_with(word)).unwrap_or_default();
    let rest = text[..text.len() - word.len()].trim_end().replace(" h", "h");
    let (day, time) = rest.rsplit_once(' ').unwrap_or(("", &rest));
    let (hours, after) = digits(time);
    let minutes = match after.split_at_checked(1) {
        _ if !(1..=2).contains(&hours.len()) => return None,
        Some(("h", "")) => "00".into(),
        Some(("h", minutes)) => minutes.into(),
        // On its own, `8.30` may be a number, and `08.10.15` a date.
        Some((".", minutes)) if !word.is_empty() || date(day).is_some() => minutes.replace('.', ":"),
        None if !word.is_empty() => "00".into(),
        _ => return None,
    };
    Some(format!("{day} {hours}:{minutes}{word}").trim_start().into())
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Two digits that are below 60.
fn sixtieths(text: &str) -> Option<(u32, &str)> {
    let (number, rest) = digits(text);
    Some((number.parse().ok().filter(|&value| value < 60 && number.len() == 2)?, rest))
}

/// Reads `H:MM[:SS[.fff]] [am|pm]`, and returns the seconds and what follows.
fn clock(text: &str) -> Option<(f64, &str)> {
    let (hours, rest) = digits(text);
    let mut hours = u32::from(hours.parse::<u16>().ok()?);
    let (minutes, mut rest) = sixtieths(rest.strip_prefix(':')?)?;
    let mut seconds = 0;
    let mut fraction = "";
    if let Some(more) = rest.strip_prefix(':') {
        (seconds, rest) = sixtieths(more)?;
        if let Some(more) = rest.strip_prefix(['.', ',']) {
            (fraction, rest) = digits(more);
        }
    }
    rest = rest.trim_start();
    for (half, start) in [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)] {
        if let Some(more) = rest.strip_prefix(half) {
            hours = (hours <= 12).then_some(hours % 12 + start)?;
            rest = more;
            break;
        }
    }
    let whole = hours * 3600 + minutes * 60 + seconds;
    // Parsed in one piece, so that it rounds as the same time in plain seconds does.
    let seconds =
        if fraction.is_empty() { whole.into() } else { format!("{whole}.{fraction}").parse().ok()? };
    Some((seconds, rest.trim()))
}

/// Reads `z`, `-05:00`, `utc+1` or `-05:00[america/new_york]`.
fn offset(text: &str) -> Option<i32> {
    if ["z", "utc", "gmt"].contains(&text) {
        return Some(0);
    }
    let text = text.split(['[', '(', ' ']).next()?;
    let text = text.strip_prefix("utc").or(text.strip_prefix("gmt")).unwrap_or(text);
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let text = text.strip_prefix(['+', '-'])?;
    let (hours, minutes) = match text.split_once(':') {
        Some(parts) => parts,
        None if text.len() == 4 => text.split_at_checked(2)?,
        None => (text, "00"),
    };
    let hours = hours.parse::<u8>().ok().filter(|&hours| hours <= 14)?;
    let (minutes, _) = sixtieths(minutes).filter(|(_, rest)| rest.is_empty())?;
    Some(sign * (i32::from(hours) * 3600 + minutes as i32 * 60))
}

fn date(text: &str) -> Option<Day> {
    let mut numbers = Vec::with_capacity(3);
    let mut month = None;
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let letters = rest.bytes().take_while(u8::is_ascii_lowercase).count();
        let (token, after) = match first {
            '0'..='9' => digits(rest),
            'a'..='z' => rest.split_at(letters),
            ' ' | '-' | '/' | '.' | ',' | '_' | '年' | '月' | '日' => ("", &rest[first.len_utf8()..]),
            _ => return None,
        };
        let begins = |name: &&str| token.len() >= 3 && name.starts_with(token);
        if first.is_ascii_digit() {
            numbers.push(token);
        } else if let Some(index) = MONTHS.iter().position(begins) {
            month.replace(index as i8 + 1).is_none().then_some(())?;
        } else if !["", "t", "at", "st", "nd", "rd", "th"].contains(&token) && !WEEKDAYS.iter().any(begins) {
            return None;
        }
        rest = after;
    }
    let numeric = |year, month: &str, day| day_of(year, month.parse().ok()?, day);
    let known = match (month, &numbers[..]) {
        (Some(month), &[year, day]) if year.len() == 4 => day_of(year, month, day),
        (Some(month), &[day, year]) => day_of(year, month, day),
        (None, &[all]) if all.len() == 8 => numeric(&all[..4], &all[4..6], &all[6..]),
        (None, &[year, month, day]) if year.len() == 4 => numeric(year, month, day),
        // No country writes the month first with dots.
        (None, &[day, month, year]) if text.contains('.') => numeric(year, month, day),
        // With dashes, a short year may as well come first.
        (None, &[first, second, year]) if year.len() == 4 || text.contains('/') => {
            let both = [numeric(year, second, first), numeric(year, first, second)];
            return (both != [None; 2]).then_some(Day::Unordered(both));
        }
        _ => None,
    };
    known.map(Day::Known)
}

fn day_of(year: &str, month: i8, day: &str) -> Option<i32> {
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (2, year @ ..69) => year + 2000,
        (2, year) => year + 1900,
        (4, year @ 1900..2200) => year,
        _ => return None,
    };
    Date::new(year, month, day.parse().ok()?).ok().map(day_number)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 10 March 2016: 46 years with 11 leap days, then 31 + 29 + 9 days.
    const MARCH_10: i32 = 46 * 365 + 11 + 69;

    #[test]
    fn one_moment_in_many_hands() {
        for text in [
            "2016-03-10 19:07:10",
            "2016-03-10T19:07:10.000",
            "2016/3/10 7:07:10 PM",
            "10.03.2016 19:07:10",
            "10-Mar-16 7:07:10\u{202f}p.m.",
            "Thursday, March 10th, 2016 at 19:07:10",
            "20160310T190710",
            "10.03.2016 19.07.10",
            "2016年3月10日 19:07:10",
        ] {
            let expected = Written { day: Some(Day::Known(MARCH_10)), seconds: 68_830.0, offset: None };
            assert_eq!(parse(text), Some(expected), "{text}");
        }
    }

    #[test]
    fn clock_times_run_past_midnight() {
        for (text, seconds) in [
            ("8:05", 29_100.0),
            ("25:00:00.5", 90_000.5),
            ("12:30 AM", 1800.0),
            ("12pm", 43_200.0),
            ("8.30 pm", 73_800.0),
            ("8h05", 29_100.0),
            ("8.05 Uhr", 29_100.0),
            ("8 h", 28_800.0),
        ] {
            assert_eq!(parse(text), Some(Written { day: None, seconds, offset: None }), "{text}");
        }
    }

    #[test]
    fn offsets_in_every_form() {
        for zone in ["-05:00", " -0500", "-05", " GMT-5", "-05:00[America/New_York]"] {
            assert_eq!(parse(&format!("2016-03-10T07:00{zone}")).unwrap().offset, Some(-18_000), "{zone}");
        }
    }

    #[test]
    fn impossible_times_are_refused() {
        for text in [
            "8:60",
            "8:5",
            "13:00 pm",
            "-1:00",
            "08:00Z",
            "08:00-09:00",
            "2015-02-29 08:00",
            "2016-03-10 25:00",
            "13/13/2016",
            "16-03-10 08:00",
            "2016-03-10 08:00 CST",
            "soon",
            "8.5h",
            "8.30",
            ":",
        ] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
