//! Where a service runs: the stops at which riders board, and the areas that it covers.

mod stops;

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;
pub(crate) use stops::Walk;
pub use stops::{Footway, Stops};

use crate::{Booking, NodeId};

/// Where a service runs. The default is from door to door, anywhere. Clones share their data.
#[derive(Clone, Default, PartialEq)]
pub struct Coverage {
    /// Riders board and alight only there.
    pub stops: Option<Arc<Stops>>,
    /// Unless there are none, one of them holds both ends of each request.
    pub areas: Arc<[ServiceArea]>,
}

/// The nodes within a polygon.
#[derive(Clone, PartialEq)]
pub struct ServiceArea {
    id: Option<String>,
    nodes: FxHashSet<NodeId>,
}

impl ServiceArea {
    /// Vehicles can be bound only to an area that has an id.
    pub fn new(id: Option<String>, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        Self { id, nodes: nodes.into_iter().collect() }
    }

    /// Whether it holds no node.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    fn holds(&self, booking: &Booking) -> bool {
        booking.doors().iter().all(|door| self.nodes.contains(door))
    }
}

impl Coverage {
    /// The number of the area with this id, for [`Vehicle::area`](crate::Vehicle::area).
    pub fn area_number(&self, id: &str) -> Option<u32> {
        (0..self.areas.len() as u32).find(|&number| self.area_id(number) == Some(id))
    }

    /// The id of the area with this number.
    pub fn area_id(&self, number: u32) -> Option<&str> {
        self.areas.get(number as usize)?.id.as_deref()
    }

    /// The id of the listed stop at a node.
    pub fn stop_id(&self, node: NodeId) -> Option<&str> {
        self.stops.as_ref()?.id(node)
    }

    pub(crate) fn covers(&self, booking: &Booking) -> bool {
        self.areas.is_empty() || self.areas.iter().any(|area| area.holds(booking))
    }

    /// Whether a vehicle that may be bound to an area can take a booking.
    #[inline]
    pub(crate) fn permits(&self, area: Option<u32>, booking: &Booking) -> bool {
        area.is_none_or(|number| self.areas.get(number as usize).is_some_and(|area| area.holds(booking)))
    }
}

impl fmt::Debug for Coverage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stops = if self.stops.is_some() { "stops" } else { "door to door" };
        write!(formatter, "Coverage({stops}, {} areas)", self.areas.len())
    }
}
