//! The subcommands, one to a file.

mod completions;
mod demand;
mod demo;
mod experiment;
mod export;
mod import;
mod plan;
mod report;
mod route;
mod serve;
mod simulate;
mod size;

use jitney_io::internal::GivenSettings;

use crate::failure::Result;

#[derive(Debug, clap::Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is only ever one")]
pub(crate) enum Command {
    Demo(demo::Args),
    Simulate(simulate::Args),
    Plan(plan::Args),
    Demand(demand::Args),
    Size(size::Args),
    Report(report::Args),
    Route(route::Args),
    Experiment(experiment::Args),
    Import(import::Args),
    Serve(serve::Args),
    Export(export::Args),
    Completions(completions::Args),
}

impl Command {
    /// `given` goes into a run's summary. `parser` builds the whole command line, for the script of completions.
    pub(crate) fn run(self, given: GivenSettings, parser: fn() -> clap::Command) -> Result {
        match self {
            Self::Demo(args) => demo::run(args, given),
            Self::Simulate(args) => simulate::run(args, given),
            Self::Plan(args) => plan::run(args, given),
            Self::Demand(args) => demand::run(args),
            Self::Size(args) => size::run(args, given),
            Self::Report(args) => report::run(args),
            Self::Route(args) => route::run(args),
            Self::Experiment(args) => experiment::run(args),
            Self::Import(args) => import::run(args),
            Self::Serve(args) => serve::run(args),
            Self::Export(args) => export::run(args),
            Self::Completions(args) => completions::run(args, parser()),
        }
    }
}
