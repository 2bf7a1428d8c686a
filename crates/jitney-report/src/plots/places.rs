//! Where requests are rejected.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::percentile::percentile;
use crate::data::day::Day;

/// Origins are gathered in squares, this many along the longer side of the area where most lie.
const SQUARES: f64 = 24.0;
/// That area leaves out this share of the origins on each side, so that a few far ones do not coarsen it.
const OUTLYING: f64 = 0.01;
/// Without positions each node is a place of its own, and there may be very many.
const MOST_PLACES: usize = 1000;

#[derive(Debug, Default, Serialize)]
pub(super) struct Place {
    /// The node here at which most were rejected.
    node: String,
    /// Its street or zone.
    #[serde(skip_serializing_if = "Option::is_none")]
    address: Option<String>,
    /// The mean position of the rejected origins.
    position: Option<[f64; 2]>,
    asked: u32,
    rejected: u32,
}

/// The places with a rejection, from most to fewest.
pub(super) fn of_rejections(day: &Day) -> Vec<Place> {
    let roads = &day.roads;
    let mut counts = vec![[0u32; 2]; roads.len()];
    for request in &day.requests {
        if let Some(origin) = request.origin {
            let [asked, rejected] = &mut counts[origin as usize];
            *asked += 1;
            *rejected += u32::from(day.outcome(request).status == "rejected");
        }
    }
    let origins = || (0..roads.len()).filter(|&node| counts[node][0] > 0);
    let positions = || day.requests.iter().filter_map(|request| roads.positions[request.origin? as usize]);
    let mut axes = [0, 1].map(|axis| positions().map(|position| position[axis]).collect::<Vec<_>>());
    let [low, high] = [OUTLYING, 1.0 - OUTLYING]
        .map(|share| axes.each_mut().map(|values| percentile(values, share).unwrap_or_default()));
    let narrowing =
        if roads.layout.lon_lat { f64::midpoint(low[1], high[1]).to_radians().cos() } else { 1.0 };
    let side = ((high[0] - low[0]) * narrowing).max(high[1] - low[1]).max(1e-9) / SQUARES;

    let mut squares = BTreeMap::<_, Vec<usize>>::new();
    for node in origins() {
        let square =
            |[x, y]: [f64; 2]| [(x - low[0]) * narrowing, y - low[1]].map(|far| (far / side).floor() as i64);
        squares.entry(roads.positions[node].map(square).ok_or(node)).or_default().push(node);
    }
    let place = |nodes: Vec<usize>| {
        let worst =
            nodes.iter().copied().max_by_key(|&node| counts[node][1]).filter(|&node| counts[node][1] > 0)?;
        let [asked, rejected]: [u32; 2] =
            [0, 1].map(|count| nodes.iter().map(|&node| counts[node][count]).sum());
        let weighted =
            |node: &usize, axis: usize| Some(roads.positions[*node]?[axis] * f64::from(counts[*node][1]));
        let mean = |axis| {
            Some(nodes.iter().map(|node| weighted(node, axis)).sum::<Option<f64>>()? / f64::from(rejected))
        };
        let position = mean(0).zip(mean(1)).map(Into::into);
        let node = roads.names[worst].clone();
        Some(Place { address: day.scenery.addresses.get(&node).cloned(), node, position, asked, rejected })
    };
    let mut places: Vec<_> = squares.into_values().filter_map(place).collect();
    places.sort_by_key(|place| Reverse(place.rejected));
    places.truncate(MOST_PLACES);
    places
}
