//! The `jitney` command as a function, for its own binary and for the Python package.
//!
//! The command line is stable. This library is internal to jitney, and may change in any release.

#![doc(hidden)]

mod allocator;
mod commands;
mod failure;
mod figures;
mod flags;
mod progress;
mod terminal;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};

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
    Cli::command()
}

/// Runs a command line, whose first item is the program's name, and returns the exit status: 0 for success,
/// 2 for bad usage or input, and 1 for any other failure.
///
/// It prints to standard output and standard error, and may be called any number of times.
pub fn run(args: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    match Cli::try_parse_from(args) {
        Ok(cli) => cli.command.run(command).map_or_else(terminal::report, |()| 0),
        Err(usage) => {
            // With the terminal gone there is nobody left to tell.
            let _ = usage.print();
            if usage.use_stderr() { failure::BAD_INPUT } else { 0 }
        }
    }
}
