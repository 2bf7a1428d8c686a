//! Runs one search on each thread, and lets them share what they find between short rounds.
//!
//! With many vehicles, each thread gets some of them for a round, and the results are put together. With few, each
//! thread searches the whole plan, and those that fall behind go on from the leader's.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::budget::Budget;
use super::search::{Phase, Search};
use super::settings::{Planner, PlannerProgress};
use crate::RequestId;
use crate::optimize::{Annealer, Best, FirstPlan, Goal, Inserter};
use crate::solution::Solution;

const ROUND: Duration = Duration::from_millis(200);
/// A thread needs this many vehicles of its own to find much among them.
const VEHICLES_FOR_A_THREAD: usize = 16;
/// Searches of the whole plan compare their costs this many times in all.
const MEETINGS: f64 = 8.0;

/// A search with its source of travel times.
struct Member<'a, I> {
    search: Search,
    inserter: &'a mut I,
}

/// The best plan for the bookings of `requests` in a solution of empty drafts. There is one inserter for each thread.
pub(super) fn best_plan<I: Inserter + Send>(
    planner: &Planner,
    budget: &Budget,
    solution: Solution,
    requests: &[RequestId],
    inserters: &mut [I],
    mut progress: impl FnMut(PlannerProgress, Option<&Best>) -> ControlFlow<()>,
) -> Best {
    let goal = if planner.fewest_vehicles { Goal::FewestVehicles } else { Goal::LeastCost };
    let mut is_stopped = false;
    let mut told = Instant::now();
    let report = |iterations, served, vehicles, cost| PlannerProgress {
        elapsed: budget.started.elapsed(),
        iterations,
        served,
        unserved: requests.len() - served,
        vehicles,
        cost,
    };
    let goes_on = |served| {
        if told.elapsed() > ROUND {
            told = Instant::now();
            is_stopped = progress(report(0, served, 0, 0.0), None).is_break();
        }
        !is_stopped
    };
    let mut rng = Rng::with_seed(planner.seed);
    let plan = FirstPlan::construct(solution, requests, &mut inserters[0], &mut rng, goes_on);
    let mut first = Search::new(Annealer::new(plan, goal, &inserters[0], rng), goal, budget.spent(0));
    let join = |inserter| {
        let mut search = first.clone();
        search.annealer.rng = first.annealer.rng.fork();
        Member { search, inserter }
    };
    let mut team: Vec<Member<I>> = inserters.iter_mut().map(join).collect();

    let mut meetings = 0.0;
    loop {
        let leader = leader(&team, goal);
        let annealer = &team[leader].search.annealer;
        let score = annealer.best.score;
        let iterations = team.iter().map(|member| member.search.iterations).sum();
        let served = annealer.bookings() - score.unserved;
        let spent = budget.spent(team.iter().map(|member| member.search.iterations).min().unwrap_or(0));
        is_stopped |=
            progress(report(iterations, served, score.vehicles, score.cost), Some(&annealer.best)).is_break();
        if is_stopped || spent >= 1.0 || served + score.unserved == 0 {
            return team.swap_remove(leader).search.annealer.best;
        }
        let is_cooling = matches!(team[leader].search.phase, Phase::Cost { .. });
        if team.len() > 1 && is_cooling && score.vehicles >= VEHICLES_FOR_A_THREAD * team.len() {
            team.swap(0, leader);
            divided_round(&mut team, budget);
            continue;
        }
        let compares_costs = spent * MEETINGS >= meetings + 1.0;
        meetings = (spent * MEETINGS).floor();
        follow(&mut team, leader, compares_costs);
        round(&mut team, budget);
    }
}

fn leader<I>(team: &[Member<I>], goal: Goal) -> usize {
    let score = |index: &usize| &team[*index].search.annealer.best.score;
    (0..team.len()).min_by(|a, b| goal.compare(score(a), score(b))).unwrap_or(0)
}

/// Lets the searches go on from the leader's that need more vehicles than it, or all of them if `all`.
fn follow<I>(team: &mut [Member<I>], leader: usize, all: bool) {
    let vehicles = |search: &Search| search.annealer.best.score.vehicles;
    for index in (0..team.len()).filter(|&index| index != leader) {
        let Ok([own, lead]) = team.get_disjoint_mut([index, leader]) else { continue };
        let is_reducing = matches!(lead.search.phase, Phase::Fleet { .. });
        if if is_reducing { vehicles(&lead.search) < vehicles(&own.search) } else { all } {
            own.search.follow(&lead.search);
        }
    }
}

fn round<I: Inserter + Send>(team: &mut [Member<I>], budget: &Budget) {
    let pause = Instant::now() + ROUND;
    let Some((first, others)) = team.split_first_mut() else { return };
    std::thread::scope(|scope| {
        for member in others {
            scope.spawn(move || member.search.run(member.inserter, budget, pause));
        }
        first.search.run(first.inserter, budget, pause);
    });
}

/// A round in which the first member's vehicles and left-out bookings are dealt among all.
fn divided_round<I: Inserter + Send>(team: &mut [Member<I>], budget: &Budget) {
    let size = team.len();
    let mut whole = team[0].search.clone();
    let mut owners: Vec<usize> =
        (0..whole.annealer.solution.schedules().len()).map(|number| number % size).collect();
    team[0].search.annealer.rng.shuffle(&mut owners);
    team[0].search.annealer.rng.shuffle(&mut whole.annealer.unserved);
    for (index, Member { search, .. }) in team.iter_mut().enumerate() {
        search.follow(&whole);
        search.annealer.restrict(|number, _| owners[number] == index);
        search.annealer.unserved =
            whole.annealer.unserved.iter().copied().skip(index).step_by(size).collect();
        search.annealer.is_part = true;
    }
    round(team, budget);
    let parts = owners.iter().enumerate();
    let schedules =
        parts.map(|(number, &owner)| (number, team[owner].search.annealer.solution.schedule(number)));
    whole.annealer.adopt(schedules, team[0].inserter.rules());
    team.iter().for_each(|member| whole.annealer.take_counts(&member.search.annealer));
    whole.annealer.record();
    team.iter_mut().for_each(|member| member.search.follow(&whole));
}
