//! The results of a day that really took place.

use std::collections::HashMap;

use super::outcome::{Outcome, Status};
use super::recorder::Recorder;
use super::retrace::{VehicleHistory, retrace};
use super::scenario::Scenario;
use crate::schedule::Task;
use crate::{Booking, Load, Promise, Result, Router, Rules, Stop, StopKind, Time, VehicleId, Visit};

/// What became of a trip.
#[derive(Clone, Copy, Debug)]
pub enum Ending {
    /// This vehicle drove it, with the pickup and the drop-off at these times.
    Served(Promise, VehicleId, [Time; 2]),
    /// It ended in any other way.
    Unserved(Option<Promise>, Status),
}

impl Outcome {
    /// The outcome of a scenario whose trips ended in these ways, and whose vehicles have these histories.
    #[doc(hidden)]
    pub fn recorded(
        router: &Router,
        rules: &Rules,
        scenario: &Scenario,
        endings: &[Ending],
        histories: &HashMap<VehicleId, VehicleHistory>,
    ) -> Result<Self> {
        let mut recorder = Recorder::new(&scenario.trips)?;
        let mut calls: HashMap<VehicleId, Vec<(Stop, Load)>> = HashMap::new();
        for (trip, ending) in scenario.trips.iter().zip(endings) {
            let result = recorder.trip(trip.request.id);
            match *ending {
                Ending::Unserved(promise, status) => {
                    result.promise = promise;
                    result.status = status;
                }
                Ending::Served(promise, vehicle, times) => {
                    result.promise = Some(promise);
                    let stops = stops(&Booking::new(trip.request, promise), times, rules);
                    calls.entry(vehicle).or_default().extend(stops.map(|stop| (stop, trip.request.load)));
                }
            }
        }
        let unknown = VehicleHistory::default();
        for vehicle in &scenario.vehicles {
            recorder.add_vehicle(vehicle.id);
            let day = recorder.vehicle(vehicle.id);
            day.track = vec![Visit::last(vehicle.node, Time::ZERO)];
            let history = histories.get(&vehicle.id).unwrap_or(&unknown);
            retrace(day, calls.remove(&vehicle.id).unwrap_or_default(), history, router)?;
        }
        Ok(recorder.close())
    }
}

fn stops(booking: &Booking, [pickup, dropoff]: [Time; 2], rules: &Rules) -> [Stop; 2] {
    let request = &booking.request;
    [(StopKind::Pickup, request.origin, pickup), (StopKind::Dropoff, request.destination, dropoff)].map(
        |(kind, node, start)| {
            let departure = start + Task::stop(booking, kind, rules).dwell;
            Stop { request: request.id, kind, node, arrival: start, start, departure }
        },
    )
}
