//! The way into the search: it picks the schedules and the method, and keeps the memory that they need.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::bounds::{InsertionBounds, RequestLabels};
use super::outline::Outlines;
use super::paper::Operator;
use super::problem::Problem;
use super::rank::{Insertion, Placement, Rank};
use super::search::{GapSource, InsertionSearch};
use crate::routing::{QueryContext, TravelTimes};
use crate::schedule::{CostChange, Schedule, break_moves};
use crate::solution::{Bucket, Solution};
use crate::{Algorithm, Duration, Time};

#[derive(Clone)]
pub(crate) struct Searcher {
    pub(crate) operator: Operator,
    labels: RequestLabels,
    outlines: Outlines,
}

impl Searcher {
    pub(crate) fn new(algorithm: Algorithm) -> Self {
        Self {
            operator: Operator::new(algorithm),
            labels: RequestLabels::default(),
            outlines: Outlines::default(),
        }
    }

    /// Call this when the traffic changes.
    pub(crate) fn clear(&mut self) {
        self.operator.clear();
        self.outlines.clear();
    }

    /// The best insertion into each of the `count` best schedules of a solution, best first.
    pub(crate) fn best(
        &mut self,
        problem: &Problem,
        solution: &Solution,
        count: usize,
        context: &mut QueryContext,
    ) -> Vec<Insertion> {
        self.prepare(problem, context);
        let source = GapSource::Index(solution.index());
        let found = self.search(problem, solution.schedules(), source, count, context);
        if found.is_empty() {
            self.with_moved_break(
                problem,
                solution.schedules(),
                0..solution.schedules().len(),
                count,
                context,
            )
        } else {
            found
        }
    }

    /// As `best`, for a solution that was timed on other travel times than those of `context`. The schedules that
    /// may serve the request are timed again first.
    pub(crate) fn best_retimed(
        &mut self,
        problem: &Problem,
        solution: &Solution,
        among: Option<&[usize]>,
        count: usize,
        context: &mut QueryContext,
    ) -> Vec<Insertion> {
        self.prepare(problem, context);
        let all =
            (0..solution.schedules().len()).filter(|number| among.is_none_or(|some| some.contains(number)));
        let bounds = InsertionBounds::new(problem, &context.bounds, &self.labels);
        let candidates = match problem.rules.prune {
            true => self.outlines.candidates(&bounds, solution.schedules(), all.clone()),
            false => {
                let near = self.within_reach(problem, solution.schedules(), all.clone(), context);
                near.into_iter().map(|number| (f64::NEG_INFINITY, number)).collect()
            }
        };
        // Each has a bound on its cost, and whether that has been refined.
        let queued = |(bound, number)| Reverse((Rank::steps_below(bound), !problem.rules.prune, number));
        let mut queue: BinaryHeap<_> = candidates.into_iter().map(queued).collect();
        let mut legs = Vec::new();
        let mut found: Vec<Insertion> = Vec::new();
        let mut problem = problem.clone();
        while let Some(Reverse((steps, is_refined, number))) = queue.pop()
            && steps <= Rank::steps_below(problem.cutoff)
        {
            if !is_refined {
                let bounds = InsertionBounds::new(&problem, &context.bounds, &self.labels);
                let refined = bounds.before_retiming(solution.schedule(number), &mut legs);
                queue.extend(
                    refined.map(|bound| Reverse((Rank::steps_below(bound).max(steps), true, number))),
                );
                continue;
            }
            let equals =
                std::iter::from_fn(|| queue.peek_mut().filter(|next| next.0.0 == steps).map(PeekMut::pop));
            let retimed = Retimed::new(solution, equals.map(|next| next.0.2).chain([number]), context);
            let best = self.among(&problem, &retimed.schedules, count, context);
            found.extend(best.into_iter().map(|insertion| retimed.in_solution(insertion)));
            found.sort_by_key(Insertion::rank);
            found.truncate(count);
            if let Some(worst) = found.get(count.saturating_sub(1)) {
                problem.cutoff = problem.cutoff.min(worst.cost + Duration::ROUNDING.0 + Rank::STEP);
            }
        }
        if found.is_empty() {
            let with_breaks = all.filter(|&number| solution.schedule(number).has_breaks);
            let near = self.within_reach(&problem, solution.schedules(), with_breaks, context);
            let retimed = Retimed::new(solution, near.into_iter(), context);
            let all = 0..retimed.schedules.len();
            let best = self.with_moved_break(&problem, &retimed.schedules, all, count, context);
            found.extend(best.into_iter().map(|insertion| retimed.in_solution(insertion)));
        }
        found
    }

    /// The best insertion into one of a few schedules.
    pub(crate) fn best_among(
        &mut self,
        problem: &Problem,
        solution: &Solution,
        numbers: &[usize],
        context: &mut QueryContext,
    ) -> Option<Insertion> {
        self.best_of(problem, solution, numbers, 1, context).pop()
    }

    /// As `best`, among a few schedules.
    pub(crate) fn best_of(
        &mut self,
        problem: &Problem,
        solution: &Solution,
        numbers: &[usize],
        count: usize,
        context: &mut QueryContext,
    ) -> Vec<Insertion> {
        context.refresh_bounds();
        self.labels.prepare(problem, &context.bounds);
        let schedules = solution.schedules();
        let bucket = open_gaps(problem, numbers.iter().map(|&number| (number, &schedules[number])), context);
        let search =
            InsertionSearch::new(problem, schedules, GapSource::Bucket(&bucket), &self.labels, context);
        let found = search.run(count, &mut Operator::new(Algorithm::Linear), context);
        if found.is_empty() {
            self.with_moved_break(problem, schedules, numbers.iter().copied(), count, context)
        } else {
            found
        }
    }

    fn prepare(&mut self, problem: &Problem, context: &mut QueryContext) {
        let is_linear = problem.earlier_is_better_for_all() && context.obeys_triangle_inequality();
        context.refresh_bounds();
        context.work.pair_searches += u64::from(!is_linear);
        self.labels.prepare(problem, &context.bounds);
    }

    /// Searches schedules that are in no index.
    fn among(
        &mut self,
        problem: &Problem,
        schedules: &[Schedule],
        count: usize,
        context: &mut QueryContext,
    ) -> Vec<Insertion> {
        let bucket = open_gaps(problem, schedules.iter().enumerate(), context);
        self.search(problem, schedules, GapSource::Bucket(&bucket), count, context)
    }

    fn search(
        &mut self,
        problem: &Problem,
        schedules: &[Schedule],
        source: GapSource,
        count: usize,
        context: &mut QueryContext,
    ) -> Vec<Insertion> {
        if !problem.rules.prune {
            return self.operator.best_of_all(problem, schedules, count, context);
        }
        InsertionSearch::new(problem, schedules, source, &self.labels, context).run(
            count,
            &mut self.operator,
            context,
        )
    }

    /// Those of the numbers whose vehicles could be at the pickup in time.
    fn within_reach(
        &self,
        problem: &Problem,
        schedules: &[Schedule],
        numbers: impl Iterator<Item = usize>,
        context: &QueryContext,
    ) -> Vec<usize> {
        let bounds = InsertionBounds::new(problem, &context.bounds, &self.labels);
        let may_serve = |schedule: &Schedule| schedule.in_service && bounds.can_reach(schedule);
        numbers.filter(|&number| may_serve(&schedules[number])).collect()
    }

    /// The best insertions that become possible when one break moves past other stops, for a request that has no
    /// place otherwise. The move itself must keep every limit.
    fn with_moved_break(
        &mut self,
        problem: &Problem,
        schedules: &[Schedule],
        numbers: impl Iterator<Item = usize>,
        count: usize,
        context: &mut QueryContext,
    ) -> Vec<Insertion> {
        let mut found = Vec::new();
        let with_breaks = numbers.filter(|&number| schedules[number].has_breaks);
        for number in self.within_reach(problem, schedules, with_breaks, context) {
            let schedule = &schedules[number];
            let mut best = None;
            for (from, to) in break_moves(schedule, problem.now) {
                let Some(moved) = schedule.reordered(from, to, context, problem.now) else { continue };
                let Some(insertion) = self.among(problem, std::slice::from_ref(&moved), 1, context).pop()
                else {
                    continue;
                };
                let insertion = after_break_move(problem, insertion, number, (from, to), [schedule, &moved]);
                Insertion::keep_better(&mut best, Some(insertion));
            }
            found.extend(best);
        }
        found.sort_by_key(Insertion::rank);
        found.truncate(count);
        found
    }
}

/// Copies of some schedules of a solution, timed on other travel times.
pub(super) struct Retimed {
    pub(super) schedules: Vec<Schedule>,
    numbers: Vec<usize>,
}

impl Retimed {
    pub(super) fn new(
        solution: &Solution,
        numbers: impl Iterator<Item = usize>,
        context: &mut QueryContext,
    ) -> Self {
        let retimed = |number| {
            let mut schedule = solution.schedule(number).clone();
            schedule.invalidate_legs();
            schedule.retime(context, solution.now()).then_some((schedule, number))
        };
        let (schedules, numbers) = numbers.filter_map(retimed).unzip();
        Self { schedules, numbers }
    }

    /// An insertion into one of the copies, as one into the solution's schedule.
    pub(super) fn in_solution(&self, mut insertion: Insertion) -> Insertion {
        insertion.placement.schedule = self.numbers[insertion.placement.schedule];
        insertion
    }
}

/// The gaps that are open while the request may be picked up.
pub(super) fn open_gaps<'a>(
    problem: &Problem,
    schedules: impl Iterator<Item = (usize, &'a Schedule)>,
    context: &QueryContext,
) -> Bucket {
    Bucket::of(&context.bounds.roads, schedules, problem.pickup.earliest..problem.pickup.limit, problem.now)
}

/// An insertion into the copy of a schedule in which a break has moved, as one into the schedule itself.
pub(super) fn after_break_move(
    problem: &Problem,
    insertion: Insertion,
    number: usize,
    break_move: (usize, usize),
    [schedule, moved]: [&Schedule; 2],
) -> Insertion {
    let placement = Placement { schedule: number, break_move: Some(break_move), ..insertion.placement };
    Insertion { placement, cost: insertion.cost + cost_of_move(problem, schedule, moved), ..insertion }
}

fn cost_of_move(problem: &Problem, before: &Schedule, after: &Schedule) -> f64 {
    let nothing = CostChange {
        wait: Duration::ZERO,
        trip: Duration::ZERO,
        ..problem.own_change(Time::ZERO, Time::ZERO, Time::ZERO)
    };
    nothing.between(&before.cost(problem.now), &after.cost(problem.now)).cost(problem.rules)
}
