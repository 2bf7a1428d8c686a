//! The gaps that may take a pickup at one stop, found once for all the stops at which its ride may end.

use super::bounds::{InsertionBounds, RequestLabels};
use super::paper::Operator;
use super::problem::Problem;
use super::rank::Insertion;
use super::search::{GapSource, InsertionSearch};
use crate::NodeId;
use crate::routing::QueryContext;
use crate::solution::{Bucket, Gap, Solution};

/// It is kept between pickups for its memory.
#[derive(Default)]
pub(crate) struct Shortlist {
    labels: RequestLabels,
    /// By their bounds.
    gaps: Vec<ListedGap>,
}

struct ListedGap {
    /// No insertion that starts in the gap costs less, wherever it ends.
    bound: f64,
    schedule: usize,
    index: usize,
}

impl Shortlist {
    /// Lists the gaps for `problem`, and for all that differ from it only by an earlier deadline, a lower cutoff, and
    /// one of `destinations` other than their origin.
    ///
    /// The bound of a gap knows the destination only by the least drive there, and no bound falls as that grows or as
    /// the deadline comes sooner. So the shortest of those drives gives a bound for all.
    pub(crate) fn fill(
        &mut self,
        problem: &Problem,
        destinations: impl Iterator<Item = NodeId>,
        solution: &Solution,
        context: &mut QueryContext,
    ) {
        self.gaps.clear();
        self.labels.prepare_for_any(problem, &context.bounds, destinations);
        let bounds = InsertionBounds::new(problem, &context.bounds, &self.labels);
        let mut filter = bounds.filter();
        let mut buckets = Vec::new();
        bounds.buckets(solution.index(), |bucket, approach, bound| {
            if bound <= problem.cutoff {
                buckets.push((bucket, approach));
            }
        });
        bounds.pickups(&buckets, &mut filter, |bound, candidate| {
            let schedule = candidate.schedule as usize;
            if bound <= problem.cutoff && problem.permits(solution.schedule(schedule)) {
                self.gaps.push(ListedGap { bound, schedule, index: candidate.gap as usize });
            }
        });
        self.gaps.sort_by(|a, b| a.bound.total_cmp(&b.bound));
        context.work.gaps_scanned +=
            buckets.iter().map(|(bucket, _)| bucket.gaps().len() as u64).sum::<u64>();
    }

    /// Whether some insertion may cost no more than this.
    pub(crate) fn may_meet(&self, cutoff: f64) -> bool {
        self.gaps.first().is_some_and(|gap| gap.bound <= cutoff)
    }

    /// The best insertion for one of the problems that the list was filled for. No break moves.
    pub(crate) fn best(
        &mut self,
        problem: &Problem,
        solution: &Solution,
        operator: &mut Operator,
        context: &mut QueryContext,
    ) -> Option<Insertion> {
        let mut bucket = Bucket::default();
        for listed in self.gaps.iter().take_while(|gap| gap.bound <= problem.cutoff) {
            let schedule = solution.schedule(listed.schedule);
            bucket.push(&context.bounds.roads, schedule, Gap::new(schedule, listed.schedule, listed.index));
        }
        self.labels.prepare(problem, &context.bounds);
        let source = GapSource::Bucket(&bucket);
        let search = InsertionSearch::new(problem, solution.schedules(), source, &self.labels, context);
        search.run(1, operator, context).pop()
    }
}
