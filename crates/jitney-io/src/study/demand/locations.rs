//! The nodes at which trips may start and end, and how likely each is.

use jitney::NodeId;

use crate::network::largest_part;
use crate::network::{Outline, Site};
use crate::study::plane::{NearestIndex, Plane};
use crate::{City, Error, Result};

/// A building that is farther than this from any road is not served.
const LONGEST_WALK_M: f64 = 300.0;
/// Every location has at least this weight, so that a draw among any of them is possible.
const LEAST_WEIGHT: f64 = 1e-6;

/// A node with the trips from the homes around it, and to the work, schools and shops there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Location {
    pub(super) node: NodeId,
    pub(super) position: Option<[f64; 2]>,
    pub(super) homes: f64,
    pub(super) visits: f64,
}

/// At least two locations. A vehicle can drive from each to every other.
pub(super) struct Locations {
    pub(super) all: Vec<Location>,
    pub(super) plane: Plane,
    pub(super) nearest: NearestIndex,
    /// Whether the map's buildings, land use and places of interest went into the weights.
    pub(super) has_sites: bool,
}

impl Locations {
    pub(super) fn new(city: &City, area: Option<&Outline>) -> Result<Self> {
        let is_served =
            |position: Option<[f64; 2]>| area.is_none_or(|area| position.is_some_and(|at| area.contains(at)));
        let connected = largest_part(city.network());
        let usable = city.network().nodes().filter(|&node| connected[node.index()] && city.can_snap(node));
        let mut all: Vec<_> =
            usable.filter_map(|node| by_streets(city, node)).filter(|at| is_served(at.position)).collect();
        if all.len() < 2 {
            return Err(match area {
                Some(_) => Error::input("fewer than two nodes that a vehicle can reach lie within --area")
                    .with_remedy(
                        "Check that the area is on this map, with the longitude before the latitude",
                    ),
                None => {
                    Error::input("the network has no two nodes that a vehicle can drive between, both ways")
                }
            });
        }
        let plane = Plane::new(city.network());
        let nearest = NearestIndex::new(plane, all.iter().map(|location| location.position));
        let mut has_sites = false;
        for &Site(lon_lat, homes, visits) in &city.surroundings()?.sites {
            let position = city.project(lon_lat).filter(|&position| is_served(Some(position)));
            if let Some(index) = position.and_then(|position| nearest.within(position, LONGEST_WALK_M)) {
                all[index].homes += homes.max(0.0);
                all[index].visits += visits.max(0.0);
                has_sites = true;
            }
        }
        Ok(Self { all, plane, nearest, has_sites })
    }
}

/// The trips that a node's own streets stand for, or `None` if a vehicle may stop on none of them.
fn by_streets(city: &City, node: NodeId) -> Option<Location> {
    let network = city.network();
    let mut streets = network.edges_from(node).iter().filter_map(|&edge| {
        // Each direction of a street has half of it.
        let kilometres = network.edge(edge).length_m / 2000.0;
        Some(trips_per_km(city.road_class(edge))?.map(|trips| trips * kilometres))
    });
    let [homes, visits] =
        streets.next().map(|first| streets.fold(first, |a, b| [a[0] + b[0], a[1] + b[1]]))?;
    Some(Location {
        node,
        position: network.position(node),
        homes: homes + LEAST_WEIGHT,
        visits: visits + LEAST_WEIGHT,
    })
}

/// Homes and visits along a kilometre of road, in the trips of one house. They are low beside a mapped town's
/// buildings, so they decide only where the map has none.
fn trips_per_km(class: Option<&str>) -> Option<[f64; 2]> {
    match class {
        Some("motorway" | "motorway_link" | "trunk" | "trunk_link") => None,
        Some("residential" | "living_street") => Some([10.0, 1.0]),
        Some("primary" | "secondary" | "tertiary" | "pedestrian") => Some([2.0, 2.0]),
        Some("track") => Some([0.0, 0.0]),
        Some("service" | "unclassified") => Some([0.5, 0.5]),
        _ => Some([2.0, 1.0]),
    }
}
