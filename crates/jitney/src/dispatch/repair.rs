//! What happens to promises that a change under way has broken.

use super::engine::Engine;
use super::improvement::announce;
use super::lateness::{report, report_lateness};
use super::rescue::{Rescue, make_room};
use super::stop_pairs::StopPairs;
use crate::insertion::Placement;
use crate::schedule::Kind;
use crate::{Booking, Duration, EventKind, Promise, RequestId, StopKind};

/// A rider moves to be less late only if that gains this much. The least lateness is found to within as much.
const LEAST_GAIN: Duration = Duration(1e-3);

/// Moves each waiting rider whose promise fails to where it holds, or else to where it is missed by least, and reports
/// the lateness that is left. So too for riders who would keep the vehicle from a break, or past its shift.
pub(super) fn repair(engine: &mut Engine, number: usize) {
    let waiting: Vec<RequestId> = engine.solution.schedule(number).waiting().collect();
    for id in waiting {
        if fails(engine, number, id) && !engine.solution.booking(id).pinned {
            reassign(engine, number, id);
        }
    }
    report_lateness(engine, number);
}

/// Announces and repairs every plan that has stops. `told` is the lateness that was last reported of a request.
pub(super) fn review(engine: &mut Engine, told: impl Fn(RequestId) -> Duration) {
    let numbers = engine.fleet.numbers.values().copied();
    let busy: Vec<usize> = numbers.filter(|&number| engine.solution.schedule(number).has_stops()).collect();
    for &number in &busy {
        let requests: Vec<_> =
            engine.solution.schedule(number).stops().filter_map(|stop| stop.request()).collect();
        requests.into_iter().for_each(|id| engine.solution.update(id, |open| open.reported = told(id)));
        engine.publish(number);
    }
    busy.into_iter().for_each(|number| repair(engine, number));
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

fn reassign(engine: &mut Engine, number: usize, id: RequestId) {
    let lateness = engine.solution.ride(id).map_or(Duration::ZERO, |ride| ride.lateness);
    engine.solution.begin();
    let is_removed = engine.solution.remove(number, &[id], &mut engine.context);
    let Some(place) = is_removed.then(|| find_place(engine, id, lateness)).flatten() else {
        return engine.solution.undo();
    };
    engine.solution.keep();
    take_place(engine, id, number, place);
    engine.publish(number);
}

/// Where a booking that was taken out of its schedule goes.
pub(super) enum NewPlace {
    Found(Placement),
    /// With the booking for those stops.
    AtOtherStops(Placement, Box<Booking>),
    /// Others have made room, and it is there already.
    Made(Rescue),
}

/// The best place for an open booking that has none. If no place keeps its promise, it is the one that misses it by
/// least, provided that this is less than `lateness`.
pub(super) fn find_place(engine: &mut Engine, id: RequestId, lateness: Duration) -> Option<NewPlace> {
    let booking = *engine.solution.booking(id);
    if let Some(best) = engine.search(booking, None, 1).pop() {
        return Some(NewPlace::Found(best.placement));
    } else if let Some(pairs) = StopPairs::instead_of(&engine.rules, &booking, engine.now())
        && let Some(best) = pairs.search(engine, None, 1).pop()
    {
        return Some(NewPlace::AtOtherStops(best.insertion.placement, Box::new(best.booking)));
    } else if engine.rules.improve
        && let Some(rescue) = make_room(engine, id, Duration::UNLIMITED)
    {
        return Some(NewPlace::Made(rescue));
    }
    // A dispatcher that plans on other times cannot tell how late a place would really be.
    let may_be_late = engine.rules.least_lateness && engine.planned_times.is_none();
    may_be_late.then(|| least_late(engine, &booking, lateness)).flatten().map(NewPlace::Found)
}

/// Searches with the booking's limits loosened, by turns to just below the least lateness so far and by half of it.
fn least_late(engine: &mut Engine, booking: &Booking, mut lateness: Duration) -> Option<Placement> {
    let mut best = None;
    let mut too_little = Duration::ZERO;
    let mut halves = false;
    while lateness - too_little > LEAST_GAIN {
        let allowed = if halves { (too_little + lateness) * 0.5 } else { lateness - LEAST_GAIN };
        let promise = Promise {
            latest_pickup: booking.promise.latest_pickup + allowed,
            deadline: booking.promise.deadline + allowed,
            max_ride_time: booking.promise.max_ride_time + allowed,
            ..booking.promise
        };
        match engine.search(Booking { promise, ..*booking }, None, 1).pop() {
            Some(found) => {
                lateness = booking.promise.lateness(found.pickup, found.dropoff).min(allowed);
                best = Some(found.placement);
            }
            None if halves => too_little = allowed,
            None => break,
        }
        halves = !halves;
    }
    best
}

/// Gives a booking that was taken out of schedule `from` its new place, and announces that.
pub(super) fn take_place(engine: &mut Engine, id: RequestId, from: usize, place: NewPlace) {
    let taker = match &place {
        NewPlace::Found(placement) | NewPlace::AtOtherStops(placement, _) => placement.schedule,
        NewPlace::Made(rescue) => rescue.schedule,
    };
    if taker != from {
        engine.tell(taker, EventKind::Reassigned(id));
    }
    if let NewPlace::AtOtherStops(_, booking) = &place
        && let Some(walks) = booking.promise.walks
    {
        engine.solution.assign(booking, None);
        engine.tell(taker, EventKind::StopsChanged(id, walks));
    }
    match place {
        NewPlace::Found(placement) | NewPlace::AtOtherStops(placement, _) => {
            let booking = *engine.solution.booking(id);
            placement.apply(&booking, &mut engine.solution, &engine.rules, &mut engine.context);
            report(engine, taker, id);
            engine.publish(taker);
        }
        NewPlace::Made(rescue) => announce(engine, &rescue.removed, &rescue.changed),
    }
}
