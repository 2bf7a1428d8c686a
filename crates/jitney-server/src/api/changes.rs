//! A change to a booking.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use utoipa::ToSchema;

use super::ride_fields::with_ride_fields;
use super::{Id, Moment};

with_ride_fields! {
    /// The fields of a request to change. One that is left out stays, and null takes it away. New places or times get a
    /// new promise, as a new request would.
    #[derive(Debug, Deserialize, Serialize, ToSchema)]
    #[serde(deny_unknown_fields)]
    #[schema(examples(json!({"passengers": 2, "note": "Side entrance"})))]
    pub(crate) struct ChangeBody {
        #[serde(skip_serializing)]
        pub(crate) time: Option<Moment>,
        /// The vehicle that is to serve it.
        #[serde(skip_serializing)]
        pub(crate) vehicle: Option<Id>,
        /// Whether it keeps its vehicle when plans are reworked.
        #[serde(skip_serializing)]
        pub(crate) pinned: Option<bool>,
    }
}

/// A body, with the names of the fields that it has. Null is among their values.
#[derive(Debug)]
pub(crate) struct BookingChange {
    pub(crate) body: ChangeBody,
    pub(crate) named: Vec<String>,
}

impl BookingChange {
    /// A request's given fields, after this change.
    pub(crate) fn applied_to(&self, request: &Map<String, Value>) -> Map<String, Value> {
        let Ok(Value::Object(mut changed)) = serde_json::to_value(&self.body) else { return request.clone() };
        changed.retain(|name, _| self.named.contains(name));
        // A place in one form replaces that in any other.
        let is_replaced = |name: &str| {
            let mut ends = ["origin", "destination"].into_iter();
            ends.any(|end| name.starts_with(end) && changed.keys().any(|new| new.starts_with(end)))
        };
        let mut fields = request.clone();
        fields.retain(|name, _| !is_replaced(name));
        fields.extend(changed);
        fields.retain(|_, value| !value.is_null());
        fields
    }
}
