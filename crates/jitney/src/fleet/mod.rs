//! The vehicles on the road: their paths, how they move along them, and what happens to them.

mod deadhead;
mod duties;
mod event_queue;
mod motion;
mod paths;
mod records;
mod registry;
mod snapshot;
mod status;

pub(crate) use duties::with_shifts;

pub use records::{Event, EventKind, Odometer, Plan};
pub(crate) use registry::Fleet;
pub use snapshot::{PassedStop, Rest, VehicleState};
pub use status::VehicleStatus;
