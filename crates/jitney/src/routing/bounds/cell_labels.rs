//! Labels for the cells, in one direction. A request bounds all cells at once, so a block holds one depth of many
//! cells, where a junction's holds many depths.

use crate::routing::roads::Roads;
use crate::routing::simd::{Block, FAR, LANES, Lanes};

/// For each `LANES` cells, a block for each depth.
#[derive(Clone, Default)]
pub(super) struct CellLabels(Vec<Vec<Block>>);

impl CellLabels {
    /// Works them out from the labels of the junctions.
    #[inline(always)]
    pub(super) fn refresh(&mut self, lanes: impl Lanes, roads: &Roads, labels: &[Block]) {
        let Roads { hierarchy, cells, layout, .. } = roads;
        self.0.resize(cells.len().div_ceil(LANES), Vec::new());
        let mut row = Vec::new();
        for (cell, members) in layout.cell_members.iter().enumerate() {
            let depths = hierarchy.depth(cells.tops[cell]) + 1;
            row.clear();
            row.resize(depths.div_ceil(LANES), Block::FAR);
            for &junction in members {
                lanes.relax(&mut row, &labels[layout.row(junction as usize)], 0);
            }
            let blocks = &mut self.0[cell / LANES];
            blocks.resize(blocks.len().max(depths), Block::FAR);
            for (depth, block) in blocks[..depths].iter_mut().enumerate() {
                block.0[cell % LANES] = row[depth / LANES].0[depth % LANES];
            }
        }
    }

    /// For the `LANES` cells of one block, the least sum with `label` over the ancestors that each shares with it.
    #[inline(always)]
    pub(super) fn meet(&self, lanes: impl Lanes, index: usize, label: &[Block], shared: &Block) -> Block {
        let most = shared.0.into_iter().fold(0, u16::max);
        let counts = lanes.load(shared);
        let mut least = lanes.splat(FAR);
        for (depth, block) in (0..most).zip(&self.0[index]) {
            let own = label[usize::from(depth) / LANES].0[usize::from(depth) % LANES];
            least =
                lanes.min_where_above(least, lanes.sum(lanes.load(block), lanes.splat(own)), counts, depth);
        }
        lanes.store(least)
    }
}
