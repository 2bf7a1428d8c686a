//! Sends idle vehicles toward recent demand.

use super::answers::{Quote, Rejection};
use super::engine::Engine;
use crate::routing::{Legs, NodeLabel};
use crate::schedule::Schedule;
use crate::{Duration, Reason, Request};

/// A request that waits longer than this shows a shortage of vehicles around its origin.
const LONG_WAIT: Duration = Duration(240.0);
/// A vehicle that is nearer than this is there already. One that is farther would come too late to help, and a
/// request that is farther ahead says nothing about the present.
const NEAR: Duration = Duration(120.0);
const FAR: Duration = Duration(1800.0);

/// Where a request was rejected or has to wait long, sends the nearest parked vehicle that could have carried it.
pub(super) fn rebalance(engine: &mut Engine, request: &Request, answer: &Result<Quote, Rejection>) {
    let now = engine.now();
    let unmet = match answer {
        Ok(quote) => Some(quote.promise).filter(|promise| quote.pickup_time - promise.earliest > LONG_WAIT),
        Err(rejection) => rejection.promise.filter(|_| rejection.reason == Reason::NoVehicle),
    };
    if unmet.is_some_and(|promise| promise.earliest <= now + FAR)
        && let Some((distance, number)) = nearest_parked(engine, request)
        && distance >= NEAR
        && engine.fleet.motions[number].send(
            request.origin,
            engine.solution.schedule(number),
            &mut engine.context,
            now,
        )
    {
        engine.publish(number);
    }
}

/// The parked vehicle with room that reaches the origin first, within `FAR`, and how long it takes. The lowest id
/// wins a tie.
fn nearest_parked(engine: &mut Engine, request: &Request) -> Option<(Duration, usize)> {
    let now = engine.now();
    let bounds = &engine.context.bounds;
    let labels = bounds.labels(now, now + FAR * 0.5);
    let mut target = NodeLabel::default();
    labels.set_target(&bounds.roads, request.origin, &mut target);
    // A drive that the labels do not cover ends after their horizon.
    let soonest =
        |from| (now + Duration(labels.node_to(&bounds.roads, from, &target))).min(bounds.horizon(labels));
    let is_candidate = |&(number, schedule): &(usize, &Schedule)| {
        engine.fleet.motions[number].is_parked(schedule, now) && request.load.fits_in(&schedule.capacity)
    };
    let candidates = engine.fleet.in_service(&engine.solution).filter(is_candidate);
    let mut candidates: Vec<_> =
        candidates.map(|(number, schedule)| (soonest(schedule.start.node), number)).collect();
    candidates.sort_unstable_by(|a, b| a.0.0.total_cmp(&b.0.0));

    let mut best = None;
    for (bound, number) in candidates {
        let schedule = engine.solution.schedule(number);
        let limit = best.map_or(now + FAR, |(arrival, _, _)| arrival);
        if !bound.keeps(limit) {
            break;
        }
        let arrival = engine.context.arrival(schedule.start.node, request.origin, now, limit);
        let rival = arrival.map(|arrival| (arrival, schedule.vehicle, number));
        best = rival.filter(|&rival| best.is_none_or(|best| rival < best)).or(best);
    }
    best.map(|(arrival, _, number)| (arrival - now, number))
}
