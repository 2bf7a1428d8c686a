//! What became of a request, and what its riders went through.

use jitney::{
    Duration, Outcome, Promise, Scenario, Status, StopKind, Time, Trip, TripOutcome, VehicleId, Walks,
};
use jitney_report::status_and_reason;

/// A request, and how it ended.
#[derive(Clone, Copy)]
pub(super) struct RequestOutcome<'a> {
    pub(super) trip: &'a Trip,
    pub(super) result: &'a TripOutcome,
    /// If it was served.
    pub(super) ride: Option<Ride>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Ride {
    pub(super) vehicle: VehicleId,
    pub(super) pickup: Time,
    pub(super) dropoff: Time,
    /// From the earliest pickup to the pickup.
    pub(super) wait: Duration,
    /// How much longer it took than boarding and a direct ride.
    pub(super) detour: Duration,
    pub(super) lateness: Duration,
    pub(super) pooled: bool,
}

/// For each request, its ride if it was served.
pub(super) fn rides(outcome: &Outcome) -> Vec<Option<Ride>> {
    let mut boarding = vec![Duration::ZERO; outcome.trips.len()];
    let stops = outcome.vehicles.iter().flat_map(|vehicle| &vehicle.stops);
    for stop in stops.filter(|stop| stop.kind == StopKind::Pickup) {
        boarding[stop.request.0 as usize] = stop.departure - stop.start;
    }
    outcome.trips.iter().zip(boarding).map(|(trip, boarding)| Ride::new(trip, boarding)).collect()
}

/// One for each request, in the order of their file.
pub(super) fn request_outcomes<'a>(
    scenario: &'a Scenario,
    outcome: &'a Outcome,
    rides: &'a [Option<Ride>],
) -> impl Iterator<Item = RequestOutcome<'a>> + Clone {
    let rows = scenario.trips.iter().zip(&outcome.trips).zip(rides);
    rows.map(|((trip, result), &ride)| RequestOutcome { trip, result, ride })
}

impl Ride {
    fn new(trip: &TripOutcome, boarding: Duration) -> Option<Self> {
        let Status::Served { vehicle, pickup_time, dropoff_time, lateness, pooled, .. } = trip.status else {
            return None;
        };
        let promise = trip.promise?;
        Some(Self {
            vehicle,
            pickup: pickup_time,
            dropoff: dropoff_time,
            wait: Duration::ZERO.max(pickup_time - promise.earliest),
            detour: Duration::ZERO.max(dropoff_time - pickup_time - boarding - promise.direct),
            lateness,
            pooled,
        })
    }
}

impl<'a> RequestOutcome<'a> {
    pub(super) fn status(&self) -> &'a str {
        status_and_reason(self.result.status).0
    }

    pub(super) fn reason(&self) -> Option<&'a str> {
        status_and_reason(self.result.status).1
    }

    /// The earliest pickup, at the door.
    pub(super) fn earliest(&self) -> Time {
        let wanted = self.trip.request.earliest_pickup.filter(|&time| time <= Time::MAX);
        let asked = wanted.unwrap_or(Time::ZERO).max(self.trip.time);
        self.door_to_door().map_or(asked, |promise| promise.earliest)
    }

    /// Its limits at the doors.
    pub(super) fn door_to_door(&self) -> Option<Promise> {
        self.result.promise.map(|promise| promise.door_to_door())
    }

    /// Its stops and walks, if it was accepted in a service with stops.
    pub(super) fn walks(&self) -> Option<Walks> {
        self.told_pickup().and(self.result.promise?.walks)
    }

    /// The pickup time in the first answer, if the request was accepted.
    pub(super) fn told_pickup(&self) -> Option<Time> {
        self.result.promise?.told_pickup
    }
}
