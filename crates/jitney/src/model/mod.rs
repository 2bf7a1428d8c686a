//! What callers tell the engine about: requests, vehicles, shifts and incidents.

mod booking;
mod incident;
mod load;
mod request;
mod shift;
mod vehicle;

pub(crate) use booking::DropoffTerms;
pub use booking::{Booking, Ride, Stop, StopKind};
pub use incident::Incident;
pub use load::Load;
pub use request::{Promise, Reason, Request, Walks};
pub(crate) use shift::Duty;
pub use shift::{Break, BreakWindow, Shift};
pub use vehicle::Vehicle;
