//! Plans a set of bookings that is known in advance, by simulated annealing over reworks.
//!
//! A booking may be left out at a penalty, which grows for as long as it stays out. So the search can pass through
//! plans that do not serve everyone, and is driven to place the bookings that are hardest to place.

use std::sync::{Arc, Mutex};

use fastrand::Rng;

use super::absences::Absences;
use super::construction::FirstPlan;
use super::fleet_reduction::{Swap, empty_easiest_route};
use super::inserter::Inserter;
use super::neighbours::{Site, Sites};
use super::rework::{Order, Pending, Rework, least_cost};
use super::route_pool::{RoutePool, drafts_for};
use super::ruin::Strings;
use super::score::{Best, Goal, Score, total_cost, vehicles};
use crate::schedule::Schedule;
use crate::solution::Solution;
use crate::{RequestId, Rules};

/// See `Strings`.
const MOST_STRINGS: usize = 5;
const MOST_REMOVED: usize = 12;
/// Short strings find most gains, and a share of long ones lets long routes change.
const SHORT_STRING: usize = 5;
const LONG_STRING: usize = 18;
const LONG_SHARE: f64 = 0.2;
/// How many bookings with no place one rework tries.
const MOST_UNSERVED: usize = 6;
/// How often those go in before the others, and how often one of them is the seed.
const UNSERVED_FIRST: f64 = 0.5;
const UNSERVED_SEED: f64 = 0.5;

/// The absences fade after a period that ends with nobody more left out than in the best plan.
const STEPS_IN_A_PERIOD: usize = 50;

/// How often the best plan is sought among the routes so far. With a vehicle less, it may cost this many times as much.
const STEPS_FOR_A_COMBINATION: usize = 6000;
const DEARER_WITH_FEWER: f64 = 1.15;

/// From this many bookings on, a plan on roads gets few reworks for each, so they are wide and judged in parts.
const MANY_BOOKINGS: usize = 300;
const WIDE_FEWEST: usize = 2;
const WIDE_MOST: usize = 7;
const WIDE_LONGEST: usize = 4;
const WIDE_REMOVED: usize = 15;
/// Their seeds are drawn from so many sites in a row, which move on by so many in each step.
const SWEEP_SPAN: usize = 100;
const SWEEP_SPEED: usize = 4;
/// A booking with no place is this many times as likely to be their seed as another.
const UNSERVED_WEIGHT: f64 = 10.0;
/// Beyond this many bookings the penalty grows with their number, or some would be out at all times.
const FEW_BOOKINGS: f64 = 100.0;
/// On roads, in seconds. Short rides may lie far apart, so the unit says little about the drive that one more takes.
const LEAST_PENALTY_ON_ROADS: f64 = 20_000.0;

#[derive(Clone)]
pub(crate) struct Annealer {
    pub(crate) solution: Solution,
    pub(crate) unserved: Vec<RequestId>,
    pub(crate) best: Best,
    pub(crate) rng: Rng,
    /// Whether it has only some of the vehicles, so that its plans are no candidates for the best.
    pub(crate) is_part: bool,
    goal: Goal,
    /// The cost of the present plan.
    cost: f64,
    /// See `FirstPlan::unit`. Temperatures and penalties are multiples of it.
    unit: f64,
    absences: Absences,
    sites: Arc<Sites>,
    steps: usize,
    /// See `Inserter::IS_ON_ROADS`.
    is_on_roads: bool,
    /// The threads share it. On roads it stays empty, since a route suits only its own vehicle.
    pool: Arc<Mutex<RoutePool>>,
}

impl Annealer {
    /// Starts from a first plan that this inserter made.
    pub(crate) fn new<I: Inserter>(first: FirstPlan, goal: Goal, inserter: &I, rng: Rng) -> Self {
        let FirstPlan { solution, unserved, sites, unit } = first;
        let cost = total_cost(&solution, inserter.rules());
        let score = Score { unserved: unserved.len(), vehicles: vehicles(&solution), cost };
        Self {
            best: Best { score, schedules: solution.schedules().to_vec() },
            solution,
            unserved,
            rng,
            is_part: false,
            goal,
            cost,
            unit,
            absences: Absences::default(),
            sites: Arc::new(Sites::new(sites)),
            steps: 0,
            is_on_roads: I::IS_ON_ROADS,
            pool: Arc::default(),
        }
    }

    /// How many bookings some vehicle could serve.
    pub(crate) fn bookings(&self) -> usize {
        self.sites.all.len() / 2
    }

    pub(crate) fn score(&self) -> Score {
        Score { unserved: self.unserved.len(), vehicles: vehicles(&self.solution), cost: self.cost }
    }

    /// One rework. `temperature` and `penalty` are in units.
    pub(crate) fn step(&mut self, inserter: &mut impl Inserter, temperature: f64, penalty: f64) {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_IN_A_PERIOD) {
            if self.unserved.len() <= self.best.score.unserved {
                self.absences.fade();
            }
            if self.is_on_roads {
                self.try_spare_vehicle(inserter);
            }
        }
        if self.steps.is_multiple_of(STEPS_FOR_A_COMBINATION) && !self.is_on_roads && !self.is_part {
            self.combine_routes(inserter);
        }
        let Some(seed) = self.draw_seed() else { return };
        let sites = self.sites.clone();
        let around =
            sites.around(seed, inserter.travel_times()).iter().map(|&number| sites.all[number as usize]);
        let worse_by = -temperature * self.unit * (1.0 - self.rng.f64()).ln();
        if self.is_wide() && !self.is_out(sites.all[seed].request) {
            self.rework_in_parts(inserter, around, worse_by);
        } else {
            let penalty = penalty * self.unit * (self.bookings() as f64 / FEW_BOOKINGS).max(1.0);
            let least = if self.is_on_roads { LEAST_PENALTY_ON_ROADS } else { 0.0 };
            self.rework(inserter, around, worse_by, penalty.max(least));
        }
    }

    fn is_out(&self, request: RequestId) -> bool {
        self.solution.schedule_of(request).is_none()
    }

    /// Reworks the plan around some sites, with the bookings there that have no place. The cost, with the penalties, may
    /// rise by `worse_by`.
    fn rework(
        &mut self,
        inserter: &mut impl Inserter,
        around: impl Iterator<Item = Site> + Clone,
        worse_by: f64,
        penalty: f64,
    ) {
        let mut were_out: Vec<RequestId> = Vec::new();
        for Site { request, .. } in around.clone().take_while(|_| !self.unserved.is_empty()) {
            let is_wanted =
                were_out.len() < MOST_UNSERVED && self.is_out(request) && !were_out.contains(&request);
            were_out.extend((is_wanted && self.unserved.contains(&request)).then_some(request));
        }
        let Self { solution, rng, unserved, absences, .. } = self;
        let longest = if rng.f64() < LONG_SHARE { LONG_STRING } else { SHORT_STRING };
        let size = Strings { count: rng.usize(1..=MOST_STRINGS), longest, bookings: MOST_REMOVED };
        let strings = size.choose(solution, around, |_, _| true, rng);
        let pending =
            |&request: &RequestId| Pending { request, only: None, penalty: absences.raise(penalty, request) };
        let mut waiting: Vec<Pending> = were_out.iter().map(pending).collect();
        let owed = |out: &Pending| out.penalty + least_cost(solution.booking(out.request), inserter.rules());
        let allowed = waiting.iter().map(owed).sum::<f64>() + worse_by;
        waiting.extend(strings.iter().flat_map(|string| &string.1).map(pending));
        Order::draw(rng).sort(&mut waiting, solution, rng);
        if rng.f64() < UNSERVED_FIRST {
            waiting.sort_by_key(|pending| !were_out.contains(&pending.request));
        }

        let mut rework = Rework::begin(solution, inserter);
        let Some(left_out) = rework.remove(&strings).then(|| rework.insert(&waiting, allowed, rng)).flatten()
        else {
            return were_out.iter().for_each(|&request| absences.add(request));
        };
        self.cost += rework.exact_change();
        let changed = rework.keep();
        unserved.retain(|request| !were_out.contains(request));
        for Pending { request, .. } in left_out {
            unserved.push(request);
            absences.add(request);
        }
        if !self.is_on_roads
            && let Ok(mut routes) = self.pool.try_lock()
        {
            for schedule in changed.iter().map(|&number| solution.schedule(number)) {
                routes.add(schedule, schedule.cost(solution.now()).total(inserter.rules()), &self.sites);
            }
        }
        self.record();
    }

    /// A wide rework that leaves nobody out. The cost of each of its parts may rise by `worse_by`.
    fn rework_in_parts(
        &mut self,
        inserter: &mut impl Inserter,
        around: impl Iterator<Item = Site>,
        worse_by: f64,
    ) {
        let Self { solution, rng, .. } = self;
        let size = Strings {
            count: rng.usize(WIDE_FEWEST..=WIDE_MOST),
            longest: WIDE_LONGEST,
            bookings: WIDE_REMOVED,
        };
        let strings = size.choose(solution, around, |_, _| true, rng);
        let mut waiting: Vec<Pending> =
            strings.iter().flat_map(|string| &string.1).copied().map(Pending::needed).collect();
        Order::draw(rng).sort(&mut waiting, solution, rng);
        let mut rework = Rework::begin(solution, inserter);
        if rework.remove(&strings) {
            rework.insert_all(&waiting, rng);
            self.cost += rework.keep_gains(&strings, -worse_by).change;
        } else {
            drop(rework);
        }
        self.record();
    }

    /// Goes on from the best plan that the pool's routes make, if that beats the best so far.
    fn combine_routes(&mut self, inserter: &mut impl Inserter) {
        let vehicles = self.solution.schedules().iter().filter(|schedule| schedule.in_service).count();
        let best = self.best.score;
        let is_better_anyway = best.unserved > 0 || vehicles < best.vehicles;
        let limit =
            if is_better_anyway { best.cost * DEARER_WITH_FEWER } else { best.cost - 1e-6 * self.unit };
        let routes =
            self.pool.try_lock().ok().and_then(|mut pool| pool.combine(self.bookings(), vehicles, limit));
        if let Some(drafts) = routes.and_then(|routes| drafts_for(&routes, &self.solution, inserter)) {
            self.adopt(drafts.iter().map(|(number, draft)| (*number, draft)), inserter.rules());
            self.record();
        }
    }

    /// Gives a whole route to a vehicle that was taken out of service, in place of its own, if that costs less.
    fn try_spare_vehicle(&mut self, inserter: &mut impl Inserter) {
        let swap = Swap::draw(&self.solution, &mut self.rng).filter(|_| !self.is_part);
        let gain = 1e-6 * self.unit;
        if let Some(change) =
            swap.and_then(|swap| swap.make(&mut self.solution, inserter, gain, &mut self.rng))
        {
            self.cost += change;
            self.record();
        }
    }

    /// The number of a site to rework around. Often it is one that has no place.
    fn draw_seed(&mut self) -> Option<usize> {
        let count = self.sites.all.len();
        let share =
            UNSERVED_SEED.min(UNSERVED_WEIGHT * self.unserved.len() as f64 / self.bookings().max(1) as f64);
        if self.rng.f64() < if self.is_wide() { share } else { UNSERVED_SEED }
            && let Some(&request) = self.rng.choice(&self.unserved)
        {
            return Some(self.sites.pickup_of(request) + self.rng.usize(0..2));
        }
        // Wide reworks sweep through the day, so that one finds the bounds of the last in the processor's cache.
        let (first, span) = if self.is_wide() { (self.steps * SWEEP_SPEED, SWEEP_SPAN) } else { (0, count) };
        for _ in 0..count {
            let number = (first + self.rng.usize(0..span)) % count;
            let schedule = self.solution.schedule_of(self.sites.all[number].request);
            if schedule.is_none_or(|schedule| self.solution.schedule(schedule).in_service) {
                return Some(number);
            }
        }
        None
    }

    fn is_wide(&self) -> bool {
        self.is_on_roads && self.bookings() >= MANY_BOOKINGS
    }

    /// Keeps the present plan if it is the best so far.
    pub(crate) fn record(&mut self) {
        if self.is_part || self.unserved.len() > self.best.score.unserved {
            return;
        }
        let score = self.score();
        // The cost is a running sum, which drifts in its last digits.
        if self
            .goal
            .compare(&Score { cost: score.cost + 1e-7 * self.unit, ..score }, &self.best.score)
            .is_lt()
        {
            self.best.score = score;
            let pairs = self.best.schedules.iter_mut().zip(self.solution.schedules());
            pairs
                .filter(|(kept, own)| kept.version != own.version)
                .for_each(|(kept, own)| kept.clone_from(own));
        }
    }

    /// Goes on from these schedules, each with its number. Their old bookings that they do not hold are left out.
    pub(crate) fn adopt<'a>(
        &mut self,
        schedules: impl Iterator<Item = (usize, &'a Schedule)> + Clone,
        rules: &Rules,
    ) {
        for (number, _) in schedules.clone() {
            let old: Vec<RequestId> = self.solution.schedule(number).waiting().collect();
            old.iter().for_each(|&request| self.solution.update(request, |open| open.schedule = None));
        }
        for (number, schedule) in schedules {
            schedule
                .waiting()
                .for_each(|request| self.solution.update(request, |open| open.schedule = Some(number)));
            self.solution.set_schedule(number, schedule.clone());
        }
        let requests = self.sites.all.iter().step_by(2).map(|site| site.request);
        self.unserved = requests.filter(|&request| self.is_out(request)).collect();
        self.cost = total_cost(&self.solution, rules);
    }

    /// Takes over the steps and the absences that another has counted since they were one.
    pub(crate) fn take_counts(&mut self, other: &Self) {
        self.steps = self.steps.max(other.steps);
        self.absences.merge(&other.absences);
    }

    /// Goes on from a best plan, with no memory of who was left out.
    pub(crate) fn restart_from(&mut self, best: &Best, rules: &Rules) {
        self.adopt(best.schedules.iter().enumerate(), rules);
        self.best = Best { score: best.score, schedules: self.solution.schedules().to_vec() };
        self.absences.clear();
    }

    /// Lets only the schedules for which `is_open` holds take part.
    pub(crate) fn restrict(&mut self, is_open: impl Fn(usize, &Schedule) -> bool) {
        for number in 0..self.solution.schedules().len() {
            let schedule = self.solution.schedule(number);
            if schedule.in_service && !is_open(number, schedule) {
                self.solution.set_in_service(number, false);
            }
        }
    }

    /// Takes the empty vehicles out of service, and one more, whose bookings are left out. It is the one whose
    /// bookings have been easiest to place. Returns false if only one is left.
    pub(crate) fn drop_vehicle(&mut self, inserter: &mut impl Inserter) -> bool {
        self.restrict(|_, schedule| schedule.has_stops());
        let Some((number, requests)) = empty_easiest_route(&mut self.solution, &self.absences, inserter)
        else {
            return false;
        };
        self.restrict(|other, _| other != number);
        self.unserved.extend(requests);
        self.cost = total_cost(&self.solution, inserter.rules());
        self.absences.clear();
        true
    }
}
