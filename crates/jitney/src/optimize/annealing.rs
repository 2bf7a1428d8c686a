//! Plans a set of bookings that is known in advance, by simulated annealing over reworks.
//!
//! A booking may be left out at a penalty, which grows for as long as it stays out. So the search can pass through
//! plans that do not serve everyone, and is driven to place the bookings that are hardest to place.

use std::cmp::Ordering;
use std::sync::Arc;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::inserter::{Inserter, Terms};
use super::neighbours::{Site, Sites};
use super::rework::{Order, Pending, Rework, least_cost};
use super::ruin::Strings;
use crate::schedule::Schedule;
use crate::solution::Solution;
use crate::{RequestId, Rules, StopKind};

/// See `Strings`.
const MOST_STRINGS: usize = 4;
const LONGEST_STRING: usize = 10;
const MOST_REMOVED: usize = 15;
/// By what part of itself a penalty grows each time that its booking stays out.
const PENALTY_GROWTH: f64 = 0.01;
/// How many bookings with no place one rework tries.
const MOST_UNSERVED: usize = 6;
/// How often those go in before the others, and how often one of them is the seed.
const UNSERVED_FIRST: f64 = 0.5;
const UNSERVED_SEED: f64 = 0.5;

/// How good a plan is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Score {
    pub(crate) unserved: usize,
    pub(crate) vehicles: usize,
    pub(crate) cost: f64,
}

/// What counts once as many as possible are served.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    LeastCost,
    FewestVehicles,
}

impl Goal {
    pub(crate) fn compare(self, a: &Score, b: &Score) -> Ordering {
        let vehicles =
            if self == Self::FewestVehicles { a.vehicles.cmp(&b.vehicles) } else { Ordering::Equal };
        a.unserved.cmp(&b.unserved).then(vehicles).then(a.cost.total_cmp(&b.cost))
    }
}

/// The best plan so far.
#[derive(Clone)]
pub(crate) struct Best {
    pub(crate) score: Score,
    pub(crate) schedules: Vec<Schedule>,
}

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
    /// What a stop costs on average, beyond its dwell. Temperatures and penalties are multiples of it.
    unit: f64,
    /// How often each booking has stayed out.
    absences: FxHashMap<RequestId, f64>,
    sites: Arc<Sites>,
}

impl Annealer {
    /// Starts from drafts with no stops. The solution must have the bookings of `requests`, which it gives their first
    /// places by their earliest times, for as long as `goes_on` says so.
    pub(crate) fn construct(
        mut solution: Solution,
        requests: &[RequestId],
        goal: Goal,
        inserter: &mut impl Inserter,
        mut rng: Rng,
        mut goes_on: impl FnMut(usize) -> bool,
    ) -> Self {
        let mut empty = solution.clone();
        let mut pending: Vec<Pending> =
            requests.iter().map(|&request| Pending { request, only: None, penalty: f64::INFINITY }).collect();
        Order::Earliest.sort(&mut pending, &solution, &mut rng);
        let mut unserved = Vec::new();
        let mut sites = Vec::new();
        let mut served = 0;
        for Pending { request, .. } in pending {
            let booking = *solution.booking(request);
            if !goes_on(served) {
                break;
            } else if inserter.insert(&mut solution, &booking, Terms::ANY, &mut rng).is_some() {
                served += 1;
            } else if fits_alone(&mut empty, request, inserter, &mut rng) {
                unserved.push(request);
            } else {
                continue;
            }
            sites.extend([StopKind::Pickup, StopKind::Dropoff].map(|kind| Site::of(&booking, kind)));
        }

        let rules = inserter.rules();
        let cost = total_cost(&solution, rules);
        let placed = solution.schedules().iter().flat_map(Schedule::waiting);
        let least: f64 = placed.map(|request| least_cost(solution.booking(request), rules)).sum();
        let unit = (cost - total_cost(&empty, rules) - least) / (2 * served).max(1) as f64;

        let score = Score { unserved: unserved.len(), vehicles: vehicles(&solution), cost };
        Self {
            best: Best { score, schedules: solution.schedules().to_vec() },
            solution,
            unserved,
            rng,
            is_part: false,
            goal,
            cost,
            unit: unit.max(1e-6),
            absences: FxHashMap::default(),
            sites: Arc::new(Sites::new(sites)),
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
        let Some(seed) = self.draw_seed() else { return };
        let Self { solution, rng, unserved, absences, unit, .. } = self;
        let nearest = self.sites.around(seed, inserter.travel_times());
        let around = || nearest.iter().map(|&number| self.sites.all[number as usize]);

        let size =
            Strings { count: rng.usize(1..=MOST_STRINGS), longest: LONGEST_STRING, bookings: MOST_REMOVED };
        let strings = size.choose(solution, around(), |_, _| true, rng);
        let growth = PENALTY_GROWTH;
        let pending = |request: RequestId| {
            let weight = 1.0 + growth * absences.get(&request).copied().unwrap_or(0.0);
            Pending { request, only: None, penalty: penalty * *unit * weight }
        };
        let mut pool: Vec<Pending> = Vec::new();
        if !unserved.is_empty() {
            for site in around()
                .filter(|site| solution.assignment(site.request).is_some_and(|open| open.schedule.is_none()))
            {
                let is_new = pool.iter().all(|other| other.request != site.request);
                if is_new && pool.len() < MOST_UNSERVED && unserved.contains(&site.request) {
                    pool.push(pending(site.request));
                }
            }
        }
        let were_out: Vec<RequestId> = pool.iter().map(|pending| pending.request).collect();
        let owed = |pending: &Pending| {
            pending.penalty + least_cost(solution.booking(pending.request), inserter.rules())
        };
        let allowed = pool.iter().map(owed).sum::<f64>() - temperature * *unit * (1.0 - rng.f64()).ln();
        pool.extend(strings.iter().flat_map(|string| &string.1).map(|&request| pending(request)));
        Order::draw(rng).sort(&mut pool, solution, rng);
        if rng.f64() < UNSERVED_FIRST {
            pool.sort_by_key(|pending| !were_out.contains(&pending.request));
        }

        let mut rework = Rework::begin(solution, inserter);
        let left_out = rework.remove(&strings).then(|| rework.insert(&pool, allowed, rng)).flatten();
        let Some(left_out) = left_out else {
            return were_out.iter().for_each(|&request| *absences.entry(request).or_default() += 1.0);
        };
        self.cost += rework.exact_change();
        rework.keep();
        unserved.retain(|request| !were_out.contains(request));
        for Pending { request, .. } in left_out {
            unserved.push(request);
            *absences.entry(request).or_default() += 1.0;
        }
        self.record();
    }

    /// The number of a site to rework around. Half of the time it is one that has no place.
    fn draw_seed(&mut self) -> Option<usize> {
        if !self.unserved.is_empty() && self.rng.f64() < UNSERVED_SEED {
            let request = self.unserved[self.rng.usize(0..self.unserved.len())];
            return Some(self.sites.pickup_of(request) + self.rng.usize(0..2));
        }
        let is_own = |site: &Site| {
            let number = self.solution.assignment(site.request).and_then(|open| open.schedule);
            number.is_none_or(|number| self.solution.schedule(number).in_service)
        };
        let draws = (0..self.sites.all.len()).map(|_| self.rng.usize(0..self.sites.all.len()));
        draws.into_iter().find(|&number| is_own(&self.sites.all[number]))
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
        let is_out = |&request: &RequestId| {
            self.solution.assignment(request).is_some_and(|open| open.schedule.is_none())
        };
        self.unserved = requests.filter(is_out).collect();
        self.cost = total_cost(&self.solution, rules);
    }

    /// Takes over the absences that another has counted since they were one.
    pub(crate) fn learn_absences(&mut self, other: &Self) {
        for (&request, &count) in &other.absences {
            let own = self.absences.entry(request).or_default();
            *own = own.max(count);
        }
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
                let mut closed = schedule.clone();
                closed.in_service = false;
                self.solution.set_schedule(number, closed);
            }
        }
    }

    /// Takes the empty vehicles out of service, and one more, whose bookings are left out. It is the one whose
    /// bookings have been easiest to place. Returns false if only one is left.
    pub(crate) fn drop_vehicle(&mut self, inserter: &mut impl Inserter) -> bool {
        self.restrict(|_, schedule| schedule.has_stops());
        let difficulty = |schedule: &Schedule| {
            schedule
                .waiting()
                .map(|request| 1.0 + self.absences.get(&request).copied().unwrap_or(0.0))
                .sum::<f64>()
        };
        let open = self.solution.schedules().iter().enumerate().filter(|(_, schedule)| schedule.in_service);
        let easiest = open.min_by(|a, b| difficulty(a.1).total_cmp(&difficulty(b.1)));
        let Some((number, schedule)) = easiest.filter(|_| vehicles(&self.solution) > 1) else { return false };
        let requests: Vec<RequestId> = schedule.waiting().collect();
        if !self.solution.attempt(|solution| solution.remove(number, &requests, inserter.travel_times())) {
            return false;
        }
        self.restrict(|other, _| other != number);
        self.unserved.extend(requests);
        self.cost = total_cost(&self.solution, inserter.rules());
        self.absences.clear();
        true
    }
}

/// Whether a booking has a place in a solution that is otherwise empty.
fn fits_alone(empty: &mut Solution, request: RequestId, inserter: &mut impl Inserter, rng: &mut Rng) -> bool {
    let booking = *empty.booking(request);
    // An inserter may pass over a place by chance.
    (0..4).any(|_| {
        empty.begin();
        let fits = inserter.insert(empty, &booking, Terms::ANY, rng).is_some();
        empty.undo();
        fits
    })
}

fn total_cost(solution: &Solution, rules: &Rules) -> f64 {
    solution.schedules().iter().map(|schedule| schedule.cost(solution.now()).total(rules)).sum()
}

fn vehicles(solution: &Solution) -> usize {
    solution.schedules().iter().filter(|schedule| schedule.has_stops()).count()
}
