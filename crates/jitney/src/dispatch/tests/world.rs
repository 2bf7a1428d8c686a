//! Random rules, vehicles and requests on the awkward random networks.

use fastrand::Rng;

use crate::testing::{Size, any_node, random_network, random_time};
use crate::*;

pub(super) struct World {
    pub(super) rng: Rng,
    pub(super) router: Router,
    pub(super) rules: Rules,
    pub(super) now: Time,
    /// Whether to use the rules and networks that break the linear operator's argument, depots and shifts.
    rich: bool,
    issued: u64,
}

impl World {
    pub(super) fn new(seed: u64, rich: bool) -> Self {
        let mut rng = Rng::with_seed(seed);
        let size = if seed % 16 == 5 { Size::Town } else { Size::Hamlet };
        let router = Router::new(&random_network(&mut rng, size, rich && seed.is_multiple_of(7)));
        let mut rules = if rng.bool() { Rules::default() } else { Rules::paper() };
        let mut options = vec![
            ("max-wait", ["100", "300", "none"]),
            ("max-trip-time", ["400", "1200", "none"]),
            ("detour-slack", ["0", "100", "3h"]),
            ("dwell", ["0", "10", "25.5"]),
            ("dwell-per-rider", ["0", "5", "10"]),
            ("objective", ["added-time", "finish-time", "vehicle-time"]),
            ("arrive-early", ["0", "2m", "none"]),
            ("divert", ["never", "next-node", "next-node"]),
        ];
        if rich {
            options.extend([
                ("objective", ["weighted", "weighted", "weighted-added-time"]),
                ("shared-dwell", ["on"; 3]),
                ("pickup-window", ["0", "60", "300"]),
                ("max-ride-factor", ["1", "1.5", "2"]),
                ("max-ride-slack", ["0", "50", "100"]),
                ("max-ride-time", ["100", "200", "600"]),
                ("wait-weight", ["0", "0.5", "3"]),
                ("ride-weight", ["0", "0.5", "3"]),
                ("delay-weight", ["0", "0.5", "3"]),
                ("rebalance", ["on"; 3]),
            ]);
        }
        for (name, values) in options {
            if rng.u32(0..5) < 2 {
                rules.set(name, values[rng.usize(0..3)]).unwrap();
            }
        }
        Self { now: random_time(&mut rng), rng, router, rules, rich, issued: 0 }
    }

    pub(super) fn node(&mut self) -> NodeId {
        any_node(&mut self.rng, self.router.network())
    }

    /// With a chance of one in `odds`, a time up to `within` seconds ahead.
    fn maybe(&mut self, odds: u32, within: u32) -> Option<Time> {
        (self.rng.u32(0..odds) == 0)
            .then(|| self.now + Duration(f64::from(10 * self.rng.u32(0..=within / 10))))
    }

    pub(super) fn vehicle(&mut self) -> Vehicle {
        self.issued += 1;
        let mut vehicle = Vehicle::new(VehicleId(1000 - self.issued), self.node(), self.rng.u32(1..7));
        vehicle.capacity = vehicle.capacity.with(1, self.rng.u32(0..3));
        vehicle.shift_start = self.maybe(4, 400).unwrap_or(Time::ZERO);
        vehicle.shift_end = self.maybe(3, 2500).map_or(Time::NEVER, |end| end.max(vehicle.shift_start));
        if self.rich && self.rng.u32(0..3) == 0 {
            let depot = self.node();
            vehicle.depot = self.router.arrival(vehicle.node, depot, self.now).unwrap().map(|_| depot);
        }
        vehicle
    }

    pub(super) fn request(&mut self) -> Request {
        self.issued += 1;
        let mut request = Request::new(RequestId(self.issued), self.node(), self.node());
        request.load = Load::seats(self.rng.u32(1..3)).with(1, u32::from(self.rng.u32(0..5) == 0));
        request.earliest_pickup = self.maybe(4, 900);
        request.latest_pickup = self.maybe(8, 1500);
        request.deadline = self.maybe(8, 2500);
        if self.rich && self.rng.u32(0..8) == 0 {
            request.max_ride_time = Some(Duration(f64::from(10 * self.rng.u32(0..40))));
        }
        if self.rich {
            request.arrive_by = self.maybe(8, 2500);
            request.boarding_time = Duration(if self.rng.u32(0..6) == 0 { 40.0 } else { 0.0 });
        }
        request
    }

    /// Up to three short shifts soon after `now`, of which some repeat and most have a break.
    pub(super) fn shifts(&mut self) -> Vec<Shift> {
        let mut start = self.now;
        let mut shifts = Vec::new();
        for _ in 0..self.rng.u32(0..4) {
            let [pause, length, to_break, window, rest] =
                [20, 150, 50, 80, 20].map(|tens| Duration(f64::from(10 * self.rng.u32(0..tens))));
            start += pause;
            let repeats = self.rng.u32(0..4) == 0;
            let own_start = if repeats { Time(start.0 % 86_400.0) } else { start };
            let mut shift = if repeats {
                Shift::daily(own_start, own_start + length)
            } else {
                Shift::once(start, start + length)
            };
            let earliest = own_start + to_break;
            shift.break_window = Some(BreakWindow::new(earliest, earliest + window, rest));
            shifts.push(if shift.check().is_ok() { shift } else { Shift { break_window: None, ..shift } });
            start += length;
        }
        shifts
    }

    /// Moves `now` on, often by nothing.
    pub(super) fn tick(&mut self) -> Time {
        self.now += Duration(f64::from(5 * self.rng.u32(0..16).saturating_sub(4)));
        self.now
    }

    pub(super) fn dispatcher(&mut self) -> Dispatcher {
        let mut dispatcher = Dispatcher::new(&self.router, self.rules.clone()).unwrap();
        dispatcher.advance(self.now).unwrap();
        for _ in 0..self.rng.u32(1..5) {
            let vehicle = self.vehicle();
            dispatcher.add_vehicle(vehicle).unwrap();
            if self.rich && self.rng.bool() {
                dispatcher.set_shifts(vehicle.id, &self.shifts()).unwrap();
            }
        }
        dispatcher
    }
}
