//! A driver's list of stops.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::vehicles::Break;
use crate::storage::records::StopKind;

#[derive(Debug, Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub(crate) struct WhichDay {
    /// A date such as `2030-05-01`, or a day's number, where the first day is 0. The default is today.
    #[param(example = "0")]
    pub(crate) day: Option<String>,
}

/// A vehicle's stops and breaks on one day, from midnight to midnight.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Manifest {
    pub(crate) vehicle: String,
    /// The present.
    pub(crate) time: f64,
    /// The day's number, where the first day is 0.
    pub(crate) day: u32,
    /// Its date, if the first day's is known.
    pub(crate) date: Option<String>,
    /// The stops ahead, in driving order.
    pub(crate) stops: Vec<ManifestStop>,
    /// The stops that have been made, in order.
    pub(crate) made: Vec<ManifestStop>,
    pub(crate) breaks: Vec<Break>,
}

/// A stop, with all that its driver needs.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct ManifestStop {
    pub(crate) request: String,
    pub(crate) kind: StopKind,
    pub(crate) node: String,
    /// In a service with stops, the id of this one.
    pub(crate) stop: Option<String>,
    /// The name of a listed stop, or its id if it has none.
    pub(crate) stop_name: Option<String>,
    /// The name of the street, if the network was made from OpenStreetMap.
    pub(crate) street: Option<String>,
    /// In the same coordinates as a vehicle's path.
    pub(crate) position: Option<[f64; 2]>,
    /// When it starts, or started.
    pub(crate) start: f64,
    /// For a pickup, the time that the riders were told.
    pub(crate) told_pickup: Option<f64>,
    /// It is promised by then.
    pub(crate) latest: Option<f64>,
    /// How many board or alight.
    pub(crate) passengers: u32,
    /// What else they take, by kind.
    pub(crate) load: BTreeMap<String, u32>,
    /// How many are on board after a stop that is ahead.
    pub(crate) on_board: Option<u32>,
    pub(crate) note: Option<String>,
}
