//! Hands the map's names and water to the report.

use std::collections::HashMap;

use jitney::NodeId;
use jitney_report::{Label, Scenery};

use crate::network::City;
use crate::study::Inputs;

/// Zones that the user gave are named on the map as villages are.
const ZONE_RANK: u8 = 2;

/// What the service's console shows besides roads.
pub fn live_scenery(city: &City, stop_names: &HashMap<NodeId, String>) -> Scenery {
    let network = city.network();
    let stops = network.nodes().filter(|node| stop_names.contains_key(node));
    Scenery {
        stops: stops.filter_map(|node| network.position(node)).collect(),
        addresses: stop_names.iter().map(|(&node, name)| (network.name(node).into(), name.clone())).collect(),
        ..of_map(city)
    }
}

fn of_map(city: &City) -> Scenery {
    let mut scenery = Scenery::default();
    if let Ok(known) = city.surroundings() {
        let label = |name: &str, position, rank| Label { name: name.into(), position, rank };
        scenery.labels =
            known.settlements.iter().map(|place| label(&place.name, place.position, place.rank)).collect();
        scenery.lakes.clone_from(&known.lakes);
        scenery.rivers.clone_from(&known.rivers);
        scenery.coasts.clone_from(&known.coasts);
    }
    let mut numbers = HashMap::new();
    let edges = city.network().nodes().flat_map(|node| city.network().edges_from(node));
    for name in edges.map(|&edge| city.street_name(edge)) {
        scenery.edge_streets.push(name.map(|name| {
            *numbers.entry(name).or_insert_with(|| {
                scenery.streets.push(name.into());
                scenery.streets.len() as u32 - 1
            })
        }));
    }
    scenery
}

pub(super) fn scenery(inputs: &Inputs) -> Scenery {
    let mut scenery = of_map(&inputs.city);
    let given =
        inputs.day.zones.iter().filter(|zone| !scenery.labels.iter().any(|label| label.name == zone.label()));
    let given = given.filter_map(|zone| {
        Some(Label { name: zone.name.clone()?, position: zone.centroid?, rank: ZONE_RANK })
    });
    scenery.labels.extend(given.collect::<Vec<_>>());

    let ends =
        inputs.day.scenario.trips.iter().flat_map(|trip| [trip.request.origin, trip.request.destination]);
    let mut stops: Vec<NodeId> = inputs.day.stop_names.keys().copied().collect();
    stops.sort_unstable();
    scenery.stops = stops.iter().filter_map(|&node| inputs.network.position(node)).collect();
    let mut ends: Vec<NodeId> = ends.chain(stops).filter(|&node| node != NodeId::NOWHERE).collect();
    ends.sort_unstable();
    ends.dedup();
    let named =
        ends.into_iter().filter_map(|node| Some((inputs.network.name(node).into(), inputs.address(node)?)));
    scenery.addresses = named.collect();
    scenery
}
