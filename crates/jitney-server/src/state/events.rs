//! What each of the engine's events means for subscribers and for a request's record.

use std::sync::Arc;

use jitney::{Event, EventKind, RequestId, StopKind};

use crate::api::EventType;
use crate::storage::records::{RequestRecord, Status};

/// Its type, and the request that it is about.
pub(super) fn describe(kind: EventKind) -> (EventType, Option<RequestId>) {
    match kind {
        EventKind::Stopped(stop) if stop.kind == StopKind::Pickup => (EventType::Pickup, Some(stop.request)),
        EventKind::Stopped(stop) => (EventType::Dropoff, Some(stop.request)),
        EventKind::StopUndone(stop) => (EventType::StopUndone, Some(stop.request)),
        EventKind::Reassigned(request) => (EventType::Reassigned, Some(request)),
        EventKind::StopsChanged(request, _) => (EventType::Changed, Some(request)),
        EventKind::Late(request, _) => (EventType::Late, Some(request)),
        EventKind::Stranded(request) => (EventType::Stranded, Some(request)),
        EventKind::Cancelled(request) => (EventType::Cancelled, Some(request)),
        EventKind::NoShow(request) => (EventType::NoShow, Some(request)),
        EventKind::Left(_) => (EventType::Left, None),
        EventKind::BreakStarted(_) => (EventType::BreakStarted, None),
        EventKind::ShiftEnded => (EventType::ShiftEnded, None),
        _ => (EventType::Replanned, None),
    }
}

pub(super) fn apply(event: &Event, vehicle: &Arc<str>, record: &mut RequestRecord) {
    let kind = event.kind;
    if let Some(former) = record.vehicle.replace(vehicle.clone()).filter(|former| !record.was_with(former)) {
        record.former_vehicles.push(former);
    }
    if let EventKind::Late(_, lateness) = kind {
        record.late = lateness.seconds();
    }
    let (picked_up, dropped_off) = match kind {
        EventKind::Stopped(stop) if stop.kind == StopKind::Pickup => (Some(stop.start.seconds()), None),
        EventKind::Stopped(stop) => (record.picked_up, Some(stop.start.seconds())),
        EventKind::StopUndone(stop) if stop.kind == StopKind::Dropoff => (record.picked_up, None),
        EventKind::StopUndone(_)
        | EventKind::Reassigned(_)
        | EventKind::Stranded(_)
        | EventKind::Cancelled(_)
        | EventKind::NoShow(_) => (None, None),
        _ => return,
    };
    record.picked_up = picked_up;
    record.dropped_off = dropped_off;
    record.status = match kind {
        EventKind::Stranded(_) => Status::Stranded,
        EventKind::Cancelled(_) => Status::Cancelled,
        EventKind::NoShow(_) => Status::NoShow,
        _ if dropped_off.is_some() => Status::Served,
        _ if picked_up.is_some() => Status::OnBoard,
        _ => Status::Accepted,
    };
    let is_unserved = !record.status.is_open() && record.status != Status::Served;
    record.closed = is_unserved.then_some(event.time.seconds());
}
