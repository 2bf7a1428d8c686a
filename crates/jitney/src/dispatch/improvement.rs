//! Reworks the plans around one booking while the day runs.

use super::engine::Engine;
use super::improver::{Due, Improver};
use super::lateness::report_lateness;
use crate::insertion::OpenStops;
use crate::optimize::{Freedom, Neighbours, Order, Pending, Rework, RoadInserter, Site, Strings};
use crate::schedule::Schedule;
use crate::solution::Solution;
use crate::{EventKind, RequestId, Rules, StopKind};

/// A rework counts as at least this many searches.
const USUAL_SEARCHES: f64 = 12.0;
/// More vehicles can reach a ride that is booked ahead, so its search counts as this many more.
const SURCHARGE_AHEAD: f64 = 2.0;
/// See `Strings`.
const FEWEST_STRINGS: usize = 8;
const MOST_STRINGS: usize = 20;
const LONGEST_STRING: usize = 6;
const MOST_REMOVED: usize = 30;
const REMOVED_IN_A_REVIEW: usize = 2;
/// The share of the sites that a rework passes over.
const SKIPPED: f64 = 0.3;

/// No plan changes for less than this cost.
const LEAST_GAIN: f64 = 5.0;
/// How many pickups on either side in time are looked at, and how many of them count as near.
const REACH: usize = 250;
const NEAR: usize = 50;

/// Bookings that were taken out, by the number of their schedule.
pub(super) type Removed = Vec<(usize, Vec<RequestId>)>;

/// Makes one rework, if one is due.
pub(super) fn step(engine: &mut Engine) {
    let now = engine.now();
    let Some((request, due)) = engine.improver.take_due(now) else { return };
    if engine.solution.ride(request).is_none_or(|ride| ride.booking.picked_up.is_some()) {
        return;
    }
    match due {
        Due::Review => _ = rework_around(engine, request, REMOVED_IN_A_REVIEW),
        // Less than the searches of one rework buys it by chance.
        Due::Reworks(searches) if engine.improver.rng.f64() * USUAL_SEARCHES < searches => {
            let spent = rework_around(engine, request, MOST_REMOVED).max(USUAL_SEARCHES);
            engine.improver.schedule(now, request, searches - spent);
        }
        Due::Reworks(_) => {}
    }
}

/// Makes the reworks around these bookings at once, with any others that are due.
pub(super) fn around(engine: &mut Engine, bookings: &[RequestId]) {
    let Engine { solution, improver, rules, .. } = engine;
    let now = solution.now();
    // Only under the rule does the improver keep track of the pickups.
    if !rules.improve {
        improver.neighbours = Neighbours::default();
        for request in solution.schedules().iter().flat_map(Schedule::waiting) {
            improver.neighbours.add(Site::of(solution.booking(request), StopKind::Pickup));
        }
    }
    bookings.iter().for_each(|&request| improver.rework_now(request, now));
    while engine.improver.next_time() <= now {
        step(engine);
    }
}

/// Takes out about so many `bookings`. Returns how many searches that counts as.
fn rework_around(engine: &mut Engine, request: RequestId, bookings: usize) -> f64 {
    let mut sites = sites_around(engine, request);
    let Engine { solution, improver, searcher, context, rules, .. } = engine;
    let before = improver.counts.searches;
    let rng = &mut improver.rng;
    let size = Strings { count: rng.usize(FEWEST_STRINGS..=MOST_STRINGS), longest: LONGEST_STRING, bookings };
    // Passing over some sites makes one rework around a booking differ from the next.
    sites.retain(|site| site.request == request || rng.f64() >= SKIPPED);
    let may_move =
        |request, schedule: &Schedule| freedom(solution, request, schedule, rules) != Freedom::Fixed;
    let removed = size.choose(solution, sites.into_iter(), may_move, rng);
    let mut pending = pending(solution, &removed, rules);
    Order::draw(rng).sort(&mut pending, solution, rng);

    let is_ahead = |pending: &&Pending| solution.booking(pending.request).promise.earliest > solution.now();
    let surcharge = SURCHARGE_AHEAD * pending.iter().filter(is_ahead).count() as f64;
    let is_far_ahead = Improver::is_far_ahead(solution.booking(request), solution.now());
    let rules = if is_far_ahead { &improver.rules_ahead } else { &improver.rules };
    let searches = &mut improver.counts.searches;
    let open_stops = &OpenStops::default();
    let mut inserter = RoadInserter { rules, searcher, context, searches, has_drafts: false, open_stops };
    let mut rework = Rework::begin(solution, &mut inserter);

    if !rework.remove(&removed) {
        return 0.0;
    }
    rework.insert_all(&pending, rng);
    let changed = rework.keep_gains(&removed, LEAST_GAIN).schedules;
    announce(engine, &removed, &changed);
    (engine.improver.counts.searches - before) as f64 + surcharge
}

/// A booking's pickup, and then the pickups nearest to it that are still ahead.
pub(super) fn sites_around(engine: &mut Engine, request: RequestId) -> Vec<Site> {
    let Engine { solution, improver, context, .. } = engine;
    let is_over = |request| solution.assignment(request).is_none_or(|open| open.booking.picked_up.is_some());
    improver.neighbours.forget(solution.now(), is_over);
    let site = Site::of(solution.booking(request), StopKind::Pickup);
    let mut sites = improver.neighbours.nearest(&site, REACH, NEAR, context);
    sites.insert(0, site);
    sites
}

pub(super) fn freedom(
    solution: &Solution,
    request: RequestId,
    schedule: &Schedule,
    rules: &Rules,
) -> Freedom {
    let now = solution.now();
    Freedom::of(solution.booking(request), schedule, now, now + rules.freeze)
}

/// The bookings that are about to be taken out. All of them must get a place again.
pub(super) fn pending(solution: &Solution, removed: &Removed, rules: &Rules) -> Vec<Pending> {
    let of_schedule = |(number, requests): &(usize, Vec<RequestId>)| {
        let stays =
            |request| freedom(solution, request, solution.schedule(*number), rules) != Freedom::AnyVehicle;
        let pending =
            |&request| Pending { request, only: stays(request).then_some(*number), penalty: f64::INFINITY };
        requests.iter().map(pending).collect::<Vec<_>>()
    };
    removed.iter().flat_map(of_schedule).collect()
}

/// Tells of the bookings that a kept rework gave another vehicle, and lets the changed schedules take effect.
pub(super) fn announce(engine: &mut Engine, removed: &Removed, changed: &[usize]) {
    for (from, requests) in removed {
        for &request in requests {
            let taker = engine.solution.schedule_of(request);
            if let Some(taker) = taker.filter(|taker| taker != from) {
                engine.improver.counts.moved += 1;
                engine.tell(taker, EventKind::Reassigned(request));
            }
        }
    }
    changed.iter().for_each(|&number| report_lateness(engine, number));
    changed.iter().for_each(|&number| engine.publish(number));
}
