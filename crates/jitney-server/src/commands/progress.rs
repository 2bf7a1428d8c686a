//! What drivers report: where they are, and which stops they have made.

use std::sync::Arc;

use jitney::{Booking, Duration, MadeStop, Report, RequestId, Time, VehicleId, Whereabouts};

use super::plans::{VehicleSnapshot, snapshot};
use crate::access::Access;
use crate::api::{self, Answer, Place, Problem, ProgressBody};
use crate::area::points;
use crate::map_matching;
use crate::state::clock::WriteTime;
use crate::state::{ServiceState, convert};
use crate::storage::records::{Evidence, RequestRecord, Status, StopKind};

/// A pickup reopens a closed booking only if it took place this soon after that was closed, or was due.
const REOPEN_WITHIN: Duration = Duration::from_minutes(60.0);
/// And only if it is reported this soon.
const REPORT_WITHIN: Duration = Duration::from_minutes(24.0 * 60.0);

/// A stop of a report, whose request is known to be this vehicle's to report.
struct Listed {
    id: Arc<str>,
    kind: StopKind,
    own_time: Option<Time>,
}

pub(crate) fn report(
    state: &mut ServiceState,
    id: &str,
    body: &ProgressBody,
    access: &Access,
) -> Answer<VehicleSnapshot> {
    let number = state.fleet.number(id)?;
    let lists_stops = body.made.as_ref().is_some_and(|made| !made.is_empty());
    let may_be_old = lists_stops || state.area.confirm_stops;
    let write = if may_be_old { state.report_time(body.time) } else { state.write_time(body.time) }?;
    let read = |(index, stop)| {
        listed(state, id, stop, &write, access).map_err(|fault| fault.in_item(index).within("made"))
    };
    let listed: Vec<Listed> = body.made.iter().flatten().enumerate().map(read).collect::<Answer<_>>()?;
    let place = body.place();
    let whereabouts =
        (place.is_given() || !lists_stops).then(|| locate(state, number, &place, write.time)).transpose()?;
    let is_old = may_be_old && write.is_old();
    let reported_at = if may_be_old { write.asked } else { write.time };
    state.move_to(write);

    let before = snapshot(state, number).ok_or(jitney::Error::UnknownVehicle(number))?;
    let made: Vec<MadeStop> =
        listed.iter().map(|stop| made_stop(state, id, stop, reported_at)).collect::<Answer<_>>()?;
    let has_news = listed.iter().any(|stop| recorded_time(record(state, stop), stop.kind).is_none());
    // An old position says nothing of the present, unless it is all that is known after a new stop.
    let whereabouts = whereabouts.filter(|_| has_news || !is_old);
    let reopened: Vec<bool> = made.iter().map(|stop| stop.reopened.is_some()).collect();
    let report = Report { whereabouts, made: body.made.as_ref().map(|_| made) };
    let report_moved_it = state.dispatcher.report(number, &report).map_err(|error| match error {
        jitney::Error::InvalidValue { .. } => Problem::invalid(
            "made",
            "a drop-off is listed whose pickup has not been made; list that too, before it",
        ),
        error => error.into(),
    })?;
    if report_moved_it {
        state.note_evidence(number, Evidence::Corrected);
    } else if whereabouts.is_some() {
        state.note_evidence(number, Evidence::Confirmed);
    }
    for (stop, _) in listed.iter().zip(reopened).filter(|(_, reopened)| *reopened) {
        state.reopen(&stop.id, number);
    }
    state.record_events();
    listed.iter().for_each(|stop| correct_time(state, id, stop));

    let Some(after) = snapshot(state, number) else {
        let last_node = whereabouts.map(|place| place.node);
        return Ok(before.left_at(last_node));
    };
    state.fleet.member_mut(number).trail = after.path().to_vec();
    Ok(after)
}

fn listed(
    state: &ServiceState,
    vehicle: &str,
    stop: &api::MadeStop,
    write: &WriteTime,
    access: &Access,
) -> Answer<Listed> {
    // Where reports are the truth, an operator can record that riders took another vehicle than any planned.
    let may_take_any = state.area.confirm_stops && *access == Access::Operator;
    let is_own =
        |record: &&RequestRecord| record.was_with(vehicle) || (may_take_any && record.booking.is_some());
    let Some(record) = state.requests.get(&stop.request.0).filter(is_own) else {
        let detail = format!("request {:?} is not one of this vehicle's", stop.request.0);
        return Err(Problem::invalid("request", detail));
    };
    // A device's clock may be behind, but no stop comes before its booking.
    let own_time = write.past("time", stop.time)?.map(|time| time.max(Time::from_seconds(record.time)));
    Ok(Listed { id: stop.request.0.clone(), kind: stop.kind, own_time })
}

fn record<'a>(state: &'a ServiceState, stop: &Listed) -> &'a RequestRecord {
    state.requests.get(&stop.id).expect("it was found when the report was read")
}

fn recorded_time(record: &RequestRecord, kind: StopKind) -> Option<f64> {
    if kind == StopKind::Pickup { record.picked_up } else { record.dropped_off }
}

/// A point is matched to the planned path first, and only then to the nearest node.
fn locate(state: &ServiceState, number: VehicleId, place: &Place, time: Time) -> Answer<Whereabouts> {
    let matched = match (place.node, points(place)?, state.dispatcher.plan(number)) {
        (None, [Some(point), None] | [None, Some(point)], Some(plan)) => {
            map_matching::locate(&state.area, point, [&plan.path, &state.fleet.member(number).trail], time)
        }
        _ => None,
    };
    matched.map_or_else(|| Ok(Whereabouts { node: state.area.require(place)?, on_the_way: None }), Ok)
}

fn made_stop(state: &ServiceState, vehicle: &str, stop: &Listed, reported_at: Time) -> Answer<MadeStop> {
    let record = record(state, stop);
    // A report may list a stop again, and only a time of its own changes it then.
    let is_new = recorded_time(record, stop.kind).is_none();
    let time = stop.own_time.or(is_new.then_some(reported_at.max(Time::from_seconds(record.time))));
    let reopened = match stop.kind {
        StopKind::Pickup => booking_to_take(state, vehicle, stop, time.unwrap_or(reported_at))?,
        StopKind::Dropoff => None,
    };
    Ok(MadeStop { request: RequestId(record.number), kind: stop.kind.into(), time, reopened })
}

/// The booking of riders whom a vehicle picked up at `time`, if the plan had since given them to another or to none.
fn booking_to_take(
    state: &ServiceState,
    vehicle: &str,
    stop: &Listed,
    time: Time,
) -> Answer<Option<Booking>> {
    let record = record(state, stop);
    let Some(booking) = &record.booking else { return Ok(None) };
    let is_elsewhere = record.vehicle.as_deref() != Some(vehicle);
    let closed = Time::from_seconds(record.closed.unwrap_or(record.time));
    let is_recent = time <= closed.max(Time::from_seconds(record.due())) + REOPEN_WITHIN
        && state.dispatcher.now() <= time + REPORT_WITHIN;
    let may_reopen = is_recent && (state.area.confirm_stops || stop.own_time.is_some());
    let takes = match record.status {
        // That pickup came before the breakdown that left them on the road.
        _ if record.left_at.is_some() && time <= closed.max(Time::from_seconds(booking.earliest)) => false,
        Status::OnBoard if is_elsewhere && state.area.confirm_stops => {
            let detail = format!("another driver has reported that request {:?} is on board", stop.id);
            return Err(Problem::conflict("made", detail));
        }
        Status::Accepted | Status::OnBoard => is_elsewhere,
        Status::Cancelled | Status::Stranded => may_reopen,
        Status::NoShow => may_reopen && time > closed,
        Status::Served | Status::Rejected => false,
    };
    let booking = takes.then(|| convert::booking(&stop.id, Some(record), state.area.network()));
    booking.transpose().map_err(|error| Problem::conflict("made", error))
}

/// Gives a stop that this vehicle has made the time that its driver now says, if that keeps the pickup first.
fn correct_time(state: &mut ServiceState, vehicle: &str, stop: &Listed) {
    let known = record(state, stop);
    let Some((old, new)) = recorded_time(known, stop.kind).zip(stop.own_time.map(Time::seconds)) else {
        return;
    };
    if old != new && known.vehicle.as_deref() == Some(vehicle) {
        state.requests.update(&stop.id, |record| match stop.kind {
            StopKind::Pickup => record.picked_up = Some(new.min(record.dropped_off.unwrap_or(new))),
            StopKind::Dropoff => record.dropped_off = Some(new.max(record.picked_up.unwrap_or(new))),
        });
    }
}
