//! Changes a booking as a whole, or not at all.

use super::admission::{Admitted, admit};
use super::answers::Rejection;
use super::engine::Engine;
use super::lateness::report_lateness;
use super::quotes::{choices, no_place};
use super::repair::repair;
use super::stop_pairs::{Choice, StopPairs};
use crate::optimize::Freedom;
use crate::{Booking, EventKind, Promise, Reason, Request, RequestId, Result, VehicleId};

/// The terms on which a booking is placed anew.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    /// What is asked now, under the booking's own id.
    pub request: Request,
    /// The promise to keep. With none, it is worked out as for a new request.
    pub promise: Option<Promise>,
    /// The only vehicle that may take it.
    pub vehicle: Option<VehicleId>,
    /// As in [`Booking`].
    pub pinned: bool,
}

pub(super) fn pin(engine: &mut Engine, id: RequestId, pinned: bool) -> Result<()> {
    let number = engine.schedule_of(id)?;
    engine.solution.update(id, |open| open.booking.pinned = pinned);
    engine.tell(number, EventKind::Replanned);
    Ok(())
}

/// Moves a booking to a vehicle under the same promise. Returns whether that could be done.
pub(super) fn reassign(engine: &mut Engine, id: RequestId, vehicle: VehicleId) -> Result<bool> {
    let from = engine.schedule_of(id)?;
    let booking = *engine.solution.booking(id);
    let before = engine.solution.schedule(from).clone();
    if Freedom::of(&booking, &before, engine.now(), engine.now()) == Freedom::Fixed {
        return Ok(false);
    }
    // Without its stops, another rider may board sooner and then ride too long.
    engine.solution.begin();
    let harms_none = engine.solution.remove(from, &[id], &mut engine.context)
        && engine.solution.schedule(from).is_no_later_than(&before);
    engine.solution.undo();
    let Booking { request, promise, pinned, .. } = booking;
    let change = Change { request, promise: Some(promise), vehicle: Some(vehicle), pinned };
    Ok(harms_none && apply(engine, &change).is_ok())
}

pub(super) fn apply(engine: &mut Engine, change: &Change) -> Result<(), Rejection> {
    let id = change.request.id;
    let booking = admit_change(engine, change)?;
    // Riders who keep their promise keep their stops.
    let pairs = if change.promise.is_some() { None } else { StopPairs::of(&engine.rules, &booking)? };
    let from = engine.solution.schedule_of(id);
    engine.solution.begin();
    let is_free = from.is_none_or(|from| engine.solution.remove(from, &[id], &mut engine.context));
    let among = change.vehicle.and_then(|vehicle| engine.candidates(&[vehicle]));
    let admitted = Admitted { booking, direct_arrival: None };
    let choice =
        is_free.then(|| choices(engine, &admitted, pairs.as_ref(), among.as_deref(), 1).pop()).flatten();
    let Some(Choice { booking, insertion: found }) = choice else {
        engine.solution.undo();
        return Err(no_place(engine, &booking, pairs.as_ref()));
    };
    engine.solution.keep();

    let promise = change.promise.unwrap_or(booking.promise.told(found.pickup, engine.rules.pickup_window));
    found.placement.apply(
        &Booking { promise, ..booking },
        &mut engine.solution,
        &engine.rules,
        &mut engine.context,
    );
    engine.improver.add(&booking, engine.solution.now());
    let taker = found.placement.schedule;
    if from != Some(taker) {
        engine.tell(taker, EventKind::Reassigned(id));
    }
    report_lateness(engine, taker);
    engine.publish(taker);
    if let Some(from) = from.filter(|&from| from != taker) {
        engine.publish(from);
        repair(engine, from);
    }
    Ok(())
}

fn admit_change(engine: &mut Engine, change: &Change) -> Result<Booking, Rejection> {
    let Change { request, promise, pinned, .. } = *change;
    if engine.solution.assignment(request.id).is_some_and(|open| open.booking.picked_up.is_some()) {
        return Err(Rejection { reason: Reason::Invalid, promise: None });
    }
    // A promise that is kept was checked when it was made, but the shifts must be planned as far as it reaches.
    let asked = promise.map_or(request, |kept| Request {
        earliest_pickup: Some(kept.earliest),
        latest_pickup: None,
        deadline: Some(kept.deadline),
        ..request
    });
    let admitted = admit(engine, &asked)?.booking;
    Ok(Booking { request, promise: promise.unwrap_or(admitted.promise), pinned, ..admitted })
}
