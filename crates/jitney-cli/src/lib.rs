//! The `jitney` command as a function, for its own binary and for the Python package.
//!
//! The command line is stable. This library is internal to jitney, and may change in any release.

#![doc(hidden)]

mod allocator;
mod commands;
mod failure;
mod figures;
mod flags;
mod help;
mod interrupt;
mod progress;
mod settings;
mod single_file;
mod terminal;

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Parser};
use jitney_io::internal::GivenSettings;

pub use crate::allocator::Allocator;

/// Exact ride-pooling dispatch on roads whose travel times change through the day
#[derive(Debug, Parser)]
#[command(name = "jitney", bin_name = "jitney", version, max_term_width = 110)]
#[command(after_help = "Start with `jitney demo`. `jitney COMMAND --help` has an example of each command.")]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// The parser of the command line.
pub fn command() -> clap::Command {
    Cli::command().mut_subcommands(help::common_first)
}

/// Runs a command line, whose first item is the program's name, and returns the exit status: 0 for success,
/// 2 for bad usage or input, and 1 for any other failure.
///
/// It prints to standard output and standard error, and may be called any number of times.
pub fn run(args: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let args = match settings::expand(args.into_iter().map(Into::into).collect()) {
        Ok(args) => args,
        Err(failure) => return terminal::report(failure),
    };
    match parse(args) {
        Ok((cli, given)) => cli.command.run(given, command).map_or_else(terminal::report, |()| 0),
        Err(usage) => {
            // With the terminal gone there is nobody left to tell.
            let _ = usage.print();
            if usage.use_stderr() { failure::BAD_INPUT } else { 0 }
        }
    }
}

fn parse(args: Vec<OsString>) -> Result<(Cli, GivenSettings), clap::Error> {
    let mut parser = command();
    let matches = parser.try_get_matches_from_mut(args)?;
    let cli = Cli::from_arg_matches(&matches).map_err(|error| error.format(&mut parser))?;
    let subcommand = matches.subcommand().and_then(|(name, own)| Some((parser.find_subcommand(name)?, own)));
    Ok((cli, subcommand.map(|(command, own)| settings::record(command, own)).unwrap_or_default()))
}
