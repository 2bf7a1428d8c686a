//! The data of a server-sent event.

use serde::Serialize;
use utoipa::ToSchema;

/// What happened. `reset` means that events were missed, so the vehicles must be read again. `erased`
/// stands where an event named a request that has been erased.
#[derive(Clone, Copy, Debug, Default, Serialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum EventType {
    Accepted,
    Rejected,
    #[default]
    Replanned,
    Pickup,
    Dropoff,
    StopUndone,
    Reassigned,
    Late,
    Stranded,
    Cancelled,
    NoShow,
    Left,
    Incident,
    Reset,
    BreakStarted,
    ShiftEnded,
    Erased,
    Changed,
    Breakdown,
    IncidentCancelled,
}

/// The data of one event. A field that does not apply is left out.
#[derive(Debug, Default, Serialize, ToSchema)]
pub(crate) struct Event<'a> {
    pub(crate) r#type: EventType,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) time: Option<f64>,
    /// A vehicle whose plan has changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) vehicle: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) request: Option<&'a str>,
    /// Where the stop is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) node: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) origin: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) destination: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) reason: Option<&'a str>,
    /// By how much a promise is missed. Zero means that it is kept again.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) late_s: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) incident: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) from: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) to: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) start: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) end: Option<f64>,
}
