//! All that a dispatcher knows.

use std::collections::VecDeque;

use super::improver::Improver;
use super::revision::Revision;
use super::undecided::Undecided;
use crate::fleet::Fleet;
use crate::insertion::{Insertion, Problem, Searcher};
use crate::routing::{QueryContext, StaticTimes};
use crate::solution::{GapIndex, Solution};
use crate::{
    Booking, Error, EventKind, Incident, PlanWith, RequestId, Result, Router, Rules, Time, VehicleId, Work,
};

#[derive(Clone)]
pub(crate) struct Engine {
    pub(crate) rules: Rules,
    pub(crate) solution: Solution,
    pub(crate) fleet: Fleet,
    /// The real travel times.
    pub(super) context: QueryContext,
    /// The travel times that decisions rest on, where they are not the real ones.
    pub(super) planned_times: Option<QueryContext>,
    /// The travel times without incidents, from the first incident on.
    pub(super) usual_times: Option<QueryContext>,
    pub(super) router: Router,
    pub(super) searcher: Searcher,
    /// Those of `Dispatcher::trial`.
    pub(super) trial_searchers: Vec<Searcher>,
    /// Incidents that have yet to start, by start.
    pub(super) announced: VecDeque<Incident>,
    pub(super) revision: Revision,
    pub(super) improver: Improver,
    pub(super) undecided: Undecided,
    /// The work that was done for it elsewhere.
    other_work: Work,
    peak_bytes: usize,
}

impl Engine {
    pub(super) fn new(router: &Router, rules: Rules) -> Self {
        let context = router.context();
        Self {
            solution: Solution::new(Some(GapIndex::new(&context.bounds.roads))),
            fleet: Fleet::default(),
            context,
            planned_times: (rules.plan_with != PlanWith::Traffic).then(|| router.plain_context()),
            usual_times: None,
            router: router.clone(),
            searcher: Searcher::new(rules.algorithm),
            trial_searchers: Vec::new(),
            announced: VecDeque::new(),
            revision: Revision::first(),
            improver: Improver::new(&rules),
            undecided: Undecided::default(),
            other_work: Work::default(),
            peak_bytes: 0,
            rules,
        }
    }

    pub(super) fn now(&self) -> Time {
        self.solution.now()
    }

    /// Moves the clock on, and the vehicles with it. No incident may start on the way.
    pub(super) fn set_clock(&mut self, now: Time) {
        if now == self.now() {
            return;
        }
        self.revision.advance();
        self.solution.set_clock(now);
        self.fleet.advance(&mut self.solution, &mut self.context);
        for context in
            std::iter::once(&mut self.context).chain(&mut self.planned_times).chain(&mut self.usual_times)
        {
            context.set_clock(now);
            context.drop_incidents(now);
        }
    }

    /// When the next announced incident starts.
    pub(crate) fn next_incident(&self) -> Time {
        self.announced.front().map_or(Time::NEVER, |next| next.start)
    }

    /// The best insertion into each of the `count` best schedules. `direct_arrival` is as in `Problem`.
    pub(super) fn search(
        &mut self,
        booking: Booking,
        direct_arrival: Option<Time>,
        count: usize,
    ) -> Vec<Insertion> {
        self.search_among(booking, direct_arrival, None, count)
    }

    /// As `search`, in the schedules with these numbers if any are given.
    pub(super) fn search_among(
        &mut self,
        booking: Booking,
        direct_arrival: Option<Time>,
        among: Option<&[usize]>,
        count: usize,
    ) -> Vec<Insertion> {
        let count = count.min(self.solution.schedules().len().max(1));
        let now = self.now();
        let mut problem = Problem::new(&self.rules, now, booking);
        let Some(planned_times) = &mut self.planned_times else {
            problem.direct_arrival = direct_arrival;
            return match among {
                None => self.searcher.best(&problem, &self.solution, count, &mut self.context),
                Some(numbers) => {
                    self.searcher.best_of(&problem, &self.solution, numbers, count, &mut self.context)
                }
            };
        };
        on_planned_times(self.rules.plan_with, planned_times, &mut self.context, |times| {
            self.searcher.best_retimed(&problem, &self.solution, among, count, times)
        })
    }

    /// The numbers of those vehicles that are in service, for `search_among`. It is `None` if no other is.
    pub(super) fn candidates(&self, vehicles: &[VehicleId]) -> Option<Vec<usize>> {
        let known = vehicles.iter().filter_map(|&id| self.fleet.number(id).ok());
        let mut numbers: Vec<usize> =
            known.filter(|&number| self.solution.schedule(number).in_service).collect();
        numbers.sort_unstable();
        numbers.dedup();
        (numbers.len() < self.fleet.in_service(&self.solution).count()).then_some(numbers)
    }

    /// The number of the schedule that has an open booking.
    pub(super) fn schedule_of(&self, id: RequestId) -> Result<usize> {
        self.solution.schedule_of(id).ok_or(Error::UnknownRequest(id))
    }

    pub(super) fn tell(&mut self, number: usize, kind: EventKind) {
        self.fleet.tell(number, self.solution.now(), kind);
    }

    /// Lets a change to a schedule take effect.
    pub(super) fn publish(&mut self, number: usize) {
        self.revision.advance();
        self.fleet.publish(number, &mut self.solution, &mut self.context);
        self.peak_bytes = self.peak_bytes.max(self.fleet.bytes + self.searcher.operator.bytes);
    }

    pub(crate) fn count_work(&mut self, work: Work) {
        self.other_work = self.other_work.combine(work, u64::wrapping_add);
    }

    pub(super) fn work(&self) -> Work {
        let others = self.planned_times.iter().chain(&self.usual_times);
        let own = self.context.work().combine(self.other_work, u64::wrapping_add);
        let work = others.fold(own, |sum, other| sum.combine(other.work(), u64::wrapping_add));
        Work { route_memory_bytes: self.peak_bytes as u64, ..work }
    }
}

/// Runs a search on the static times that decisions rest on.
pub(super) fn on_planned_times<T>(
    plan_with: PlanWith,
    planned_times: &mut QueryContext,
    real_times: &mut QueryContext,
    search: impl FnOnce(&mut QueryContext) -> T,
) -> T {
    if plan_with == PlanWith::Snapshot {
        return planned_times.on_snapshot(real_times, search);
    }
    planned_times.use_static_times(StaticTimes::FreeFlow);
    search(planned_times)
}
