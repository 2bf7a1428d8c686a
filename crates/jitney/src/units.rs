//! Points in time, and the spans between them.

use std::fmt;
use std::ops::{Add, AddAssign, Mul, Sub};
use std::str::FromStr;

use crate::error::{Error, Result, check_range};

/// The period of all traffic, in seconds.
pub(crate) const DAY: f64 = 86_400.0;

/// A point in time, in seconds from midnight of the first day. It may pass 86,400.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Time(pub(crate) f64);

/// A span of time, in seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Duration(pub(crate) f64);

macro_rules! seconds {
    ($unit:ident) => {
        impl $unit {
            /// Zero seconds.
            pub const ZERO: Self = Self(0.0);

            /// From a number of seconds.
            pub const fn from_seconds(seconds: f64) -> Self {
                Self(seconds)
            }

            /// As a number of seconds.
            pub const fn seconds(self) -> f64 {
                self.0
            }

            /// The smaller of the two.
            #[must_use]
            pub fn min(self, other: Self) -> Self {
                if other.0 < self.0 { other } else { self }
            }

            /// The larger of the two.
            #[must_use]
            pub fn max(self, other: Self) -> Self {
                if other.0 > self.0 { other } else { self }
            }

            /// False for a limit that does not apply.
            pub fn is_finite(self) -> bool {
                self.0.is_finite()
            }
        }

        impl Add<Duration> for $unit {
            type Output = Self;
            fn add(self, span: Duration) -> Self {
                Self(self.0 + span.0)
            }
        }

        impl AddAssign<Duration> for $unit {
            fn add_assign(&mut self, span: Duration) {
                self.0 += span.0;
            }
        }

        impl Sub<Duration> for $unit {
            type Output = Self;
            fn sub(self, span: Duration) -> Self {
                Self(self.0 - span.0)
            }
        }
    };
}

seconds!(Time);
seconds!(Duration);

impl Time {
    /// A limit that does not apply.
    pub const NEVER: Self = Self(f64::INFINITY);

    /// The latest time accepted as input, some 31 years. Past it, microseconds would be lost.
    pub const MAX: Self = Self(1e9);

    pub(crate) fn check(self, field: &'static str) -> Result<()> {
        check_range(field, self.0, Self::MAX.0)
    }

    /// As `check`, for a limit, which may also be `NEVER`.
    pub(crate) fn check_limit(self, field: &'static str) -> Result<()> {
        if self == Self::NEVER { Ok(()) } else { self.check(field) }
    }

    /// Limits are inclusive, so a sum that rounds to just past one still keeps it.
    pub(crate) fn keeps(self, limit: Self) -> bool {
        self <= limit + Duration::ROUNDING
    }
}

impl Duration {
    /// A limit that does not apply.
    pub const UNLIMITED: Self = Self(f64::INFINITY);

    /// More than floating-point sums can drift, and far less than any user can measure.
    pub(crate) const ROUNDING: Self = Self(1e-6);

    /// From a number of minutes.
    pub const fn from_minutes(minutes: f64) -> Self {
        Self(minutes * 60.0)
    }
}

impl Sub for Time {
    type Output = Duration;
    fn sub(self, earlier: Self) -> Duration {
        Duration(self.0 - earlier.0)
    }
}

impl Mul<f64> for Duration {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor)
    }
}

impl fmt::Display for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// Writes what `from_str` reads: `30s`, `10m` or `none`.
impl fmt::Display for Duration {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            f64::INFINITY => formatter.write_str("none"),
            seconds if seconds > 0.0 && seconds % 60.0 == 0.0 => write!(formatter, "{}m", seconds / 60.0),
            seconds => write!(formatter, "{seconds}s"),
        }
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
