//! The roads that a vehicle takes to each of its stops.

use crate::routing::QueryContext;
use crate::schedule::{Activity, Schedule};
use crate::{EdgeId, NodeId, Time};

/// What tells one leg from another.
#[derive(Clone, Copy, Debug, PartialEq)]
struct LegKey {
    from: NodeId,
    to: NodeId,
    set_off: Time,
}

#[derive(Clone, Debug)]
struct Path {
    key: LegKey,
    /// The edges that are yet to be driven, the last first.
    edges: Vec<EdgeId>,
    is_begun: bool,
}

/// One path for each stop of a schedule, in driving order.
#[derive(Clone, Debug, Default)]
pub(super) struct Paths(Vec<Path>);

impl Paths {
    /// Follows a change to the schedule. Only the legs that changed are looked up.
    pub(super) fn update(&mut self, schedule: &Schedule, context: &mut QueryContext) {
        let mut old = std::mem::take(&mut self.0);
        self.0.reserve_exact(schedule.activities.len() - 1);
        for (index, stop) in schedule.activities.iter().enumerate().filter(|(_, activity)| activity.is_stop())
        {
            let from = stop.timed_from.expect("the schedule has been timed");
            let key = LegKey { from: from.node, to: stop.node, set_off: stop.times.set_off };
            let has_arrived = index == 0 && schedule.start.node == stop.node;
            let kept = old.iter().position(|path| path.key == key && (index == 0 || !path.is_begun));
            self.0.push(match kept {
                Some(place) => old.swap_remove(place),
                None if has_arrived => Path { key, edges: Vec::new(), is_begun: true },
                None => Path { key, edges: find_edges(stop, key, from.ready, context), is_begun: false },
            });
        }
    }

    /// Makes the next `update` look up every leg.
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    /// The edges to the first stop, the last first.
    #[inline]
    pub(super) fn first(&self) -> &[EdgeId] {
        self.0.first().map_or(&[], |path| &path.edges)
    }

    /// Takes off the next edge.
    #[inline]
    pub(super) fn pop_edge(&mut self) {
        self.0[0].edges.pop();
        self.0[0].is_begun = true;
    }

    /// Takes off the path to a stop that has been made.
    pub(super) fn pop_path(&mut self) {
        self.0.remove(0);
    }

    /// Each stop's edges, the last first.
    pub(super) fn iter(&self) -> impl Iterator<Item = &[EdgeId]> {
        self.0.iter().map(|path| &*path.edges)
    }

    /// The edges to the first stop, the last first, and when the vehicle sets off on them.
    pub(super) fn first_mut(&mut self) -> Option<(&mut Vec<EdgeId>, Time)> {
        self.0.first_mut().map(|path| (&mut path.edges, path.key.set_off))
    }

    pub(super) fn prefetch(&self) {
        self.0.first().into_iter().for_each(crate::cache::prefetch);
    }

    pub(super) fn bytes(&self) -> usize {
        let edges: usize = self.0.iter().map(|path| path.edges.capacity()).sum();
        self.0.capacity() * size_of::<Path>() + edges * size_of::<EdgeId>()
    }
}

fn find_edges(stop: &Activity, key: LegKey, ready: Time, context: &mut QueryContext) -> Vec<EdgeId> {
    let held =
        stop.is_held_back().then(|| context.path_arriving(key.from, key.to, stop.times.arrival, ready));
    let edges = held.flatten().or_else(|| context.path_leaving(key.from, key.to, key.set_off));
    edges.expect("a leg that has been timed has a path")
}
