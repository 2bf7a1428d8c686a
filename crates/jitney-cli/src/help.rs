//! Puts the few flags that most people need at the top of each command's help.

use clap::{Arg, Command};

/// In the order in which they are listed. The other flags follow under headings, and `-h` leaves them out.
const COMMON: [&str; 22] = [
    "network",
    "requests",
    "vehicles",
    "fleet",
    "trips",
    "flows",
    "queries",
    "instance",
    "target",
    "out",
    "preset",
    "max-wait",
    "capacity",
    "cost-per-hour",
    "cost-per-km",
    "time-limit",
    "fewest-vehicles",
    "booked-ahead",
    "serve",
    "listen",
    "database",
    "speeds",
];
/// Commands with no more flags than this are left as they are.
const FEW: usize = 12;

pub(crate) fn common_first(command: Command) -> Command {
    if command.get_arguments().count() <= FEW {
        return command;
    }
    command.mut_args(|flag: Arg| match COMMON.iter().position(|&name| flag.get_long() == Some(name)) {
        Some(place) => flag.help_heading(None).display_order(place),
        None if flag.is_positional() => flag,
        None if flag.get_help_heading().is_none() => flag.help_heading("More options").hide_short_help(true),
        None => flag.hide_short_help(true),
    })
}
