//! The stops of a service, and the walks that lead to them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Duration, NodeId};

/// A sum of lengths may pass the limit by this many metres through rounding.
const ROUNDING_M: f64 = 1e-6;
/// Few walks reach more nodes than this.
const USUAL_NODES: usize = 128;

/// A way that riders can walk in either direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Footway {
    /// The nodes that it joins.
    pub ends: [NodeId; 2],
    /// Its length in metres, zero or more.
    pub length_m: f64,
}

/// The nodes at which riders may board and alight, and the ways on which they walk.
#[derive(Clone, PartialEq)]
pub struct Stops {
    ids: FxHashMap<NodeId, Option<String>>,
    /// The shortest footway between each two nodes, in both directions, by its first end.
    footways: Vec<Footway>,
    /// The footways from node `n` are `first[n]..first[n + 1]`.
    first: Vec<usize>,
}

/// The shortest walk between a door and a stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Walk {
    pub(crate) stop: NodeId,
    pub(crate) time: Duration,
}

impl Stops {
    /// Each stop is a node, and an id unless it is a mere meeting point. Of several at one node, the first counts.
    pub fn new(
        stops: impl IntoIterator<Item = (NodeId, Option<String>)>,
        footways: impl IntoIterator<Item = Footway>,
    ) -> Self {
        let mut ids = FxHashMap::default();
        for (node, id) in stops {
            ids.entry(node).or_insert(id);
        }
        let both_ways = |way: Footway| [way, Footway { ends: [way.ends[1], way.ends[0]], ..way }];
        let mut footways: Vec<Footway> = footways.into_iter().flat_map(both_ways).collect();
        footways.sort_by_key(|way| (way.ends, way.length_m.to_bits()));
        footways.dedup_by_key(|way| way.ends);
        let nodes = footways.last().map_or(0, |way| way.ends[0].index() + 1);
        let first_of = |node| footways.partition_point(|way| way.ends[0].index() < node);
        let first = (0..=nodes).map(first_of).collect();
        Self { ids, footways, first }
    }

    pub(super) fn id(&self, node: NodeId) -> Option<&str> {
        self.ids.get(&node)?.as_deref()
    }

    /// The stops within `max_metres` of a door, by Dijkstra's search. The nearest is first, then the lowest node.
    pub(crate) fn walks(&self, door: NodeId, max_metres: f64, speed: f64) -> Vec<Walk> {
        let mut walks = Vec::with_capacity(USUAL_NODES);
        let mut shortest = FxHashMap::with_capacity_and_hasher(USUAL_NODES, FxBuildHasher);
        shortest.insert(door, 0.0);
        // The bits of a number that is not negative are in the order of the number.
        let mut queue = BinaryHeap::from([Reverse((0f64.to_bits(), door))]);
        while let Some(Reverse((bits, node))) = queue.pop() {
            let metres = f64::from_bits(bits);
            if shortest[&node] < metres {
                continue;
            }
            if self.ids.contains_key(&node) {
                walks.push(Walk { stop: node, time: Duration(metres / speed) });
            }
            for &Footway { ends: [_, next], length_m } in self.footways_from(node) {
                let further = metres + length_m;
                if further <= max_metres + ROUNDING_M {
                    let known = shortest.entry(next).or_insert(f64::INFINITY);
                    if further < *known {
                        *known = further;
                        queue.push(Reverse((further.to_bits(), next)));
                    }
                }
            }
        }
        walks.sort_by_key(|walk| (walk.time.0.to_bits(), walk.stop));
        walks
    }

    fn footways_from(&self, node: NodeId) -> &[Footway] {
        match self.first.get(node.index()..) {
            Some(&[start, end, ..]) => &self.footways[start..end],
            _ => &[],
        }
    }
}
