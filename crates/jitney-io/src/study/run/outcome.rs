//! What became of a request, and what its riders went through.

use jitney::{Duration, Outcome, Status, Time, Trip, TripOutcome, VehicleId};
use jitney_report::status_and_reason;

use super::Run;

/// A request, and how it ended.
#[derive(Clone, Copy)]
pub(super) struct RequestOutcome<'a> {
    pub(super) trip: &'a Trip,
    pub(super) result: &'a TripOutcome,
    /// If it was served.
    pub(super) ride: Option<Ride>,
}

#[derive(Clone, Copy)]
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

/// One for each request, in the order of their file.
pub(super) fn request_outcomes<'a>(
    run: &'a Run,
    outcome: &'a Outcome,
) -> impl Iterator<Item = RequestOutcome<'a>> + Clone {
    run.inputs.day.scenario.trips.iter().zip(&outcome.trips).map(|(trip, outcome)| {
        let ride = match (outcome.status, outcome.promise) {
            (Status::Served { vehicle, pickup_time, dropoff_time, lateness, pooled, .. }, Some(promise)) => {
                let boarding = run.rules.dwell_for(&trip.request.load);
                Some(Ride {
                    vehicle,
                    pickup: pickup_time,
                    dropoff: dropoff_time,
                    wait: Duration::ZERO.max(pickup_time - promise.earliest),
                    detour: Duration::ZERO.max(dropoff_time - pickup_time - boarding - promise.direct),
                    lateness,
                    pooled,
                })
            }
            _ => None,
        };
        RequestOutcome { trip, result: outcome, ride }
    })
}

impl<'a> RequestOutcome<'a> {
    pub(super) fn status(&self) -> &'a str {
        status_and_reason(self.result.status).0
    }

    pub(super) fn reason(&self) -> Option<&'a str> {
        status_and_reason(self.result.status).1
    }
}
