//! The two threads behind the routes. One decides, and never waits for a commit. The other commits all that
//! was decided during its last commit, and only then releases the answers.

mod committer;
mod decider;
mod queue;
mod shared;

pub(crate) use decider::Decider;
pub(crate) use queue::Queue;
pub(crate) use shared::{Role, Shared};
