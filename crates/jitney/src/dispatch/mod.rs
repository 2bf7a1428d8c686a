//! The dispatcher: commands in, events out, with the clock passed in and no I/O.
//!
//! `dispatcher` and `steering` are the public face. Each other file is one thing that a dispatcher does to the `engine`.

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
mod journal;
mod lateness;
mod made_stops;
mod operations;
mod overdue;
mod progress;
mod quotes;
mod rebalance;
mod recording;
mod repair;
mod rescue;
mod revision;
mod shortage;
mod steering;
mod stop_pairs;
#[cfg(test)]
mod tests;
mod trial;
mod undecided;
mod vehicles;

pub use answers::{Quote, QuoteMatrix, Rejection, Verdict};
pub use change::Change;
pub use dispatcher::Dispatcher;
pub use improver::Improvement;
pub(crate) use journal::{Answer, Decision, Entry};
pub use made_stops::MadeStop;
pub use progress::{Report, Whereabouts};
pub use trial::Trial;
