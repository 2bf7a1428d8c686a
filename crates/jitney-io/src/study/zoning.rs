//! Which zone each request's ends lie in.

use std::collections::HashMap;

use jitney::{NodeId, Trip};

use super::plane::{NearestIndex, Plane};
use crate::City;
use crate::scenario::Zone;

/// The zones that a run is told by, and the zone of each node at which a request starts or ends.
#[derive(Clone, Debug, Default)]
pub(super) struct Zoning {
    pub(super) zones: Vec<Zone>,
    of_node: HashMap<NodeId, Option<usize>>,
}

impl Zoning {
    /// A node lies in the first polygon that holds it, or else in the zone with no polygon whose centroid is nearest.
    pub(super) fn new(city: &City, zones: Vec<Zone>, trips: &[Trip]) -> Self {
        let network = city.network();
        let points = zones.iter().map(|zone| zone.centroid.filter(|_| zone.outline.is_none()));
        let centroids = NearestIndex::new(Plane::new(network), points);
        let locate = |node: NodeId| {
            let position = network.position(node);
            let holds = |zone: &Zone| {
                zone.node == Some(node)
                    || zone.outline.as_ref().zip(position).is_some_and(|(outline, at)| outline.contains(at))
            };
            zones.iter().position(holds).or_else(|| centroids.within(position?, f64::INFINITY))
        };
        let mut of_node = HashMap::new();
        let ends = trips.iter().flat_map(|trip| [trip.request.origin, trip.request.destination]);
        for node in ends.filter(|&node| node != NodeId::NOWHERE && !zones.is_empty()) {
            of_node.entry(node).or_insert_with(|| locate(node));
        }
        Self { zones, of_node }
    }

    /// The map's towns and their parts, for a run that was given no zones. The smallest count only where there
    /// are few others.
    pub(super) fn settlements(city: &City) -> Vec<Zone> {
        let all = city.surroundings().map_or(&[][..], |known| &known.settlements);
        let last_rank = if all.iter().filter(|place| place.rank <= 2).count() < 4 { 3 } else { 2 };
        let mut zones = Vec::new();
        let mut times_named = HashMap::new();
        for place in all.iter().filter(|place| place.rank <= last_rank) {
            let number = *times_named.entry(&place.name).and_modify(|times| *times += 1).or_insert(1);
            let id = if number == 1 { place.name.clone() } else { format!("{} {number}", place.name) };
            let centroid = city.project(place.position);
            zones.push(Zone { id, name: Some(place.name.clone()), node: None, centroid, outline: None });
        }
        zones
    }

    /// A place in [`Self::zones`].
    pub(super) fn of(&self, node: NodeId) -> Option<usize> {
        *self.of_node.get(&node)?
    }
}
