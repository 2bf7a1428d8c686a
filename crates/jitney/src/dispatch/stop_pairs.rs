//! Chooses the two stops of a ride, together with its vehicle and its places in the route.
//!
//! Each pair of stops makes a booking of its own, from stop to stop, whose limits leave time for the walks. Once one
//! is booked, it is a booking like any other.

use super::admission::rejection;
use super::answers::Rejection;
use super::engine::Engine;
use crate::coverage::Walk;
use crate::insertion::{Insertion, Problem, Shortlist};
use crate::{Booking, Duration, Promise, Reason, Rules, Walks};

/// The stops within a walk of each end of a request, nearest first.
pub(super) struct StopPairs {
    door_to_door: Booking,
    pickups: Vec<Walk>,
    dropoffs: Vec<Walk>,
}

/// The booking for a pair of stops, with a place for it. The cost includes the walks.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) booking: Booking,
    pub(super) insertion: Insertion,
}

impl Choice {
    fn new(booking: Booking, insertion: Insertion, rules: &Rules) -> Self {
        let cost = insertion.cost + rules.walk_cost(&booking.promise);
        Self { booking, insertion: Insertion { cost, ..insertion } }
    }

    /// A break moves only for a request that has no place otherwise. Of two that rank alike, the first pair wins.
    fn rank(&self) -> (bool, i64) {
        (self.insertion.placement.break_move.is_some(), self.insertion.rank().cost_steps())
    }

    fn beats(&self, other: Option<&Self>) -> bool {
        other.is_none_or(|other| self.rank() < other.rank())
    }
}

impl StopPairs {
    /// Holds a request to where the service runs. It is `None` for a service from door to door.
    pub(super) fn of(rules: &Rules, booking: &Booking) -> Result<Option<Self>, Rejection> {
        let refuse = |reason| Err(Rejection { reason, promise: None });
        if !rules.coverage.covers(booking) {
            return refuse(Reason::OutsideArea);
        }
        let Some(stops) = &rules.coverage.stops else { return Ok(None) };
        let [pickups, dropoffs] =
            booking.doors().map(|door| stops.walks(door, rules.max_walk, rules.walk_speed));
        match (&pickups[..], &dropoffs[..]) {
            ([], _) | (_, []) => refuse(Reason::NoStop),
            ([pickup], [dropoff]) if pickup.stop == dropoff.stop => refuse(Reason::Walkable),
            _ => Ok(Some(Self { door_to_door: *booking, pickups, dropoffs })),
        }
    }

    /// The best choice for each of the `count` best vehicles, best first.
    pub(super) fn search(&self, engine: &mut Engine, count: usize) -> Vec<Choice> {
        if count == 1 && engine.rules.prune && engine.planned_times.is_none() {
            let best = self.best_by_bounds(engine);
            if best.is_some() || !engine.solution.schedules().iter().any(|schedule| schedule.has_breaks) {
                return Vec::from_iter(best);
            }
        }
        self.search_each(engine, count, |engine, booking| engine.search(*booking, None, count))
    }

    /// As `search`, from the insertions that `find` gives for each pair.
    pub(super) fn search_each(
        &self,
        engine: &mut Engine,
        count: usize,
        mut find: impl FnMut(&mut Engine, &Booking) -> Vec<Insertion>,
    ) -> Vec<Choice> {
        let mut best: Vec<Choice> = Vec::new();
        for booking in self.bookings() {
            for insertion in find(engine, &booking) {
                let choice = Choice::new(booking, insertion, &engine.rules);
                let is_rival = |other: &Choice| other.insertion.vehicle == insertion.vehicle;
                if choice.beats(best.iter().find(|other| is_rival(other))) {
                    best.retain(|other| !is_rival(other));
                    best.push(choice);
                }
            }
        }
        best.sort_by_key(Choice::rank);
        best.truncate(count);
        best
    }

    /// The best choice that moves no break. A longer walk from the drop-off lowers the cutoff and brings the deadline
    /// forward, so the gaps that are listed for a pickup's first pair serve all its others.
    fn best_by_bounds(&self, engine: &mut Engine) -> Option<Choice> {
        let Engine { rules, solution, searcher, context, .. } = engine;
        context.refresh_bounds();
        let mut shortlist = Shortlist::default();
        let mut best: Option<Choice> = None;
        for &pickup in &self.pickups {
            for (index, booking) in self.bookings_from(pickup).enumerate() {
                let mut problem = Problem::new(rules, solution.now(), booking);
                let to_beat = best.as_ref().map_or(f64::INFINITY, |best| best.insertion.cost);
                problem.cutoff = to_beat - rules.walk_cost(&booking.promise);
                if index == 0 {
                    let destinations = self.dropoffs_after(pickup).map(|walk| walk.stop);
                    shortlist.fill(&problem, destinations, solution, context);
                }
                if !shortlist.may_meet(problem.cutoff) {
                    break;
                }
                let found = shortlist.best(&problem, solution, &mut searcher.operator, context);
                let choice = found.map(|insertion| Choice::new(booking, insertion, rules));
                best = choice.filter(|choice| choice.beats(best.as_ref())).or(best);
            }
        }
        best
    }

    /// Of the pairs for which a direct ride would be in time, the one with the least walking.
    pub(super) fn nearest(&self, engine: &mut Engine) -> Result<Booking, Rejection> {
        let mut nearest: Option<Booking> = None;
        for &pickup in &self.pickups {
            let to_beat = nearest.map_or(Duration::UNLIMITED, |booking| booking.promise.walking());
            let mut nearer = self.bookings_from(pickup).take_while(|pair| pair.promise.walking() < to_beat);
            nearest = nearer.find(|pair| rejection(engine, pair).reason == Reason::NoVehicle).or(nearest);
        }
        nearest.ok_or_else(|| {
            let refused = rejection(engine, &self.door_to_door);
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

    fn bookings(&self) -> impl Iterator<Item = Booking> {
        self.pickups.iter().flat_map(|&pickup| self.bookings_from(pickup))
    }

    /// A ride never ends at the stop where it starts.
    fn dropoffs_after(&self, pickup: Walk) -> impl Iterator<Item = Walk> {
        self.dropoffs.iter().copied().filter(move |dropoff| dropoff.stop != pickup.stop)
    }

    /// The pairs with this pickup whose walks leave any time for a ride.
    fn bookings_from(&self, pickup: Walk) -> impl Iterator<Item = Booking> {
        let leaves_time = |Booking { promise, .. }: &Booking| {
            promise.earliest.keeps(promise.latest_pickup.min(promise.deadline))
        };
        self.dropoffs_after(pickup).map(move |dropoff| self.booking(pickup, dropoff)).take_while(leaves_time)
    }

    fn booking(&self, pickup: Walk, dropoff: Walk) -> Booking {
        let Booking { request, promise, .. } = self.door_to_door;
        let walks = Walks {
            doors: [request.origin, request.destination],
            stops: [pickup.stop, dropoff.stop],
            to_pickup: pickup.time,
            from_dropoff: dropoff.time,
        };
        let promise = Promise {
            earliest: promise.earliest + pickup.time,
            deadline: promise.deadline - dropoff.time,
            walks: Some(walks),
            ..promise
        };
        Booking { request: promise.ride_for(&request), promise, ..self.door_to_door }
    }
}
