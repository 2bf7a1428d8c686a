//! Checks and reads the times and numbers that callers give.

use std::str::FromStr;

use crate::{Duration, Error, Result, Time};

/// Checks that `value` lies from zero to `most`. NaN does not.
pub(crate) fn check_range(field: &'static str, value: f64, most: f64) -> Result<()> {
    if (0.0..=most).contains(&value) {
        return Ok(());
    }
    let expected = if most.is_finite() { format!("a number from 0 to {most}") } else { "0 or more".into() };
    Err(Error::invalid(field, format_args!("{value:?}"), expected))
}

impl Time {
    pub(crate) fn check(self, field: &'static str) -> Result<()> {
        check_range(field, self.0, Self::MAX.0)
    }

    /// As `check`, for a limit, which may also be `NEVER`.
    pub(crate) fn check_limit(self, field: &'static str) -> Result<()> {
        if self == Self::NEVER { Ok(()) } else { self.check(field) }
    }
}

/// Reads `90`, `90s`, `15m`, `1h` or `none`.
impl FromStr for Duration {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.trim().to_ascii_lowercase();
        if lower == "none" {
            return Ok(Self::UNLIMITED);
        }
        let (number, unit) = [("h", 3600.0), ("min", 60.0), ("m", 60.0), ("s", 1.0)]
            .into_iter()
            .find_map(|(suffix, unit)| Some((lower.strip_suffix(suffix)?, unit)))
            .unwrap_or((&lower, 1.0));
        match number.trim().parse::<f64>() {
            Ok(number) if (0.0..=Time::MAX.0).contains(&(number * unit)) => Ok(Self(number.abs() * unit)),
            _ => {
                Err(Error::invalid("a duration", format!("{text:?}"), "one such as 90, 90s, 15m, 1h or none"))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_are_read_in_every_unit() {
        for (text, seconds) in
            [("90", 90.0), ("90s", 90.0), ("15m", 900.0), ("1.5H", 5400.0), ("2 min", 120.0)]
        {
            assert_eq!(text.parse(), Ok(Duration(seconds)));
            assert_eq!(Duration(seconds).to_string().parse(), Ok(Duration(seconds)));
        }
        assert_eq!("none".parse(), Ok(Duration::UNLIMITED));
    }

    #[test]
    fn nonsense_is_no_duration() {
        for text in ["", "-1", "NaN", "inf", "1e300", "10ms", "m"] {
            assert!(text.parse::<Duration>().is_err(), "{text}");
        }
    }
}
