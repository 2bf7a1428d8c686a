//! Exact earliest arrivals, paths and profiles, and lower bounds on them.
//!
//! Searches run on the real travel times, so nothing is approximated. What makes them fast is guidance from
//! `bounds`, which come from the contraction hierarchy in `index`.

mod backward_search;
mod batch;
mod bounds;
mod bucket_queue;
mod edge_lists;
mod index;
mod link_part;
mod lower_bounds;
mod matrix;
mod profile;
mod query_context;
mod roads;
mod router;
mod search;
mod simd;
mod span;
mod step;
mod traffic;
mod travel_times;
mod visit;
mod window;

pub(crate) use bounds::{NodeLabel, SetLabel, WindowLabels};
pub(crate) use lower_bounds::LowerBounds;
pub(crate) use matrix::Matrix;
pub(crate) use query_context::{QueryContext, Uncached};
pub(crate) use roads::Roads;
pub use router::Router;
pub(crate) use traffic::{StaticTimes, Traffic};
pub(crate) use travel_times::{Legs, TravelTimes};
pub use visit::Visit;

#[cfg(test)]
mod tests;
