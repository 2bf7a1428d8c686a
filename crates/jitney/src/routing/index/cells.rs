//! Small compact parts of the network, by which the fleet is filed.
//!
//! The core of a cell is a subtree of the hierarchy. Each junction above the cores joins a cell beside it, whose core
//! lies in its own subtree, and takes along the subtrees that are too small to be cores. So the ancestors that a cell
//! shares with a junction of another cell are all ancestors of its core.

use super::{Hierarchy, Junctions, NONE};
use crate::grouping::group;

/// The most junctions in a core, unless that is less than this share of all. Each request bounds every cell.
const LARGEST_CORE: u32 = 40;
const LARGEST_SHARE: u32 = 1000;
/// The largest core is this many times the smallest.
const CORE_RANGE: u32 = 4;

pub(crate) struct Cells {
    /// The top of each core, in the order of the junctions.
    pub(crate) tops: Vec<u32>,
    /// How many ancestors each top shares with the next.
    shared_with_next: Vec<u16>,
    /// Each junction's cell.
    pub(crate) of: Vec<u32>,
}

impl Cells {
    pub(crate) fn new(junctions: &Junctions, hierarchy: &Hierarchy) -> Self {
        let size = hierarchy.len();
        let links = junctions.tails.iter().zip(&junctions.heads);
        let (first_lower, lower) = group(size, links.map(|(&tail, &head)| (tail.max(head), tail.min(head))));
        let mut made = Self { tops: Vec::new(), shared_with_next: Vec::new(), of: vec![NONE; size] };
        // How many links lie between a junction and the core of its cell.
        let mut hops = vec![0u32; size];
        let largest = LARGEST_CORE.max(size as u32 / LARGEST_SHARE);
        let is_upper = |junction| hierarchy.subtree_size(junction) > largest;
        for junction in 0..size as u32 {
            let own = junction as usize;
            let parent = hierarchy.parent(junction);
            let neighbours = lower[first_lower[own] as usize..first_lower[own + 1] as usize]
                .iter()
                .map(|&next| next as usize);
            let nearest = neighbours
                .filter(|&next| next != own && made.of[next] != NONE)
                .min_by_key(|&next| hops[next]);
            if let Some(nearest) = nearest {
                made.of[own] = made.of[nearest];
                hops[own] = hops[nearest] + 1;
            }
            let is_core = parent.is_none_or(|parent| {
                is_upper(parent) && hierarchy.subtree_size(junction) >= largest / CORE_RANGE
            });
            if made.of[own] == NONE && is_core {
                made.of[own + 1 - hierarchy.subtree_size(junction) as usize..=own]
                    .fill(made.tops.len() as u32);
                made.tops.push(junction);
            }
            // It stays in this cell if no link leads to another.
            if let Some(parent) = parent.filter(|_| made.of[own] != NONE) {
                made.of[parent as usize] = made.of[own];
                hops[parent as usize] = hops[own] + largest;
            }
        }
        for junction in (0..size).rev() {
            if let (NONE, Some(parent)) = (made.of[junction], hierarchy.parent(junction as u32)) {
                made.of[junction] = made.of[parent as usize];
            }
        }
        let shared = made.tops.windows(2).map(|pair| hierarchy.shared_ancestors(pair[0], pair[1]) as u16);
        made.shared_with_next = shared.collect();
        made
    }

    /// How many ancestors each top shares with a junction. That falls with the distance in their order.
    pub(crate) fn shared_ancestors(&self, hierarchy: &Hierarchy, junction: u32) -> Vec<u16> {
        let own = |cell: usize| hierarchy.shared_ancestors(self.tops[cell], junction) as u16;
        let next = self.tops.partition_point(|&top| top < junction);
        let mut shared = vec![0; self.len()];
        let (before, after) = shared.split_at_mut(next);
        if let Some(last) = next.checked_sub(1) {
            running_least(own(last), self.shared_with_next[..last].iter().rev(), before.iter_mut().rev());
        }
        if next < self.len() {
            running_least(own(next), self.shared_with_next[next..].iter(), after.iter_mut());
        }
        shared
    }

    pub(crate) fn len(&self) -> usize {
        self.tops.len()
    }
}

/// Writes `first`, and then the least of it and the values so far.
#[inline]
fn running_least<'a>(
    first: u16,
    values: impl Iterator<Item = &'a u16>,
    mut out: impl Iterator<Item = &'a mut u16>,
) {
    let mut least = first;
    out.next().into_iter().for_each(|out| *out = least);
    for (out, &value) in out.zip(values) {
        least = least.min(value);
        *out = least;
    }
}
