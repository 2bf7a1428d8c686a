//! Plans a day on the roads, and hands the plan to the simulation that plays it.

use std::ops::ControlFlow;

use super::budget::Budget;
use super::settings::{Planner, PlannerProgress};
use super::team;
use crate::dispatch::drafts;
use crate::insertion::{Searcher, StopsInReach};
use crate::optimize::{Best, RoadInserter, search_rules};
use crate::routing::QueryContext;
use crate::schedule::{Schedule, shorten_waits_on_board};
use crate::{Algorithm, Outcome, RequestId, Simulation};

/// What one thread searches with.
struct Tools {
    searcher: Searcher,
    context: QueryContext,
    searches: u64,
}

pub(super) fn plan(
    planner: &Planner,
    mut simulation: Simulation,
    mut progress: impl FnMut(&PlannerProgress) -> ControlFlow<()>,
) -> Outcome {
    let budget = Budget::of(planner);
    let trips = simulation.take_undecided();
    let engine = &mut simulation.dispatcher().engine;
    let admitted: Vec<_> =
        trips.iter().map(|trip| drafts::admit_ahead(engine, &trip.request, trip.time)).collect();
    let bookings = || admitted.iter().flatten();
    let requests: Vec<RequestId> = bookings().map(|booking| booking.request.id).collect();
    let open_stops = StopsInReach::of_each(&engine.rules, bookings());

    let rules = search_rules(&engine.rules);
    let new_tools = |_| Tools {
        searcher: Searcher::new(Algorithm::Linear),
        context: drafts::planning_context(engine),
        searches: 0,
    };
    let mut tools: Vec<Tools> = (0..budget.threads).map(new_tools).collect();
    let mut empty = drafts::empty_drafts(engine, &mut tools[0].context);
    bookings().for_each(|booking| empty.assign(booking, None));
    let now = empty.now();

    let mut inserters: Vec<RoadInserter> = tools
        .iter_mut()
        .map(|Tools { searcher, context, searches }| RoadInserter {
            rules: &rules,
            searcher,
            context,
            searches,
            has_drafts: true,
            open_stops: &open_stops,
        })
        .collect();
    let report = |found: PlannerProgress, _: Option<&Best>| {
        progress(&PlannerProgress { unserved: trips.len() - found.served, ..found })
    };
    let best = team::best_plan(planner, &budget, empty, &requests, &mut inserters, report);
    let context = &mut tools[0].context;
    let schedules: Vec<Schedule> =
        best.schedules.iter().map(|draft| shorten_waits_on_board(draft, context, now)).collect();

    let answers = drafts::adopt(engine, schedules, &admitted, &open_stops);
    tools.iter().for_each(|tools| engine.count_work(tools.context.work()));
    trips.iter().zip(answers).for_each(|(trip, answer)| simulation.record_answer(trip, answer));
    let searched = budget.started.elapsed();
    let outcome = simulation.finish();
    Outcome { elapsed: outcome.elapsed + searched, ..outcome }
}
