//! Changes a booking as a whole, or not at all.

use super::admission::{admit, rejection};
use super::answers::Rejection;
use super::engine::Engine;
use super::lateness::report_lateness;
use super::repair::repair;
use super::stop_pairs::{Choice, StopPairs};
use crate::insertion::{self, Insertion, Problem};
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

pub(super) fn apply(engine: &mut Engine, change: &Change) -> Result<(), Rejection> {
    let id = change.request.id;
    let booking = admit_change(engine, change)?;
    // Riders who keep their promise keep their stops.
    let pairs = if change.promise.is_some() { None } else { StopPairs::of(&engine.rules, &booking)? };
    let from = engine.solution.assignment(id).and_then(|open| open.schedule);
    engine.solution.begin();
    let is_free = from.is_none_or(|from| engine.solution.remove(from, &[id], &mut engine.context));
    let choice = is_free.then(|| choose(engine, booking, pairs.as_ref(), change.vehicle)).flatten();
    let Some(Choice { booking, insertion: found }) = choice else {
        engine.solution.undo();
        return Err(match pairs {
            Some(pairs) => pairs.rejection(engine),
            None => rejection(engine, &booking),
        });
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

fn choose(
    engine: &mut Engine,
    booking: Booking,
    pairs: Option<&StopPairs>,
    vehicle: Option<VehicleId>,
) -> Option<Choice> {
    match pairs {
        None => best(engine, &booking, vehicle).map(|insertion| Choice { booking, insertion }),
        Some(pairs) if vehicle.is_none() => pairs.search(engine, 1).pop(),
        Some(pairs) => {
            pairs.search_each(engine, 1, |engine, pair| Vec::from_iter(best(engine, pair, vehicle))).pop()
        }
    }
}

fn best(engine: &mut Engine, booking: &Booking, vehicle: Option<VehicleId>) -> Option<Insertion> {
    let Some(vehicle) = vehicle else { return engine.search(*booking, None, 1).pop() };
    let number =
        engine.fleet.number(vehicle).ok().filter(|&number| engine.solution.schedule(number).in_service)?;
    let problem = Problem::new(&engine.rules, engine.solution.now(), *booking);
    insertion::explain(&problem, &engine.solution, number, &mut engine.searcher, &mut engine.context).ok()
}
