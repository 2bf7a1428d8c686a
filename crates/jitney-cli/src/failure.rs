//! Why a command stopped, and the exit status that says so.

use std::fmt::Display;
use std::io;

use crate::terminal;

pub(crate) const BAD_INPUT: u8 = 2;
const OTHER: u8 = 1;

pub(crate) type Result<T = (), E = Failure> = std::result::Result<T, E>;

#[derive(Debug)]
pub(crate) struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    /// The user can put it right, by changing a flag or a file.
    pub(crate) fn input(message: impl Display) -> Self {
        Self { status: BAD_INPUT, message: message.to_string() }
    }

    /// Anything else, such as a full disk.
    pub(crate) fn other(message: impl Display) -> Self {
        Self { status: OTHER, message: message.to_string() }
    }

    /// Prints the message and returns the exit status.
    pub(crate) fn report(self) -> u8 {
        terminal::note(format_args!("error: {}", self.message));
        self.status
    }
}

impl From<jitney::Error> for Failure {
    fn from(error: jitney::Error) -> Self {
        Self::input(error)
    }
}

impl From<jitney_io::Error> for Failure {
    fn from(error: jitney_io::Error) -> Self {
        if error.is_bad_input() { Self::input(error) } else { Self::other(error) }
    }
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
