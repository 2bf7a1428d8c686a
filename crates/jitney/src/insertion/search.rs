//! The best insertion over many schedules, by best-first branch and bound.
//!
//! All candidates wait in the order of a lower bound on their cost. The first is refined and put back: a bucket
//! into its gaps, a gap into its pairs, and a pair by one exact query at a time. When the first is an exact cost,
//! no other can beat it.
//!
//! This is the paper's linear operator, run lazily. That operator carries the one best pickup past each stop, and
//! `is_overtaken` sets the others aside in the same way. But a leg is found only at the time that is needed, and
//! only for a candidate that may still win.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::bounds::{InsertionBounds, PickupCandidate, RequestLabels};
use super::evaluate::InsertionEvaluator;
use super::filter::GapFilter;
use super::paper::Operator;
use super::problem::Problem;
use super::queue::Queue;
use super::rank::{Insertion, Rank};
use crate::cache::prefetch;
use crate::routing::QueryContext;
use crate::schedule::{Gaps, Schedule};
use crate::solution::{Bucket, GapIndex};
use crate::{Algorithm, Duration, Time};

/// Where a request's limits leave more gaps of one schedule open than this, bounds are too loose to pay, and the
/// operator's compound functions take over.
const MANY_GAPS: usize = 64;

/// The gaps that are searched.
#[derive(Clone, Copy)]
pub(super) enum GapSource<'a> {
    Index(&'a GapIndex),
    /// Those of schedules that are in no index.
    Bucket(&'a Bucket),
}

/// A bucket whose gaps are yet to be read.
#[derive(Clone, Copy)]
struct Unopened<'a> {
    /// A bound on the cost, in the steps of a rank.
    steps: i64,
    bucket: &'a Bucket,
    approach: Duration,
}

/// One insertion.
enum Pair<'a> {
    Bounded(usize, Gaps),
    Begun(Box<InsertionEvaluator<'a>>),
    /// It was overtaken, but may tie with the best, so it is evaluated to its end.
    Tied(Box<InsertionEvaluator<'a>>),
    Exact(Insertion),
}

pub(super) struct InsertionSearch<'a> {
    problem: &'a Problem<'a>,
    schedules: &'a [Schedule],
    source: GapSource<'a>,
    labels: &'a RequestLabels,
    filter: GapFilter<'a>,
    /// The first has the least bound.
    buckets: Vec<Unopened<'a>>,
    /// How many are opened next. A search that needs many gains by loading their labels together.
    opened_together: usize,
    gaps: Queue<i64, PickupCandidate>,
    pairs: Queue<Rank, Pair<'a>>,
    /// Departures from the origin, each with its earliest arrival at the destination.
    rides: Vec<(Time, Time)>,
    /// The earliest departure so far from a stop with the new riders on board, by schedule and step.
    carried: FxHashMap<(usize, usize), Time>,
    /// Pairs that another pickup overtook. They can still tie with it.
    overtaken: Vec<InsertionEvaluator<'a>>,
    /// The schedules whose best insertion is known.
    closed: Vec<usize>,
    /// The problem's cutoff, in the steps of a rank.
    cutoff: i64,
}

impl<'a> InsertionSearch<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        schedules: &'a [Schedule],
        source: GapSource<'a>,
        labels: &'a RequestLabels,
        context: &QueryContext,
    ) -> Self {
        Self {
            problem,
            schedules,
            source,
            labels,
            filter: match source {
                GapSource::Index(_) => InsertionBounds::new(problem, &context.bounds, labels).filter(),
                // They are too few to repay bounds for the cells.
                GapSource::Bucket(_) => GapFilter::new(vec![0.0; context.bounds.roads.cells.len()]),
            },
            buckets: Vec::new(),
            opened_together: 2,
            gaps: Queue::with_capacity(64),
            pairs: Queue::with_capacity(64),
            rides: problem
                .direct_arrival
                .map(|arrival| (problem.pickup.earliest, arrival))
                .into_iter()
                .collect(),
            carried: FxHashMap::default(),
            overtaken: Vec::new(),
            closed: Vec::new(),
            cutoff: Rank::steps_below(problem.cutoff),
        }
    }

    /// The best insertion into each of the `count` best schedules, best first.
    pub(super) fn run(
        mut self,
        count: usize,
        operator: &mut Operator,
        context: &mut QueryContext,
    ) -> Vec<Insertion> {
        self.start(context);
        let mut winners: Vec<Insertion> = Vec::new();
        while winners.len() < count {
            self.split_groups(context);
            if self.pairs.first().is_some_and(|first| first.cost_steps() > self.cutoff) {
                break;
            }
            match self.pairs.pop() {
                None => break,
                Some(Pair::Bounded(number, _)) if self.closed.contains(&number) => {}
                Some(Pair::Bounded(number, _)) if self.needs_operator(operator, number) => {
                    self.closed.push(number);
                    if let Some(best) = operator.best(self.problem, &self.schedules[number], number, context)
                    {
                        self.pairs.push(best.rank(), Pair::Exact(best));
                    }
                }
                Some(Pair::Bounded(number, gaps)) => {
                    context.work.insertions += 1;
                    let pair = InsertionEvaluator::new(
                        self.problem,
                        &self.schedules[number],
                        number,
                        gaps,
                        gaps.pickup,
                    );
                    self.refine(Box::new(pair), false, context);
                }
                Some(Pair::Begun(pair) | Pair::Tied(pair)) if self.closed.contains(&pair.number) => {}
                Some(Pair::Begun(pair)) => self.refine(pair, false, context),
                Some(Pair::Tied(pair)) => self.refine(pair, true, context),
                Some(Pair::Exact(best)) if winners.iter().any(|won| won.vehicle == best.vehicle) => {}
                Some(Pair::Exact(best)) if self.restore_ties(&best) => {
                    self.pairs.push(best.rank(), Pair::Exact(best))
                }
                Some(Pair::Exact(best)) => {
                    self.closed.push(best.placement.schedule);
                    winners.push(best);
                }
            }
        }
        winners
    }

    /// Whether a schedule is searched as a whole by the operator, and not pair by pair here.
    fn needs_operator(&self, operator: &Operator, number: usize) -> bool {
        let Problem { pickup, dropoff, .. } = self.problem;
        let schedule = &self.schedules[number];
        let has_many_open_gaps = || {
            let open = schedule
                .stops()
                .filter(|stop| stop.slack.latest >= pickup.earliest && stop.times.start <= dropoff.limit);
            matches!(self.source, GapSource::Index(_))
                && open.count() > MANY_GAPS
                && Operator::holds_for(self.problem, schedule)
        };
        operator.algorithm != Algorithm::Linear
            || (schedule.activities.len() > MANY_GAPS && has_many_open_gaps())
    }

    #[inline(never)]
    fn start(&mut self, context: &mut QueryContext) {
        let mut first = Vec::new();
        match self.source {
            GapSource::Bucket(bucket) => first.push((bucket, Duration::ZERO)),
            GapSource::Index(index) => {
                let bounds = InsertionBounds::new(self.problem, &context.bounds, self.labels);
                bounds.buckets(index, |bucket, approach, bound| {
                    // These would come first anyway, and are faster to open together.
                    if bound <= self.problem.cutoff.min(0.0) {
                        first.push((bucket, approach));
                    } else {
                        self.buckets.push(Unopened { steps: Rank::steps_below(bound), bucket, approach });
                    }
                });
            }
        }
        self.open(&first, context);
        self.lead_with_least_bucket();
    }

    fn lead_with_least_bucket(&mut self) {
        if let Some(least) = (0..self.buckets.len()).min_by_key(|&index| self.buckets[index].steps) {
            self.buckets.swap(0, least);
        }
    }

    /// Opens the few buckets that have the least bounds.
    fn open_next(&mut self, context: &mut QueryContext) {
        let kept = self.buckets.len().saturating_sub(self.opened_together);
        self.opened_together *= 2;
        self.buckets.select_nth_unstable_by_key(kept, |unopened| Reverse(unopened.steps));
        let next: Vec<_> =
            self.buckets.drain(kept..).map(|unopened| (unopened.bucket, unopened.approach)).collect();
        self.open(&next, context);
        self.lead_with_least_bucket();
    }

    /// The least bound of a bucket or a gap.
    fn first_group(&self) -> Option<i64> {
        self.buckets.first().map(|first| first.steps).into_iter().chain(self.gaps.first()).min()
    }

    /// Replaces buckets, each with a bound on its approach, by their gaps.
    fn open(&mut self, buckets: &[(&'a Bucket, Duration)], context: &mut QueryContext) {
        let bounds = InsertionBounds::new(self.problem, &context.bounds, self.labels);
        context.work.gaps_scanned +=
            buckets.iter().map(|(bucket, _)| bucket.gaps().len() as u64).sum::<u64>();
        bounds.pickups(buckets, &mut self.filter, |bound, candidate| {
            prefetch(&self.schedules[candidate.schedule as usize].activities);
            self.gaps.push(Rank::steps_below(bound), candidate);
        });
    }

    /// Splits every group that may hold an insertion that ranks before the first pair.
    fn split_groups(&mut self, context: &mut QueryContext) {
        while let Some(steps) = self.first_group().filter(|&steps| steps <= self.cutoff)
            && self.pairs.first().is_none_or(|rival| steps <= rival.cost_steps())
        {
            if self.gaps.first() != Some(steps) {
                self.open_next(context);
            } else if let Some(candidate) = self.gaps.pop() {
                self.gaps.peek().into_iter().for_each(|next| self.prefetch_activities(next));
                self.split_gap(candidate, context);
            }
        }
    }

    /// Starts loading the activities around a gap.
    fn prefetch_activities(&self, candidate: &PickupCandidate) {
        let activities = &self.schedules[candidate.schedule as usize].activities;
        activities.iter().skip((candidate.gap as usize).saturating_sub(1)).take(4).for_each(prefetch);
    }

    /// Replaces a gap by its pairs.
    #[inline(never)]
    fn split_gap(&mut self, candidate: PickupCandidate, context: &QueryContext) {
        let number = candidate.schedule as usize;
        let schedule = &self.schedules[number];
        if self.closed.contains(&number) || !self.problem.permits(schedule) {
            return;
        }
        let bounds = InsertionBounds::new(self.problem, &context.bounds, self.labels);
        bounds.pairs(schedule, candidate, |gaps, bound| {
            self.pairs.push(Rank::below(bound, schedule.vehicle, gaps), Pair::Bounded(number, gaps));
        });
    }

    /// Evaluates a pair on for as long as it stays first.
    fn refine(&mut self, mut pair: Box<InsertionEvaluator<'a>>, is_tied: bool, context: &mut QueryContext) {
        while !pair.is_complete() {
            if !pair.is_next_free() {
                let soonest_dropoff = |pickup| self.soonest_dropoff(pair.schedule, pickup);
                let Some(bound) = pair.bound(&mut &context.bounds, self.labels.least_ride, soonest_dropoff)
                else {
                    return;
                };
                let own = Rank::below(bound, pair.schedule.vehicle, pair.gaps);
                let is_behind_group = self.first_group().is_some_and(|first| first < own.cost_steps());
                if own.cost_steps() > self.cutoff {
                    return;
                } else if is_behind_group || self.pairs.first().is_some_and(|first| first < own) {
                    return self.pairs.push(own, if is_tied { Pair::Tied(pair) } else { Pair::Begun(pair) });
                }
            }
            let is_direct_ride = pair.gaps.pickup == pair.gaps.dropoff && pair.step == pair.dropoff_step();
            let depart = pair.prefix.position.ready;
            if !pair.advance(context) {
                return;
            } else if is_direct_ride && self.problem.origin() != self.problem.destination() {
                self.rides.push((depart, pair.prefix.dropoff));
            } else if !is_tied && self.is_overtaken(&pair) {
                return self.overtaken.push(*pair);
            }
        }
        let insertion = pair.insertion();
        self.pairs.push(insertion.rank(), Pair::Exact(insertion));
    }

    /// Leaving the origin later never reaches the destination sooner, whatever stops lie between.
    fn soonest_dropoff(&self, schedule: &Schedule, pickup: Time) -> Time {
        let depart = pickup + self.problem.pickup.dwell;
        let earlier = self.rides.iter().filter(|ride| schedule.only_delays && ride.0 <= depart);
        earlier.fold(Time::ZERO, |floor, ride| floor.max(ride.1))
    }

    /// The linear operator's step: whether another pickup leaves the stop just served sooner, with the new
    /// riders on board. That one then does at least as well for every later drop-off.
    fn is_overtaken(&mut self, pair: &InsertionEvaluator) -> bool {
        let is_carrying = pair.gaps.pickup + 1 < pair.step && pair.step <= pair.dropoff_step();
        if !is_carrying || !self.problem.earlier_is_better(pair.schedule) {
            return false;
        }
        let own = pair.prefix.position.ready;
        let best = self.carried.entry((pair.number, pair.step)).or_insert(own);
        *best = best.min(own);
        *best < own
    }

    /// Puts back the overtaken pairs that would win a tie with `best`. Returns whether there were any.
    fn restore_ties(&mut self, best: &Insertion) -> bool {
        let before = self.overtaken.len();
        let gaps = best.placement.gaps;
        let wins_tie = |pair: &mut InsertionEvaluator| {
            pair.number == best.placement.schedule
                && pair.gaps.dropoff == gaps.dropoff
                && pair.gaps.pickup < gaps.pickup
        };
        for pair in self.overtaken.extract_if(.., wins_tie) {
            self.pairs.push(Rank::below(best.cost, best.vehicle, pair.gaps), Pair::Tied(Box::new(pair)));
        }
        self.overtaken.len() < before
    }
}
