//! The search for better plans: take some bookings out, put them in again, and keep the result if it is better.
//!
//! It is Christiaens and Vanden Berghe's slack induction by string removals (SISR, 2020), on a `Solution` and the
//! insertion search. It knows no clock: a dispatcher calls `Rework` while the day runs, and a planner calls `Annealer`.

mod absences;
mod annealing;
mod construction;
mod fleet_reduction;
mod inserter;
mod neighbours;
mod partition;
mod rework;
mod route_pool;
mod ruin;
mod score;

pub(crate) use annealing::Annealer;
pub(crate) use construction::FirstPlan;
pub(crate) use inserter::{Inserter, MatrixInserter, RoadInserter, search_rules};
pub(crate) use neighbours::{Neighbours, Site};
pub(crate) use rework::{Order, Pending, Rework};
pub(crate) use ruin::{Freedom, Strings};
pub(crate) use score::{Best, Goal};
