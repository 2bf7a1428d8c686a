//! Drives that lead to no stop: to where demand is, and back to the depot. A booking that is due ends them.

use crate::routing::{Legs, QueryContext, TravelTimes};
use crate::schedule::{Activity, Kind, Schedule};
use crate::{Duration, EdgeId, NodeId, Time, Visit};

/// A vehicle that need not set off for a stop within this time counts as idle.
const IDLE_FOR: Duration = Duration::from_minutes(30.0);

#[derive(Clone, Debug)]
pub(super) struct Deadhead {
    /// Where it leads, unless that is the depot.
    pub(super) heading: Option<NodeId>,
    pub(super) depart: Time,
    /// The edges yet to be driven, the last first.
    pub(super) edges: Vec<EdgeId>,
}

/// Whether a vehicle in service is empty, and has no stop to drive to for a good while.
pub(super) fn is_idle(schedule: &Schedule, now: Time) -> bool {
    let is_far_off = |first: &Activity| first.is_held_back() && first.times.set_off > now + IDLE_FOR;
    let is_in_later_shift = || schedule.activities[0].task.kind == Kind::ShiftEnd;
    let is_free = schedule.stops().next().is_none_or(|first| is_far_off(first) || is_in_later_shift());
    schedule.in_service && is_free && schedule.on_board.is_empty()
}

impl Deadhead {
    /// The drive of an idle vehicle to `node`, unless that would move a stop or a break, or end a shift late.
    pub(super) fn toward(
        node: NodeId,
        schedule: &Schedule,
        context: &mut QueryContext,
        now: Time,
    ) -> Option<Self> {
        let from = schedule.gap_start(0, now);
        let arrival = context.arrival(from.node, node, from.ready, schedule.present_end().promised)?;
        let edges = context.path_leaving(from.node, node, from.ready)?;
        let mut to_check = vec![Visit::last(node, arrival)];
        // A node on the way is as good a start as the end of the way, unless the vehicle may rest there, or cannot
        // drive on through that end.
        let may_rest = schedule.has_stops() && schedule.activities[0].task.node.is_none();
        if may_rest || (schedule.activities.len() > 1 && !context.obeys_triangle_inequality()) {
            Visit::extend(&mut to_check, &context.bounds.traffic, from.ready, edges.iter().rev().copied());
        }
        let keeps_plan = to_check.iter().all(|visit| keeps_plan_from(visit, schedule, context, now));
        keeps_plan.then_some(Self { heading: Some(node), depart: from.ready, edges })
    }

    /// The drive to the depot, which starts as late as arriving by `end` allows, or else at once. `None` for a
    /// vehicle that is there, or has no depot.
    pub(super) fn to_depot(schedule: &Schedule, end: Time, context: &mut QueryContext) -> Option<Self> {
        let from = schedule.start;
        let depot = schedule.activities[0].task.node.filter(|&depot| depot != from.node)?;
        let latest =
            if end > from.ready { context.latest_departure(from.node, depot, end, from.ready) } else { None };
        let edges = match latest {
            Some(_) => context.path_arriving(from.node, depot, end, from.ready)?,
            None => context.path_leaving(from.node, depot, from.ready)?,
        };
        Some(Self { heading: None, depart: latest.unwrap_or(from.ready), edges })
    }
}

fn keeps_plan_from(visit: &Visit, schedule: &Schedule, context: &mut QueryContext, now: Time) -> bool {
    let mut moved = schedule.clone();
    moved.move_to(visit.node, visit.arrival);
    moved.divert(now);
    let is_kept = |(new, old): (&Activity, &Activity)| match new.task.kind {
        Kind::ShiftEnd => new.lateness() <= Duration::ROUNDING,
        Kind::Break => new.times.start.keeps(old.times.start),
        Kind::Pickup | Kind::Dropoff => new.times.arrival.keeps(old.times.arrival),
    };
    moved.retime(context, now) && moved.activities.iter().zip(&schedule.activities).all(is_kept)
}
