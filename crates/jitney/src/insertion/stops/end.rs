//! The stops at one end of a ride.

use crate::coverage::Walk;
use crate::insertion::problem::Problem;
use crate::schedule::{CostChange, Kind, Task};
use crate::{Duration, NodeId, Time};

/// A stop, with what the walk adds to a cost that counts from door to door.
#[derive(Clone, Copy)]
pub(super) struct PricedStop {
    pub(super) walk: Walk,
    pub(super) price: f64,
}

pub(super) struct End {
    /// The task at the door.
    door: Task,
    /// The cheapest first, which is by rising or by falling walks. There is at least one.
    pub(super) stops: Vec<PricedStop>,
    /// Their nodes, in order.
    pub(super) nodes: Vec<NodeId>,
}

/// A task at one of several nodes. Its limits are the loosest of theirs.
#[derive(Clone, Copy)]
pub(super) struct TaskAmong<'a> {
    pub(super) task: Task,
    nodes: &'a [NodeId],
    /// The riders have reached any of the nodes by then.
    pub(super) last_earliest: Time,
}

impl TaskAmong<'_> {
    #[inline]
    pub(super) fn may_be_at(&self, node: NodeId) -> bool {
        self.nodes.binary_search(&node).is_ok()
    }
}

impl End {
    /// `walks` are nearest first. It is `None` if none leaves time for a ride.
    pub(super) fn new(problem: &Problem, door: Task, walks: &[Walk]) -> Option<Self> {
        let walks =
            &walks[..walks.partition_point(|walk| (problem.pickup.earliest + walk.time).keeps(door.limit))];
        // Riders do not wait while they walk to the pickup.
        let second = Duration(if door.kind == Kind::Pickup { 1.0 } else { 0.0 });
        let waiting = CostChange {
            wait: second,
            trip: second,
            ..problem.own_change(Time::ZERO, Time::ZERO, Time::ZERO)
        };
        let rate = problem.rules.walk_weight - waiting.cost(problem.rules);
        let mut stops: Vec<_> =
            walks.iter().map(|&walk| PricedStop { walk, price: rate * walk.time.0 }).collect();
        if rate < 0.0 {
            stops.reverse();
        }
        let mut nodes: Vec<NodeId> = walks.iter().map(|walk| walk.stop).collect();
        nodes.sort_unstable();
        (!stops.is_empty()).then_some(Self { door, stops, nodes })
    }

    /// The task at any of its stops.
    #[inline]
    pub(super) fn any(&self) -> TaskAmong<'_> {
        self.any_from(0)
    }

    /// The task at any of its stops from this one on.
    #[inline]
    pub(super) fn any_from(&self, index: usize) -> TaskAmong<'_> {
        let first = self.stops[index].walk;
        let last = self.stops[self.stops.len() - 1].walk;
        let nearest = if first.time <= last.time { first } else { last };
        let last_earliest = self.door.earliest + first.time.max(last.time);
        TaskAmong { task: self.task(nearest), nodes: &self.nodes, last_earliest }
    }

    /// The task at one of its stops.
    #[inline]
    pub(super) fn one(&self, index: usize) -> TaskAmong<'_> {
        let walk = &self.stops[index].walk;
        let task = self.task(*walk);
        TaskAmong { task, nodes: std::slice::from_ref(&walk.stop), last_earliest: task.earliest }
    }

    #[inline]
    fn task(&self, walk: Walk) -> Task {
        let task = Task { node: Some(walk.stop), ..self.door };
        if task.kind == Kind::Pickup {
            Task {
                earliest_arrival: task.earliest_arrival + walk.time,
                earliest: task.earliest + walk.time,
                ..task
            }
        } else {
            Task { limit: task.limit - walk.time, ..task }
        }
    }
}
