//! Requests for rides, and the answers to them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use utoipa::{IntoParams, ToSchema};

use super::ride_fields::with_ride_fields;
use super::{Id, Moment, Place};
use crate::storage::records::Status;

with_ride_fields! {
    /// A request for a ride. Give each end as a node, as a longitude and latitude, or as x and y.
    #[derive(Debug, Deserialize, Serialize, ToSchema)]
    #[serde(deny_unknown_fields)]
    #[schema(examples(json!({"id": "r1", "time": 28800, "origin": "1", "destination": "2"})))]
    pub(crate) struct RequestBody {
        /// Yours to choose, and needed to book. It makes a retry safe.
        pub(crate) id: Option<Id>,
        /// When it is asked. The manual clock needs it to book.
        pub(crate) time: Option<Moment>,
    }
}

impl RequestBody {
    pub(crate) fn origin(&self) -> Place<'_> {
        Place {
            field: "origin",
            prefix: "origin_",
            node: self.origin.as_ref(),
            lon_lat: [self.origin_lon, self.origin_lat],
            x_y: [self.origin_x, self.origin_y],
        }
    }

    pub(crate) fn destination(&self) -> Place<'_> {
        Place {
            field: "destination",
            prefix: "destination_",
            node: self.destination.as_ref(),
            lon_lat: [self.destination_lon, self.destination_lat],
            x_y: [self.destination_x, self.destination_y],
        }
    }

    /// The fields that were given. Two bodies are the same if these are, whatever their order and spacing,
    /// and whichever fields a later release adds.
    pub(crate) fn given(&self) -> Map<String, Value> {
        let Ok(Value::Object(mut fields)) = serde_json::to_value(self) else { return Map::new() };
        fields.retain(|_, value| !value.is_null());
        fields
    }
}

/// A decision, or where a request stands now. Times are seconds from midnight of the first day.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct RequestState {
    /// Null only for a quote that gave none.
    pub(crate) id: Option<String>,
    pub(crate) status: Status,
    pub(crate) vehicle: Option<String>,
    /// When the pickup starts, or started.
    pub(crate) pickup_time: Option<f64>,
    /// When the drop-off starts, or started.
    pub(crate) dropoff_time: Option<f64>,
    /// Why it was rejected: `off-network`, `unreachable`, `invalid`, `too-many-passengers`,
    /// `impossible-deadline`, `no-vehicle`, `outside-area`, `no-stop` or `walkable`.
    /// Later releases may add reasons.
    pub(crate) reason: Option<String>,
    /// When it was decided.
    pub(crate) time: f64,
    /// The node of the pickup, or null if it is off the network.
    pub(crate) origin: Option<String>,
    /// The node of the drop-off, or null if it is off the network.
    pub(crate) destination: Option<String>,
    /// The pickup is promised by then.
    pub(crate) latest_pickup: Option<f64>,
    /// The drop-off is promised by then.
    pub(crate) deadline: Option<f64>,
    /// By how much an open booking will miss its promise.
    pub(crate) late_s: Option<f64>,
    /// `pickup_time` in RFC 3339, if the first day's date is known.
    pub(crate) pickup_at: Option<String>,
    /// `dropoff_time` in RFC 3339, if the first day's date is known.
    pub(crate) dropoff_at: Option<String>,
    /// The pickup time that the riders were told, when it was booked or last changed.
    pub(crate) told_pickup: Option<f64>,
    /// The pickup starts no sooner.
    pub(crate) earliest_pickup: Option<f64>,
    pub(crate) arrive_by: Option<f64>,
    /// The seats that a booking takes.
    pub(crate) passengers: Option<u32>,
    /// What else it takes, by kind.
    pub(crate) load: BTreeMap<String, u32>,
    pub(crate) note: Option<String>,
    /// Whether it keeps its vehicle when plans are reworked.
    pub(crate) pinned: bool,
    /// The node at which a breakdown left its riders. The pickup is then the one from there.
    pub(crate) left_at: Option<String>,
    /// In a service with stops, the id of the one at which the riders board. `origin` is its node.
    pub(crate) pickup_stop: Option<String>,
    /// The id of the stop at which they alight. `destination` is its node.
    pub(crate) dropoff_stop: Option<String>,
    /// The node from which they walk to the pickup.
    pub(crate) walk_start: Option<String>,
    /// The node to which they walk from the drop-off.
    pub(crate) walk_end: Option<String>,
    /// How long they walk to the pickup.
    pub(crate) walk_to_s: Option<f64>,
    /// How long they walk from the drop-off.
    pub(crate) walk_from_s: Option<f64>,
}

/// Which requests to list. A booking counts at its told pickup, and a rejected request at the time that it wanted.
#[derive(Debug, Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub(crate) struct RequestFilter {
    /// A status, or several with commas between them.
    #[param(example = "accepted,on-board")]
    pub(crate) status: Option<String>,
    /// The vehicle that has them now, or had them last.
    #[param(value_type = Option<String>)]
    pub(crate) vehicle: Option<Id>,
    /// From this time on, in seconds or RFC 3339.
    #[param(value_type = Option<String>)]
    pub(crate) from: Option<Moment>,
    /// Before this time.
    #[param(value_type = Option<String>)]
    pub(crate) until: Option<Moment>,
    #[param(minimum = 1, maximum = 1000, default = 100)]
    pub(crate) limit: Option<usize>,
    /// The `next` of the page before.
    pub(crate) after: Option<String>,
}

/// Requests in the order of their told pickups.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct RequestPage {
    pub(crate) requests: Vec<RequestState>,
    /// Give this as `after` for the next page. Null on the last.
    pub(crate) next: Option<String>,
}

/// The answer to an erasure.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Erasure {
    pub(crate) id: String,
    /// True.
    pub(crate) erased: bool,
}
