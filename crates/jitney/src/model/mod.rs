//! What callers tell the engine about: requests, vehicles and incidents.

mod incident;
mod load;
mod request;
mod vehicle;

pub use incident::Incident;
pub use load::Load;
pub use request::{Promise, Reason, Request};
pub use vehicle::Vehicle;
