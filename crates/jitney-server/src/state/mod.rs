//! The dispatcher with all that the service adds to it: text ids, the calendar, and a record of each change.
//!
//! One thread owns the [`ServiceState`]. Each of the [commands](crate::commands) acts on it, and
//! [`ServiceState::take_changes`] then gives what must be stored before they are answered. A state that got
//! ahead of storage is thrown away and restored.

pub(crate) mod clock;
pub(crate) mod convert;
mod events;
pub(crate) mod fleet;
pub(crate) mod history;
pub(crate) mod incidents;
pub(crate) mod loads;
mod paths;
pub(crate) mod recorder;
pub(crate) mod request_cache;
mod service_state;

pub(crate) use service_state::ServiceState;
