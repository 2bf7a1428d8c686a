//! Vehicles, their reports and their plans.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Id, Moment, Place, finite};
use crate::Clock;
use crate::storage::records::StopKind;

/// A vehicle. A new one needs a place: a node, a longitude and latitude, or x and y. A known one is moved
/// only if it is given another place than the last time.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"node": "1", "capacity": 4})))]
pub(crate) struct VehicleBody {
    /// If given, the same as in the path.
    pub(crate) id: Option<Id>,
    pub(crate) time: Option<Moment>,
    node: Option<Id>,
    lon: Option<f64>,
    lat: Option<f64>,
    x: Option<f64>,
    y: Option<f64>,
    /// Its seats.
    pub(crate) capacity: u16,
    /// Its room besides seats, by kind, such as `{"wheelchairs": 1}`.
    pub(crate) load: Option<BTreeMap<String, u16>>,
    pub(crate) shift_start: Option<Moment>,
    pub(crate) shift_end: Option<Moment>,
    /// The node that it must be back at by the end of its shift.
    pub(crate) depot: Option<Id>,
    /// The id of the only polygon of `--area` whose requests it takes.
    pub(crate) area: Option<Id>,
}

impl VehicleBody {
    pub(crate) fn place(&self) -> Place<'_> {
        Place::plain(&self.node, [self.lon, self.lat], [self.x, self.y])
    }
}

/// Where a vehicle really is: a node, a longitude and latitude, or x and y. A report that lists stops needs no
/// place.
#[derive(Debug, Default, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"node": "2"})))]
pub(crate) struct ProgressBody {
    /// When it was there.
    pub(crate) time: Option<Moment>,
    /// The stops that it has made. Later ones that the clock had passed are ahead again. Leave this out to
    /// trust the clock.
    #[schema(max_items = 256)]
    pub(crate) made: Option<Vec<MadeStop>>,
    node: Option<Id>,
    lon: Option<f64>,
    lat: Option<f64>,
    x: Option<f64>,
    y: Option<f64>,
}

impl ProgressBody {
    pub(crate) fn place(&self) -> Place<'_> {
        Place::plain(&self.node, [self.lon, self.lat], [self.x, self.y])
    }
}

/// A stop that a vehicle has made.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct MadeStop {
    pub(crate) request: Id,
    pub(crate) kind: StopKind,
    /// When. The default is the report's `time`. For a stop that was made before, this corrects its time.
    pub(crate) time: Option<Moment>,
}

/// A vehicle that is taken out of service is `leaving` while it finishes with the riders on board. The call
/// that ends this answers `left`, and after that the vehicle is not found.
#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum VehicleStatus {
    InService,
    Leaving,
    Left,
}

/// What a vehicle is doing and has yet to do.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct VehicleState {
    pub(crate) id: String,
    /// The present.
    pub(crate) time: f64,
    pub(crate) status: VehicleStatus,
    /// Where it stands, or the next node that it reaches.
    pub(crate) node: String,
    /// When it can set off from there.
    pub(crate) ready: f64,
    /// The only polygon whose requests it takes.
    pub(crate) area: Option<String>,
    pub(crate) capacity: u32,
    /// Its room besides seats, by kind.
    pub(crate) load: BTreeMap<String, u32>,
    /// How many are on board.
    pub(crate) passengers: u32,
    pub(crate) shift_start: f64,
    pub(crate) shift_end: Option<f64>,
    pub(crate) depot: Option<String>,
    /// The stops ahead, in driving order.
    pub(crate) stops: Vec<Stop>,
    pub(crate) path: Path,
    pub(crate) activity: Activity,
    /// When a vehicle that is `waiting` or `on-break` goes on, or one that is `off-duty` starts its next shift.
    pub(crate) until: Option<f64>,
    /// The breaks ahead, in the shifts that have been planned so far.
    pub(crate) breaks: Vec<Break>,
    /// Its times on duty in the next seven days, from the one under way.
    pub(crate) duties: Vec<Duty>,
}

/// What a vehicle is doing. One that is `waiting` has a stop ahead, and stays where it is until it must leave.
#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Activity {
    Driving,
    AtStop,
    Waiting,
    Idle,
    OnBreak,
    OffDuty,
}

/// A planned break. It moves within its window to make room for rides.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Break {
    pub(crate) node: String,
    pub(crate) start: f64,
    pub(crate) end: f64,
}

/// A time on duty.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Duty {
    pub(crate) start: f64,
    /// Null if it has no end.
    pub(crate) end: Option<f64>,
}

/// A planned stop.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Stop {
    pub(crate) request: String,
    pub(crate) kind: StopKind,
    pub(crate) node: String,
    /// In the same coordinates as the path.
    pub(crate) position: Option<[f64; 2]>,
    pub(crate) arrival: f64,
    pub(crate) start: f64,
    pub(crate) departure: f64,
}

/// The road ahead as a GeoJSON Feature. Positions are longitude and latitude, or the network's own x and y
/// if its projection is unknown.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Path {
    /// `Feature`.
    r#type: &'static str,
    /// Null if the network has no coordinates.
    geometry: Option<Geometry>,
    properties: Visits,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(tag = "type")]
enum Geometry {
    Point { coordinates: [f64; 2] },
    LineString { coordinates: Vec<[f64; 2]> },
}

/// One item in each list for each position of the path.
#[derive(Debug, Serialize, ToSchema)]
struct Visits {
    nodes: Vec<String>,
    arrivals: Vec<f64>,
    /// The last is null.
    departures: Vec<Option<f64>>,
}

impl Path {
    pub(crate) fn new(
        visits: &[jitney::Visit],
        name: impl Fn(jitney::NodeId) -> String,
        position: impl Fn(jitney::NodeId) -> Option<[f64; 2]>,
    ) -> Self {
        let positions: Option<Vec<_>> = visits.iter().map(|visit| position(visit.node)).collect();
        let geometry = positions.and_then(|coordinates| match coordinates[..] {
            [] => None,
            [coordinates] => Some(Geometry::Point { coordinates }),
            _ => Some(Geometry::LineString { coordinates }),
        });
        let properties = Visits {
            nodes: visits.iter().map(|visit| name(visit.node)).collect(),
            arrivals: visits.iter().map(|visit| visit.arrival.seconds()).collect(),
            departures: visits.iter().map(|visit| finite(visit.departure.seconds())).collect(),
        };
        Self { r#type: "Feature", geometry, properties }
    }
}

/// Every vehicle at one moment.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct FleetState {
    pub(crate) time: f64,
    pub(crate) clock: Clock,
    /// Follow the events from this one on, and nothing is missed.
    pub(crate) last_event: u64,
    pub(crate) vehicles: Vec<VehicleState>,
}

/// What became of a vehicle that was taken out of service, and of its waiting riders.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Removal {
    pub(crate) id: String,
    pub(crate) status: VehicleStatus,
    /// The requests that other vehicles took over.
    pub(crate) reassigned: Vec<String>,
    /// The requests for which no other vehicle has a place. Their bookings are closed.
    pub(crate) stranded: Vec<String>,
}
