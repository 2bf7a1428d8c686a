//! The dispatcher: commands in, events out, with the clock passed in and no I/O.
//!
//! `dispatcher` is the public face. Each other file is one thing that a dispatcher does to the `engine`.

mod admission;
mod answers;
mod breakdown;
mod cancellation;
mod change;
mod dispatcher;
pub(crate) mod drafts;
mod engine;
mod forecast;
mod improvement;
mod improver;
mod incidents;
mod lateness;
mod made_stops;
mod operations;
mod overdue;
mod progress;
mod quotes;
mod rebalance;
mod repair;
mod rescue;
mod revision;
mod shortage;
mod stop_pairs;
#[cfg(test)]
mod tests;
mod trial;
mod vehicles;

pub use answers::{Quote, Rejection, Verdict};
pub use change::Change;
pub use dispatcher::Dispatcher;
pub use improver::Improvement;
pub use made_stops::MadeStop;
pub use progress::{Report, Whereabouts};
pub use trial::Trial;
