//! One trial: bookings are taken out and put in again, for as long as the result may still be good enough.

use fastrand::Rng;

use super::inserter::{Inserter, Terms};
use crate::schedule::Schedule;
use crate::solution::Solution;
use crate::{Booking, Duration, Objective, RequestId, Rules};

/// A booking that waits for a place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pending {
    pub(crate) request: RequestId,
    /// The one schedule that may take it.
    pub(crate) only: Option<usize>,
    /// What it costs to leave it out. Infinite if it must be served.
    pub(crate) penalty: f64,
}

impl Pending {
    /// One that any vehicle may take, and one must.
    pub(crate) fn needed(request: RequestId) -> Self {
        Self { request, only: None, penalty: f64::INFINITY }
    }
}

/// The order in which bookings go back in.
#[derive(Clone, Copy)]
pub(crate) enum Order {
    Random,
    Earliest,
    Latest,
    Tightest,
    Longest,
    Largest,
    /// Those that cost most to leave out go first.
    Dearest,
}

impl Order {
    pub(crate) fn draw(rng: &mut Rng) -> Self {
        match rng.u32(0..12) {
            0..4 => Self::Random,
            4 => Self::Earliest,
            5 => Self::Latest,
            6..8 => Self::Tightest,
            8..10 => Self::Longest,
            10 => Self::Largest,
            _ => Self::Dearest,
        }
    }

    /// Sorts bookings. Those that have only one vehicle come first.
    pub(crate) fn sort(self, pending: &mut [Pending], solution: &Solution, rng: &mut Rng) {
        rng.shuffle(pending);
        let key = |pending: &Pending| {
            let Booking { request, promise, .. } = solution.booking(pending.request);
            match self {
                Self::Random => 0.0,
                Self::Earliest => promise.earliest.0,
                Self::Latest => -promise.deadline.0,
                Self::Tightest => {
                    (promise.latest_pickup.min(promise.deadline - promise.direct) - promise.earliest).0
                }
                Self::Longest => -promise.direct.0,
                Self::Largest => -f64::from(request.load.get(0)),
                Self::Dearest => -pending.penalty,
            }
        };
        pending.sort_by_cached_key(|pending| (pending.only.is_none(), (key(pending) * 1024.0) as i64));
    }
}

/// An open trial on a solution. It is undone when it is dropped, unless it is kept.
pub(crate) struct Rework<'a, I: Inserter> {
    solution: &'a mut Solution,
    inserter: &'a mut I,
    /// What the edits so far have added to the cost.
    change: f64,
    is_kept: bool,
}

impl<'a, I: Inserter> Rework<'a, I> {
    pub(crate) fn begin(solution: &'a mut Solution, inserter: &'a mut I) -> Self {
        solution.begin();
        Self { solution, inserter, change: 0.0, is_kept: false }
    }

    pub(crate) fn set_in_service(&mut self, number: usize, in_service: bool) {
        self.solution.set_in_service(number, in_service);
    }

    /// Takes out some bookings of each schedule. Returns false if that breaks a promise to others, as it can where a
    /// ride gets longer by starting sooner.
    #[must_use]
    pub(crate) fn remove(&mut self, strings: &[(usize, Vec<RequestId>)]) -> bool {
        for (number, requests) in strings {
            if !self.solution.remove(*number, requests, self.inserter.travel_times()) {
                return false;
            }
        }
        self.change = self.exact_change();
        self.solution
            .replaced()
            .all(|(number, old)| old.is_draft || self.solution.schedule(number).is_no_later_than(old))
    }

    /// Inserts bookings in their order. Returns those that are left out, or `None` as soon as the change in cost,
    /// with their penalties, is unlikely to stay below `allowed`.
    pub(crate) fn insert(
        &mut self,
        pending: &[Pending],
        allowed: f64,
        rng: &mut Rng,
    ) -> Option<Vec<Pending>> {
        let least = |rework: &Self, pending: &Pending| {
            least_cost(rework.solution.booking(pending.request), rework.inserter.rules())
        };
        let mut spare =
            allowed - self.change - pending.iter().map(|pending| least(self, pending)).sum::<f64>();
        let mut left_out = Vec::new();
        for next in pending {
            let booking = *self.solution.booking(next.request);
            let least = least_cost(&booking, self.inserter.rules());
            let terms = Terms { cutoff: least + spare.min(next.penalty), only: next.only };
            match self.inserter.insert(self.solution, &booking, terms, rng) {
                Some(cost) => {
                    self.change += cost;
                    spare -= cost - least;
                }
                None if next.penalty < spare => {
                    left_out.push(*next);
                    spare -= next.penalty;
                }
                None => return None,
            }
        }
        Some(left_out)
    }

    /// What the edits have added to the cost, worked out anew from the schedules.
    pub(crate) fn exact_change(&self) -> f64 {
        self.change_under(self.inserter.rules())
    }

    pub(crate) fn change_under(&self, rules: &Rules) -> f64 {
        let now = self.solution.now();
        let change = |(number, old): (usize, &Schedule)| {
            self.solution.schedule(number).cost(now).total(rules) - old.cost(now).total(rules)
        };
        self.solution.replaced().map(change).sum()
    }

    /// Inserts bookings in their order, each at its best place if it has one.
    pub(crate) fn insert_all(&mut self, pending: &[Pending], rng: &mut Rng) {
        for next in pending {
            let booking = *self.solution.booking(next.request);
            self.inserter.insert(self.solution, &booking, Terms { only: next.only, ..Terms::ANY }, rng);
        }
    }

    /// Keeps those parts of the edits that leave no booking out and lower the cost by `gain`, and returns them
    /// as one. A part is a set of schedules that have passed bookings among themselves. Judged as a whole, a large
    /// rework would nearly always lose in one part what it gains in another.
    pub(crate) fn keep_gains(self, removed: &[(usize, Vec<RequestId>)], gain: f64) -> Part {
        let solution = &*self.solution;
        let cost = |schedule: &Schedule| schedule.cost(solution.now()).total(self.inserter.rules());
        let alone = |(number, old)| Part {
            schedules: vec![number],
            change: cost(solution.schedule(number)) - cost(old),
        };
        let mut parts: Vec<Part> = solution.replaced().map(alone).collect();
        for (from, request) in
            removed.iter().flat_map(|string| string.1.iter().map(|&request| (string.0, request)))
        {
            let taker = solution.schedule_of(request);
            let is_joined =
                |part: &mut Part| part.schedules.iter().any(|&own| own == from || Some(own) == taker);
            let first =
                Part { schedules: Vec::new(), change: if taker.is_some() { 0.0 } else { f64::INFINITY } };
            let joined = parts.extract_if(.., is_joined).fold(first, Part::join);
            parts.push(joined);
        }
        let kept = parts.into_iter().filter(|part| part.change <= -gain).fold(Part::default(), Part::join);
        if kept.schedules.is_empty() {
            return kept;
        }
        let others = solution.replaced().filter(|(number, _)| !kept.schedules.contains(number));
        for (number, old) in others.map(|(number, old)| (number, old.clone())).collect::<Vec<_>>() {
            old.waiting()
                .for_each(|request| self.solution.update(request, |open| open.schedule = Some(number)));
            self.solution.set_schedule(number, old);
        }
        self.keep();
        kept
    }

    /// Keeps the edits. Returns the schedules that changed.
    pub(crate) fn keep(mut self) -> Vec<usize> {
        let changed = self.solution.replaced().map(|(number, _)| number).collect();
        self.solution.keep();
        self.is_kept = true;
        changed
    }
}

/// Some schedules, and what a rework has added to their cost.
#[derive(Default)]
pub(crate) struct Part {
    pub(crate) schedules: Vec<usize>,
    pub(crate) change: f64,
}

impl Part {
    fn join(mut self, other: Self) -> Self {
        self.schedules.extend(other.schedules);
        self.change += other.change;
        self
    }
}

impl<I: Inserter> Drop for Rework<'_, I> {
    fn drop(&mut self) {
        if !self.is_kept {
            self.solution.undo();
        }
    }
}

/// What a booking seldom costs less than, wherever it goes. It only serves to give a trial up early.
pub(super) fn least_cost(booking: &Booking, rules: &Rules) -> f64 {
    let shared = if rules.shared_dwell { Duration::ZERO } else { rules.dwell };
    let pickup = shared + rules.boarding_time(&booking.request);
    let dwell = pickup + booking.dropoff_terms.map_or(pickup, |terms| terms.dwell);
    let ride = (rules.dwell + booking.promise.direct).0 * rules.ride_weight;
    match rules.objective {
        Objective::VehicleTime => dwell.0,
        Objective::AddedTime | Objective::FinishTime => 0.0,
        Objective::Weighted => dwell.0 * rules.vehicle_weight + ride,
        Objective::WeightedAddedTime => ride,
    }
}
