//! A customizable contraction hierarchy (CCH): its arcs, and its elimination tree.
//!
//! Junctions are numbered in the tree's postorder. Every arc leads from a junction up to an ancestor, and
//! under any weights some shortest path runs only up and then only down.

use std::ops::Range;

use super::{Graph, NONE};
use crate::grouping::group;

pub(crate) struct Hierarchy {
    first_arc: Vec<u32>,
    /// Each junction's arcs are sorted by head, so the first leads to its parent.
    pub(crate) heads: Vec<u32>,
    pub(crate) head_depths: Vec<u16>,
    first_below: Vec<u32>,
    /// For each arc into a junction: the arc, and the end of its tail's arcs.
    below: Vec<(u32, u32)>,
    /// Row `k` holds the least depth of each run of `2^k` junctions. Row 0 is the depths.
    least_depths: Vec<u16>,
    subtree_sizes: Vec<u32>,
}

impl Hierarchy {
    /// Contracts the vertices in `order`. Also returns the number that each vertex gets.
    pub(super) fn contract(graph: &Graph, order: &[u32]) -> (Vec<u32>, Self) {
        let size = order.len();
        let ranks = postorder(graph, order);
        let mut upward: Vec<Vec<u32>> = vec![Vec::new(); size];
        for (vertex, &rank) in ranks.iter().enumerate() {
            let neighbours = graph.around(vertex as u32).iter().map(|&next| ranks[next as usize]);
            upward[rank as usize].extend(neighbours.filter(|&next| next > rank));
        }
        let mut first_arc = vec![0];
        let mut heads = Vec::new();
        for junction in 0..size {
            let mut own = std::mem::take(&mut upward[junction]);
            own.sort_unstable();
            own.dedup();
            if let Some((&parent, others)) = own.split_first() {
                upward[parent as usize].extend_from_slice(others);
            }
            heads.append(&mut own);
            first_arc.push(heads.len() as u32);
        }
        let arcs = first_arc.windows(2).flat_map(|ends| (ends[0]..ends[1]).map(|arc| (arc, ends[1])));
        let (first_below, below) = group(size, arcs.map(|arc| (heads[arc.0 as usize], arc)));

        let mut made = Self {
            first_arc,
            heads,
            head_depths: Vec::new(),
            first_below,
            below,
            least_depths: Vec::new(),
            subtree_sizes: vec![1; size],
        };
        for junction in 0..size {
            if let Some(parent) = made.parent(junction as u32) {
                made.subtree_sizes[parent as usize] += made.subtree_sizes[junction];
            }
        }
        made.measure_depths();
        (ranks, made)
    }

    pub(crate) fn len(&self) -> usize {
        self.first_arc.len() - 1
    }

    #[inline]
    pub(crate) fn arcs(&self, junction: u32) -> Range<usize> {
        self.first_arc[junction as usize] as usize..self.first_arc[junction as usize + 1] as usize
    }

    /// The arc between two neighbours.
    pub(crate) fn arc(&self, a: u32, b: u32) -> usize {
        let arcs = self.arcs(a.min(b));
        arcs.start + self.heads[arcs].partition_point(|&head| head < a.max(b))
    }

    /// For each lower neighbour: its arc to `junction`, followed by its arcs to higher junctions.
    pub(crate) fn arcs_from_below(&self, junction: u32) -> impl Iterator<Item = Range<usize>> {
        let own =
            self.first_below[junction as usize] as usize..self.first_below[junction as usize + 1] as usize;
        self.below[own].iter().map(|&(arc, end)| arc as usize..end as usize)
    }

    #[inline]
    pub(crate) fn parent(&self, junction: u32) -> Option<u32> {
        self.heads[self.arcs(junction)].first().copied()
    }

    /// How many junctions a junction is an ancestor of, with itself.
    pub(crate) fn subtree_size(&self, junction: u32) -> u32 {
        self.subtree_sizes[junction as usize]
    }

    /// Whether a junction lies in the subtree of `top`.
    #[inline]
    pub(crate) fn is_under(&self, junction: u32, top: u32) -> bool {
        top.wrapping_sub(junction) < self.subtree_size(top)
    }

    /// How many ancestors a junction has.
    #[inline]
    pub(crate) fn depth(&self, junction: u32) -> usize {
        usize::from(self.least_depths[junction as usize])
    }

    /// How many ancestors two junctions share, each counted among its own.
    #[inline]
    pub(crate) fn shared_ancestors(&self, a: u32, b: u32) -> usize {
        if a == b {
            return self.depth(a) + 1;
        }
        // In postorder, the shallowest junction from the lower up to the higher is a child of where they meet.
        let from = a.min(b) as usize;
        let to = a.max(b) as usize;
        let level = (to - from).ilog2();
        let row = level as usize * self.len();
        usize::from(self.least_depths[row + from].min(self.least_depths[row + to - (1 << level)]))
    }

    fn measure_depths(&mut self) {
        let size = self.len();
        let mut table = vec![0u16; size];
        for junction in (0..size).rev() {
            table[junction] = self.parent(junction as u32).map_or(0, |parent| table[parent as usize] + 1);
        }
        self.head_depths = self.heads.iter().map(|&head| table[head as usize]).collect();
        for level in 0..size.max(1).ilog2() {
            let row = level as usize * size;
            for index in 0..size {
                table.push(table[row + index].min(table[row + (index + (1 << level)).min(size - 1)]));
            }
        }
        self.least_depths = table;
    }
}

/// Each vertex's position in a postorder of the elimination tree of `order`. Both orders give the same arcs.
fn postorder(graph: &Graph, order: &[u32]) -> Vec<u32> {
    let size = order.len();
    let mut parent = vec![NONE; size];
    let mut top = vec![NONE; size];
    let mut subtree = vec![1u32; size];
    for &vertex in order {
        top[vertex as usize] = vertex;
        for &(mut next) in graph.around(vertex) {
            while top[next as usize] != NONE && top[next as usize] != vertex {
                let above = std::mem::replace(&mut top[next as usize], vertex);
                if above == next {
                    parent[next as usize] = vertex;
                    subtree[vertex as usize] += subtree[next as usize];
                }
                next = above;
            }
        }
    }
    // From the top down, each subtree takes the highest numbers that its parent has left.
    let mut ranks = vec![0; size];
    let mut left = vec![0; size];
    let mut left_for_roots = size as u32;
    for &vertex in order.iter().rev() {
        let vertex = vertex as usize;
        let end = left.get_mut(parent[vertex] as usize).unwrap_or(&mut left_for_roots);
        ranks[vertex] = *end - 1;
        *end -= subtree[vertex];
        left[vertex] = ranks[vertex];
    }
    ranks
}
