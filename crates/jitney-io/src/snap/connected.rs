//! Finds the part of a network within which one can drive from anywhere to anywhere.

use jitney::{Network, NodeId};

/// For each node, whether it is in the largest strongly connected part.
///
/// No path passes through a stop-only node, so those join no parts. One counts as inside if it can be both
/// reached from the part and left for it.
pub(super) fn largest_part(network: &Network) -> Vec<bool> {
    let count = network.nodes().len();
    let mut entering: Vec<(NodeId, NodeId)> =
        network.edges().iter().map(|edge| (edge.to, edge.from)).collect();
    entering.sort_unstable();
    let mut first = vec![0; count + 1];
    entering.iter().for_each(|(to, _)| first[to.index() + 1] += 1);
    (0..count).for_each(|node| first[node + 1] += first[node]);
    let tails =
        |node: NodeId| entering[first[node.index()]..first[node.index() + 1]].iter().map(|&(_, from)| from);

    // Kosaraju: searching backwards from the node that finished last finds exactly its part.
    let mut taken: Vec<bool> = network.nodes().map(|node| network.is_stop_only(node)).collect();
    let (mut largest, mut part) = (Vec::new(), Vec::new());
    for start in finishing_order(network).into_iter().rev() {
        part.clear();
        let mut take = |node: &NodeId| !std::mem::replace(&mut taken[node.index()], true);
        part.extend(Some(start).filter(&mut take));
        let mut next = 0;
        while let Some(&node) = part.get(next) {
            part.extend(tails(node).filter(&mut take));
            next += 1;
        }
        if part.len() > largest.len() {
            std::mem::swap(&mut part, &mut largest);
        }
    }

    let mut inside = vec![false; count];
    largest.iter().for_each(|node| inside[node.index()] = true);
    let attached = |node| {
        tails(node).any(|from| inside[from.index()])
            && network.edges_from(node).iter().any(|&edge| inside[network.edge(edge).to.index()])
    };
    network
        .nodes()
        .map(|node| inside[node.index()] || (network.is_stop_only(node) && attached(node)))
        .collect()
}

/// The nodes that paths may pass, in the order in which a depth-first search is done with them.
fn finishing_order(network: &Network) -> Vec<NodeId> {
    let mut seen: Vec<bool> = network.nodes().map(|node| network.is_stop_only(node)).collect();
    let (mut order, mut stack) = (Vec::new(), Vec::new());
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
