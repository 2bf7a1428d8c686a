//! The pieces that a path is made of.

use super::roads::Roads;
use super::traffic::Traffic;
use crate::{EdgeId, NodeId};

/// The edges `from..to` of one link. A path is a list of these.
#[derive(Clone, Copy, Debug)]
pub(super) struct LinkPart {
    pub(super) link: u32,
    from: u16,
    to: u16,
}

impl LinkPart {
    pub(super) fn whole(link: u32) -> Self {
        Self { link, from: 0, to: u16::MAX }
    }

    pub(super) fn edges(self, roads: &Roads) -> &[EdgeId] {
        let edges = roads.junctions.edges(self.link);
        &edges[usize::from(self.from)..edges.len().min(usize::from(self.to))]
    }

    /// Each of its edges, with its usual travel time, or NaN if that changes through the day.
    #[inline]
    fn timed_edges(self, roads: &Roads) -> impl Iterator<Item = (&EdgeId, f64)> {
        let first = roads.junctions.edge_range(self.link).start + usize::from(self.from);
        self.edges(roads).iter().zip(roads.edges.constant[first..].iter().copied())
    }

    /// The arrival after driving it.
    pub(super) fn drive(self, roads: &Roads, traffic: &Traffic, ready: f64) -> f64 {
        self.timed_edges(roads).fold(ready, |time, (edge, constant)| {
            let varies = constant.is_nan() || !traffic.is_clear(std::slice::from_ref(edge));
            if varies { traffic.pass(*edge, time).arrival } else { time + constant }
        })
    }

    /// Starts loading what `drive` reads at about that time.
    pub(super) fn prefetch(self, roads: &Roads, traffic: &Traffic, ready: f64) {
        let varying = self.timed_edges(roads).filter(|(_, constant)| constant.is_nan());
        varying.for_each(|(&edge, _)| traffic.prefetch(edge, ready));
    }

    /// The ways from a node to the ends of its road, each with the junction that it ends at.
    pub(super) fn exits(roads: &Roads, node: NodeId) -> impl Iterator<Item = (Self, u32)> {
        let place = roads.junctions.place(node);
        place
            .passes()
            .map(|(side, link, step)| (Self { link, from: step as u16, to: u16::MAX }, place.ends[1 - side]))
    }

    /// The ways from the ends of a node's road to it, each with the junction that it starts at.
    pub(super) fn entries(roads: &Roads, node: NodeId) -> impl Iterator<Item = (Self, u32)> {
        let place = roads.junctions.place(node);
        place.passes().map(|(side, link, step)| (Self { link, from: 0, to: step as u16 }, place.ends[side]))
    }

    /// The way between two nodes of one road that meets no junction.
    pub(super) fn within_road(roads: &Roads, from: NodeId, to: NodeId) -> Option<Self> {
        let end = roads.junctions.place(to);
        let mut passes = roads.junctions.place(from).passes();
        let (side, link, step) =
            passes.find(|&(side, link, step)| end.links[side] == link && step < end.steps[side].into())?;
        Some(Self { link, from: step as u16, to: end.steps[side] })
    }
}
