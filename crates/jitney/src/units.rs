//! Points in time, and the spans between them.

use std::fmt;
use std::ops::{Add, AddAssign, Mul, Sub};

/// In seconds.
pub(crate) const DAY: f64 = 86_400.0;
/// Traffic repeats after a day, or after this many.
pub(crate) const DAYS_IN_A_WEEK: u8 = 7;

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
