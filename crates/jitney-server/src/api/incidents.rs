//! Live traffic.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Id, Moment};

/// A change to the road from one node straight to another.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"from": "1", "to": "2", "end": 86400, "travel_time_s": "closed"})))]
pub(crate) struct IncidentBody {
    pub(crate) time: Option<Moment>,
    pub(crate) from: Id,
    pub(crate) to: Id,
    /// The default is the present.
    pub(crate) start: Option<Moment>,
    pub(crate) end: Moment,
    travel_time_s: TravelTime,
}

impl IncidentBody {
    /// `None` if the road is closed.
    pub(crate) fn travel_time(&self) -> Option<f64> {
        match self.travel_time_s {
            TravelTime::Seconds(seconds) => Some(seconds),
            TravelTime::Closed(_) => None,
        }
    }
}

/// How many seconds the road takes meanwhile, or `closed`.
#[derive(Debug, Deserialize, Serialize, ToSchema)]
#[serde(untagged, expecting = "expected a number of seconds, or \"closed\"")]
pub(crate) enum TravelTime {
    Seconds(f64),
    Closed(Closed),
}

impl TravelTime {
    pub(crate) fn new(seconds: Option<f64>) -> Self {
        seconds.map_or(Self::Closed(Closed::Closed), Self::Seconds)
    }
}

#[derive(Debug, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Closed {
    Closed,
}

/// One incident, or a list that is taken whole or not at all.
#[derive(Debug, ToSchema)]
#[serde(untagged)]
pub(crate) enum Incidents {
    One(IncidentBody),
    Many(Vec<IncidentBody>),
}

/// The answer to a report of incidents.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct IncidentsTaken {
    /// When they were taken in.
    pub(crate) time: f64,
    /// How many.
    pub(crate) incidents: usize,
    /// The id of each, by which it can be called off.
    pub(crate) ids: Vec<String>,
}

/// An incident that has not ended.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct IncidentState {
    pub(crate) id: String,
    pub(crate) from: String,
    pub(crate) to: String,
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) travel_time_s: TravelTime,
}

/// The incidents under way and ahead, in the order of their reports.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct IncidentList {
    pub(crate) incidents: Vec<IncidentState>,
}
