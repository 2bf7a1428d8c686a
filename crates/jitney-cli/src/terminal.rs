//! Messages for the person at the terminal. Unlike `println!`, these never panic on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};

use crate::failure::{Result, printed};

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
