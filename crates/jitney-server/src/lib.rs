//! A dispatch service that never loses a booking: JSON over HTTP, stored in SQLite or PostgreSQL.
//!
//! This crate is the inside of `jitney serve`. Its routes are stable, but its Rust items may change in any release.
#![doc(hidden)]

mod access;
mod api;
mod area;
mod calendar;
mod clock;
mod commands;
mod error;
mod export;
mod feed;
mod http;
mod map_matching;
mod metrics;
mod service;
mod settings;
mod state;
mod storage;
mod worker;

pub use clock::Clock;
pub use error::{Error, Result};
pub use export::RecordedDay;
pub use service::Service;
pub use settings::Settings;
