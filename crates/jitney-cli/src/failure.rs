//! Why a command stopped, and the exit status that says so.

use std::fmt::Display;

pub(crate) const BAD_INPUT: u8 = 2;
pub(crate) const OTHER: u8 = 1;

pub(crate) type Result<T = (), E = Failure> = std::result::Result<T, E>;

#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) status: u8,
    pub(crate) message: String,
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

impl From<jitney_server::Error> for Failure {
    fn from(error: jitney_server::Error) -> Self {
        if error.is_bad_input() { Self::input(error) } else { Self::other(error) }
    }
}
