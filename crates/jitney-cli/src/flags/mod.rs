//! Groups of flags that several commands share.

mod rules;
mod threads;

pub(crate) use rules::RuleFlags;
pub(crate) use threads::ThreadFlags;
