//! The search for the best insertion: the vehicle, and the two gaps in its schedule, that cost a request least.
//!
//! A request flows one way. `problem` says what is to be inserted, and `search` keeps the candidates in the order
//! of a lower bound on their cost. It refines the first with `filter` (by cells), then `bounds` (by labels), and
//! then `evaluate` (by exact queries). `paper` has the published operators, which give the same answers.

mod bounds;
mod evaluate;
mod explain;
mod filter;
mod outline;
mod paper;
mod prefix;
mod problem;
mod queue;
mod rank;
mod scan;
mod search;
mod searcher;
mod static_bound;
mod stops;
mod violation;

pub(crate) use explain::explain;
pub(crate) use problem::Problem;
pub(crate) use rank::{Insertion, Placement};
pub(crate) use scan::scan;
pub(crate) use searcher::Searcher;
pub(crate) use stops::{Choice, Choices, OpenStops, StopsInReach, best_stops, best_stops_retimed};
pub use violation::{Limit, Violation};
