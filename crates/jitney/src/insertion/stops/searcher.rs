//! The way into the search over stops: it picks the schedules, and moves a break if it must.

use super::bounds::{Ends, StopBounds};
use super::choice::{Choice, Choices};
use super::search::StopSearch;
use crate::coverage::StopsInReach;
use crate::insertion::problem::Problem;
use crate::insertion::rank::{Insertion, Placement};
use crate::insertion::search::GapSource;
use crate::insertion::searcher::{cost_of_move, open_gaps};
use crate::routing::QueryContext;
use crate::schedule::break_moves;
use crate::solution::Solution;

/// The best choice for each of the `count` best schedules, best first. `problem` is the ride from door to door, and
/// its cutoff holds with the walks. `among` are the numbers of the schedules that may take it, unless all may.
pub(crate) fn best_stops(
    problem: &Problem,
    reach: &StopsInReach,
    solution: &Solution,
    among: Option<&[usize]>,
    count: usize,
    context: &mut QueryContext,
) -> Vec<Choice> {
    context.refresh_bounds();
    context.work.pair_searches += 1;
    let Some(ends) = Ends::new(problem, reach, &context.bounds) else { return Vec::new() };
    let schedules = solution.schedules();
    let bucket = among.map(|numbers| {
        open_gaps(problem, numbers.iter().map(|&number| (number, &schedules[number])), context)
    });
    let source = bucket.as_ref().map_or_else(|| GapSource::Index(solution.index()), GapSource::Bucket);
    let mut choices = StopSearch::new(problem, reach, &ends, schedules, context).run(source, count, context);
    if choices.is_empty() {
        let numbers = (0..schedules.len()).filter(|number| among.is_none_or(|some| some.contains(number)));
        for number in numbers.filter(|&number| schedules[number].has_breaks && schedules[number].in_service) {
            add_with_moved_break(problem, reach, &ends, solution, number, &mut choices, context);
        }
    }
    choices.into_vec()
}

/// Adds the best choice that each move of one of a schedule's breaks makes possible.
fn add_with_moved_break(
    problem: &Problem,
    reach: &StopsInReach,
    ends: &Ends,
    solution: &Solution,
    number: usize,
    choices: &mut Choices,
    context: &mut QueryContext,
) {
    let schedule = solution.schedule(number);
    if !StopBounds::new(problem, ends, &context.bounds).can_reach(schedule) {
        return;
    }
    for (from, to) in break_moves(schedule, problem.now) {
        let Some(moved) = schedule.reordered(from, to, context, problem.now) else { continue };
        let bucket = open_gaps(problem, std::iter::once((0, &moved)), context);
        let search = StopSearch::new(problem, reach, ends, std::slice::from_ref(&moved), context);
        for Choice { booking, insertion } in search.run(GapSource::Bucket(&bucket), 1, context).into_vec() {
            let placement =
                Placement { schedule: number, break_move: Some((from, to)), ..insertion.placement };
            let cost = insertion.cost + cost_of_move(problem, schedule, &moved);
            choices.add(
                Choice { booking, insertion: Insertion { placement, cost, ..insertion } },
                problem.rules,
            );
        }
    }
}
