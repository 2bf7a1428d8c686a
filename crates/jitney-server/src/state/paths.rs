//! Paths as they are stored: a character for each edge, `0` for the first that leaves a node, and so on.

use jitney::{EdgeId, Network, NodeId};

pub(super) fn encode(edges: &[EdgeId], network: &Network) -> Option<String> {
    let turn = |edge: &EdgeId| {
        let choice = network.edges_from(network.edge(*edge).from).iter().position(|other| other == edge)?;
        char::from_u32(u32::from('0') + choice as u32)
    };
    edges.iter().map(turn).collect()
}

/// `None` if the network has no such path.
pub(super) fn decode(mut node: NodeId, turns: &str, network: &Network) -> Option<Vec<EdgeId>> {
    let follow = |turn: char| {
        let edge = *network.edges_from(node).get(u32::from(turn).checked_sub('0'.into())? as usize)?;
        node = network.edge(edge).to;
        Some(edge)
    };
    turns.chars().map(follow).collect()
}
