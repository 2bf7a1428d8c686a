//! The results of a day that really took place, of which only the times of the stops are known.

use super::outcome::{Outcome, Status};
use super::recorder::Recorder;
use super::scenario::Scenario;
use crate::schedule::Task;
use crate::{Booking, Duration, Load, Promise, Result, Router, Rules, Stop, StopKind, Time, VehicleId};
use crate::{VehicleOutcome, Visit};

/// What became of a trip.
#[derive(Clone, Copy, Debug)]
pub enum Ending {
    /// This vehicle drove it, with the pickup and the drop-off at these times.
    Served(Promise, VehicleId, [Time; 2]),
    /// It ended in any other way.
    Unserved(Option<Promise>, Status),
}

/// A stop, with the load that boards or alights.
type Call = (Stop, Load);

impl Outcome {
    /// The outcome of a scenario whose trips ended in these ways. Between two stops, a vehicle is taken to have set
    /// off at once on the fastest path, and to have been no later than it was.
    #[doc(hidden)]
    pub fn recorded(router: &Router, rules: &Rules, scenario: &Scenario, endings: &[Ending]) -> Result<Self> {
        let mut recorder = Recorder::new(&scenario.trips)?;
        let mut calls: Vec<(VehicleId, Call)> = Vec::new();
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
                    calls.extend(stops.map(|stop| (vehicle, (stop, trip.request.load))));
                }
            }
        }
        calls.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.0.start.0.total_cmp(&b.1.0.start.0)));
        for vehicle in &scenario.vehicles {
            recorder.add_vehicle(vehicle.id);
            recorder.vehicle(vehicle.id).track = vec![Visit::last(vehicle.node, Time::ZERO)];
        }
        for own in calls.chunk_by(|a, b| a.0 == b.0) {
            drive(recorder.vehicle(own[0].0), own.iter().map(|call| call.1), router)?;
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

/// Gives a vehicle its stops, and the track and the distances between them.
fn drive(day: &mut VehicleOutcome, calls: impl Iterator<Item = Call>, router: &Router) -> Result<()> {
    let mut on_board = Load::default();
    for (mut stop, load) in calls {
        match day.stops.last_mut() {
            None => day.track = vec![Visit::last(stop.node, Time::ZERO)],
            Some(last) if last.node == stop.node => {}
            Some(last) => {
                last.departure = last.departure.min(stop.start);
                let from = *last;
                stop.arrival = drive_leg(day, &from, &stop, &on_board, router)?;
            }
        }
        on_board = if stop.kind == StopKind::Pickup { on_board.plus(&load) } else { on_board.minus(&load) };
        day.stops.push(stop);
    }
    Ok(())
}

/// Returns the arrival.
fn drive_leg(
    day: &mut VehicleOutcome,
    from: &Stop,
    to: &Stop,
    on_board: &Load,
    router: &Router,
) -> Result<Time> {
    let network = router.network();
    let set_off = from.departure;
    let leap = || vec![Visit::last(from.node, set_off), Visit::last(to.node, to.start)];
    let path = router.path(from.node, to.node, set_off)?.unwrap_or_else(leap);
    let usual = path.last().map_or(Duration::ZERO, |end| end.arrival - set_off);
    let taken = usual.min(to.start - set_off);
    let scale = if taken < usual { taken.0 / usual.0 } else { 1.0 };
    let scaled = |time: Time| (set_off + (time - set_off) * scale).min(to.start);
    for ends in path.windows(2) {
        day.track.last_mut().into_iter().for_each(|here| here.departure = here.arrival.max(set_off));
        day.track.push(Visit::last(ends[1].node, scaled(ends[1].arrival)));
        let lengths =
            network.edges_between(ends[0].node, ends[1].node).map(|edge| network.edge(edge).length_m);
        let metres = lengths.reduce(f64::min).unwrap_or(0.0);
        day.odometer.total_m += metres;
        day.odometer.empty_m += if on_board.is_empty() { metres } else { 0.0 };
        day.odometer.passenger_m += f64::from(on_board.get(0)) * metres;
    }
    day.odometer.driving += taken;
    Ok((set_off + taken).min(to.start))
}
