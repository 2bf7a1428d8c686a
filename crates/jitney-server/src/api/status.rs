//! The state of the service as a whole.

use std::collections::BTreeMap;

use serde::Serialize;
use utoipa::ToSchema;

use crate::Clock;

/// The answer of a process that can take bookings.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Health {
    /// `ok`.
    pub(crate) status: &'static str,
}

/// The clock, the totals and the rules.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct ServiceStatus {
    pub(crate) version: &'static str,
    pub(crate) clock: Clock,
    /// The present, in seconds from midnight of the first day.
    pub(crate) time: f64,
    /// The date of the first day, once it is known.
    pub(crate) first_day: Option<String>,
    pub(crate) time_zone: Option<String>,
    pub(crate) last_event: u64,
    pub(crate) vehicles: usize,
    pub(crate) open_bookings: usize,
    /// Requests accepted since the database was made.
    pub(crate) accepted: u64,
    /// Requests rejected since the database was made.
    pub(crate) rejected: u64,
    /// Each rule that is set, as its flag would take it.
    pub(crate) rules: BTreeMap<String, String>,
    /// Whether only reports make stops.
    pub(crate) confirm_stops: bool,
}

/// Whom a token stands for, and the clock that its calls meet.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Caller {
    /// `operator`, `booking` or `driver`. Later releases may add roles.
    pub(crate) role: &'static str,
    /// A driver's vehicle.
    pub(crate) vehicle: Option<String>,
    pub(crate) clock: Clock,
}
