//! Live traffic, from its announcement to the plans that it changes.

use rustc_hash::FxHashSet;

use super::engine::Engine;
use super::repair::repair;
use crate::insertion::Searcher;
use crate::schedule::Schedule;
use crate::{EdgeId, Incident, Result, Time};

/// What some incidents have done to the roads.
#[derive(Default)]
pub(super) struct Disruption {
    edges: Vec<EdgeId>,
    may_be_faster: bool,
}

/// Keeps incidents for their start, which is no sooner than `earliest`.
pub(super) fn announce(engine: &mut Engine, incidents: &[Incident], earliest: Time) -> Result<()> {
    incidents.iter().try_for_each(|incident| incident.check(engine.context.network()))?;
    let known =
        incidents.iter().map(|incident| Incident { start: incident.start.max(earliest), ..*incident });
    engine.announced.extend(known.filter(|incident| incident.start < incident.end));
    engine.announced.make_contiguous().sort_by(|a, b| a.start.0.total_cmp(&b.start.0));
    Ok(())
}

/// Lays the incidents that are due over the traffic.
pub(super) fn start(engine: &mut Engine) -> Disruption {
    let now = engine.now();
    let count = engine.announced.partition_point(|incident| incident.start <= now);
    if count == 0 {
        return Disruption::default();
    }
    prepare_for_change(engine);
    let due: Vec<Incident> = engine.announced.drain(..count).collect();
    let on_edges = engine.context.edges_of(&due);
    engine.planned_times.iter_mut().for_each(|planned| _ = planned.add_incidents(&on_edges));
    let may_be_faster = engine.context.add_incidents(&on_edges);
    Disruption { edges: on_edges.iter().map(|(edge, _)| *edge).collect(), may_be_faster }
}

/// Call this when the traffic changes.
fn prepare_for_change(engine: &mut Engine) {
    let now = engine.now();
    engine.revision.advance();
    engine.trial_searchers.iter_mut().chain([&mut engine.searcher]).for_each(Searcher::clear);
    if engine.usual_times.is_none() && !engine.rules.live_direct {
        engine.usual_times.insert(engine.router.context()).set_clock(now);
    }
}

/// Replaces all incidents by others that are known from now on, and retimes and repairs what that touches.
pub(super) fn replace(engine: &mut Engine, incidents: &[Incident]) -> Result<()> {
    incidents.iter().try_for_each(|incident| incident.check(engine.context.network()))?;
    engine.planned_times.iter_mut().for_each(|planned| _ = planned.replace_incidents(incidents));
    let (edges, may_be_faster) = engine.context.replace_incidents(incidents);
    if !edges.is_empty() {
        prepare_for_change(engine);
    }
    replan(engine, Disruption { edges, may_be_faster });
    Ok(())
}

/// Starts the incidents that are due, and retimes and repairs the schedules that they touch.
pub(super) fn absorb(engine: &mut Engine) {
    let disruption = start(engine);
    replan(engine, disruption);
}

fn replan(engine: &mut Engine, Disruption { edges, may_be_faster }: Disruption) {
    if edges.is_empty() {
        return;
    }
    // A slower edge matters only to those who drive it, but a faster one may offer anyone a better way.
    let edges: FxHashSet<EdgeId> = edges.into_iter().filter(|_| !may_be_faster).collect();
    let is_affected = |&number: &usize| {
        engine.fleet.motions[number]
            .uses(engine.solution.schedule(number), |edge| may_be_faster || edges.contains(edge))
    };
    let affected: Vec<usize> = engine.fleet.numbers.values().copied().filter(is_affected).collect();
    for &number in &affected {
        let reachable = engine.solution.edit(number, &mut engine.context, Schedule::invalidate_legs);
        assert!(reachable, "a closed edge opens again, so it cuts nothing off");
        engine.fleet.motions[number].invalidate_paths();
        engine.publish(number);
    }
    affected.into_iter().for_each(|number| repair(engine, number));
}
