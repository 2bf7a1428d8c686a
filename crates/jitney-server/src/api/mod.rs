//! What goes over the wire. The OpenAPI schema is derived from these types and their comments.

mod changes;
mod events;
mod explanations;
mod incidents;
mod manifest;
mod problem;
mod requests;
mod ride_fields;
mod shifts;
mod status;
mod values;
mod vehicles;

pub(crate) use changes::{BookingChange, ChangeBody};
pub(crate) use events::{Event, EventType};
pub(crate) use explanations::{Explanation, Verdict};
pub(crate) use incidents::{
    IncidentBody, IncidentList, IncidentState, Incidents, IncidentsTaken, TravelTime,
};
pub(crate) use manifest::{Manifest, ManifestStop, WhichDay};
pub(crate) use problem::{Answer, Problem};
pub(crate) use requests::{Erasure, RequestBody, RequestFilter, RequestPage, RequestState};
pub(crate) use shifts::{Length, ShiftBody, ShiftList, ShiftState, ShiftTime, Shifts, ShiftsState};
pub(crate) use status::{Caller, Health, ServiceStatus};
pub(crate) use values::{Id, Moment, Place, Timed, finite};
pub(crate) use vehicles::{
    Activity, Break, Duty, FleetState, MadeStop, Path, ProgressBody, Removal, Stop, VehicleBody,
    VehicleState, VehicleStatus,
};
