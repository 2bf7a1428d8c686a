//! Groups of flags that several commands share.

#[allow(dead_code)]
mod network;
mod rules;
mod threads;

#[allow(unused_imports)]
pub(crate) use network::{NetworkFlags, RoadFlags};
pub(crate) use rules::RuleFlags;
pub(crate) use threads::ThreadFlags;
