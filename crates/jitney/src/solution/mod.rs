//! The whole plan: every schedule and every booking, with edits that can be tried and undone.

mod edit;
mod gap;
mod gap_index;

pub(crate) use edit::Solution;
pub(crate) use gap::{Bucket, Gap, GapClass, GapKeys, KEYS};
pub(crate) use gap_index::GapIndex;
