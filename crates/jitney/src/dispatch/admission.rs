//! Checks a request, and works out what it is promised.

use super::answers::Rejection;
use super::engine::Engine;
use crate::routing::{Legs, QueryContext};
use crate::schedule::{Schedule, Task};
use crate::units::DAY;
use crate::{Booking, Duration, Promise, Reason, Request, Rules, StopKind, Time};

/// Shifts are planned this far past the earliest pickup of a request that has no nearer deadline.
const LONGEST_DELAY: Duration = Duration(7.0 * DAY);
/// Shifts are planned no further ahead than this.
const BOOKING_HORIZON: Duration = Duration(366.0 * DAY);

/// A request that makes sense.
pub(super) struct Admitted {
    pub(super) booking: Booking,
    /// The real arrival of a direct ride that leaves at the earliest pickup, if that has been found.
    pub(super) direct_arrival: Option<Time>,
}

/// Admits a request that is made now.
pub(super) fn admit(engine: &mut Engine, request: &Request) -> Result<Admitted, Rejection> {
    admit_from(engine, request, engine.now())
}

/// Admits a request whose pickup is not before `floor`, which is now or later.
pub(super) fn admit_from(engine: &mut Engine, request: &Request, floor: Time) -> Result<Admitted, Rejection> {
    let refuse = |reason| Rejection { reason, promise: None };
    let now = engine.now();
    let held = held_promise(engine, request);
    if held.is_none() {
        check(engine, request, floor).map_err(refuse)?;
    }
    engine.context.clear_cache();
    let ignores_incidents = engine.context.bounds.traffic.has_incidents() && !engine.rules.live_direct;
    let context = engine.usual_times.as_mut().filter(|_| ignores_incidents).unwrap_or(&mut engine.context);
    context.refresh_bounds();
    let promise = held
        .or_else(|| promise(request, &engine.rules, context, floor))
        .ok_or(refuse(Reason::Unreachable))?;

    let last_needed = promise.deadline.min(promise.earliest + LONGEST_DELAY).min(now + BOOKING_HORIZON);
    engine.fleet.plan_shifts(last_needed, &mut engine.solution, &mut engine.context);
    let is_real = !ignores_incidents && request.arrive_by.is_none() && held.is_none();
    let direct_arrival = is_real.then_some(promise.earliest + promise.direct);
    Ok(Admitted { booking: Booking::new(*request, promise), direct_arrival })
}

/// Checks that a request has its ends on the network, and a load and limits that make sense from `floor` on.
pub(super) fn check(engine: &Engine, request: &Request, floor: Time) -> Result<(), Reason> {
    let network = engine.context.network();
    network.check(request.origin).and(network.check(request.destination)).map_err(|_| Reason::OffNetwork)?;
    if is_valid(request, floor) { Ok(()) } else { Err(Reason::Invalid) }
}

/// The limits of a request that has waited for its answer. Riders cannot walk to a stop before they are told which.
fn held_promise(engine: &Engine, request: &Request) -> Option<Promise> {
    let promise = engine.undecided.terms(request)?.promise;
    let must_walk = engine.rules.coverage.stops.is_some();
    Some(if must_walk {
        Promise { earliest: promise.earliest.max(engine.now()), ..promise }
    } else {
        promise
    })
}

fn is_valid(request: &Request, floor: Time) -> bool {
    let earliest = request.earliest_pickup.map_or(floor, |time| floor.max(time));
    let times = [request.earliest_pickup, request.arrive_by, Some(Time(request.boarding_time.0))];
    times.iter().flatten().all(|time| time.check("").is_ok())
        && [request.latest_pickup, request.deadline]
            .iter()
            .flatten()
            .all(|limit| limit.check_limit("").is_ok())
        && request.max_ride_time.is_none_or(|limit| limit.0 >= 0.0)
        && request.latest_pickup.is_none_or(|latest| earliest <= latest)
        && !request.load.is_empty()
}

/// `None` if no road leads from the origin to the destination.
fn promise(request: &Request, rules: &Rules, context: &mut QueryContext, floor: Time) -> Option<Promise> {
    let Request { origin, destination, arrive_by, .. } = *request;
    let wanted = request.earliest_pickup.map_or(floor, |time| floor.max(time));
    let ending_in_time =
        arrive_by.and_then(|end| Some(end - context.latest_departure(origin, destination, end, floor)?));
    let direct = match ending_in_time {
        Some(direct) => direct,
        None => context.arrival(origin, destination, wanted, Time::NEVER)? - wanted,
    };
    let allowance = rules.max_trip_time.unwrap_or(direct * rules.detour_factor + rules.detour_slack);
    let earliest = match arrive_by {
        Some(end) if request.earliest_pickup.is_none() => floor.max(end - allowance),
        _ => wanted,
    };
    let usual_latest = if arrive_by.is_some() { Time::NEVER } else { earliest + rules.max_wait };
    let own_deadline = request.deadline.into_iter().chain(arrive_by).reduce(Time::min);
    let relative_limit =
        rules.max_ride_factor.map_or(Duration::UNLIMITED, |factor| direct * factor + rules.max_ride_slack);
    Some(Promise {
        earliest: earliest.min(request.latest_pickup.unwrap_or(Time::NEVER)),
        latest_pickup: request.latest_pickup.unwrap_or(usual_latest),
        deadline: own_deadline.unwrap_or(earliest + allowance),
        max_ride_time: request.max_ride_time.unwrap_or(rules.max_ride_time.min(relative_limit)),
        direct,
        told_pickup: None,
        walks: None,
    })
}

/// Tells riders the pickup time that a schedule has for them, and holds the schedule to the window around it.
pub(super) fn tell_pickup(booking: &mut Booking, schedule: &mut Schedule, window: Duration) {
    let id = booking.request.id;
    let index = schedule.find(id, StopKind::Pickup).expect("the schedule has the pickup");
    booking.promise = booking.promise.told(schedule.activities[index].times.start, window);
    schedule.limit_pickup(id, booking.promise.latest_pickup);
}

/// Why no vehicle could take a booking.
pub(super) fn rejection(engine: &mut Engine, booking: &Booking) -> Rejection {
    let Booking { request, promise, .. } = booking;
    let reject = |reason| Rejection { reason, promise: Some(*promise) };
    let mut capacities =
        engine.fleet.in_service(&engine.solution).map(|(_, schedule)| &schedule.capacity).peekable();
    if capacities.peek().is_some() && !capacities.any(|capacity| request.load.fits_in(capacity)) {
        return reject(Reason::TooManyPassengers);
    }
    // The ride itself leaves after the dwell, into traffic that may differ from what `direct` met.
    let pickup = Task::stop(booking, StopKind::Pickup, &engine.rules);
    let boarded = pickup.position_after(request.origin, &pickup.serve_at(promise.earliest));
    let limit = promise.deadline.min(promise.earliest + promise.max_ride_time);
    let ride =
        Task::stop(booking, StopKind::Dropoff, &engine.rules).drive(&boarded, &mut engine.context, limit);
    reject(if ride.is_some_and(|leg| leg.arrival.keeps(limit)) {
        Reason::NoVehicle
    } else {
        Reason::ImpossibleDeadline
    })
}
