//! The stored records. Every later release must read them, so a field may be added only with a default,
//! and any other change needs a migration. Nodes, vehicles and requests go by their text ids, times are
//! seconds, and `None` stands for a limit that does not apply.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use jitney::Time;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::changes::{Changes, Json, Table, json};
use super::history::{HistoryKind, HistoryRow, milliseconds};

/// A row of the settings table.
pub(crate) trait Setting: Serialize + DeserializeOwned {
    const ID: &'static str;

    fn store(&self, changes: &mut Changes) {
        changes.put(Table::Settings, Self::ID.into(), self);
    }
}

/// The network that the database was made with.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct NetworkRecord {
    pub(crate) fingerprint: String,
    pub(crate) nodes: usize,
    pub(crate) edges: usize,
}

impl Setting for NetworkRecord {
    const ID: &'static str = "network";
}

impl fmt::Display for NetworkRecord {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} nodes, {} edges, fingerprint {}", self.nodes, self.edges, self.fingerprint)
    }
}

/// The clock and the counters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Counters {
    pub(crate) time: f64,
    pub(crate) accepted: u64,
    pub(crate) rejected: u64,
    pub(crate) vehicles: u64,
    pub(crate) incidents: u64,
    pub(crate) events: u64,
}

impl Setting for Counters {
    const ID: &'static str = "progress";
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct CalendarRecord {
    pub(crate) first_day: String,
    /// An IANA name, or an offset such as `+08:00`.
    pub(crate) time_zone: String,
}

impl Setting for CalendarRecord {
    const ID: &'static str = "calendar";
}

/// The names of the kinds of load after seats, in the order that stored loads have them.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct LoadKinds(pub(crate) Vec<String>);

impl Setting for LoadKinds {
    const ID: &'static str = "load-kinds";
}

/// The rules that the stored plans were timed under, each as its flag would take it.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RulesRecord(pub(crate) BTreeMap<String, String>);

impl Setting for RulesRecord {
    const ID: &'static str = "rules";
}

/// A request, from its decision on. It is kept until it is erased, so that a retry is known however late it comes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RequestRecord {
    pub(crate) number: u64,
    /// What was asked, to tell a retry from another request with the same id.
    pub(crate) body: Json,
    pub(crate) time: f64,
    pub(crate) origin: Option<String>,
    pub(crate) destination: Option<String>,
    /// The first answer, which never changes.
    pub(crate) decision: Decision,
    pub(crate) status: Status,
    /// The vehicle that has it now, or had it last.
    pub(crate) vehicle: Option<Arc<str>>,
    pub(crate) picked_up: Option<f64>,
    pub(crate) dropped_off: Option<f64>,
    pub(crate) booking: Option<BookingRecord>,
    /// What is asked now, if that has been changed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) changed_body: Option<Json>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) note: Option<String>,
    /// When a rejected request wanted to go, if that was later than it asked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) wanted: Option<f64>,
    /// When it was cancelled, stranded or a no-show.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) closed: Option<f64>,
    /// The lateness that subscribers were last told.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) late: f64,
    /// The vehicles that had it before.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) former_vehicles: Vec<Arc<str>>,
    /// The node at which a breakdown left its riders.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) left_at: Option<String>,
    /// What the first answer said, once that is no longer so.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) first_terms: Option<Box<Terms>>,
}

/// The fields of a [`RequestRecord`] that a change replaces.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Terms {
    origin: Option<String>,
    destination: Option<String>,
    booking: Option<BookingRecord>,
    note: Option<String>,
}

impl RequestRecord {
    /// The pickup time that its riders were told. Schema 1 has it only in the decision.
    pub(crate) fn told_pickup(&self) -> Option<f64> {
        let first = match self.decision {
            Decision::Accepted { pickup_time, .. } => Some(pickup_time),
            Decision::Rejected { .. } => None,
        };
        self.booking.as_ref().and_then(|booking| booking.told_pickup).or(first)
    }

    /// Call this before its terms change, so that a retry still gets the first answer.
    pub(crate) fn keep_first_terms(&mut self) {
        let Self { origin, destination, booking, note, .. } = self.clone();
        self.first_terms.get_or_insert_with(|| Box::new(Terms { origin, destination, booking, note }));
    }

    /// A copy with the terms of the first answer, if those have changed.
    pub(crate) fn as_first_answered(&self) -> Option<Self> {
        let Terms { origin, destination, booking, note } = *self.first_terms.clone()?;
        Some(Self { origin, destination, booking, note, left_at: None, ..self.clone() })
    }

    /// Whether this vehicle has it or has had it.
    pub(crate) fn was_with(&self, vehicle: &str) -> bool {
        self.vehicle.iter().chain(&self.former_vehicles).any(|own| **own == *vehicle)
    }

    /// From when until when a vehicle may have been at its places for its sake. `None` unless it was booked and is
    /// closed.
    pub(crate) fn time_on_the_road(&self) -> Option<[f64; 2]> {
        let Decision::Accepted { pickup_time, .. } = self.decision else { return None };
        let end = self.dropped_off.or(self.closed)?;
        Some([self.picked_up.unwrap_or(end).min(pickup_time).min(self.due()), end])
    }

    /// The time by which it is listed, and from which its age counts.
    pub(crate) fn due(&self) -> f64 {
        self.told_pickup().or(self.wanted).unwrap_or(self.time)
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Decision {
    Accepted { vehicle: Arc<str>, pickup_time: f64, dropoff_time: f64 },
    Rejected { reason: String },
}

/// Where a request stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "kebab-case")]
#[schema(as = RequestStatus)]
pub(crate) enum Status {
    Accepted,
    Rejected,
    OnBoard,
    Served,
    Cancelled,
    NoShow,
    Stranded,
}

impl Status {
    pub(crate) const ALL: [Self; 7] = [
        Self::Accepted,
        Self::Rejected,
        Self::OnBoard,
        Self::Served,
        Self::Cancelled,
        Self::NoShow,
        Self::Stranded,
    ];

    pub(crate) fn is_open(self) -> bool {
        matches!(self, Self::Accepted | Self::OnBoard)
    }

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
            Self::OnBoard => "on-board",
            Self::Served => "served",
            Self::Cancelled => "cancelled",
            Self::NoShow => "no-show",
            Self::Stranded => "stranded",
        }
    }
}

/// The promise as it was made, so that other rules or another release hold it all the same.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct BookingRecord {
    pub(crate) load: Vec<u32>,
    pub(crate) earliest: f64,
    pub(crate) latest_pickup: Option<f64>,
    pub(crate) deadline: Option<f64>,
    pub(crate) max_ride_time: Option<f64>,
    pub(crate) direct: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) told_pickup: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) arrive_by: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) boarding_time: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) pinned: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) walks: Option<WalksRecord>,
}

/// In a service with stops, where the request's own `origin` and `destination` are the nodes of its stops.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct WalksRecord {
    /// The nodes that were asked for.
    pub(crate) doors: [String; 2],
    /// The ids of the stops.
    pub(crate) stops: [String; 2],
    pub(crate) seconds: [f64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StopKind {
    Pickup,
    Dropoff,
}

/// A vehicle and the order of its stops, which is the decision itself. It is deleted when the vehicle leaves.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct VehicleRecord {
    /// Of two vehicles that cost the same, the lower number wins.
    pub(crate) number: u64,
    /// The node that it was last given when it was added or changed.
    pub(crate) placed_at: String,
    pub(crate) capacity: Vec<u32>,
    pub(crate) shift_start: f64,
    pub(crate) shift_end: Option<f64>,
    pub(crate) depot: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) area: Option<String>,
    pub(crate) node: String,
    pub(crate) ready: f64,
    pub(crate) set_off: f64,
    pub(crate) stops: Vec<(Arc<str>, StopKind)>,
    pub(crate) unconfirmed: Vec<(Arc<str>, StopKind, f64)>,
    pub(crate) heading: Option<String>,
    pub(crate) leaving: bool,
    /// Metres in all, empty and repositioning.
    pub(crate) odometer: [f64; 3],
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) shared_from: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) shifts: Vec<ShiftRecord>,
    /// Each with the number of stops before it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) rests: Vec<(usize, RestRecord)>,
    /// When the last break that it began ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) break_until: Option<f64>,
    /// When it got, or gets, to `node`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) reached: Option<f64>,
    /// The node before, with its arrival and departure.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) last_left: Option<(String, f64, f64)>,
    /// Its present drive from `node`. On another network it may lead elsewhere, and is then found anew.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) path: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) track: TrackState,
}

/// How a vehicle's next nodes go into its history.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct TrackState {
    /// That of the first of them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) evidence: Evidence,
    /// Those that it reached by then are left out, as they may be the places of an erased request.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) erased_until: Option<f64>,
}

/// How it is known that a vehicle was at a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Evidence {
    /// Its plan had it there.
    #[default]
    Planned,
    /// A report agreed with the plan.
    Confirmed,
    /// A report put it there against the plan, so the track before may not have been driven to its end.
    Corrected,
}

/// A part of a vehicle's past.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum HistoryRecord {
    Track(TrackRecord),
    /// It lasts as long as its row.
    Break,
    /// It was taken out of service, or broke down.
    Removal {
        capacity: Vec<u32>,
        shifts: Vec<ShiftRecord>,
    },
}

impl HistoryRecord {
    pub(crate) fn row(&self, vehicle: &Arc<str>, span: [Time; 2]) -> HistoryRow {
        let kind = if matches!(self, Self::Track(_)) { HistoryKind::Track } else { HistoryKind::Duty };
        let [since, until] = span.map(milliseconds);
        HistoryRow { kind, vehicle: vehicle.clone(), since, until, record: json(self) }
    }
}

/// Nodes that a vehicle passed, one after the other.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct TrackRecord {
    pub(crate) from: String,
    /// On another network, `path` may lead elsewhere.
    pub(crate) to: String,
    pub(crate) path: String,
    /// Milliseconds at the first node, on the first edge, at the second node, and so on.
    pub(crate) times: Vec<i64>,
    /// That of `from`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) evidence: Evidence,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct ShiftRecord {
    pub(crate) start: f64,
    pub(crate) end: Option<f64>,
    /// Entry 0 is the first day.
    pub(crate) days: Option<[bool; 7]>,
    pub(crate) r#break: Option<BreakRecord>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct BreakRecord {
    pub(crate) earliest: f64,
    pub(crate) latest: f64,
    pub(crate) duration: f64,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum RestRecord {
    Break(BreakRecord),
    ShiftEnd { end: Option<f64>, next_start: Option<f64> },
}

/// An incident that has not ended. Its id is its number in the order of reports.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct IncidentRecord {
    pub(crate) number: u64,
    pub(crate) from: String,
    pub(crate) to: String,
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// `None` if the road is closed.
    pub(crate) travel_time: Option<f64>,
    /// Where the network has several copies of a road, each has a record. This is what was reported of them all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) report: Option<IncidentReport>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct IncidentReport {
    /// The number of its first record.
    pub(crate) id: u64,
    pub(crate) from: Arc<str>,
    pub(crate) to: Arc<str>,
}
