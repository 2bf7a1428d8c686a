//! Finds the part of a network within which one can drive from anywhere to anywhere.

use jitney::{Network, NodeId};

/// For each node, whether it is in the largest strongly connected part.
///
/// No path passes through a stop-only node, so those join no parts. One counts as inside if it can be both
/// reached from the part and left for it.
pub(crate) fn largest_part(network: &Network) -> Vec<bool> {
    let count = network.nodes().len();
    let mut entering: Vec<(NodeId, NodeId)> =
        network.edges().iter().map(|edge| (edge.to, edge.from)).collect();
    entering.sort_unstable();
    let mut first = vec![0; count + 1];
    entering.iter().for_each(|(to, _)| first[to.index() + 1] += 1);
    (0..count).for_each(|node| first[node + 1] += first[node]);
    let tails =
        |node: NodeId| entering[first[node.index()]..first[node.index() + 1]].iter().map(|&(_, from)| from);
    let heads = |node: NodeId| network.edges_from(node).iter().map(|&edge| network.edge(edge).to);

    // Kosaraju: searching backwards from the node that finished last finds exactly its part.
    let mut taken: Vec<bool> = network.nodes().map(|node| network.is_stop_only(node)).collect();
    let parts = finishing_order(network)
        .into_iter()
        .rev()
        .map(|start| (spread(network, start, tails, &mut taken), start));
    let Some((_, hub)) = parts.max() else { return vec![false; count] };

    let mut reached = vec![false; count];
    let mut reaching = vec![false; count];
    spread(network, hub, heads, &mut reached);
    spread(network, hub, tails, &mut reaching);
    reached.into_iter().zip(reaching).map(|(there, back)| there && back).collect()
}

/// Marks the unmarked nodes that `next` leads to from `start`, and counts them.
fn spread<I: Iterator<Item = NodeId>>(
    network: &Network,
    start: NodeId,
    next: impl Fn(NodeId) -> I,
    marked: &mut [bool],
) -> usize {
    let mut mark = |node: &NodeId| !std::mem::replace(&mut marked[node.index()], true);
    let mut open = Vec::from_iter(Some(start).filter(&mut mark));
    let mut count = 0;
    while let Some(node) = open.pop() {
        count += 1;
        if !network.is_stop_only(node) {
            open.extend(next(node).filter(&mut mark));
        }
    }
    count
}

/// The nodes that paths may pass, in the order in which a depth-first search is done with them.
fn finishing_order(network: &Network) -> Vec<NodeId> {
    let mut seen: Vec<bool> = network.nodes().map(|node| network.is_stop_only(node)).collect();
    let mut order = Vec::new();
    let mut stack = Vec::new();
    let mut visit = |node: NodeId| {
        (!std::mem::replace(&mut seen[node.index()], true)).then(|| (node, network.edges_from(node).iter()))
    };
    for start in network.nodes() {
        stack.extend(visit(start));
        while let Some((node, edges)) = stack.last_mut() {
            match edges.next() {
                Some(&edge) => stack.extend(visit(network.edge(edge).to)),
                None => {
                    order.push(*node);
                    stack.pop();
                }
            }
        }
    }
    order
}
