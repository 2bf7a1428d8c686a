//! Why the service cannot start, or cannot use its database.

use std::fmt::{Display, Write};

/// The result of starting or running the service.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why the service cannot start or go on. Its text never holds a token or a password.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    bad_input: bool,
    other_network: bool,
}

impl Error {
    /// Whether a setting or a file is at fault, so that trying again cannot help.
    pub fn is_bad_input(&self) -> bool {
        self.bad_input
    }

    pub(crate) fn input(message: impl Display) -> Self {
        Self { message: message.to_string(), bad_input: true, other_network: false }
    }

    /// Whether the database was made with another network than the one given.
    pub fn is_other_network(&self) -> bool {
        self.other_network
    }

    pub(crate) fn other_network(message: impl Display) -> Self {
        Self { other_network: true, ..Self::input(message) }
    }

    /// A fault that may pass, such as a full disk or a lost connection.
    pub(crate) fn fault(message: impl Display) -> Self {
        Self { message: message.to_string(), bad_input: false, other_network: false }
    }

    /// A fault, with the chain of its causes.
    pub(crate) fn caused(error: &dyn std::error::Error) -> Self {
        let mut message = error.to_string();
        for cause in std::iter::successors(error.source(), |cause| cause.source()) {
            let _ = write!(message, ": {cause}");
        }
        Self::fault(message)
    }

    pub(crate) fn within(self, context: impl Display) -> Self {
        Self { message: format!("{context}: {}", self.message), ..self }
    }
}
