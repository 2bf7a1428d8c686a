//! The network, reduced to what a map draws.

use std::ops::Range;

use jitney::{Coordinates, Network, Time, TravelTime};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::columns::{Coding, Columns, damaged};
use super::rows::Edge;
use crate::Result;

/// Congestion is a road's speed in these parts of its free-flow speed.
const LEVELS: f64 = 20.0;
/// Traffic is sampled every 15 minutes unless that would make more samples than this.
const MOST_SAMPLES: usize = 600_000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Layout {
    pub(crate) lon_lat: bool,
    /// To how many decimals positions are kept.
    decimals: u8,
    /// Samples of congestion in a day, evenly from midnight on.
    slots: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Roads {
    pub(crate) layout: Layout,
    pub(crate) names: Vec<String>,
    pub(crate) positions: Vec<Option<[f64; 2]>>,
    /// `edges[first_edge[n]..first_edge[n + 1]]` leave node `n`.
    first_edge: Vec<u32>,
    edges: Vec<Edge>,
    /// One row of `layout.slots` levels for each edge that varies.
    congestion: Vec<u8>,
}

impl Roads {
    pub(crate) fn new(network: &Network) -> Self {
        let lon_lat = network.coordinates() == Coordinates::LonLat;
        let mut positions: Vec<_> = network.nodes().map(|node| network.position(node)).collect();
        let decimals = if lon_lat { 6 } else { decimals_for(&positions) };
        for value in positions.iter_mut().flatten().flatten() {
            *value = Coding::plain(decimals).round(Some(*value)).unwrap_or_default();
        }

        let mut first_edge = vec![0];
        let mut edges = Vec::new();
        let mut varying = Vec::new();
        for node in network.nodes() {
            for edge in network.edges_from(node).iter().map(|&edge| network.edge(edge)) {
                let kmh = 3.6 * edge.length_m / edge.travel_time.free_flow().seconds();
                let varies = !edge.travel_time.is_constant();
                let class = (kmh / 10.0).round().clamp(0.0, 12.0) as u32;
                edges.push(Edge { to: edge.to.index() as u32, class, varies, street: None }.rounded());
                varying.extend(varies.then_some(&edge.travel_time));
            }
            first_edge.push(edges.len() as u32);
        }
        let slots = [96, 48].into_iter().find(|slots| slots * varying.len() <= MOST_SAMPLES).unwrap_or(24);
        let congestion = varying.par_iter().flat_map_iter(|traffic| sample(traffic, slots)).collect();
        let names = network.nodes().map(|node| network.name(node).into()).collect();
        Self { layout: Layout { lon_lat, decimals, slots }, names, positions, first_edge, edges, congestion }
    }

    /// Gives the edges, in their order, the numbers of their streets.
    pub(crate) fn name_streets(&mut self, streets: &[Option<u32>]) {
        self.edges.iter_mut().zip(streets).for_each(|(edge, &street)| edge.street = street);
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    fn leaving(&self, node: usize) -> Range<usize> {
        self.first_edge[node] as usize..self.first_edge[node + 1] as usize
    }

    pub(super) fn edges_from(&self, node: u32) -> &[Edge] {
        &self.edges[self.leaving(node as usize)]
    }

    /// The roads between the nodes that have a new number.
    pub(super) fn part(&self, renumbered: &[Option<u32>]) -> Self {
        let mut part = Self {
            layout: self.layout,
            first_edge: vec![0],
            names: Vec::new(),
            positions: Vec::new(),
            edges: Vec::new(),
            congestion: Vec::new(),
        };
        let mut rows = self.congestion.chunks(self.layout.slots);
        for (node, kept) in renumbered.iter().enumerate() {
            for edge in &self.edges[self.leaving(node)] {
                let row = if edge.varies { rows.next() } else { None };
                if let Some(to) = kept.and(renumbered[edge.to as usize]) {
                    part.edges.push(Edge { to, ..*edge });
                    part.congestion.extend(row.unwrap_or_default());
                }
            }
            if kept.is_some() {
                part.names.push(self.names[node].clone());
                part.positions.push(self.positions[node]);
                part.first_edge.push(part.edges.len() as u32);
            }
        }
        part
    }

    pub(crate) fn write(&self, columns: &mut Columns) {
        columns.put_json("layout", &self.layout);
        columns.put_json("node.name", &self.names);
        for (axis, name) in ["node.x", "node.y"].into_iter().enumerate() {
            let values = self.positions.iter().map(|position| position.map(|position| position[axis]));
            columns.put_numbers(name, Coding::steps(self.layout.decimals), values);
        }
        let firsts = self.first_edge.iter().map(|&first| Some(first.into()));
        columns.put_numbers("node.first_edge", Coding::steps(0), firsts);
        Edge::write(&self.edges, columns);
        columns.put_bytes("congestion", self.congestion.clone());
    }

    pub(super) fn read(columns: &Columns) -> Result<Self> {
        let xs = columns.numbers("node.x")?;
        let ys = columns.numbers("node.y")?;
        let firsts = columns.numbers("node.first_edge")?;
        let roads = Self {
            layout: columns.json("layout")?,
            names: columns.json("node.name")?,
            positions: xs.into_iter().zip(ys).map(|(x, y)| Some([x?, y?])).collect(),
            first_edge: firsts.into_iter().map(|first| first.unwrap_or_default() as u32).collect(),
            edges: Edge::read(columns)?,
            congestion: columns.bytes("congestion")?.to_vec(),
        };
        if roads.is_consistent() { Ok(roads) } else { Err(damaged("the roads")) }
    }

    fn is_consistent(&self) -> bool {
        let varying = self.edges.iter().filter(|edge| edge.varies).count();
        let nodes_agree = self.positions.len() == self.len() && self.first_edge.len() == self.len() + 1;
        let edges_agree = self.first_edge.is_sorted()
            && self.first_edge.last().is_some_and(|&end| end as usize == self.edges.len())
            && self.edges.iter().all(|edge| (edge.to as usize) < self.len());
        let congestion_agrees =
            self.layout.slots > 0 && varying.checked_mul(self.layout.slots) == Some(self.congestion.len());
        nodes_agree && edges_agree && congestion_agrees
    }
}

/// Decimetres for a city, and finer for a drawing that is only a few units wide.
fn decimals_for(positions: &[Option<[f64; 2]>]) -> u8 {
    let values = |axis: usize| positions.iter().flatten().map(move |position| position[axis]);
    let span = |axis| values(axis).fold(f64::MIN, f64::max) - values(axis).fold(f64::MAX, f64::min);
    let extent = span(0).max(span(1)).max(0.1);
    (5.0 - extent.log10().floor()).clamp(1.0, 6.0) as u8
}

fn sample(traffic: &TravelTime, slots: usize) -> impl Iterator<Item = u8> {
    let free_flow = traffic.free_flow().seconds();
    (0..slots).map(move |slot| {
        let taken = traffic.at(Time::from_seconds(86_400.0 * slot as f64 / slots as f64)).seconds();
        (if taken > free_flow { LEVELS * free_flow / taken } else { LEVELS }).round() as u8
    })
}
