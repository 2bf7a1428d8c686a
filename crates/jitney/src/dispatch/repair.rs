//! What happens to promises that a change under way has broken.

use super::engine::Engine;
use crate::insertion::Placement;
use crate::schedule::Kind;
use crate::{Duration, EventKind, RequestId, StopKind};

/// Moves each waiting rider whose promise fails to where it holds, if there is such a place, and reports the
/// lateness that is left. So too for riders who would keep the vehicle from a break, or past its shift.
pub(super) fn repair(engine: &mut Engine, number: usize) {
    let waiting: Vec<RequestId> = engine.solution.schedule(number).waiting().collect();
    for id in waiting {
        if fails(engine, number, id) {
            reassign(engine, number, id);
        }
    }
    report_lateness(engine, number);
}

/// Whether a rider is still waiting for this vehicle, and is late or in a shift that has a late rest.
fn fails(engine: &Engine, number: usize, id: RequestId) -> bool {
    let schedule = engine.solution.schedule(number);
    let Some(pickup) = schedule.find(id, StopKind::Pickup) else { return false };
    let later = &schedule.activities[pickup..];
    let shift_end = pickup + later.iter().take_while(|activity| activity.task.kind != Kind::ShiftEnd).count();
    let is_late_rest =
        |index: usize| !schedule.activities[index].is_stop() && schedule.lateness_at(index) > Duration::ZERO;
    engine.solution.ride(id).is_some_and(|ride| ride.lateness > Duration::ZERO)
        || (pickup..=shift_end).any(is_late_rest)
}

/// Moves a waiting rider to the best place in the fleet that keeps the promise, if there is one.
fn reassign(engine: &mut Engine, number: usize, id: RequestId) {
    engine.solution.begin();
    let is_removed = engine.solution.remove(number, &[id], &mut engine.context);
    let Some(placement) = is_removed.then(|| best_place(engine, id)).flatten() else {
        return engine.solution.undo();
    };
    engine.solution.keep();
    place(engine, id, number, placement);
    engine.publish(number);
}

/// The best place for an open booking that has none.
pub(super) fn best_place(engine: &mut Engine, id: RequestId) -> Option<Placement> {
    let booking = *engine.solution.booking(id);
    engine.search(booking, None, 1).pop().map(|best| best.placement)
}

/// Gives a booking that was taken out of schedule `from` its new place, and announces that.
pub(super) fn place(engine: &mut Engine, id: RequestId, from: usize, placement: Placement) {
    let taker = placement.schedule;
    let booking = *engine.solution.booking(id);
    if taker != from {
        engine.tell(taker, EventKind::Reassigned(id));
    }
    placement.apply(&booking, &mut engine.solution, &engine.rules, &mut engine.context);
    report(engine, taker, id);
    engine.publish(taker);
}

pub(super) fn report_lateness(engine: &mut Engine, number: usize) {
    let dropoffs = engine.solution.schedule(number).stops().filter(|stop| stop.task.kind == Kind::Dropoff);
    let requests: Vec<RequestId> = dropoffs.filter_map(|stop| stop.request()).collect();
    requests.into_iter().for_each(|id| report(engine, number, id));
}

/// Tells of a ride's lateness, if that has changed.
fn report(engine: &mut Engine, number: usize, id: RequestId) {
    let Some((ride, open)) = engine.solution.ride(id).zip(engine.solution.assignment(id)) else { return };
    let has_changed = (open.reported - ride.lateness).0.abs() > Duration::ROUNDING.0;
    engine.solution.update(id, |open| open.reported = ride.lateness);
    if has_changed {
        engine.tell(number, EventKind::Late(id, ride.lateness));
    }
}
