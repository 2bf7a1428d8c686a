//! Pages that show what the jitney dispatcher did: a run's report, a comparison of runs, an experiment's
//! plots and the service's live map. Each is one HTML document that asks no other host for anything.
//!
//! A [`Report`] holds a simulated day in the compact form that its page needs. This crate opens no files, so
//! the caller stores [`Report::html`] and [`Report::as_bytes`] where it likes.
//!
//! This crate is internal to jitney, and may change in any release. Only the stored data is stable.

#![doc(hidden)]

mod data;
mod error;
mod experiment;
mod from_files;
mod from_outcome;
mod geojson;
mod html;
mod live;
mod plots;
mod report;
mod run_sheets;
mod sizes;

pub use data::scenery::{Label, Scenery};
pub use data::thinning::vehicles_to_track;
pub use error::{Error, Result};
pub use experiment::ExperimentPage;
pub use from_files::ResultFiles;
pub use from_outcome::{SimulatedDay, status_and_reason};
pub use live::{driver_html, live_html, live_roads};
pub use report::{Report, comparison_html};
pub use run_sheets::{RunSheet, SheetLine, run_sheets_html};
pub use sizes::sizes_html;

/// The name of [`Report::html`] in a run's folder.
pub const PAGE_FILE: &str = "report.html";
/// The name of [`Report::as_bytes`] in a run's folder.
pub const DATA_FILE: &str = "report.dat";
