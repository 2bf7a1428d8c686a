//! The binary, run as a user runs it.

mod ambiguous_times;
mod bad_input;
mod booking_ahead;
mod changes;
mod costs;
mod demand;
mod demo;
#[cfg(unix)]
mod docs;
mod experiment;
mod folder;
mod import;
mod import_cycles;
mod instances;
mod model;
mod old_map;
mod outputs;
mod passed_over;
mod plan;
mod project;
mod report;
mod route;
mod rules;
mod selection;
mod settings;
mod shifts;
mod size;
mod stops;
mod stored;
mod town;
mod usage;
mod week;
