//! A dispatch service that never loses a booking: JSON over HTTP, stored in SQLite or PostgreSQL.
//!
//! ```no_run
//! use jitney_io::{City, NetworkOptions};
//! use jitney_server::Settings;
//!
//! let city = City::load("network", &NetworkOptions::default())?;
//! let service = Settings::new(city).database("rides.db").start()?;
//! service.run_until_signal(|address| println!("listening on {address}"))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod api;
mod area;
mod calendar;
mod desk;
mod error;
mod feed;
mod http;
mod metrics;
mod service;
mod settings;
mod storage;
mod worker;

pub use error::{Error, Result};
pub use service::Service;
pub use settings::{Clock, Settings};
