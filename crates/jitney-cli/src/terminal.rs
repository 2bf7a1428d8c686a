//! Messages for the person at the terminal. Unlike `println!`, these never panic on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};

use crate::failure::{Failure, Result};

/// Prints a command's result, and a line break, to standard output.
pub(crate) fn print(text: impl Display) -> Result {
    printed(writeln!(io::stdout(), "{text}"))
}

/// Prints a line to standard error.
pub(crate) fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Prints a warning to standard error.
pub(crate) fn warn(text: impl Display) {
    note(format_args!("warning: {text}"));
}

/// Prints why a command stopped to standard error, and returns its exit status.
pub(crate) fn report(failure: Failure) -> u8 {
    note(format_args!("error: {}", failure.message));
    failure.status
}

/// The outcome of a write to standard output. A reader such as `head` may stop early, which is no failure.
pub(crate) fn printed(written: io::Result<()>) -> Result {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::other(format_args!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}
