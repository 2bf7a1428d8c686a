//! The vehicles, their routes and how they move.

mod board;
mod errand;
mod motion;
mod records;
mod route;
mod state;
mod waypoint;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

pub(crate) use board::{Board, Gap, Shelf};
pub use records::{Booking, Event, EventKind, Odometer, Plan, Ride, Stop, StopKind, VehicleState};
pub(crate) use route::Route;
pub(crate) use waypoint::{Terms, Waypoint};

use crate::routing::{Navigator, Roads};
use crate::{Error, RequestId, Result, Time, VehicleId, Visit};

/// What the fleet remembers about each route, to notice changes.
#[derive(Clone, Copy)]
struct Watch {
    wake: Time,
    bytes: usize,
}

/// Routes are known by their number in `routes`. After changing one, call `publish`.
pub(crate) struct Fleet {
    /// A vehicle that has left stays here, with no stops and `leaving` set, until another takes its number.
    pub(crate) routes: Vec<Route>,
    watches: Vec<Watch>,
    vacant: Vec<usize>,
    pub(crate) numbers: BTreeMap<VehicleId, usize>,
    /// The route of each open booking.
    pub(crate) bookings: FxHashMap<RequestId, usize>,
    pub(crate) board: Board,
    /// When to look at each route next. Entries that differ from the route's watch are stale.
    alarms: BinaryHeap<Reverse<(u64, u32)>>,
    pub(crate) events: Vec<Event>,
    /// The recorded tracks of vehicles that have left, in order.
    pub(crate) old_tracks: Vec<(VehicleId, Vec<Visit>)>,
    /// The memory that all routes take.
    pub(crate) bytes: usize,
}

impl Fleet {
    pub(crate) fn new(roads: &Roads) -> Self {
        let (routes, watches, vacant, numbers, bookings, alarms, events, old_tracks) = Default::default();
        Self {
            routes,
            watches,
            vacant,
            numbers,
            bookings,
            board: Board::new(roads),
            alarms,
            events,
            old_tracks,
            bytes: 0,
        }
    }

    pub(crate) fn number(&self, vehicle: VehicleId) -> Result<usize> {
        self.numbers.get(&vehicle).copied().ok_or(Error::UnknownVehicle(vehicle))
    }

    /// The vehicles that take requests, by id.
    pub(crate) fn in_service(&self) -> impl Iterator<Item = (usize, &Route)> {
        self.numbers
            .values()
            .map(|&number| (number, &self.routes[number]))
            .filter(|(_, route)| !route.leaving)
    }

    /// When the last planned stop starts.
    pub(crate) fn last_stop(&self) -> Option<Time> {
        self.routes.iter().filter_map(|route| route.stops.last()).map(Waypoint::start).reduce(Time::max)
    }

    /// Takes in a route, and returns its number.
    pub(crate) fn add(&mut self, route: Route) -> usize {
        let number = self.vacant.pop().unwrap_or(self.routes.len());
        self.numbers.insert(route.vehicle.id, number);
        self.bookings.extend(route.stops.iter().map(|stop| (stop.booking.request.id, number)));
        match self.routes.get_mut(number) {
            Some(old) => *old = Route { version: old.version.max(route.version) + 1, ..route },
            None => {
                self.routes.push(route);
                self.watches.push(Watch { wake: Time::NEVER, bytes: 0 });
            }
        }
        number
    }

    pub(crate) fn tell(&mut self, number: usize, time: Time, kind: EventKind) {
        self.events.push(Event { time, vehicle: self.routes[number].vehicle.id, kind });
    }

    /// Announces a change to a route, and lets it take effect.
    pub(crate) fn publish(&mut self, number: usize, navigator: &mut Navigator, now: Time) {
        self.tell(number, now, EventKind::Replanned);
        self.routes[number].ready = self.routes[number].ready.max(now);
        self.catch_up(number, navigator, now, true);
    }

    /// Files a route's gaps again, with no other effect.
    pub(crate) fn refile(&mut self, number: usize, roads: &Roads, now: Time) {
        self.board.file(roads, &self.routes[number], number, now);
    }

    /// Moves the vehicles that have something to do by `now`, and touches no other.
    pub(crate) fn advance(&mut self, navigator: &mut Navigator, now: Time) {
        while let Some(&Reverse((bits, number))) =
            self.alarms.peek().filter(|alarm| f64::from_bits(alarm.0.0) <= now.0)
        {
            self.alarms.pop();
            let watch = &mut self.watches[number as usize];
            if watch.wake.0.to_bits() == bits {
                watch.wake = Time::NEVER;
                self.catch_up(number as usize, navigator, now, false);
            }
        }
    }

    pub(crate) fn catch_up(&mut self, number: usize, navigator: &mut Navigator, now: Time, changed: bool) {
        let (route, first_event) = (&mut self.routes[number], self.events.len());
        let mut wake = route.advance(navigator, now, &mut self.events);
        if now <= route.binds_at() {
            wake = wake.min(Time(route.binds_at().0.next_up()));
        }
        let watch = &mut self.watches[number];
        if std::mem::replace(&mut watch.wake, wake) != wake && wake.is_finite() {
            self.alarms.push(Reverse((wake.0.to_bits(), number as u32)));
        }
        if !changed && self.events.len() == first_event {
            return self.board.file_first(&navigator.outlook.roads, route, number, now);
        }
        self.board.file(&navigator.outlook.roads, route, number, now);
        self.bytes = self.bytes + route.bytes() - std::mem::replace(&mut watch.bytes, route.bytes());
        for event in &self.events[first_event..] {
            if let EventKind::Stopped(Stop { kind: StopKind::Dropoff, request, .. }) = event.kind {
                self.bookings.remove(&request);
            }
        }
        if route.leaving && route.stops.is_empty() {
            let (id, time, odometer) = (route.vehicle.id, route.ready.min(now), route.odometer);
            self.old_tracks.extend(route.track.take().map(|track| (id, track)));
            self.numbers.remove(&id);
            self.vacant.push(number);
            self.tell(number, time, EventKind::Left(odometer));
        }
    }
}
