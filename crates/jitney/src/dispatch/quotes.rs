//! From a request to a quote, and from a quote to a booking.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::admission::{Admitted, admit, rejection};
use super::answers::{Quote, Rejection, Verdict};
use super::engine::Engine;
use super::stop_pairs::{Choice, StopPairs};
use crate::insertion::{self, Insertion, Problem};
use crate::schedule::Schedule;
use crate::{Booking, Duration, Error, Load, Request, Result, Time};

/// `among` is as for `Engine::search_among`.
pub(super) fn quotes(
    engine: &mut Engine,
    request: &Request,
    among: Option<&[usize]>,
    count: usize,
) -> Result<Vec<Quote>, Rejection> {
    let admitted = admit(engine, request)?;
    let pairs = StopPairs::of(&engine.rules, &admitted.booking)?;
    let found = choices(engine, &admitted, pairs.as_ref(), among, count);
    if found.is_empty() {
        return Err(no_place(engine, &admitted.booking, pairs.as_ref()));
    }
    Ok(found.iter().map(|choice| offer(engine, &choice.booking, &choice.insertion)).collect())
}

/// The best place in each of the `count` best vehicles, best first, with its stops if there are `pairs` to choose from.
pub(super) fn choices(
    engine: &mut Engine,
    &Admitted { booking, direct_arrival }: &Admitted,
    pairs: Option<&StopPairs>,
    among: Option<&[usize]>,
    count: usize,
) -> Vec<Choice> {
    match pairs {
        None => {
            let found = engine.search_among(booking, direct_arrival, among, count);
            found.into_iter().map(|insertion| Choice { booking, insertion }).collect()
        }
        Some(pairs) => pairs.search(engine, among, count),
    }
}

/// Why `choices` found none.
pub(super) fn no_place(engine: &mut Engine, booking: &Booking, pairs: Option<&StopPairs>) -> Rejection {
    if let Some(terms) = engine.undecided.terms(&booking.request) {
        return terms.rejection;
    }
    match pairs {
        Some(pairs) => pairs.rejection(engine),
        None => rejection(engine, booking),
    }
}

/// The rejection of a booking from door to door that gets no vehicle, whether or not one had a place.
pub(super) fn why_unplaced(engine: &mut Engine, booking: &Booking) -> Rejection {
    match StopPairs::of(&engine.rules, booking) {
        Ok(pairs) => no_place(engine, booking, pairs.as_ref()),
        Err(rejection) => rejection,
    }
}

pub(super) fn book(engine: &mut Engine, quote: &Quote) -> Result<()> {
    if quote.seal != seal(engine, quote) {
        return Err(Error::StaleQuote);
    } else if engine.solution.assignment(quote.request.id).is_some() {
        return Err(Error::RepeatedRequest(quote.request.id));
    }
    let now = engine.now();
    let booking = Booking::new(quote.request, quote.promise);
    let number = quote.placement.schedule;
    let before = (cfg!(debug_assertions) && engine.planned_times.is_none())
        .then(|| engine.solution.schedule(number).cost(now));
    quote.placement.apply(&booking, &mut engine.solution, &engine.rules, &mut engine.context);
    if let Some(before) = before {
        let recomputed = Problem::new(&engine.rules, now, booking)
            .cost_of(&before, engine.solution.schedule(number))
            + engine.rules.walk_cost(&booking.promise);
        debug_assert!(
            (recomputed - quote.cost).abs() < 1e-3,
            "a cost of {recomputed} was predicted as {}",
            quote.cost
        );
    }
    engine.improver.add(&booking, now);
    engine.improver.shortage.record(true);
    engine.publish(number);
    Ok(())
}

pub(super) fn explain(
    engine: &mut Engine,
    request: &Request,
    count: usize,
) -> Result<Vec<Verdict>, Rejection> {
    let mut booking = admit(engine, request)?.booking;
    if let Some(pairs) = StopPairs::of(&engine.rules, &booking)? {
        booking = pairs
            .search(engine, None, 1)
            .pop()
            .map_or_else(|| pairs.nearest(engine), |best| Ok(best.booking))?;
    }
    let request = booking.request;
    let now = engine.now();
    let approach = |(number, schedule): (usize, &Schedule)| {
        let from = schedule.gap_start(0, now);
        let arrival = engine.context.uncached_arrival(from.node, request.origin, from.ready, Time::NEVER);
        (arrival.map_or(Duration::UNLIMITED, |time| time - now), number)
    };
    let is_permitted =
        |(_, schedule): &(usize, &Schedule)| engine.rules.coverage.permits(schedule.area, &booking);
    let mut nearest: Vec<_> =
        engine.fleet.in_service(&engine.solution).filter(is_permitted).map(approach).collect();
    nearest.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    nearest.truncate(count);

    let verdict = |(approach, number)| {
        let problem = Problem::new(&engine.rules, now, booking);
        let result =
            insertion::explain(&problem, &engine.solution, number, &mut engine.searcher, &mut engine.context);
        let vehicle = engine.solution.schedule(number).vehicle;
        let walks = engine.rules.walk_cost(&booking.promise);
        let quote =
            |found: Insertion| offer(engine, &booking, &Insertion { cost: found.cost + walks, ..found });
        Verdict { vehicle, approach, result: result.map(quote) }
    };
    Ok(nearest.into_iter().map(verdict).collect())
}

fn offer(engine: &Engine, booking: &Booking, insertion: &Insertion) -> Quote {
    let placement = insertion.placement;
    let (pickup_position, dropoff_position) =
        placement.stop_positions(engine.solution.schedule(placement.schedule));
    let quote = Quote {
        request: booking.request,
        promise: booking.promise.told(insertion.pickup, engine.rules.pickup_window),
        vehicle: insertion.vehicle,
        pickup_time: insertion.pickup,
        dropoff_time: insertion.dropoff,
        cost: insertion.cost,
        pickup_position,
        dropoff_position,
        placement,
        seal: 0,
    };
    Quote { seal: seal(engine, &quote), ..quote }
}

/// Covers all that `book` relies on, so that an edited quote is refused like a stale one.
fn seal(engine: &Engine, quote: &Quote) -> u64 {
    let Quote { request, promise, .. } = quote;
    let times = [
        promise.earliest.0,
        promise.latest_pickup.0,
        promise.deadline.0,
        promise.max_ride_time.0,
        request.boarding_time.0,
    ];
    let load: [u32; Load::KINDS] = std::array::from_fn(|kind| request.load.get(kind));
    let place = (quote.vehicle, quote.pickup_position, quote.dropoff_position, quote.placement);
    FxBuildHasher.hash_one((
        &engine.revision,
        request.origin,
        request.destination,
        load,
        times.map(f64::to_bits),
        place,
    ))
}
