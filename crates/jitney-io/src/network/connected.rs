//! Finds the part of a network within which one can drive from anywhere to anywhere.

use jitney::Network;

/// For each node, whether it is in the largest strongly connected part.
///
/// No path passes through a stop-only node, so those join no parts. One counts as inside if it can be both
/// reached from the part and left for it.
pub(crate) fn largest_part(network: &Network) -> Vec<bool> {
    let is_stop_only: Vec<bool> = network.nodes().map(|node| network.is_stop_only(node)).collect();
    largest_part_of(network.edges().iter().map(|edge| [edge.from.index(), edge.to.index()]), &is_stop_only)
}

/// The same for any graph, given the tail and head of each edge.
pub(super) fn largest_part_of(
    edges: impl Iterator<Item = [usize; 2]> + Clone,
    is_stop_only: &[bool],
) -> Vec<bool> {
    let count = is_stop_only.len();
    let heads = Adjacency::new(edges.clone(), is_stop_only);
    let tails = Adjacency::new(edges.map(|[from, to]| [to, from]), is_stop_only);

    // Kosaraju: searching backwards from the node that finished last finds exactly its part.
    let mut taken = is_stop_only.to_vec();
    let parts =
        heads.finishing_order().into_iter().rev().map(|start| (tails.spread(start, &mut taken), start));
    let Some((_, hub)) = parts.max() else { return vec![false; count] };

    let mut reached = vec![false; count];
    let mut reaching = vec![false; count];
    heads.spread(hub, &mut reached);
    tails.spread(hub, &mut reaching);
    reached.into_iter().zip(reaching).map(|(there, back)| there && back).collect()
}

/// The nodes that follow each node.
struct Adjacency<'a> {
    first: Vec<usize>,
    next: Vec<usize>,
    is_stop_only: &'a [bool],
}

impl<'a> Adjacency<'a> {
    fn new(edges: impl Iterator<Item = [usize; 2]>, is_stop_only: &'a [bool]) -> Self {
        let mut edges: Vec<[usize; 2]> = edges.collect();
        edges.sort_by_key(|[from, _]| *from);
        let mut first = vec![0; is_stop_only.len() + 1];
        edges.iter().for_each(|[from, _]| first[from + 1] += 1);
        (0..is_stop_only.len()).for_each(|node| first[node + 1] += first[node]);
        Self { first, next: edges.into_iter().map(|[_, to]| to).collect(), is_stop_only }
    }

    fn after(&self, node: usize) -> &[usize] {
        &self.next[self.first[node]..self.first[node + 1]]
    }

    /// Marks the unmarked nodes that can be reached from `start`, and counts them.
    fn spread(&self, start: usize, marked: &mut [bool]) -> usize {
        let mut mark = |node: &usize| !std::mem::replace(&mut marked[*node], true);
        let mut open = Vec::from_iter(Some(start).filter(&mut mark));
        let mut count = 0;
        while let Some(node) = open.pop() {
            count += 1;
            if !self.is_stop_only[node] {
                open.extend(self.after(node).iter().copied().filter(&mut mark));
            }
        }
        count
    }

    /// The nodes that paths may pass, in the order in which a depth-first search is done with them.
    fn finishing_order(&self) -> Vec<usize> {
        let mut seen = self.is_stop_only.to_vec();
        let mut order = Vec::new();
        let mut stack = Vec::new();
        let mut visit = |node: usize| {
            (!std::mem::replace(&mut seen[node], true)).then(|| (node, self.after(node).iter()))
        };
        for start in 0..self.is_stop_only.len() {
            stack.extend(visit(start));
            while let Some((node, following)) = stack.last_mut() {
                match following.next() {
                    Some(&next) => stack.extend(visit(next)),
                    None => {
                        order.push(*node);
                        stack.pop();
                    }
                }
            }
        }
        order
    }
}
