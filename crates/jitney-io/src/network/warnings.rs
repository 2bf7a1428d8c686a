//! What may be wrong with a network, whatever its format.

use jitney::{Coordinates, Network};

use super::City;
use crate::network::globe::is_on_earth;

impl City {
    pub(super) fn with_warnings(mut self) -> Self {
        let network = &self.network;
        let log = &mut self.log;
        // The wait for a road that is closed at some hours is no traffic.
        let roads = || network.edges().iter().filter(|edge| !self.marks.joins_versions(edge));
        let mut repaired = roads().filter(|edge| edge.travel_time.was_repaired());
        if let Some(first) = repaired.next() {
            log.warn(format_args!(
                "on {} of {} edges a later start would arrive sooner (not FIFO), so vehicles may wait there. \
                 The first leads from node {:?} to {:?}",
                1 + repaired.count(),
                network.edges().len(),
                network.name(self.marks.original(first.from)),
                network.name(self.marks.original(first.to)),
            ));
        }
        log.count("Copies of nodes, such as 12~1, which no point snaps to", self.marks.copies());
        if self.about.assumed_traffic {
            log.warn("this network's rush hours are a built-in assumption, not a measurement");
        } else if roads().all(|edge| edge.travel_time.is_constant()) {
            log.warn(
                "the network has no traffic: its travel times are the same all day. Give measured speeds \
                 with --speeds, or assume peaks with --rush-hour",
            );
        }
        if looks_like_degrees(network) {
            log.warn("x and y are read as metres, but look like degrees. If they are, give --crs EPSG:4326");
        }
        self
    }
}

/// Whether positions in metres fit on the globe, and lie far closer together than the edges are long.
fn looks_like_degrees(network: &Network) -> bool {
    let mut straight = 0.0;
    let mut driven = 0.0;
    for edge in network.edges() {
        match [edge.from, edge.to].map(|node| network.position(node)) {
            [Some(a), Some(b)] if is_on_earth(a) => {
                straight += (a[0] - b[0]).hypot(a[1] - b[1]);
                driven += edge.length_m;
            }
            _ => return false,
        }
    }
    network.coordinates() == Coordinates::Metres && straight > 0.0 && straight * 20_000.0 < driven
}
