//! What a node's tags mean for a vehicle that passes it.

use super::access::{Access, AccessByHour, Conditions};
use super::size::is_too_small;
use super::tags::Tags;
use crate::network::reading::Reading;

/// A node that stops or delays vehicles.
#[derive(Clone)]
pub(super) struct Obstacle {
    pub(super) access: AccessByHour,
    /// The seconds lost by a vehicle that drives along the nodes of its way, and against them.
    pub(super) delays: [f64; 2],
}

impl Obstacle {
    pub(super) fn of(tags: Tags<'_>, reading: Reading) -> Option<Self> {
        if tags.0.is_empty() {
            return None;
        }
        // The width of a node that is no barrier is that of something beside the road.
        let limits_size = tags.get("barrier").or(tags.get("maxheight")).is_some();
        let fits = !(limits_size && is_too_small(tags, reading, None));
        let access = Conditions::of(tags, reading)
            .day(tags, reading, |tags| if fits && tags.lets_pass() { Access::Open } else { Access::Closed });
        let seconds = delay(tags);
        let delays = match tags.get("traffic_signals:direction").or(tags.get("direction")) {
            Some("forward") => [seconds, 0.0],
            Some("backward") => [0.0, seconds],
            _ => [seconds; 2],
        };
        (seconds > 0.0 || access.is_ever(Access::Closed)).then_some(Self { access, delays })
    }
}

/// The mean seconds lost at a node, as in OSRM's car profile.
fn delay(tags: Tags<'_>) -> f64 {
    match (tags.get("highway"), tags.get("barrier")) {
        (_, Some("gate" | "lift_gate")) => 60.0,
        (Some("traffic_signals" | "stop"), _) => 2.0,
        (Some("give_way"), _) => 1.0,
        _ => 0.0,
    }
}
