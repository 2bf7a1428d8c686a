//! Which of a MATSim network's links a pooled vehicle may use.

/// MATSim routes on-demand vehicles as cars, unless the links name the service's mode.
const USUAL: [&str; 3] = ["car", "drt", "taxi"];
/// Legs of these modes can become requests too, but their paths and tracks do not become roads.
const OFF_ROAD: [&str; 10] =
    ["walk", "bike", "bicycle", "pt", "train", "rail", "tram", "subway", "ship", "airplane"];

/// The modes, in the order in which their turn restrictions take precedence.
pub(super) fn drivable(chosen: Option<&str>) -> Vec<&str> {
    let chosen = chosen.filter(|mode| !OFF_ROAD.contains(mode));
    chosen.into_iter().chain(USUAL.into_iter().filter(|&mode| Some(mode) != chosen)).collect()
}
