//! What each call does to the [state](crate::state::ServiceState). All of it runs on the deciding thread.

pub(crate) mod answers;
pub(crate) mod changes;
pub(crate) mod erasure;
pub(crate) mod explain;
pub(crate) mod incidents;
pub(crate) mod listing;
pub(crate) mod manifest;
pub(crate) mod plans;
pub(crate) mod progress;
pub(crate) mod requests;
mod restore;
mod seed;
pub(crate) mod shifts;
mod status;
pub(crate) mod vehicles;

pub(crate) use restore::restore;
pub(crate) use seed::Seed;
pub(crate) use status::status;
