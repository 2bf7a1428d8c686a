//! A vehicle that cannot move leaves its riders where it stands.

use super::engine::Engine;
use super::lateness::report_lateness;
use super::vehicles::hand_over;
use crate::schedule::{Activity, Schedule};
use crate::{Booking, Duration, EventKind, NodeId, Promise, Request, RequestId, Result, Time, VehicleId};

/// By how much riders who are left on the road may miss their deadline, rather than be stranded. Each is tried in
/// turn.
const DELAYS: [Duration; 6] =
    [Duration::ZERO, Duration(300.0), Duration(600.0), Duration(1200.0), Duration(2400.0), Duration(3600.0)];

pub(super) fn break_down(engine: &mut Engine, id: VehicleId) -> Result<()> {
    let now = engine.now();
    let number = engine.fleet.number(id)?;
    let schedule = engine.solution.schedule(number);
    let node = schedule.start.node;
    let waiting: Vec<RequestId> = schedule.waiting().collect();
    let on_board: Vec<RequestId> =
        schedule.stops().filter_map(Activity::request).filter(|request| !waiting.contains(request)).collect();

    for &request in on_board.iter().chain(&waiting) {
        engine.solution.update(request, |open| open.schedule = None);
    }
    let stop = |schedule: &mut Schedule| {
        on_board.iter().chain(&waiting).for_each(|&request| schedule.remove(request, now));
        schedule.in_service = false;
        schedule.replace_rests(&[Activity::shift_end(Time::NEVER, None)], now);
    };
    let reachable = engine.solution.edit(number, &mut engine.context, stop);
    assert!(reachable, "it has nowhere to go");
    engine.fleet.motions[number].vehicle.depot = None;
    on_board.into_iter().for_each(|request| fetch(engine, number, request, node));
    hand_over(engine, number, waiting);
    engine.publish(number);
    Ok(())
}

/// Has another vehicle fetch riders from `node`. Their deadline stands, and their other limits are behind them.
fn fetch(engine: &mut Engine, from: usize, id: RequestId, node: NodeId) {
    let now = engine.now();
    let old = *engine.solution.booking(id);
    let promise = Promise {
        earliest: now,
        latest_pickup: Time::NEVER,
        max_ride_time: Duration::UNLIMITED,
        ..old.promise
    };
    let booking = Booking::new(Request { origin: node, ..old.request }, promise);
    let due = promise.deadline.max(now);
    let last_needed = due.min(now + promise.direct) + DELAYS[DELAYS.len() - 1];
    engine.fleet.plan_shifts(last_needed, &mut engine.solution, &mut engine.context);
    let found = DELAYS.into_iter().find_map(|delay| {
        let promise = Promise { deadline: due + delay, ..promise };
        engine.search(Booking { promise, ..booking }, None, 1).pop()
    });
    let Some(found) = found else {
        engine.solution.close(id);
        return engine.tell(from, EventKind::Stranded(id));
    };
    let taker = found.placement.schedule;
    found.placement.apply(&booking, &mut engine.solution, &engine.rules, &mut engine.context);
    engine.tell(taker, EventKind::Reassigned(id));
    report_lateness(engine, taker);
    engine.publish(taker);
}
