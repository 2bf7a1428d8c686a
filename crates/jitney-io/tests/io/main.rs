//! The readers and writers, through their public API.

mod demand;
