//! Lends a planner the fleet as drafts, and takes over the plan that it makes.

use super::admission::{admit_from, rejection, tell_pickup};
use super::answers::Rejection;
use super::engine::Engine;
use super::stop_pairs::StopPairs;
use crate::insertion::OpenStops;
use crate::routing::{QueryContext, StaticTimes};
use crate::schedule::Schedule;
use crate::solution::Solution;
use crate::{Booking, PlanWith, Promise, Request, StopKind, Time};

/// Checks a request and works out its promise, but gives it no place. Unless it has an earliest pickup of its own, it
/// is not picked up before `time`. It has the nearest stops, until a plan chooses others.
pub(crate) fn admit_ahead(engine: &mut Engine, request: &Request, time: Time) -> Result<Booking, Rejection> {
    let now = engine.now();
    let floor = if request.earliest_pickup.is_some() { now } else { now.max(time) };
    let booking = admit_from(engine, request, floor)?.booking;
    StopPairs::of(&engine.rules, &booking)?.map_or(Ok(booking), |pairs| pairs.nearest(engine))
}

/// The travel times that a plan rests on. They know no incident.
pub(crate) fn planning_context(engine: &Engine) -> QueryContext {
    let mut context = engine.router.context();
    context.set_clock(engine.now());
    match engine.rules.plan_with {
        PlanWith::Traffic => {}
        PlanWith::FreeFlow => context.use_static_times(StaticTimes::FreeFlow),
        PlanWith::Snapshot => context.use_static_times(StaticTimes::At(engine.now())),
    }
    context
}

/// A copy of the solution, in which each idle vehicle's schedule is a draft and the others take no part.
pub(crate) fn empty_drafts(engine: &Engine, context: &mut QueryContext) -> Solution {
    let mut solution = engine.solution.clone();
    for (number, schedule) in engine.solution.schedules().iter().enumerate() {
        let mut draft = schedule.clone();
        draft.set_draft(true);
        draft.invalidate_legs();
        if schedule.has_stops() || !draft.retime(context, engine.now()) {
            draft = schedule.clone();
            draft.in_service = false;
        }
        solution.set_schedule(number, draft);
    }
    solution
}

/// Gives the vehicles the drafts that have stops, timed in the real traffic. Returns each request's promise, with
/// the planned pickup as the told one, or why it has no place.
pub(crate) fn adopt(
    engine: &mut Engine,
    drafts: Vec<Schedule>,
    admitted: &[Result<Booking, Rejection>],
    open_stops: &OpenStops,
) -> Vec<Result<Promise, Rejection>> {
    admitted.iter().flatten().for_each(|booking| engine.solution.assign(booking, None));
    let mut changed = Vec::new();
    for (number, mut schedule) in
        drafts.into_iter().enumerate().filter(|(_, draft)| draft.in_service && draft.has_stops())
    {
        for request in schedule.waiting().collect::<Vec<_>>() {
            let node = |kind| Some(schedule.activities[schedule.find(request, kind)?].node);
            let at_its_stops = || {
                open_stops.get(&request)?.booking_between(node(StopKind::Pickup)?, node(StopKind::Dropoff)?)
            };
            let mut booking = at_its_stops().unwrap_or(*engine.solution.booking(request));
            tell_pickup(&mut booking, &mut schedule, engine.rules.pickup_window);
            engine.solution.assign(&booking, Some(number));
        }

        schedule.set_draft(false);
        schedule.activities.iter_mut().for_each(|activity| activity.timed_from = None);
        let reachable = schedule.retime(&mut engine.context, engine.solution.now());
        assert!(reachable, "the draft was driven on the same roads");
        engine.solution.set_schedule(number, schedule);
        changed.push(number);
    }
    let answer = |admitted: &Result<Booking, Rejection>| {
        let id = admitted.as_ref().map_err(|refused| *refused)?.request.id;
        let booking = *engine.solution.booking(id);
        if engine.solution.ride(id).is_some() {
            return Ok(booking.promise);
        }
        engine.solution.close(id);
        Err(rejection(engine, &booking))
    };
    let answers = admitted.iter().map(answer).collect();
    changed.into_iter().for_each(|number| engine.publish(number));
    answers
}
