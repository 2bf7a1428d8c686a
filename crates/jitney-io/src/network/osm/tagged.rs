//! What OpenStreetMap's tags mean on an edge of another tool's graph.

use super::access::Access;
use super::driving::{Driving, Unfit};
use super::tags::Tags;
use crate::network::reading::Reading;

/// A road in the direction of its edge.
pub(in crate::network) struct TaggedRoad {
    pub(in crate::network) kmh: f64,
    pub(in crate::network) is_local: bool,
    pub(in crate::network) bans_stops: bool,
}

impl TaggedRoad {
    /// The tags must have `highway`. The error says why the vehicle may not use the road, as an import's count does.
    pub(in crate::network) fn of(tags: &[(&str, &str)], reading: Reading) -> Result<Self, &'static str> {
        // The graph has an edge for each direction that is open.
        let tags = [&[("oneway", "yes")], tags].concat();
        let driving =
            Driving::of(Tags(&tags), reading).unwrap_or(Err(Unfit::NoRoad)).map_err(Unfit::describe)?;
        let direction = driving.directions[0].as_ref().ok_or(Unfit::Closed.describe())?;
        Ok(Self {
            kmh: direction.kmh,
            is_local: !direction.access.is_ever(Access::Open),
            bans_stops: driving.bans_stops,
        })
    }
}
