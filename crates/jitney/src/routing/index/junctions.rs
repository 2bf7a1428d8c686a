//! The network with its chains of two-neighbour nodes folded into single links.
//!
//! Most nodes of a road map only give a road its shape. Searches skip them, and visit junctions alone.

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::NONE;
use super::chains::{BATCH, Chains};
use crate::cache::prefetch;
use crate::grouping::group;
use crate::{EdgeId, Network, NodeId, TravelTime};

/// Edges lie scattered in memory, so a pass over all links asks for them this many in advance.
const AHEAD: usize = 24;

/// Starts loading as many edges as a pass is about to read at `range`, from further on.
fn prefetch_ahead(network: &Network, edges: &[EdgeId], range: Range<usize>) {
    edges.iter().skip(range.start + AHEAD).take(range.len()).for_each(|&edge| prefetch(network.edge(edge)));
}

/// Where a node lies among the junctions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    /// The junctions at the two ends of its road. A junction is both of its own.
    pub(crate) ends: [u32; 2],
    /// Link `k` runs from `ends[k]` to the other end. A one-way road lacks link 1, and a junction both.
    pub(crate) links: [u32; 2],
    /// How many edges of each link lie before the node.
    pub(crate) steps: [u16; 2],
}

impl Place {
    pub(crate) fn is_junction(&self) -> bool {
        self.links[0] == NONE
    }

    /// Whether one can drive between the two nodes without meeting a junction.
    pub(crate) fn shares_road(&self, other: &Self) -> bool {
        !self.is_junction() && self.links[0] == other.links[0]
    }

    /// The end that is lower in the hierarchy. The other is one of its ancestors.
    pub(crate) fn lower_end(&self) -> u32 {
        self.ends[0].min(self.ends[1])
    }

    /// For each link through the node: its side, the link, and the edges before the node.
    pub(crate) fn passes(&self) -> impl Iterator<Item = (usize, u32, usize)> {
        (0..2)
            .map(|side| (side, self.links[side], usize::from(self.steps[side])))
            .filter(|pass| pass.1 != NONE)
    }
}

/// The graph of junctions and links.
pub(crate) struct Junctions {
    pub(crate) places: Vec<Place>,
    pub(crate) stop_only: Vec<bool>,
    pub(crate) has_stop_only: bool,
    first_link: Vec<u32>,
    pub(crate) tails: Vec<u32>,
    pub(crate) heads: Vec<u32>,
    pub(crate) travel_times: Vec<TravelTime>,
    first_edge: Vec<u32>,
    edges: Vec<EdgeId>,
    /// Where each edge stands in `edges`.
    pub(crate) position_of_edge: Vec<u32>,
    /// The links by their head, as `group` gives them. Only backward queries need this.
    entering: OnceLock<(Vec<u32>, Vec<u32>)>,
}

impl Junctions {
    pub(crate) fn len(&self) -> usize {
        self.first_link.len() - 1
    }

    #[inline]
    pub(crate) fn place(&self, node: NodeId) -> &Place {
        &self.places[node.index()]
    }

    #[inline]
    pub(crate) fn links_from(&self, junction: u32) -> Range<usize> {
        self.first_link[junction as usize] as usize..self.first_link[junction as usize + 1] as usize
    }

    #[inline]
    pub(crate) fn links_into(&self, junction: u32) -> &[u32] {
        let (first, links) =
            self.entering.get_or_init(|| group(self.len(), self.heads.iter().copied().zip(0..)));
        &links[first[junction as usize] as usize..first[junction as usize + 1] as usize]
    }

    /// Starts loading the edges that a pass over all links comes to soon after this one.
    pub(crate) fn prefetch_after(&self, network: &Network, link: u32) {
        prefetch_ahead(network, &self.edges, self.edge_range(link));
    }

    #[inline]
    pub(crate) fn edges(&self, link: u32) -> &[EdgeId] {
        &self.edges[self.edge_range(link)]
    }

    #[inline]
    pub(crate) fn edge_range(&self, link: u32) -> Range<usize> {
        self.first_edge[link as usize] as usize..self.first_edge[link as usize + 1] as usize
    }
}

/// Junctions and links before the hierarchy has numbered them.
pub(super) struct Unranked {
    junctions: Vec<NodeId>,
    /// The tail and head junctions of each link, and its range in `edges`.
    links: Vec<(u32, u32, Range<usize>)>,
    edges: Vec<EdgeId>,
    /// The head of each of `edges`.
    heads: Vec<NodeId>,
}

impl Unranked {
    pub(super) fn new(network: &Network) -> Self {
        let chains = Chains::new(network);
        let junctions: Vec<NodeId> =
            network.nodes().filter(|node| chains.is_junction[node.index()]).collect();
        let mut numbers = vec![NONE; network.nodes().len()];
        junctions.iter().zip(0..).for_each(|(node, number)| numbers[node.index()] = number);
        let tails = || junctions.iter().flat_map(|&node| network.edges_from(node).iter().map(move |_| node));
        let walk = |&node| network.edges_from(node).iter().flat_map(|&first| chains.link(first));
        let (edges, heads): (Vec<_>, Vec<_>) = junctions
            .par_chunks(BATCH)
            .flat_map_iter(|batch| {
                chains.prefetch_roads(network, batch);
                batch.iter().flat_map(walk)
            })
            .unzip();
        let ends = heads.iter().zip(1..).filter(|(head, _)| chains.is_junction[head.index()]);
        let links = tails().zip(ends).scan(0, |start, (tail, (head, end))| {
            Some((numbers[tail.index()], numbers[head.index()], std::mem::replace(start, end)..end))
        });
        Self { links: links.collect(), junctions, edges, heads }
    }

    pub(super) fn junction_count(&self) -> usize {
        self.junctions.len()
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (u32, u32)> {
        self.links.iter().map(|link| (link.0, link.1))
    }

    pub(super) fn travel_times(&self, network: &Network) -> Vec<TravelTime> {
        let chain =
            |edges: &[EdgeId]| TravelTime::chain(edges.iter().map(|&edge| &network.edge(edge).travel_time));
        let travel_time = |link: &(u32, u32, Range<usize>)| {
            prefetch_ahead(network, &self.edges, link.2.clone());
            chain(&self.edges[link.2.clone()])
        };
        self.links.par_iter().map(travel_time).collect()
    }

    /// Gives junction `j` the number `ranks[j]`.
    pub(super) fn finish(self, network: &Network, ranks: &[u32], travel_times: Vec<TravelTime>) -> Junctions {
        let by_tail = self.links.iter().enumerate().map(|(index, link)| (ranks[link.0 as usize], index));
        let (first_link, order) = group(ranks.len(), by_tail);
        let mut made = Junctions {
            places: vec![Place { ends: [NONE; 2], links: [NONE; 2], steps: [0; 2] }; network.nodes().len()],
            stop_only: vec![false; ranks.len()],
            has_stop_only: self.junctions.iter().any(|&node| network.is_stop_only(node)),
            first_link,
            tails: order.iter().map(|&index| ranks[self.links[index].0 as usize]).collect(),
            heads: order.iter().map(|&index| ranks[self.links[index].1 as usize]).collect(),
            travel_times: order.par_iter().map(|&index| travel_times[index].clone()).collect(),
            first_edge: vec![0],
            edges: Vec::with_capacity(self.edges.len()),
            position_of_edge: vec![NONE; self.edges.len()],
            entering: OnceLock::new(),
        };
        for (&node, &rank) in self.junctions.iter().zip(ranks) {
            made.places[node.index()].ends = [rank; 2];
            made.stop_only[rank as usize] = network.is_stop_only(node);
        }
        for (link, &index) in order.iter().enumerate() {
            for at in order.get(link + AHEAD / 4).map_or(0..0, |&index| self.links[index].2.clone()) {
                prefetch(&made.position_of_edge[self.edges[at].index()]);
                prefetch(&made.places[self.heads[at].index()]);
            }
            let range = self.links[index].2.clone();
            let edges = &self.edges[range.clone()];
            let heads = &self.heads[range];
            for (step, &edge) in edges.iter().enumerate() {
                made.position_of_edge[edge.index()] = (made.edges.len() + step) as u32;
                if step > 0 {
                    let place = &mut made.places[heads[step - 1].index()];
                    let side = usize::from(place.links[0] != NONE);
                    place.links[side] = link as u32;
                    place.steps[side] = step as u16;
                    place.ends[side] = made.tails[link];
                    place.ends[1 - side] = made.heads[link];
                }
            }
            made.edges.extend_from_slice(edges);
            made.first_edge.push(made.edges.len() as u32);
        }
        made
    }
}
