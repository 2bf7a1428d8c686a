//! Works out the hub labels of one direction, from the top of the hierarchy down.

use crate::routing::roads::Roads;
use crate::routing::simd::{Block, FAR, LANES, Lanes};

/// Each junction's label is the least of those of its upper neighbours, each with the `weights` of its arc added.
#[inline(always)]
pub(super) fn sweep(lanes: impl Lanes, roads: &Roads, weights: &[u16], blocks: &mut [Block]) {
    let Roads { hierarchy, layout, .. } = roads;
    for junction in (0..hierarchy.len() as u32).rev() {
        let own = layout.row(junction as usize);
        let arcs = hierarchy.arcs(junction);
        let upward = (&hierarchy.heads[arcs.clone()], &weights[arcs]);
        let mut done = 0;
        while done < own.len() {
            done += match own.len() - done {
                1 => gather::<1, _>(lanes, roads, upward, own.start, done, blocks),
                2 => gather::<2, _>(lanes, roads, upward, own.start, done, blocks),
                3 => gather::<3, _>(lanes, roads, upward, own.start, done, blocks),
                _ => gather::<4, _>(lanes, roads, upward, own.start, done, blocks),
            };
        }
        let depth = hierarchy.depth(junction);
        if let Some(block) = blocks[own].get_mut(depth / LANES) {
            block.0[depth % LANES] = 0;
        }
    }
}

/// Fills `N` blocks of the row that starts at `row`, from its block `first` on. They stay in registers until all arcs
/// are read. Returns `N`.
#[inline(always)]
fn gather<const N: usize, L: Lanes>(
    lanes: L,
    roads: &Roads,
    (heads, weights): (&[u32], &[u16]),
    row: usize,
    first: usize,
    blocks: &mut [Block],
) -> usize {
    let mut least = [lanes.splat(FAR); N];
    for (&head, &weight) in heads.iter().zip(weights) {
        let label = roads.layout.row(head as usize);
        let weight = lanes.splat(weight);
        for (index, least) in least.iter_mut().enumerate() {
            let at = label.start + first + index;
            // Nothing predicts where a label ends, so a block is read either way.
            let block =
                std::hint::select_unpredictable(at < label.end, &blocks[at.min(label.end - 1)], &Block::FAR);
            *least = lanes.min(*least, lanes.sum(lanes.load(block), weight));
        }
    }
    for (block, &least) in blocks[row + first..].iter_mut().zip(&least) {
        *block = lanes.store(least);
    }
    N
}
