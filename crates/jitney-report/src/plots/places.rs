//! Where requests are rejected.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use crate::data::day::Day;
use crate::data::roads::bounds;

/// Origins are gathered in squares, this many along the longer side of the area that they cover.
const SQUARES: f64 = 24.0;
/// Without positions each node is a place of its own, and there may be very many.
const MOST_PLACES: usize = 625;

#[derive(Debug, Default, Serialize)]
pub(super) struct Place {
    /// The name and the position of the node here at which most were rejected.
    node: String,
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
            *rejected += u32::from(day.ending(request).status == "rejected");
        }
    }
    let origins = || (0..roads.len()).filter(|&node| counts[node][0] > 0);
    let [low, high] = bounds(origins().filter_map(|node| roads.positions[node]));
    let narrowing =
        if roads.layout.lon_lat { f64::midpoint(low[1], high[1]).to_radians().cos() } else { 1.0 };
    let side = ((high[0] - low[0]) * narrowing).max(high[1] - low[1]).max(1e-9) / SQUARES;

    let mut squares = BTreeMap::<_, Vec<usize>>::new();
    for node in origins() {
        let square =
            |[x, y]: [f64; 2]| [((x - low[0]) * narrowing / side) as u32, ((y - low[1]) / side) as u32];
        squares.entry(roads.positions[node].map(square).ok_or(node)).or_default().push(node);
    }
    let place = |nodes: Vec<usize>| {
        let worst =
            nodes.iter().copied().max_by_key(|&node| counts[node][1]).filter(|&node| counts[node][1] > 0)?;
        let [asked, rejected] = [0, 1].map(|count| nodes.iter().map(|&node| counts[node][count]).sum());
        Some(Place { node: roads.names[worst].clone(), position: roads.positions[worst], asked, rejected })
    };
    let mut places: Vec<_> = squares.into_values().filter_map(place).collect();
    places.sort_by_key(|place| Reverse(place.rejected));
    places.truncate(MOST_PLACES);
    places
}
