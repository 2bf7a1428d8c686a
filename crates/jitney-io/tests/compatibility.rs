//! Runs the frozen programs that use this crate and the engine from outside.

#[path = "../../../compatibility/programs/library.rs"]
mod library;

#[path = "../../../compatibility/programs/policy.rs"]
mod policy;
