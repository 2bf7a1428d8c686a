//! Every feature works with every other: a day with any of them keeps its promises, or is refused with the reason.

use std::collections::HashSet;
use std::ops::ControlFlow;

use fastrand::Rng;

use super::properties::seeds;
use super::replay::Replay;
use super::walking::add_stops;
use super::world::World;
use crate::testing::{any_node, random_incident};
use crate::*;

const VEHICLES: usize = 4;
const TRIPS: usize = 24;

macro_rules! features {
    ($($name:ident),+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        enum Feature {
            $($name),+
        }

        const FEATURES: &[Feature] = &[$($name),+];
    };
}

features! {
    BookingAhead, ArriveBy, RideLimits, PickupWindow, SharedDwell, Shifts, Breaks, Depots, Incidents, Cancellations,
    NoShows, FleetChanges, Rebalance, Improve, Stops, Areas, StaticTimes, OtherOperator, Plan, Policy
}

use Feature::*;

/// A random day that uses some features and none of the others. The world draws the objective and the other rules.
struct Day {
    world: World,
    features: Vec<Feature>,
    scenario: Scenario,
    /// The nodes that are stops, and those of each area.
    stops: Vec<NodeId>,
    areas: Vec<Vec<NodeId>>,
}

impl Day {
    fn new(seed: u64) -> Self {
        let mut world = World::new(seed, true);
        let mut features: Vec<_> = FEATURES.iter().copied().filter(|_| world.rng.u32(0..5) < 2).collect();
        // A plan decides every request, and leaves none to a policy.
        let is_planned = features.contains(&Plan);
        features.retain(|&feature| feature != Policy || !is_planned);
        let mut day =
            Self { world, features, scenario: Scenario::default(), stops: Vec::new(), areas: Vec::new() };
        day.draw_coverage();
        day.draw_rules();
        for _ in 0..VEHICLES {
            let vehicle = day.draw_vehicle();
            day.scenario.vehicles.push(vehicle);
        }
        for _ in 0..TRIPS {
            day.draw_trip();
            day.draw_mishap();
        }
        day
    }

    fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// With a chance of one in `odds`, on a day that has the feature.
    fn happens(&mut self, feature: Feature, odds: u32) -> bool {
        self.has(feature) && self.world.rng.u32(0..odds) == 0
    }

    fn seconds(&mut self, most: u32) -> Duration {
        Duration(f64::from(10 * self.world.rng.u32(0..=most / 10)))
    }

    fn draw_coverage(&mut self) {
        if self.has(Stops) {
            self.stops = add_stops(&mut self.world);
        }
        if self.has(Areas) {
            let World { rng, router, rules, .. } = &mut self.world;
            let draw = |_| router.network().nodes().filter(|_| rng.u32(0..6) > 0).collect();
            self.areas = (0..1 + self.features.len() % 2).map(draw).collect();
            rules.coverage.areas =
                self.areas.iter().map(|nodes| ServiceArea::new(None, nodes.clone())).collect();
        }
    }

    fn draw_rules(&mut self) {
        let mut rules = self.world.rules.clone();
        if !self.has(RideLimits) {
            rules.max_ride_time = Duration::UNLIMITED;
            rules.max_ride_factor = None;
        }
        rules.pickup_window = if self.has(PickupWindow) { self.seconds(300) } else { Duration::UNLIMITED };
        rules.shared_dwell = self.has(SharedDwell);
        rules.rebalance = self.has(Rebalance);
        rules.improve = self.has(Improve);
        rules.freeze = self.seconds(180);
        rules.live_direct = self.happens(Incidents, 4);
        let either = usize::from(self.world.rng.bool());
        if self.has(StaticTimes) {
            rules.plan_with = [PlanWith::FreeFlow, PlanWith::Snapshot][either];
        }
        if self.has(OtherOperator) {
            rules.algorithm = [Algorithm::Cubic, Algorithm::Quadratic][either];
            rules.prune = self.world.rng.bool();
        }
        self.world.rules = rules;
    }

    fn draw_vehicle(&mut self) -> Vehicle {
        let mut vehicle = self.world.vehicle();
        vehicle.depot = vehicle.depot.or(Some(vehicle.node)).filter(|_| self.has(Depots));
        vehicle.area = self.happens(Areas, 2).then_some(0);
        if self.happens(Shifts, 2) || self.happens(Breaks, 2) {
            for mut shift in self.world.shifts() {
                shift.break_window = shift.break_window.filter(|_| self.has(Breaks));
                self.scenario.shifts.push((vehicle.id, shift));
            }
        }
        vehicle
    }

    fn draw_trip(&mut self) {
        let time = self.world.tick();
        let mut trip = Trip::new(time, self.world.request());
        let request = &mut trip.request;
        request.earliest_pickup = self.happens(BookingAhead, 2).then(|| time + self.seconds(2000));
        request.arrive_by = self.happens(ArriveBy, 3).then(|| time + self.seconds(3000));
        request.max_ride_time = self.happens(RideLimits, 4).then(|| self.seconds(400));
        trip.cancel_time = self.happens(Cancellations, 6).then(|| time + self.seconds(400));
        trip.no_show = self.happens(NoShows, 8);
        self.scenario.trips.push(trip);
    }

    fn draw_mishap(&mut self) {
        let time = self.world.now + self.seconds(200);
        if self.happens(Incidents, 4) {
            self.scenario.incidents.extend(random_incident(
                &mut self.world.rng,
                self.world.router.network(),
                time,
            ));
        }
        if self.happens(FleetChanges, 10) {
            let id = self.scenario.vehicles[self.world.rng.usize(0..VEHICLES)].id;
            let change = match self.world.rng.u32(0..3) {
                0 => FleetChange::Join(self.draw_vehicle()),
                1 => FleetChange::Leave(id),
                _ => FleetChange::Position(id, self.world.node()),
            };
            self.scenario.changes.push((time, change));
        }
    }

    fn run(&self, seed: u64) -> Result<Outcome> {
        let mut simulation =
            Simulation::new(&self.world.router, self.world.rules.clone(), self.scenario.clone())?;
        simulation.record_tracks(&self.replay().fleet().map(|vehicle| vehicle.id).collect::<Vec<_>>());
        if self.has(Policy) {
            self.steer(&mut simulation, Rng::with_seed(seed));
        }
        let planner = Planner {
            iterations: Some(60),
            seed,
            fewest_vehicles: seed.is_multiple_of(3),
            ..Planner::default()
        };
        Ok(if self.has(Plan) {
            planner.plan(simulation, |_| ControlFlow::Continue(()))
        } else {
            simulation.finish()
        })
    }

    /// A policy that books any of the best quotes, and moves vehicles and bookings at random.
    fn steer(&self, simulation: &mut Simulation, mut rng: Rng) {
        while let Some(Turn::Request(request)) = simulation.next_turn() {
            let dispatcher = simulation.dispatcher();
            if let Some(quote) = rng.choice(dispatcher.quotes(&request, 3).unwrap_or_default()) {
                dispatcher.book(&quote).unwrap();
            }
            let Some(vehicle) = rng.choice(dispatcher.vehicles().collect::<Vec<_>>()) else { continue };
            match rng.choice(dispatcher.waiting().collect::<Vec<_>>()).filter(|_| rng.bool()) {
                Some(booking) => _ = dispatcher.reassign(booking, vehicle).unwrap(),
                None => {
                    _ = dispatcher
                        .reposition(vehicle, any_node(&mut rng, self.world.router.network()))
                        .unwrap()
                }
            }
        }
    }

    fn replay(&self) -> Replay<'_> {
        Replay {
            network: self.world.router.network(),
            rules: &self.world.rules,
            scenario: &self.scenario,
            stops: &self.stops,
            areas: &self.areas,
            is_planned: self.has(Plan),
        }
    }
}

#[test]
fn any_features_together_keep_every_promise_or_are_refused() {
    let mut tried = HashSet::new();
    let mut faults = Vec::new();
    for seed in seeds(600) {
        let day = Day::new(seed);
        let has_shown_something = match day.run(seed) {
            Ok(outcome) => {
                let fault = day.replay().check(&outcome).err();
                faults.extend(fault.map(|fault| format!("seed {seed} with {:?}: {fault}", day.features)));
                outcome.trips.iter().filter(|trip| matches!(trip.status, Status::Served { .. })).count() >= 5
            }
            Err(refusal) => {
                assert!(day.has(Improve) && day.has(StaticTimes), "seed {seed}: {refusal}");
                let message = refusal.to_string();
                assert!(message.contains("plan-with") && message.contains("turn improve off"), "{message}");
                true
            }
        };
        if has_shown_something {
            tried.extend(pairs(&day.features));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let untried: Vec<_> =
        pairs(FEATURES).filter(|pair| !tried.contains(pair) && *pair != (Plan, Policy)).collect();
    assert!(untried.is_empty(), "no day served riders with {untried:?}");
}

fn pairs(features: &[Feature]) -> impl Iterator<Item = (Feature, Feature)> {
    (0..features.len())
        .flat_map(move |second| features[..second].iter().map(move |&first| (first, features[second])))
}
