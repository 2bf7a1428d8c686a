//! `jitney._native`: the engine and the readers, for the Python package in `python/jitney`.
//!
//! Nothing here is public to Python users. Tables and settings arrive as the text that the command line would
//! be given, so that the same code reads them, with the same results and the same messages.

mod background;
mod calendar;
mod demand;
mod dispatcher;
mod errors;
mod instance;
mod names;
mod network;
mod planning;
mod records;
mod results;
mod settings;
mod simulation;
mod sizing;
mod table;

use pyo3::prelude::*;

/// Python's own allocations do not go through it.
#[global_allocator]
static ALLOCATOR: jitney_cli::Allocator = jitney_cli::Allocator;

#[pymodule(name = "_native")]
mod native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        calendar::Calendar,
        demand::demand,
        dispatcher::{Dispatcher, EngineShifts, Turns},
        network::Network,
        planning::{plan, plan_instance},
        records::EngineQuote,
        results::{Results, write_files},
        settings::{Settings, duration, rules},
        simulation::simulate,
        sizing::Sizing,
        table::Table,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `jitney` command, and returns its exit status.
    #[pyfunction]
    fn run_command(py: Python<'_>, args: Vec<OsString>) -> u8 {
        py.detach(|| jitney_cli::run(args))
    }
}
