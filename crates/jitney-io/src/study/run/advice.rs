//! Warnings, with their remedies, where the inputs and the rules of a run defeat each other.

use std::collections::HashMap;

use jitney::{
    Duration, FleetChange, Outcome, Promise, Reason, Scenario, Shift, Status, Time, Trip, VehicleId,
};

use super::settings::Run;
use crate::words::count;

/// A request that got as far as being given its limits.
struct Decided<'a> {
    trip: &'a Trip,
    status: Status,
    promise: Promise,
}

pub(super) fn warnings(run: &Run, outcome: &Outcome) -> impl Iterator<Item = String> {
    let trips = run.inputs.day.scenario.trips.iter().zip(&outcome.trips);
    let decided = trips.filter_map(|(trip, result)| {
        Some(Decided { trip, status: result.status, promise: result.promise?.door_to_door() })
    });
    [short_waits(run, decided.clone()), outside_shifts(run, decided.clone()), early_arrivals(run, decided)]
        .into_iter()
        .flatten()
}

/// How many requests there are, and the id of the first.
fn describe(run: &Run, requests: &[Decided<'_>]) -> Option<String> {
    let first = run.inputs.request_id(requests.first()?.trip.request.id);
    Some(format!("{}, such as {first:?}", count(requests.len() as u64, "request")))
}

/// The rules' deadline counts from the earliest pickup, so waiting uses it up.
fn short_waits<'a>(run: &Run, decided: impl Iterator<Item = Decided<'a>>) -> Option<String> {
    let allowed = |promise: &Promise| promise.latest_pickup - promise.earliest;
    let possible = |promise: &Promise| promise.deadline - promise.earliest - promise.direct;
    let is_cut = |Decided { trip, promise, .. }: &Decided<'_>| {
        let has_own_deadline = trip.request.deadline.or(trip.request.arrive_by).is_some();
        let lost = allowed(promise) - possible(promise);
        !has_own_deadline && promise.latest_pickup < Time::NEVER && lost.seconds() >= 60.0
    };
    let cut: Vec<_> = decided.filter(is_cut).collect();
    let requests = describe(run, &cut)?;
    let first = &cut[0].promise;
    let minutes = |duration: Duration| duration.seconds().max(0.0) / 60.0;
    let lost = cut.iter().map(|request| allowed(&request.promise) - possible(&request.promise));
    let shortfall = lost.fold(Duration::ZERO, Duration::max) + run.rules.dwell;
    let (flag, value) = match run.rules.max_trip_time {
        Some(limit) => ("--max-trip-time", limit),
        None => ("--detour-slack", run.rules.detour_slack),
    };
    Some(format!(
        "the deadline cuts the allowed wait short for {requests}, which may wait {:.0} minutes but must be picked up \
         within {:.0}. To allow the whole wait, give {flag} {}m",
        minutes(allowed(first)),
        minutes(possible(first) - run.rules.dwell),
        minutes(value + shortfall).ceil(),
    ))
}

fn outside_shifts<'a>(run: &Run, decided: impl Iterator<Item = Decided<'a>>) -> Option<String> {
    let shifts = distinct_shifts(&run.inputs.day.scenario);
    let is_outside = |Decided { status, promise, .. }: &Decided<'_>| {
        let latest = promise.latest_pickup.min(promise.deadline);
        let is_on_duty = |shift: &Shift| {
            Shift::periods(std::slice::from_ref(shift), promise.earliest)
                .next()
                .is_some_and(|(start, _)| start <= latest)
        };
        *status == Status::Rejected(Reason::NoVehicle) && !shifts.is_empty() && !shifts.iter().any(is_on_duty)
    };
    let outside: Vec<_> = decided.filter(is_outside).collect();
    let requests = describe(run, &outside)?;
    let wanted = run.inputs.day.calendar.clone().unwrap_or_default().format(outside[0].promise.earliest);
    Some(format!(
        "no vehicle is on shift for {requests} at {wanted}. Add or lengthen shifts. One in clock times, such as \
         06:00, holds on every day, and one in seconds or with a date holds once"
    ))
}

/// The times on duty that the fleet has, each only once.
fn distinct_shifts(scenario: &Scenario) -> Vec<Shift> {
    let mut listed: HashMap<VehicleId, Vec<Shift>> = HashMap::new();
    scenario.shifts.iter().for_each(|&(vehicle, shift)| listed.entry(vehicle).or_default().push(shift));
    let joining = scenario.changes.iter().filter_map(|(_, change)| match change {
        FleetChange::Join(vehicle) => Some(vehicle),
        _ => None,
    });
    let unlisted =
        scenario.vehicles.iter().chain(joining).filter(|vehicle| !listed.contains_key(&vehicle.id));
    let own = unlisted.map(|vehicle| Shift::once(vehicle.shift_start, vehicle.shift_end));
    let mut shifts: Vec<Shift> = own.chain(listed.values().flatten().copied()).collect();
    let key = |shift: &Shift| (shift.start.seconds().to_bits(), shift.end.seconds().to_bits(), shift.days);
    shifts.sort_unstable_by_key(key);
    shifts.dedup_by_key(|shift| key(shift));
    shifts
}

/// A deadline is only a limit, but is easily taken for an appointment.
fn early_arrivals<'a>(run: &Run, decided: impl Iterator<Item = Decided<'a>>) -> Option<String> {
    let is_early = |Decided { trip, status, .. }: &Decided<'_>| {
        let request = &trip.request;
        let Status::Served { dropoff_time, .. } = *status else { return false };
        let is_timed = request.earliest_pickup.or(request.latest_pickup).or(request.arrive_by).is_some();
        !is_timed && request.deadline.is_some_and(|deadline| (deadline - dropoff_time).seconds() > 3600.0)
    };
    let requests = describe(run, &decided.filter(is_early).collect::<Vec<_>>())?;
    Some(format!(
        "the drop-off is over an hour before the deadline for {requests}. A deadline is only a limit. For riders who \
         want to arrive at that time, call the column arrive_by"
    ))
}
