//! Rules that depend on where a vehicle comes from, in a plain graph.
//!
//! A junction gets a version for each state in which a vehicle can pass it. Its own name goes to a stop-only node
//! that joins those versions, so a trip can start and end there from any side, and no path passes through.

mod graph;
mod local;
mod u_turns;

pub(super) use graph::{Link, Passage, Versions};
pub(super) use local::keep_out_through_traffic;
pub(super) use u_turns::forbid_dodges;
