//! One trip that was drawn.

use jitney::NodeId;

#[derive(Clone, Copy, Debug)]
pub(super) struct DrawnTrip {
    /// When the riders want to leave, in seconds.
    pub(super) departure: u64,
    /// When they ask, if that is ahead of it.
    pub(super) booked: Option<u64>,
    pub(super) ends: [NodeId; 2],
    /// For a trip from a flow, the places of its two zones in their list.
    pub(super) zones: Option<[usize; 2]>,
    pub(super) passengers: u32,
}

impl DrawnTrip {
    /// When the request is made.
    pub(super) fn time(&self) -> u64 {
        self.booked.unwrap_or(self.departure)
    }
}
