//! Turns errors into the exceptions of `jitney.errors`.

use std::fmt::Display;

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;

/// An instance of the named class of `jitney.errors`.
pub(crate) fn exception<'py>(py: Python<'py>, class: &str, args: impl PyCallArgs<'py>) -> PyErr {
    let made = py.import("jitney.errors").and_then(|errors| errors.getattr(class)?.call1(args));
    made.map_or_else(|error| error, PyErr::from_value)
}

/// An error on its way to Python. It can be made without the GIL.
pub(crate) enum Failure {
    /// A reader's or writer's, which knows its place.
    Io(jitney_io::Error),
    /// The exception's class, and its message.
    Named(&'static str, String),
    Python(PyErr),
}

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

impl Failure {
    pub(crate) fn input(message: impl Display) -> Self {
        Self::Named("InputError", message.to_string())
    }

    pub(crate) fn other(message: impl Display) -> Self {
        Self::Named("JitneyError", message.to_string())
    }
}

impl From<jitney_io::Error> for Failure {
    fn from(error: jitney_io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<jitney::Error> for Failure {
    fn from(error: jitney::Error) -> Self {
        Self::input(error)
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        Python::attach(|py| match failure {
            Failure::Io(error) if error.is_bad_input() => {
                let details = (error.to_string(), error.file(), error.line(), error.column(), error.value());
                exception(py, "InputError", details)
            }
            Failure::Io(error) if error.file().is_some() => exception(py, "FileError", (error.to_string(),)),
            Failure::Io(error) => exception(py, "JitneyError", (error.to_string(),)),
            Failure::Named(class, message) => exception(py, class, (message,)),
            Failure::Python(error) => error,
        })
    }
}
