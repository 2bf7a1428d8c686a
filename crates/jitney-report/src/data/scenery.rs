//! What a map shows besides roads and vehicles.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// More points of water than this would crowd the day out of its page, so the smallest waters are left out.
const MOST_POINTS: usize = 100_000;

type Line = Vec<[f64; 2]>;

/// Names and water. Positions are in the network's coordinates.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Scenery {
    /// The names of streets.
    pub streets: Vec<String>,
    /// For each edge, its place in `streets`. Edges come by the node that they leave, as `Network::edges_from` has them.
    #[serde(skip)]
    pub edge_streets: Vec<Option<u32>>,
    /// How people would name the ends of requests, by the id of their node.
    pub addresses: BTreeMap<String, String>,
    /// The listed stops of the service.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stops: Vec<[f64; 2]>,
    /// Towns and their parts.
    pub labels: Vec<Label>,
    /// Each as its outer and inner rings.
    pub lakes: Vec<Vec<Line>>,
    /// Water that is drawn as a line.
    pub rivers: Vec<Line>,
    /// The sea lies to their right.
    pub coasts: Vec<Line>,
}

/// A name on the map.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Label {
    /// Its text.
    pub name: String,
    /// Its middle.
    pub position: [f64; 2],
    /// From 0 for a city to 3 for a hamlet. Where labels would overlap, the lower rank is shown.
    pub rank: u8,
}

impl Scenery {
    /// As it is stored: without `edge_streets`, which the table of edges holds, and with a limit on its water.
    pub(crate) fn stored(&self) -> Self {
        let mut stored = Self { edge_streets: Vec::new(), ..self.clone() };
        let mut room = MOST_POINTS;
        let mut fits = |points: usize| room.checked_sub(points).map(|left| room = left).is_some();
        let points = |rings: &Vec<Line>| rings.iter().map(Vec::len).sum();
        stored.lakes.sort_by_key(|rings| std::cmp::Reverse::<usize>(points(rings)));
        stored.coasts.retain(|line| fits(line.len()));
        stored.rivers.retain(|line| fits(line.len()));
        stored.lakes.retain(|rings| fits(points(rings)));
        stored
    }
}
