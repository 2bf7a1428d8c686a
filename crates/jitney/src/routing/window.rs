//! A stretch of time for which a lower bound holds.

/// The entry times for which a bound holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Window {
    pub(crate) from: f64,
    pub(crate) to: f64,
    /// Whether it stands for the same hours of every day, or of every week if the traffic is weekly.
    pub(crate) any_day: bool,
}

impl Window {
    pub(crate) const ALWAYS: Self = Self { from: 0.0, to: f64::INFINITY, any_day: true };
}
