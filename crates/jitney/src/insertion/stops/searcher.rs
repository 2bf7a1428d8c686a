//! The way into the search over stops: it picks the schedules, and moves a break if it must.

use super::bounds::{Ends, StopBounds};
use super::choice::{Choice, Choices};
use super::reach::StopsInReach;
use super::search::StopSearch;
use crate::insertion::problem::Problem;
use crate::insertion::search::GapSource;
use crate::insertion::searcher::{Retimed, after_break_move, open_gaps};
use crate::routing::QueryContext;
use crate::schedule::{Schedule, break_moves};
use crate::solution::Solution;

/// A request whose stops are to be chosen, with its labels.
struct OpenRequest<'a> {
    problem: &'a Problem<'a>,
    reach: &'a StopsInReach,
    ends: Ends,
}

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
    let Some(ride) = OpenRequest::new(problem, reach, context) else { return Vec::new() };
    let schedules = solution.schedules();
    match among {
        Some(numbers) => ride.best_among(schedules, numbers.iter().copied(), count, context),
        None => ride.best(schedules, GapSource::Index(solution.index()), 0..schedules.len(), count, context),
    }
}

/// As `best_stops`, for a solution that was timed on other travel times than those of `context`. The schedules that may
/// serve the request are timed again first.
pub(crate) fn best_stops_retimed(
    problem: &Problem,
    reach: &StopsInReach,
    solution: &Solution,
    among: Option<&[usize]>,
    count: usize,
    context: &mut QueryContext,
) -> Vec<Choice> {
    let Some(ride) = OpenRequest::new(problem, reach, context) else { return Vec::new() };
    let may_serve = |&number: &usize| {
        among.is_none_or(|some| some.contains(&number)) && ride.can_reach(solution.schedule(number), context)
    };
    let numbers: Vec<usize> = (0..solution.schedules().len()).filter(may_serve).collect();
    let retimed = Retimed::new(solution, numbers.into_iter(), context);
    let mut found = ride.best_among(&retimed.schedules, 0..retimed.schedules.len(), count, context);
    for Choice { insertion, .. } in &mut found {
        *insertion = retimed.in_solution(*insertion);
    }
    found
}

impl<'a> OpenRequest<'a> {
    fn new(problem: &'a Problem<'a>, reach: &'a StopsInReach, context: &mut QueryContext) -> Option<Self> {
        context.refresh_bounds();
        context.work.pair_searches += 1;
        Some(Self { problem, reach, ends: Ends::new(problem, reach, &context.bounds)? })
    }

    fn can_reach(&self, schedule: &Schedule, context: &QueryContext) -> bool {
        schedule.in_service && StopBounds::new(self.problem, &self.ends, &context.bounds).can_reach(schedule)
    }

    fn search(
        &self,
        schedules: &[Schedule],
        source: GapSource,
        count: usize,
        context: &mut QueryContext,
    ) -> Choices {
        StopSearch::new(self.problem, self.reach, &self.ends, schedules, context).run(source, count, context)
    }

    fn best_among(
        &self,
        schedules: &[Schedule],
        numbers: impl Iterator<Item = usize> + Clone,
        count: usize,
        context: &mut QueryContext,
    ) -> Vec<Choice> {
        let bucket =
            open_gaps(self.problem, numbers.clone().map(|number| (number, &schedules[number])), context);
        self.best(schedules, GapSource::Bucket(&bucket), numbers, count, context)
    }

    /// `source` has the gaps of the schedules with these numbers.
    fn best(
        &self,
        schedules: &[Schedule],
        source: GapSource,
        numbers: impl Iterator<Item = usize>,
        count: usize,
        context: &mut QueryContext,
    ) -> Vec<Choice> {
        let mut choices = self.search(schedules, source, count, context);
        if choices.is_empty() {
            for number in numbers.filter(|&number| schedules[number].has_breaks) {
                if self.can_reach(&schedules[number], context) {
                    self.add_with_moved_break(&schedules[number], number, &mut choices, context);
                }
            }
        }
        choices.into_vec()
    }

    /// Adds the best choice that each move of one of a schedule's breaks makes possible.
    fn add_with_moved_break(
        &self,
        schedule: &Schedule,
        number: usize,
        choices: &mut Choices,
        context: &mut QueryContext,
    ) {
        let problem = self.problem;
        for (from, to) in break_moves(schedule, problem.now) {
            let Some(moved) = schedule.reordered(from, to, context, problem.now) else { continue };
            let bucket = open_gaps(problem, std::iter::once((0, &moved)), context);
            let found = self.search(std::slice::from_ref(&moved), GapSource::Bucket(&bucket), 1, context);
            for Choice { booking, insertion } in found.into_vec() {
                let insertion = after_break_move(problem, insertion, number, (from, to), [schedule, &moved]);
                choices.add(Choice { booking, insertion }, problem.rules);
            }
        }
    }
}
