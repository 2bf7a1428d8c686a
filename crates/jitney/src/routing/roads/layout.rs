//! The layout of hub labels in memory.

use std::collections::BTreeSet;
use std::ops::Range;

use super::link_edges::LinkEdges;
use super::tick::Tick;
use crate::routing::index::{Cells, Hierarchy, Junctions, Place};
use crate::routing::simd::{Block, FAR, LANES, Simd};

/// Where labels would take more memory than this, the junctions at the bottom of the hierarchy get none.
pub(crate) const MOST_BYTES: usize = 160 << 20;
/// Those are the ones whose subtree has fewer junctions than this. They are about two in three.
const SMALL_SUBTREE: u32 = 16;

/// Away from a node, and toward it. They match the two weights of an arc.
pub(crate) const OUT: usize = 0;
pub(crate) const IN: usize = 1;

/// A node's ticks to (`OUT`) and from (`IN`) each end of its road.
pub(crate) type EndOffsets = [[u16; 2]; 2];

/// What the labels of all windows have in common.
pub(crate) struct Layout {
    /// The first block of each junction's label. A junction may have no blocks.
    pub(crate) first_block: Vec<u32>,
    /// Whether some junction has none.
    pub(crate) is_partial: bool,
    /// For each cell, the junctions whose labels go into its own.
    pub(crate) cell_members: Vec<Vec<u32>>,
    /// Right for the roads whose travel time never changes.
    pub(crate) offsets: Vec<EndOffsets>,
    pub(crate) tick: Tick,
    pub(crate) simd: Simd,
}

impl Layout {
    pub(crate) fn new(
        junctions: &Junctions,
        hierarchy: &Hierarchy,
        cells: &Cells,
        edges: &LinkEdges,
        most_bytes: usize,
    ) -> Self {
        let blocks = |junction| hierarchy.depth(junction) / LANES + 1;
        let all = 0..hierarchy.len() as u32;
        let is_partial = 2 * all.clone().map(blocks).sum::<usize>() * size_of::<Block>() > most_bytes;
        let is_left_out = |junction| is_partial && hierarchy.subtree_size(junction) < SMALL_SUBTREE;
        let own = all.map(|junction| if is_left_out(junction) { 0 } else { blocks(junction) });
        let mut first_block = vec![0];
        for count in own {
            first_block.push(first_block[first_block.len() - 1] + count as u32);
        }
        let unknown = |place: &Place| if place.is_junction() { [[0, FAR]; 2] } else { [[FAR; 2]; 2] };
        let mut offsets: Vec<EndOffsets> = junctions.places.iter().map(unknown).collect();
        let tick = Tick::for_roads(junctions);
        for link in 0..junctions.heads.len() as u32 {
            measure_offsets(edges, junctions, link, &edges.constant, tick, &mut offsets);
        }
        let cell_members = cell_members(junctions, hierarchy, cells, is_left_out);
        Self { first_block, is_partial, cell_members, offsets, tick, simd: Simd::best() }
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

/// Sets the offsets of the nodes within a link, from the `times` of all edges. Returns the link's time.
#[inline]
pub(crate) fn measure_offsets(
    edges: &LinkEdges,
    junctions: &Junctions,
    link: u32,
    times: &[f64],
    tick: Tick,
    offsets: &mut [EndOffsets],
) -> f64 {
    let range = junctions.edge_range(link);
    let times = &times[range.clone()];
    let total: f64 = times.iter().sum();
    let mut before = 0.0;
    for (&start, time) in edges.starts[range].iter().skip(1).zip(times) {
        before += time;
        let side = start as usize % 2;
        let own = &mut offsets[start as usize / 2];
        own[IN][side] = tick.count(before);
        own[OUT][1 - side] = tick.count(total - before);
    }
    total
}

/// A cell's label is the least of those of its junctions, and of the upper ends of the roads that it has nodes on. A
/// junction whose label does not serve is replaced by its upper neighbours, of which every way out of it passes one.
fn cell_members(
    junctions: &Junctions,
    hierarchy: &Hierarchy,
    cells: &Cells,
    is_left_out: impl Fn(u32) -> bool,
) -> Vec<Vec<u32>> {
    let mut members = vec![BTreeSet::new(); cells.len()];
    for place in &junctions.places {
        members[cells.of[place.lower_end() as usize] as usize].extend(place.ends);
    }
    let mut kept = vec![Vec::new(); cells.len()];
    for ((mut members, &top), kept) in members.into_iter().zip(&cells.tops).zip(&mut kept) {
        while let Some(junction) = members.pop_first() {
            let is_in_line = hierarchy.is_under(junction, top) || hierarchy.is_under(top, junction);
            if is_in_line && !is_left_out(junction) {
                kept.push(junction);
            } else {
                members.extend(&hierarchy.heads[hierarchy.arcs(junction)]);
            }
        }
    }
    kept
}
