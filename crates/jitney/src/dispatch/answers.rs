//! What the dispatcher answers to a request.

use crate::insertion::Placement;
use crate::{Duration, Promise, Reason, Request, Time, VehicleId, Violation};

/// An offer to serve a request. [`Dispatcher::book`](crate::Dispatcher::book) takes it until the clock, the
/// fleet or the traffic changes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quote {
    /// The request. In a service with stops, its ends are the two stops.
    pub request: Request,
    /// The limits that it would be held to.
    pub promise: Promise,
    /// The vehicle that would serve it.
    pub vehicle: VehicleId,
    /// When the pickup would start.
    pub pickup_time: Time,
    /// When the drop-off would start.
    pub dropoff_time: Time,
    /// The objective's value, in seconds.
    pub cost: f64,
    /// How many of the vehicle's present stops would come before the pickup.
    pub pickup_position: usize,
    /// How many of the vehicle's present stops would come before the drop-off.
    pub dropoff_position: usize,
    /// Those places among all of the vehicle's activities.
    pub(crate) placement: Placement,
    /// Ties the quote, as it was made, to the state of the dispatcher that made it.
    pub(crate) seal: u64,
}

/// The offers of some vehicles for some requests, for an assignment solver. Each list has a row for each request, in
/// turn, and a column for each vehicle. Where there is no offer, the value is infinite.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct QuoteMatrix {
    /// As in [`Quote`].
    pub cost: Vec<f64>,
    /// When the pickup would start.
    pub pickup_time: Vec<Time>,
    /// When the drop-off would start.
    pub dropoff_time: Vec<Time>,
}

impl QuoteMatrix {
    pub(super) fn push_row(&mut self, vehicles: &[VehicleId], mut offers: Vec<Quote>) {
        offers.sort_unstable_by_key(|offer| offer.vehicle);
        for vehicle in vehicles {
            let offer =
                offers.binary_search_by_key(vehicle, |offer| offer.vehicle).ok().map(|at| &offers[at]);
            self.cost.push(offer.map_or(f64::INFINITY, |offer| offer.cost));
            self.pickup_time.push(offer.map_or(Time::NEVER, |offer| offer.pickup_time));
            self.dropoff_time.push(offer.map_or(Time::NEVER, |offer| offer.dropoff_time));
        }
    }
}

/// The answer to a request that cannot be served.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the request was rejected: {reason}")]
#[non_exhaustive]
pub struct Rejection {
    /// Why.
    pub reason: Reason,
    /// The limits that it would have been held to, if it got that far.
    pub promise: Option<Promise>,
}

/// How one vehicle fares with a request.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The vehicle.
    pub vehicle: VehicleId,
    /// How soon it could be at the origin if it dropped everything.
    pub approach: Duration,
    /// Its best insertion, or what rules out the one that comes closest.
    pub result: Result<Quote, Violation>,
}
