//! Chooses the two stops of a ride, together with its vehicle and its places in the route.

use super::admission::rejection;
use super::answers::Rejection;
use super::engine::{Engine, on_planned_times};
use crate::coverage::Walk;
pub(super) use crate::insertion::{Choice, StopsInReach};
use crate::insertion::{Choices, Problem, best_stops, best_stops_retimed};
use crate::{Algorithm, Booking, Duration, Reason, Rules, Time};

/// The stops of a request that has at least one pair of them.
pub(super) struct StopPairs(StopsInReach);

impl StopPairs {
    /// Holds a request to where the service runs. It is `None` for a service from door to door.
    pub(super) fn of(rules: &Rules, booking: &Booking) -> Result<Option<Self>, Rejection> {
        let refuse = |reason| Err(Rejection { reason, promise: None });
        if !rules.coverage.covers(booking) {
            return refuse(Reason::OutsideArea);
        }
        let Some(reach) = StopsInReach::of(rules, booking) else { return Ok(None) };
        match (&reach.pickups[..], &reach.dropoffs[..]) {
            ([], _) | (_, []) => refuse(Reason::NoStop),
            ([pickup], [dropoff]) if pickup.stop == dropoff.stop => refuse(Reason::Walkable),
            _ => Ok(Some(Self(reach))),
        }
    }

    /// The stops that may replace those which a waiting rider was told. Riders who have set out keep their pickup.
    pub(super) fn instead_of(rules: &Rules, booking: &Booking, now: Time) -> Option<Self> {
        // Riders whom a breakdown left on the road are at no stop.
        let told = booking.promise.walks.filter(|walks| walks.stops[0] == booking.request.origin)?;
        let mut reach = StopsInReach::of(rules, booking)?;
        if !now.keeps(reach.door_to_door.promise.earliest) {
            reach.pickups = vec![Walk { stop: told.stops[0], time: told.to_pickup }];
        }
        Some(Self(reach))
    }

    /// The best choice for each of the `count` best vehicles, best first. `among` is as for `Engine::search_among`.
    pub(super) fn search(&self, engine: &mut Engine, among: Option<&[usize]>, count: usize) -> Vec<Choice> {
        let Engine { rules, solution, searcher, context, planned_times, .. } = engine;
        if !rules.prune || searcher.operator.algorithm != Algorithm::Linear {
            return self.search_each(engine, among, count);
        }
        let problem = Problem::new(rules, solution.now(), self.0.door_to_door);
        match planned_times {
            None => best_stops(&problem, &self.0, solution, among, count, context),
            Some(times) => on_planned_times(rules.plan_with, times, context, |times| {
                best_stops_retimed(&problem, &self.0, solution, among, count, times)
            }),
        }
    }

    /// As `search`, by a search of its own for each pair.
    pub(super) fn search_each(
        &self,
        engine: &mut Engine,
        among: Option<&[usize]>,
        count: usize,
    ) -> Vec<Choice> {
        let mut choices = Choices::new(count);
        for booking in self.0.bookings() {
            for insertion in engine.search_among(booking, None, among, count) {
                choices.add(Choice::new(booking, insertion, &engine.rules), &engine.rules);
            }
        }
        choices.into_vec()
    }

    /// Of the pairs for which a direct ride would be in time, the one with the least walking.
    pub(super) fn nearest(&self, engine: &mut Engine) -> Result<Booking, Rejection> {
        let mut nearest: Option<Booking> = None;
        for &pickup in &self.0.pickups {
            let to_beat = nearest.map_or(Duration::UNLIMITED, |booking| booking.promise.walking());
            let mut nearer = self.0.bookings_from(pickup).take_while(|pair| pair.promise.walking() < to_beat);
            nearest = nearer.find(|pair| rejection(engine, pair).reason == Reason::NoVehicle).or(nearest);
        }
        nearest.ok_or_else(|| {
            let refused = rejection(engine, &self.0.door_to_door);
            match refused.reason {
                Reason::NoVehicle => Rejection { reason: Reason::ImpossibleDeadline, ..refused },
                _ => refused,
            }
        })
    }

    /// Why no pair has a place. If that is for want of a vehicle, the promise is that of the nearest pair.
    pub(super) fn rejection(&self, engine: &mut Engine) -> Rejection {
        let no_vehicle =
            |nearest: Booking| Rejection { reason: Reason::NoVehicle, promise: Some(nearest.promise) };
        self.nearest(engine).map_or_else(|refused| refused, no_vehicle)
    }
}
