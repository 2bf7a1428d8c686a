//! Finds the road between two nodes that need not be neighbours. Uber Movement's segments run from one
//! junction to another, over the nodes that give a road its shape.

use jitney::{EdgeId, NodeId};

use crate::network::City;

/// OpenStreetMap allows a way no more.
const MOST_NODES: usize = 2000;

/// The edges of the stretch, with their copies. There are none if no one road leads there.
pub(super) fn edges(city: &City, [from, to]: [NodeId; 2]) -> Vec<EdgeId> {
    let direct: Vec<_> = city.edges_between(from, to).collect();
    if !direct.is_empty() {
        return direct;
    }
    let Some((length_m, nodes)) = shortest(city, from, to) else { return direct };
    // On a one-way ring, a row that runs against the traffic must not match the long way round.
    if shortest(city, to, from).is_some_and(|(back_m, _)| back_m * 2.0 < length_m) {
        return direct;
    }
    nodes.windows(2).flat_map(|pair| city.edges_between(pair[0], pair[1])).collect()
}

fn shortest(city: &City, from: NodeId, to: NodeId) -> Option<(f64, Vec<NodeId>)> {
    city.edges_from(from).filter_map(|first| follow(city, first, to)).min_by(|a, b| a.0.total_cmp(&b.0))
}

/// Keeps to one way, and goes on past its end where there is no choice, since ways get split over time.
fn follow(city: &City, mut edge: EdgeId, to: NodeId) -> Option<(f64, Vec<NodeId>)> {
    let head = |edge: EdgeId| city.marks.original(city.network.edge(edge).to);
    let way = |edge: EdgeId| city.roads[edge.index()].source_id.as_ref();
    let mut length_m = 0.0;
    let mut nodes = vec![city.marks.original(city.network.edge(edge).from)];
    while nodes.len() < MOST_NODES && head(edge) != nodes[0] {
        let before = nodes[nodes.len() - 1];
        let at = head(edge);
        nodes.push(at);
        length_m += city.network.edge(edge).length_m;
        if at == to {
            return Some((length_m, nodes));
        }
        let onward = || city.edges_from(at).filter(|&next| head(next) != before);
        let same_way = onward().find(|&next| way(next).is_some() && way(next) == way(edge));
        edge = same_way
            .or_else(|| onward().next().filter(|&one| onward().all(|next| head(next) == head(one))))?;
    }
    None
}
