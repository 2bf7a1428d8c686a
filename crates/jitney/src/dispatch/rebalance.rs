//! Sends idle vehicles toward recent demand.

use super::answers::{Quote, Rejection};
use super::engine::Engine;
use super::forecast::Parked;
use crate::routing::{Legs, NodeLabel};
use crate::schedule::Schedule;
use crate::{Booking, Duration, NodeId, Reason, Request};

/// A request that waits longer than this shows a shortage of vehicles around its origin.
const LONG_WAIT: Duration = Duration(240.0);
/// A vehicle that is nearer than this is there already. One that is farther would come too late to help, and a
/// request that is farther ahead says nothing about the present.
const NEAR: Duration = Duration(120.0);
const FAR: Duration = Duration(1800.0);

/// Learns from the answer to a request, and sends a parked vehicle where one is needed.
pub(super) fn rebalance(engine: &mut Engine, request: &Request, answer: &Result<Quote, Rejection>) {
    let (promise, wait) = match answer {
        Ok(quote) => (Some(quote.promise), Some(quote.pickup_time - quote.promise.earliest)),
        Err(rejection) => (rejection.promise.filter(|_| rejection.reason == Reason::NoVehicle), None),
    };
    let now = engine.now();
    let Some(promise) = promise.filter(|promise| promise.earliest <= now + FAR) else { return };
    let booking = Booking::new(promise.ride_for(request), promise);
    let request = &booking.request;
    // The forecast cannot tell one area from another.
    if engine.rules.improve && engine.rules.coverage.areas.len() <= 1 {
        engine.improver.forecast.record(request.origin, request.load, wait, now);
        return follow_forecast(engine);
    }
    if wait.is_none_or(|wait| wait > LONG_WAIT)
        && let Some((distance, number)) = nearest_parked(engine, &booking)
        && distance >= NEAR
    {
        send(engine, number, request.origin);
    }
}

/// Sends the parked vehicle whose drive is worth most. One that is near its need stays, and meets it so.
fn follow_forecast(engine: &mut Engine) {
    let now = engine.now();
    let parked: Vec<Parked> = parked(engine).collect();
    if !parked.is_empty()
        && let Some((need, index, drive)) =
            engine.improver.forecast.take_best(&parked, &engine.context.bounds, now)
        && drive >= NEAR
    {
        send(engine, parked[index].number, need.origin);
    }
}

/// Returns whether the vehicle went.
pub(super) fn send(engine: &mut Engine, number: usize, node: NodeId) -> bool {
    let now = engine.now();
    let goes =
        engine.fleet.motions[number].send(node, engine.solution.schedule(number), &mut engine.context, now);
    if goes {
        engine.publish(number);
    }
    goes
}

fn parked(engine: &Engine) -> impl Iterator<Item = Parked> {
    let now = engine.now();
    let schedules = engine.solution.schedules().iter().enumerate();
    let is_parked =
        move |&(number, schedule): &(usize, &Schedule)| engine.fleet.motions[number].is_parked(schedule, now);
    schedules.filter(is_parked).map(|(number, schedule)| Parked {
        number,
        node: schedule.start.node,
        capacity: schedule.capacity,
    })
}

/// The parked vehicle with room that reaches the origin first, within `FAR`, and how long it takes. The lowest id
/// wins a tie.
fn nearest_parked(engine: &mut Engine, booking: &Booking) -> Option<(Duration, usize)> {
    let request = &booking.request;
    let now = engine.now();
    let bounds = &engine.context.bounds;
    let labels = bounds.labels(now, now + FAR * 0.5);
    let mut target = NodeLabel::default();
    labels.set_target(&bounds.roads, request.origin, &mut target);
    // A drive that the labels do not cover ends after their horizon.
    let soonest =
        |from| (now + Duration(labels.node_to(&bounds.roads, from, &target))).min(bounds.horizon(labels));
    let may_serve = |vehicle: &Parked| {
        let area = engine.solution.schedule(vehicle.number).area;
        request.load.fits_in(&vehicle.capacity) && engine.rules.coverage.permits(area, booking)
    };
    let candidates = parked(engine).filter(may_serve);
    let mut candidates: Vec<_> = candidates.map(|vehicle| (soonest(vehicle.node), vehicle.number)).collect();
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
