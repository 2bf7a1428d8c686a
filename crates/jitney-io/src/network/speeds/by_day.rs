//! The rows of a file of speeds, which may each be for some days of the week.

use crate::time::Weekdays;

/// What the rows with no days give, and what those for each day give.
#[derive(Default)]
pub(super) struct ByDay<T> {
    other_days: T,
    /// From Monday.
    own: Option<Box<[Option<T>; 7]>>,
}

impl<T: Default> ByDay<T> {
    /// Calls `change` for each value that a row with these days belongs to.
    pub(super) fn update(&mut self, days: Option<Weekdays>, mut change: impl FnMut(&mut T)) {
        let Some(days) = days else { return change(&mut self.other_days) };
        let own = self.own.get_or_insert_default();
        days.numbers().for_each(|day| change(own[usize::from(day)].get_or_insert_default()));
    }

    /// Whether any row has days.
    pub(super) fn is_weekly(&self) -> bool {
        self.own.is_some()
    }

    /// The value for a day, counted from Monday.
    pub(super) fn on(&self, day: u8) -> &T {
        self.own.as_ref().and_then(|own| own[usize::from(day)].as_ref()).unwrap_or(&self.other_days)
    }
}
