//! The dispatcher: commands in, events out, with the clock passed in and no I/O.
//!
//! `dispatcher` is the public face. Each other file is one thing that a dispatcher does to the `engine`.

mod admission;
mod answers;
mod cancellation;
mod dispatcher;
pub(crate) mod drafts;
mod engine;
mod improvement;
mod improver;
mod incidents;
mod lateness;
mod progress;
mod quotes;
mod reassignment;
mod rebalance;
mod repair;
mod rescue;
mod shortage;
#[cfg(test)]
mod tests;
mod trial;
mod vehicles;

pub use answers::{Quote, Rejection, Verdict};
pub use dispatcher::Dispatcher;
pub use improver::Improvement;
pub use trial::Trial;
