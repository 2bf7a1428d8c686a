//! The layout of hub labels in memory.

use std::ops::Range;

use super::tick::Tick;
use crate::Network;
use crate::routing::index::{Hierarchy, Junctions, Place};
use crate::routing::simd::{Block, FAR, LANES};

/// Away from a node, and toward it. They match the two weights of an arc.
pub(crate) const OUT: usize = 0;
pub(crate) const IN: usize = 1;

/// A node's ticks to (`OUT`) and from (`IN`) each end of its road.
pub(crate) type EndOffsets = [[u16; 2]; 2];

/// What the labels of all windows have in common.
pub(crate) struct Layout {
    /// The first block of each junction's label, and then of each cell's.
    pub(crate) first_block: Vec<u32>,
    /// Right for the roads whose travel time never changes.
    pub(crate) offsets: Vec<EndOffsets>,
    pub(crate) tick: Tick,
}

impl Layout {
    pub(crate) fn new(network: &Network, junctions: &Junctions, hierarchy: &Hierarchy) -> Self {
        let tops = (0..hierarchy.len() as u32).chain(hierarchy.cells.iter().map(|cell| cell.top));
        let mut first_block = vec![0];
        for top in tops {
            first_block.push(first_block[first_block.len() - 1] + (hierarchy.depth(top) / LANES + 1) as u32);
        }
        let unknown = |place: &Place| if place.is_junction() { [[0, FAR]; 2] } else { [[FAR; 2]; 2] };
        let mut offsets: Vec<EndOffsets> = junctions.places.iter().map(unknown).collect();
        let tick = Tick::for_roads(junctions);
        let mut times = Vec::new();
        for link in 0..junctions.heads.len() as u32 {
            junctions.prefetch_after(network, link);
            times.clear();
            times.extend(
                junctions.edges(link).iter().map(|&edge| network.edge(edge).travel_time.free_flow().0),
            );
            measure_offsets(&mut offsets, tick, network, junctions, link, &times);
        }
        Self { first_block, offsets, tick }
    }

    /// The memory that one window's labels take.
    pub(crate) fn bytes(&self) -> usize {
        2 * self.first_block[self.first_block.len() - 1] as usize * size_of::<Block>()
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> Range<usize> {
        self.first_block[row] as usize..self.first_block[row + 1] as usize
    }
}

pub(crate) fn measure_offsets(
    offsets: &mut [EndOffsets],
    tick: Tick,
    network: &Network,
    junctions: &Junctions,
    link: u32,
    times: &[f64],
) {
    let total: f64 = times.iter().sum();
    let mut before = 0.0;
    for (&edge, time) in junctions.edges(link).iter().skip(1).zip(times) {
        before += time;
        let node = network.edge(edge).from;
        let side = usize::from(junctions.place(node).links[0] != link);
        offsets[node.index()][IN][side] = tick.count(before);
        offsets[node.index()][OUT][1 - side] = tick.count(total - before);
    }
}
