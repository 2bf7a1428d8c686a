//! The calendar that turns a caller's dates into seconds.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jitney_io::internal;
use pyo3::prelude::*;

use crate::errors::{Failure, Result};

/// It never changes, so a call that fails can go back to the one that it started with.
#[pyclass(frozen, from_py_object, module = "jitney._native")]
#[derive(Clone)]
pub(crate) struct Calendar(pub(crate) internal::Calendar);

#[pymethods]
impl Calendar {
    fn has_zone(&self) -> bool {
        self.0.zone().is_some()
    }

    /// The seconds of a time in ISO 8601, and the calendar that they count by. One with no first day takes this
    /// time's. A time with no offset is local.
    fn seconds(&self, text: &str) -> Result<(f64, Self)> {
        // Instants end a day before local times do. The engine refuses a time that late, whatever its offset.
        let local = match text.parse::<Timestamp>() {
            Ok(instant) => self.0.local(instant),
            Err(_) => text
                .parse::<DateTime>()
                .map_err(|_| Failure::input(format_args!("the time {text} is out of range")))?,
        };
        let mut calendar = self.0.clone();
        calendar.start_on(local.date());
        Ok((calendar.time(local).seconds(), Self(calendar)))
    }
}
