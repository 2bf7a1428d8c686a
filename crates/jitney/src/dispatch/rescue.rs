//! Makes room for a booking that has no place, by moving others.

use super::admission::tell_pickup;
use super::answers::Quote;
use super::engine::Engine;
use super::improvement::{Removed, announce, freedom, pending, sites_around};
use crate::insertion::{OpenStops, Placement, StopsInReach};
use crate::optimize::{Freedom, Order, Pending, Rework, RoadInserter, Site, Strings};
use crate::schedule::{Gaps, Schedule};
use crate::{Booking, Duration, Objective, RequestId, Rules, StopKind};

/// It gives up after this many searches, at an effort of 1.
const RESCUE_SEARCHES: f64 = 20.0;
/// What a try within one schedule counts as.
const SEARCHES_FOR_A_TRY: f64 = 0.4;
/// The most stops in a row whose riders make room.
const LONGEST_EJECTION: usize = 8;

/// A kept rework that gave a booking its place. It has yet to be announced.
pub(super) struct Rescue {
    /// The number of the schedule that has it.
    pub(super) schedule: usize,
    pub(super) removed: Removed,
    pub(super) changed: Vec<usize>,
    cost: f64,
}

/// Books a new request by moving others, unless that would take more vehicle time than the ride is worth. It may
/// get other stops than those of `booking`.
pub(super) fn book(engine: &mut Engine, booking: &Booking) -> Option<Quote> {
    let id = booking.request.id;
    if engine.solution.assignment(id).is_some() {
        return None;
    }
    engine.solution.assign(booking, None);
    let worth = engine.improver.shortage.worth(&booking.promise, &engine.solution);
    engine.improver.shortage.record(false);
    let sites = sites_around(engine, id);
    let open_stops = StopsInReach::of_each(&engine.rules, std::iter::once(booking));
    let Some(rescue) = make_room_at(engine, id, &sites, &open_stops, worth) else {
        if let Some(nearest) = sites.get(1) {
            engine.improver.rework_near(nearest.request, engine.solution.now());
        }
        engine.solution.close(id);
        return None;
    };
    let ride = engine.solution.ride(id)?;
    let number = rescue.schedule;
    let mut booking = ride.booking;
    let tell = |schedule: &mut Schedule| tell_pickup(&mut booking, schedule, engine.rules.pickup_window);
    let reachable = engine.solution.edit(number, &mut engine.context, tell);
    assert!(reachable, "no leg has changed");
    engine.solution.assign(&booking, Some(number));

    let schedule = engine.solution.schedule(number);
    let gaps =
        Gaps { pickup: schedule.find(id, StopKind::Pickup)?, dropoff: schedule.find(id, StopKind::Dropoff)? };
    let placement = Placement::new(number, gaps);
    let (pickup_position, stops_before_dropoff) = placement.stop_positions(schedule);
    let quote = Quote {
        request: booking.request,
        promise: booking.promise,
        vehicle: ride.vehicle,
        pickup_time: ride.pickup_time,
        dropoff_time: ride.dropoff_time,
        cost: rescue.cost,
        pickup_position,
        dropoff_position: stops_before_dropoff - 1,
        placement,
        seal: 0,
    };
    engine.improver.counts.rescued += 1;
    engine.improver.add(&booking, engine.solution.now());
    announce(engine, &rescue.removed, &rescue.changed);
    Some(quote)
}

/// Gives an open booking a place in a nearby schedule, whose other riders then find new ones. That may add `worth`
/// to the fleet's vehicle time.
pub(super) fn make_room(engine: &mut Engine, id: RequestId, worth: Duration) -> Option<Rescue> {
    let sites = sites_around(engine, id);
    make_room_at(engine, id, &sites, &OpenStops::default(), worth)
}

/// As `make_room`, with the schedules that have these sites.
fn make_room_at(
    engine: &mut Engine,
    id: RequestId,
    sites: &[Site],
    open_stops: &OpenStops,
    worth: Duration,
) -> Option<Rescue> {
    let Engine { solution, improver, searcher, context, rules, .. } = engine;
    let by_vehicle_time = Rules { objective: Objective::VehicleTime, ..improver.rules.clone() };
    let searches = &mut improver.counts.searches;
    let first_search = *searches;
    let mut inserter =
        RoadInserter { rules: &by_vehicle_time, searcher, context, searches, has_drafts: false, open_stops };
    let rng = &mut improver.rng;
    let mut tried = Vec::new();
    for &site in sites {
        for longest in [1, LONGEST_EJECTION] {
            let spent = (*inserter.searches - first_search) as f64 + tried.len() as f64 * SEARCHES_FOR_A_TRY;
            if spent >= RESCUE_SEARCHES * rules.effort {
                return None;
            }
            let size = Strings { count: 1, longest, bookings: longest };
            let may_move = |request, schedule: &Schedule| {
                freedom(solution, request, schedule, rules) == Freedom::AnyVehicle
            };
            let removed = size.choose(solution, std::iter::once(site), may_move, rng);
            if removed.is_empty() || tried.contains(&removed) {
                continue;
            }
            let mut pending = pending(solution, &removed, rules);
            Order::Tightest.sort(&mut pending, solution, rng);
            pending.insert(0, Pending { request: id, only: Some(removed[0].0), penalty: f64::INFINITY });
            let mut rework = Rework::begin(solution, &mut inserter);
            if rework.remove(&removed) && rework.insert(&pending, worth.0, rng).is_some() {
                let cost = rework.change_under(&improver.rules);
                return Some(Rescue { schedule: removed[0].0, removed, cost, changed: rework.keep() });
            }
            tried.push(removed);
        }
    }
    None
}
