//! What is needed of each edge to drive or to bound a link, in the order of `Junctions::edge_range`. The edges
//! themselves lie scattered in memory.

use crate::routing::index::Junctions;
use crate::{Network, TravelTime};

/// How many edges ahead profiles are loaded.
const LOOK_AHEAD: usize = 8;

pub(crate) struct LinkEdges {
    /// Each edge's travel time, or NaN if that changes through the day.
    pub(crate) constant: Vec<f64>,
    /// The position and the travel time of each of those.
    varying: Vec<(u32, TravelTime)>,
    /// Twice the node at which an edge starts, plus the side of that node's place that the link is.
    pub(super) starts: Vec<u32>,
}

impl LinkEdges {
    pub(super) fn new(network: &Network, junctions: &Junctions) -> Self {
        let count = network.edges().len();
        let mut made = Self { constant: vec![f64::NAN; count], varying: Vec::new(), starts: vec![0; count] };
        for link in 0..junctions.heads.len() as u32 {
            junctions.prefetch_after(network, link);
            for (position, &edge) in junctions.edge_range(link).zip(junctions.edges(link)) {
                let edge = network.edge(edge);
                made.starts[position] =
                    2 * edge.from.0 + u32::from(junctions.place(edge.from).links[0] != link);
                if edge.travel_time.is_constant() {
                    made.constant[position] = edge.travel_time.free_flow().0;
                } else {
                    made.varying.push((position as u32, edge.travel_time.clone()));
                }
            }
        }
        made
    }

    /// Fills `times` with each edge's least usual travel time for entries from `from` to `to`.
    pub(crate) fn least_times(&self, from: f64, to: f64, times: &mut Vec<f64>) {
        times.clone_from(&self.constant);
        for (index, (position, travel_time)) in self.varying.iter().enumerate() {
            self.varying.get(index + LOOK_AHEAD).into_iter().for_each(|coming| coming.1.prefetch(from));
            times[*position as usize] = travel_time.least(from, to);
        }
    }
}
