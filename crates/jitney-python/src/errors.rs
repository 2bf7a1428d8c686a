//! Turns errors into the exceptions of the package.

use std::fmt::Display;

use pyo3::prelude::*;
use pyo3::types::PyDict;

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

    fn exception(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let (class, message) = match self {
            Self::Io(error) if error.is_bad_input() => {
                let place = PyDict::new(py);
                place.set_item("file", error.file())?;
                place.set_item("line", error.line())?;
                place.set_item("column", error.column())?;
                place.set_item("value", error.value())?;
                return py.import("jitney")?.getattr("InputError")?.call((error.to_string(),), Some(&place));
            }
            Self::Io(error) if error.file().is_some() => ("FileError", error.to_string()),
            Self::Io(error) => ("JitneyError", error.to_string()),
            Self::Named(class, message) => (class, message),
            Self::Python(error) => return Err(error),
        };
        py.import("jitney")?.getattr(class)?.call1((message,))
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
        Python::attach(|py| failure.exception(py).map_or_else(|error| error, Self::from_value))
    }
}
