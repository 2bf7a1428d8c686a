//! The results of a simulated day.

use crate::{
    Break, Duration, Error, Improvement, Odometer, Promise, Reason, Stop, Time, VehicleId, Visit, Work,
};

/// The results of a [`Simulation`](crate::Simulation).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// One for each trip, in the scenario's order.
    pub trips: Vec<TripOutcome>,
    /// One for each vehicle: the first fleet in its order, then those that joined.
    pub vehicles: Vec<VehicleOutcome>,
    /// What could not be done, and when: cancelling a rider on board, or changing a vehicle that is not there.
    pub warnings: Vec<(Time, Error)>,
    /// The dispatcher's counted work.
    pub work: Work,
    /// What improving the plans did.
    pub improvement: Improvement,
    /// The wall time spent in the simulation's own calls.
    pub elapsed: std::time::Duration,
}

/// How a trip ended.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TripOutcome {
    /// What became of it.
    pub status: Status,
    /// Its limits, if it got that far.
    pub promise: Option<Promise>,
    /// The wall time that its decision took.
    pub response: std::time::Duration,
}

/// What became of a trip.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Status {
    /// The riders were driven to their destination.
    #[non_exhaustive]
    Served {
        /// By this vehicle.
        vehicle: VehicleId,
        /// The start of the pickup.
        pickup_time: Time,
        /// The start of the drop-off.
        dropoff_time: Time,
        /// By how much the promise was missed, or zero.
        lateness: Duration,
        /// Whether another request was on board for part of the ride.
        pooled: bool,
    },
    /// The request was rejected.
    Rejected(Reason),
    /// The riders cancelled in time.
    Cancelled,
    /// The riders did not appear.
    NoShow,
    /// Their vehicle left the fleet, and no other had a place for them.
    Stranded,
}

/// A vehicle's day.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VehicleOutcome {
    /// The vehicle.
    pub id: VehicleId,
    /// Its stops, in driving order.
    pub stops: Vec<Stop>,
    /// Every node that it visited, if its track was recorded.
    pub track: Vec<Visit>,
    /// How far it drove.
    pub odometer: Odometer,
    /// Its driver's breaks, in order.
    pub breaks: Vec<Break>,
}
