//! The dispatcher: commands in, events out, with the clock passed in and no I/O.
//!
//! `dispatcher` is the public face. Each other file is one thing that a dispatcher does to the `engine`.

mod admission;
mod answers;
mod cancellation;
mod dispatcher;
mod engine;
mod incidents;
mod progress;
mod quotes;
mod rebalance;
mod repair;
#[cfg(test)]
mod tests;
mod trial;
mod vehicles;

pub use answers::{Quote, Rejection, Verdict};
pub use dispatcher::Dispatcher;
pub use trial::Trial;
