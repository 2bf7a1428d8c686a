//! The cubic operator, the paper's Algorithm 1. It keeps no functions, and holds under every rule.

use crate::insertion::evaluate::InsertionEvaluator;
use crate::insertion::problem::Problem;
use crate::insertion::rank::Insertion;
use crate::routing::{QueryContext, Uncached};
use crate::schedule::{Gaps, Schedule};
use crate::{Duration, Time};

/// Drives the whole new route for each pair (i, j), as far as its first missed limit.
pub(super) fn best(
    problem: &Problem,
    schedule: &Schedule,
    number: usize,
    context: &mut QueryContext,
) -> Option<Insertion> {
    let first = schedule.first_gap(problem.now);
    let mut best = None;
    for i in first..schedule.activities.len() {
        for j in problem.dropoff_gaps(schedule, i) {
            context.work.insertions += 1;
            let pair =
                InsertionEvaluator::new(problem, schedule, number, Gaps { pickup: i, dropoff: j }, first);
            Insertion::keep_better(&mut best, drive(pair, context));
        }
    }
    best
}

/// One query for each leg.
fn drive(mut pair: InsertionEvaluator, context: &mut QueryContext) -> Option<Insertion> {
    while !pair.is_at_end() {
        // What comes before the pickup stays as it is, late or not.
        let is_changed = pair.step >= pair.gaps.pickup;
        let limit = if is_changed { pair.limit(pair.step) } else { Time::NEVER };
        let leg = pair.task(pair.step).drive(&pair.prefix.position, &mut Uncached(context), limit)?;
        if pair.serve(leg) > Duration::ROUNDING && is_changed {
            return None;
        }
    }
    Some(pair.insertion())
}
