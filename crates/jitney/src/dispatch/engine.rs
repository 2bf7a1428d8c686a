//! All that a dispatcher knows.

use super::improver::Improver;
use super::revision::Revision;
use crate::fleet::Fleet;
use crate::insertion::{Insertion, Problem, Searcher};
use crate::routing::{QueryContext, StaticTimes};
use crate::solution::{GapIndex, Solution};
use crate::{Booking, Error, EventKind, Incident, PlanWith, RequestId, Result, Router, Rules, Time, Work};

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
    pub(super) announced: Vec<Incident>,
    pub(super) revision: Revision,
    pub(super) improver: Improver,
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
            planned_times: (rules.plan_with != PlanWith::Traffic).then(|| router.context()),
            usual_times: None,
            router: router.clone(),
            searcher: Searcher::new(rules.algorithm),
            trial_searchers: Vec::new(),
            announced: Vec::new(),
            revision: Revision::first(),
            improver: Improver::new(&rules),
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
        self.announced.first().map_or(Time::NEVER, |next| next.start)
    }

    /// The best insertion into each of the `count` best schedules. `direct_arrival` is as in `Problem`.
    pub(super) fn search(
        &mut self,
        booking: Booking,
        direct_arrival: Option<Time>,
        count: usize,
    ) -> Vec<Insertion> {
        let now = self.now();
        let mut problem = Problem::new(&self.rules, now, booking);
        let Some(planned_times) = &mut self.planned_times else {
            problem.direct_arrival = direct_arrival;
            return self.searcher.best(&problem, &self.solution, count, &mut self.context);
        };
        let is_snapshot = self.rules.plan_with == PlanWith::Snapshot;
        planned_times.use_static_times(if is_snapshot {
            StaticTimes::At(now)
        } else {
            StaticTimes::FreeFlow
        });
        self.searcher.best_retimed(&problem, &self.solution, count, planned_times)
    }

    /// The number of the schedule that has an open booking.
    pub(super) fn schedule_of(&self, id: RequestId) -> Result<usize> {
        self.solution.assignment(id).and_then(|open| open.schedule).ok_or(Error::UnknownRequest(id))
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
