//! Awkward random networks, and the plain search that every fast one is held to.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use crate::routing::Traffic;
use crate::units::DAY;
use crate::{Duration, Incident, Network, NetworkBuilder, NodeId, Time, TravelTime};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Size {
    Hamlet,
    /// Large enough for several cells, and labels longer than one block.
    Town,
}

/// Around midnight, where the random profiles change.
pub(crate) fn random_time(rng: &mut Rng) -> Time {
    Time(f64::from(84_600 + 10 * rng.u32(0..300)))
}

pub(crate) fn any_node(rng: &mut Rng, network: &Network) -> NodeId {
    NodeId(rng.u32(0..network.nodes().len() as u32))
}

/// Whole tens of seconds make ties. A third of the edges have steep profiles, many in need of repair.
fn random_travel_time(rng: &mut Rng, scale: f64) -> TravelTime {
    let seconds = |rng: &mut Rng| Duration(scale * f64::from(rng.u32(0..8)));
    if rng.u32(0..3) > 0 {
        return TravelTime::constant(seconds(rng)).unwrap();
    }
    let mut time = 84_000.0;
    let points = (0..rng.usize(2..9)).map(|_| {
        time += if rng.bool() { 20.0 } else { f64::from(rng.u32(1..1500)) };
        (Time(time), seconds(rng) * 2.0)
    });
    TravelTime::daily(points.collect::<Vec<_>>()).unwrap()
}

/// A ragged grid with one-way streets, chains, rings, loops, parallel and zero edges, and islands.
pub(crate) fn random_network(rng: &mut Rng, size: Size, stop_only: bool) -> Network {
    let (width, scale) = if size == Size::Town { (rng.u32(12..20), 5.0) } else { (rng.u32(1..5), 10.0) };
    let scale = if rng.u32(0..12) == 0 { scale * 40.0 } else { scale };
    let mut builder = NetworkBuilder::default();
    let mut count = 0;
    let mut add_node = |builder: &mut NetworkBuilder| {
        count += 1;
        builder.add_node(&count.to_string(), None).unwrap()
    };
    let grid: Vec<NodeId> = (0..width * width + 2).map(|_| add_node(&mut builder)).collect();
    let streets = (0..width * width).flat_map(|k| [(k, k + 1), (k, k + width)]);
    let mut roads: Vec<_> = streets.filter(|&(_, b)| b < width * width && rng.u32(0..8) > 0).collect();
    roads.extend((0..rng.u32(0..5)).map(|_| (rng.u32(0..grid.len() as u32), rng.u32(0..grid.len() as u32))));
    for (a, b) in roads {
        let (a, b) = if rng.bool() { (a, b) } else { (b, a) };
        let bends = if rng.u32(0..60) == 0 { 60 } else { rng.usize(0..6).saturating_sub(3) };
        let mut nodes = vec![grid[a as usize]];
        nodes.extend((0..bends).map(|_| add_node(&mut builder)));
        nodes.push(grid[b as usize]);
        let two_way = rng.u32(0..5) > 0;
        for pair in nodes.windows(2) {
            for (from, to) in
                [(pair[0], pair[1]), (pair[1], pair[0])].into_iter().take(1 + usize::from(two_way))
            {
                let travel_time = random_travel_time(rng, if bends > 9 { 0.5 } else { scale });
                builder.add_edge(from, to, 100.0, travel_time).unwrap();
            }
        }
    }
    for &node in grid.iter().filter(|_| stop_only && rng.u32(0..6) == 0) {
        builder.set_stop_only(node).unwrap();
    }
    builder.build()
}

/// The same roads, of which most that have traffic now have it in other amounts around each midnight of the week.
pub(crate) fn with_weekly_traffic(rng: &mut Rng, network: &Network) -> Network {
    let mut builder = NetworkBuilder::default();
    for node in network.nodes() {
        builder.add_node(network.name(node), None).unwrap();
        if network.is_stop_only(node) {
            builder.set_stop_only(node).unwrap();
        }
    }
    for edge in network.edges() {
        let mut travel_time = edge.travel_time.clone();
        if !travel_time.is_constant() && rng.u8(0..4) > 0 {
            let mut points = Vec::new();
            for day in 0..7 {
                let scale = f64::from(rng.u8(0..20));
                let own = random_travel_time(rng, scale).points().into_iter();
                points.extend(own.map(|(time, taken)| (time + Duration(DAY * f64::from(day)), taken)));
            }
            travel_time = TravelTime::weekly(points).unwrap();
        }
        builder.add_edge(edge.from, edge.to, edge.length_m, travel_time).unwrap();
    }
    builder.build()
}

/// A closure, a slowdown or a speed-up that starts now. `None` if there is no edge.
pub(crate) fn random_incident(rng: &mut Rng, network: &Network, now: Time) -> Option<Incident> {
    let edge = rng.choice(network.edges())?;
    let end = now + Duration(rng.f64() * 1200.0);
    Some(match rng.u32(0..3) {
        0 => Incident::closure(edge.from, edge.to, now, end),
        1 => Incident::new(edge.from, edge.to, now, end, Duration(f64::from(rng.u32(0..10)))),
        _ => Incident::new(edge.from, edge.to, now, end, Duration(f64::from(rng.u32(100..600)))),
    })
}

pub(crate) fn dijkstra(traffic: &Traffic, from: NodeId, to: NodeId, depart: Time) -> Option<Time> {
    let network = traffic.network();
    let mut settled = vec![false; network.nodes().len()];
    let mut queue = BinaryHeap::from([Reverse((depart.0.to_bits(), from))]);
    while let Some(Reverse((bits, node))) = queue.pop() {
        if node == to {
            return Some(Time(f64::from_bits(bits)));
        }
        if std::mem::replace(&mut settled[node.index()], true) || (node != from && network.is_stop_only(node))
        {
            continue;
        }
        for &edge in network.edges_from(node) {
            queue.push(Reverse((
                traffic.pass(edge, f64::from_bits(bits)).arrival.to_bits(),
                network.edge(edge).to,
            )));
        }
    }
    None
}
