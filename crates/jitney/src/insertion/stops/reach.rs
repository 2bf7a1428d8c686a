//! The stops that the riders of one request can walk to.
//!
//! Each pair of them makes a booking of its own, from stop to stop, whose limits leave time for the walks. Once one is
//! booked, it is a booking like any other.

use rustc_hash::FxHashMap;

use crate::coverage::Walk;
use crate::{Booking, NodeId, Request, RequestId, Rules, Walks};

/// The requests whose riders have not been told their stops yet.
pub(crate) type OpenStops = FxHashMap<RequestId, StopsInReach>;

/// The stops within a walk of each end of a request, nearest first.
pub(crate) struct StopsInReach {
    pub(crate) door_to_door: Booking,
    pub(crate) pickups: Vec<Walk>,
    pub(crate) dropoffs: Vec<Walk>,
}

impl StopsInReach {
    /// `None` for a service from door to door. The booking may have stops already.
    pub(crate) fn of(rules: &Rules, booking: &Booking) -> Option<Self> {
        let stops = rules.coverage.stops.as_ref()?;
        let doors @ [origin, destination] = booking.doors();
        let request = Request { origin, destination, ..booking.request };
        let [pickups, dropoffs] = doors.map(|door| stops.walks(door, rules.max_walk, rules.walk_speed));
        let door_to_door = Booking { request, promise: booking.promise.door_to_door(), ..*booking };
        Some(Self { door_to_door, pickups, dropoffs })
    }

    /// Those of each booking, by its request. There are none in a service from door to door.
    pub(crate) fn of_each<'a>(rules: &Rules, bookings: impl Iterator<Item = &'a Booking>) -> OpenStops {
        bookings.filter_map(|booking| Some((booking.request.id, Self::of(rules, booking)?))).collect()
    }

    /// The bookings of all pairs whose walks leave any time for a ride, by pickup and then by drop-off.
    pub(crate) fn bookings(&self) -> impl Iterator<Item = Booking> {
        self.pickups.iter().flat_map(|&pickup| self.bookings_from(pickup))
    }

    /// Those with this pickup. A ride never ends at the stop where it starts.
    pub(crate) fn bookings_from(&self, pickup: Walk) -> impl Iterator<Item = Booking> {
        let leaves_time = |Booking { promise, .. }: &Booking| {
            promise.earliest.keeps(promise.latest_pickup.min(promise.deadline))
        };
        let dropoffs = self.dropoffs.iter().filter(move |dropoff| dropoff.stop != pickup.stop);
        dropoffs.map(move |&dropoff| self.booking(pickup, dropoff)).take_while(leaves_time)
    }

    /// The booking for the stops at these two nodes, if they are in reach.
    pub(crate) fn booking_between(&self, origin: NodeId, destination: NodeId) -> Option<Booking> {
        let walk_to = |walks: &[Walk], stop| walks.iter().copied().find(|walk| walk.stop == stop);
        Some(self.booking(walk_to(&self.pickups, origin)?, walk_to(&self.dropoffs, destination)?))
    }

    pub(crate) fn booking(&self, pickup: Walk, dropoff: Walk) -> Booking {
        let Booking { request, promise, .. } = self.door_to_door;
        let walks = Walks {
            doors: [request.origin, request.destination],
            stops: [pickup.stop, dropoff.stop],
            to_pickup: pickup.time,
            from_dropoff: dropoff.time,
        };
        let promise = promise.with_walks(walks);
        Booking { request: promise.ride_for(&request), promise, ..self.door_to_door }
    }
}
