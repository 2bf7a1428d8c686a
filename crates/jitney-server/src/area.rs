//! The service area: all that stays the same while the process runs.

use std::collections::{BTreeMap, HashMap};

use jitney::{Duration, Network, NodeId, Router, Rule, Rules};
use jitney_io::internal::{Calendar, PreparedByDay};
use jitney_io::{City, Point, Snapper};

use crate::Clock;
use crate::api::{Answer, Place, Problem};
use crate::calendar::CalendarWishes;
use crate::storage::records::NetworkRecord;

pub(crate) struct Area {
    pub(crate) city: City,
    pub(crate) prepared: PreparedByDay,
    pub(crate) snapper: Snapper,
    pub(crate) identity: NetworkRecord,
    pub(crate) rules: Rules,
    pub(crate) clock: Clock,
    pub(crate) calendar: CalendarWishes,
    /// How long closed requests are kept, unless that is for good.
    pub(crate) keep: Option<Duration>,
    /// Whether only reports make stops.
    pub(crate) confirm_stops: bool,
    /// Whether an incident counts from when it is entered, and not only from its start.
    pub(crate) incidents_ahead: bool,
    pub(crate) stop_names: HashMap<NodeId, String>,
}

impl Area {
    pub(crate) fn network(&self) -> &Network {
        self.city.network()
    }

    /// The index whose traffic starts on the calendar's first day.
    pub(crate) fn router(&self, calendar: Option<&Calendar>) -> jitney_io::Result<&Router> {
        Ok(self.prepared.starting_on(calendar.and_then(Calendar::first_day))?.router())
    }

    pub(crate) fn name(&self, node: NodeId) -> String {
        self.network().name(node).into()
    }

    /// Longitude and latitude where they are known, as GeoJSON asks.
    pub(crate) fn position(&self, node: NodeId) -> Option<[f64; 2]> {
        self.city.lon_lat(node).or_else(|| self.network().position(node))
    }

    /// Each rule that is set, as its flag would take it.
    pub(crate) fn named_rules(&self) -> BTreeMap<String, String> {
        let named = |rule: &Rule| Some((rule.name.replace('-', "_"), rule.value(&self.rules)?));
        Rule::ALL.iter().filter_map(named).collect()
    }

    /// The node at a place, or `None` if it is off the network.
    pub(crate) fn locate(&self, place: &Place) -> Answer<Option<NodeId>> {
        let Place { field, prefix, .. } = place;
        let [lon_lat, x_y] = points(place)?;
        let (point, first) = match (place.node, lon_lat, x_y) {
            (Some(id), None, None) => return Ok(self.network().node(&id.0)),
            (None, Some(point), None) => (point, "lon"),
            (None, None, Some(point)) => (point, "x"),
            _ => {
                let forms = format!("{field}; {prefix}lon and {prefix}lat; or {prefix}x and {prefix}y");
                return Err(Problem::invalid(*field, format_args!("give exactly one of: {forms}")));
            }
        };
        self.snapper.snap(point).map_err(|error| Problem::invalid(format!("{prefix}{first}"), error))
    }

    /// The node at a place that has to be on the network.
    pub(crate) fn require(&self, place: &Place) -> Answer<NodeId> {
        match place.node {
            Some(id) => self.locate(place)?.ok_or_else(|| no_node(place.field, &id.0)),
            None => {
                self.locate(place)?.ok_or_else(|| Problem::invalid(place.field, "no road is near that point"))
            }
        }
    }

    pub(crate) fn node(&self, field: &str, name: &str) -> Answer<NodeId> {
        self.network().node(name).ok_or_else(|| no_node(field, name))
    }
}

/// The point in degrees and the one in x and y, where a place has them.
pub(crate) fn points(place: &Place) -> Answer<[Option<Point>; 2]> {
    Ok([
        pair(place.prefix, ["lon", "lat"], place.lon_lat, [180.0, 90.0])?.map(Point::LonLat),
        pair(place.prefix, ["x", "y"], place.x_y, [1e9, 1e9])?.map(Point::Xy),
    ])
}

fn no_node(field: &str, name: &str) -> Problem {
    Problem::invalid(field, format_args!("the network has no node {name:?}"))
}

/// Both coordinates or neither, each no further from zero than its bound.
fn pair(
    prefix: &str,
    names: [&str; 2],
    values: [Option<f64>; 2],
    bounds: [f64; 2],
) -> Answer<Option<[f64; 2]>> {
    if values == [None, None] {
        return Ok(None);
    }
    let checked = |axis: usize| {
        let name = names[axis];
        let bound = bounds[axis];
        values[axis].filter(|value| value.abs() <= bound).ok_or_else(|| {
            let field = format!("{prefix}{name}");
            Problem::invalid(&field, format_args!("{field} must be a number from -{bound} to {bound}"))
        })
    };
    Ok(Some([checked(0)?, checked(1)?]))
}
