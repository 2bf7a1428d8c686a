//! The limits that can rule an insertion out.

use crate::RequestId;

/// A limit that an insertion would break.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// Which limit.
    pub limit: Limit,
    /// Whose limit it is, or `None` if it is the vehicle's.
    pub request: Option<RequestId>,
    /// By how much: seconds, or units of load for [`Limit::Capacity`]. Infinite for [`Limit::Unreachable`].
    pub excess: f64,
}

/// A kind of limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The capacity of this kind of [`Load`](crate::Load).
    Capacity(usize),
    /// A latest pickup.
    LatestPickup,
    /// A drop-off's deadline.
    Deadline,
    /// A limit on ride time.
    RideTime,
    /// The end of the shift, with the drive to the depot if there is one.
    ShiftEnd,
    /// No road leads on to the next stop.
    Unreachable,
    /// The latest start of a break.
    Break,
}

impl Limit {
    /// Its name in files, such as `latest-pickup`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Capacity(_) => "capacity",
            Self::LatestPickup => "latest-pickup",
            Self::Deadline => "deadline",
            Self::RideTime => "ride-time",
            Self::ShiftEnd => "shift-end",
            Self::Unreachable => "unreachable",
            Self::Break => "break",
        }
    }
}
