//! Turns flows between zones into single trips.

use fastrand::Rng;
use jitney::NodeId;

use super::day::{DayProfile, FIRST_SECOND};
use super::locations::Locations;
use super::trip::DrawnTrip;
use super::weighted::WeightedIndex;
use crate::network::Outline;
use crate::scenario::{Flow, Zone};
use crate::{Error, Result};

/// A centroid that is farther than this from any road is taken to be a mistake.
const FARTHEST_ROAD_M: f64 = 2000.0;
/// How often a destination is drawn again, where it falls on the origin.
const REDRAWS: usize = 20;

/// The nodes of one zone.
struct ZoneNodes {
    nodes: Vec<NodeId>,
    weights: WeightedIndex,
}

impl ZoneNodes {
    fn new(zone: &Zone, locations: &Locations, area: Option<&Outline>) -> Result<Self> {
        let refuse = |problem: &str, remedy| {
            Error::input(format_args!("zone {:?} has trips, but {problem}", zone.id)).with_remedy(remedy)
        };
        if let Some(outline) = &zone.outline {
            let inside = locations
                .all
                .iter()
                .filter(|location| location.position.is_some_and(|at| outline.contains(at)));
            let nodes: Vec<_> = inside.clone().map(|location| location.node).collect();
            if nodes.is_empty() {
                let problem = "holds no node that a vehicle can reach and that lies within any --area";
                return Err(refuse(
                    problem,
                    "Check that the zones are on this map, or remove that zone's flows",
                ));
            }
            return Ok(Self {
                nodes,
                weights: WeightedIndex::new(inside.map(|location| location.homes + location.visits)),
            });
        }
        if area.zip(zone.centroid).is_some_and(|(area, centroid)| !area.contains(centroid)) {
            return Err(refuse("lies outside --area", "Widen the area, or remove that zone's flows"));
        }
        let nearest = || Some(locations.all[locations.nearest.within(zone.centroid?, FARTHEST_ROAD_M)?].node);
        let node = zone.node.or_else(nearest).ok_or_else(|| {
            refuse(
                "is no node of the network, nor within 2 km of one",
                "Check that the zones were made for this map",
            )
        })?;
        Ok(Self { nodes: vec![node], weights: WeightedIndex::new([1.0].into_iter()) })
    }

    fn draw(&self, rng: &mut Rng) -> NodeId {
        self.nodes[self.weights.draw(rng)]
    }
}

/// A whole number of trips comes out exactly. Fractions are carried from flow to flow, so that the total is kept.
pub(super) fn trips(
    flows: &[Flow],
    zones: &[Zone],
    locations: &Locations,
    area: Option<&Outline>,
    rng: &mut Rng,
) -> Result<Vec<DrawnTrip>> {
    let mut nodes: Vec<Option<ZoneNodes>> = zones.iter().map(|_| None).collect();
    for zone in flows.iter().filter(|flow| flow.trips > 0.0).flat_map(|flow| flow.ends) {
        if nodes[zone].is_none() {
            nodes[zone] = Some(ZoneNodes::new(&zones[zone], locations, area)?);
        }
    }
    let profile = DayProfile::new();
    let mut carried = rng.f64();
    let mut trips = Vec::new();
    for flow in flows {
        let [Some(origins), Some(destinations)] = flow.ends.map(|zone| nodes[zone].as_ref()) else {
            continue;
        };
        carried += flow.trips.fract();
        let count = flow.trips as usize + carried as usize;
        carried = carried.fract();
        for _ in 0..count {
            let departure = match flow.hour {
                Some(hour) => 3600 * u64::from(hour) + u64::from(rng.u16(..3600)),
                None => (FIRST_SECOND + profile.draw(rng)) as u64,
            };
            let origin = origins.draw(rng);
            let other =
                std::iter::repeat_with(|| destinations.draw(rng)).take(REDRAWS).find(|&node| node != origin);
            let ends = [origin, other.unwrap_or(origin)];
            trips.push(DrawnTrip { departure, booked: None, ends, zones: Some(flow.ends), passengers: 1 });
        }
    }
    Ok(trips)
}
