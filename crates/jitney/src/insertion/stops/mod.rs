//! The search for the best insertion of a ride that has a choice of stops at each end.
//!
//! With meeting points there are thousands of pairs of stops, so they are not searched one by one. `search` first
//! takes the stops of each end as one place, which `bounds` reaches as soon as the nearest of them. Only for the gaps
//! that may still win does it try single stops, the cheapest walk first.

mod bounds;
mod choice;
mod dropoff_legs;
mod end;
mod partial;
mod reach;
mod search;
mod searcher;

pub(crate) use choice::{Choice, Choices};
pub(crate) use reach::{OpenStops, StopsInReach};
pub(crate) use searcher::{best_stops, best_stops_retimed};
