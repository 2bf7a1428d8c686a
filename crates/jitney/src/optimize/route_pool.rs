//! The routes that a search has passed through, for vehicles that are all alike. The best plan made of them is often
//! better than any that the search has held, as Sartori and Buriol (2020) found.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::inserter::Inserter;
use super::neighbours::Sites;
use super::partition::{Column, cheapest, partition};
use crate::schedule::{Activity, Schedule};
use crate::solution::Solution;
use crate::{RequestId, StopKind};

/// After each use, it keeps this many routes.
const KEPT: usize = 20000;

/// A route's stops, in order.
pub(super) type Route = Vec<(RequestId, StopKind)>;

/// It has the cheapest known route for each set of bookings.
#[derive(Default)]
pub(super) struct RoutePool {
    columns: Vec<Column>,
    routes: Vec<Route>,
    /// By a hash of the set.
    indices: FxHashMap<u64, usize>,
    prices: Vec<f64>,
}

impl RoutePool {
    pub(super) fn add(&mut self, schedule: &Schedule, cost: f64, sites: &Sites) {
        let known = self.indices.get(&key(schedule.waiting())).copied();
        if !schedule.has_stops() || known.is_some_and(|index| self.columns[index].cost <= cost) {
            return;
        }
        let rows = schedule.waiting().map(|request| (sites.pickup_of(request) / 2) as u32).collect();
        let column = Column { rows, cost };
        let route = schedule.activities.iter().filter_map(Activity::stop_key).collect();
        match known {
            Some(index) => {
                self.columns[index] = column;
                self.routes[index] = route;
            }
            None => self.push(column, route),
        }
    }

    fn push(&mut self, column: Column, route: Route) {
        let pickups = route.iter().filter(|stop| stop.1 == StopKind::Pickup);
        self.indices.insert(key(pickups.map(|stop| stop.0)), self.columns.len());
        self.columns.push(column);
        self.routes.push(route);
    }

    /// At most so many routes that serve each of the bookings once, and cost less than `limit`.
    pub(super) fn combine(&mut self, bookings: usize, vehicles: usize, limit: f64) -> Option<Vec<Route>> {
        self.prices.resize(bookings, limit / bookings as f64);
        let found = partition(&self.columns, vehicles, limit, &mut self.prices);
        let routes =
            found.map(|indices| indices.into_iter().map(|index| self.routes[index].clone()).collect());
        if self.columns.len() > KEPT {
            let mut old = std::mem::take(self);
            for (_, index) in cheapest(&old.columns, 0..old.columns.len(), &old.prices, KEPT) {
                self.push(old.columns[index].clone(), std::mem::take(&mut old.routes[index]));
            }
            self.prices = old.prices;
        }
        routes
    }
}

/// A timed draft for each schedule in service, with its number. Each has the next of the routes, while they last.
pub(super) fn drafts_for(
    routes: &[Route],
    solution: &Solution,
    inserter: &mut impl Inserter,
) -> Option<Vec<(usize, Schedule)>> {
    let mut routes = routes.iter();
    let draft = |(number, schedule): (usize, &Schedule)| {
        let stop = |&(request, kind): &_| Activity::stop(solution.booking(request), kind, inserter.rules());
        let mut draft = schedule.clone();
        draft.replace_stops(routes.next().into_iter().flatten().map(stop));
        draft.retime(inserter.travel_times(), solution.now()).then_some((number, draft))
    };
    solution.schedules().iter().enumerate().filter(|(_, schedule)| schedule.in_service).map(draft).collect()
}

/// A hash of a set of requests, in any order.
fn key(requests: impl Iterator<Item = RequestId>) -> u64 {
    // One round of the hash is linear, so that its sums would collide.
    let mixed = |request: RequestId| fastrand::Rng::with_seed(FxBuildHasher.hash_one(request)).u64(..);
    requests.map(mixed).fold(0, u64::wrapping_add)
}
