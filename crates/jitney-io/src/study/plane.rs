//! Distances in metres between positions of a network, and the nearest of many.

use jitney::{Coordinates, Network};
use rstar::RTree;
use rstar::primitives::GeomWithData;

const METRES_PER_DEGREE: f64 = 111_195.0;

/// A flat earth, which over one region is true enough to weigh and to group by.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plane([f64; 2]);

impl Plane {
    pub(super) fn new(network: &Network) -> Self {
        let somewhere = network.nodes().find_map(|node| network.position(node));
        match somewhere.filter(|_| network.coordinates() == Coordinates::LonLat) {
            Some([_, lat]) => Self([METRES_PER_DEGREE * lat.to_radians().cos(), METRES_PER_DEGREE]),
            None => Self([1.0; 2]),
        }
    }

    fn metres(self, position: [f64; 2]) -> [f64; 2] {
        // A position beyond any map must not overflow a squared distance.
        [0, 1].map(|axis| (position[axis] * self.0[axis]).clamp(-1e12, 1e12))
    }

    pub(super) fn distance(self, from: [f64; 2], to: [f64; 2]) -> f64 {
        let [from, to] = [from, to].map(|position| self.metres(position));
        (from[0] - to[0]).hypot(from[1] - to[1])
    }
}

/// Numbered positions.
#[derive(Clone, Debug)]
pub(super) struct NearestIndex {
    plane: Plane,
    tree: RTree<GeomWithData<[f64; 2], usize>>,
}

impl NearestIndex {
    /// Each position's number is its place in the list.
    pub(super) fn new(plane: Plane, positions: impl Iterator<Item = Option<[f64; 2]>>) -> Self {
        let entry =
            |(number, position): (usize, Option<_>)| Some(GeomWithData::new(plane.metres(position?), number));
        Self { plane, tree: RTree::bulk_load(positions.enumerate().filter_map(entry).collect()) }
    }

    /// The lowest number of those that are nearest, if they are within this many metres.
    pub(super) fn within(&self, position: [f64; 2], metres: f64) -> Option<usize> {
        let (tied, squared) = self.tree.nearest_neighbors_with_distance_2(&self.plane.metres(position))?;
        tied.iter().map(|found| found.data).min().filter(|_| squared <= metres * metres)
    }
}
