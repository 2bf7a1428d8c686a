//! Reads the times of a table of traffic, which are times of day.

use jiff::tz::TimeZone;

use super::log::Log;
use crate::Result;
use crate::table::{Column, Role, Row, TableOptions, TimeCells};
use crate::time::text::Day;
use crate::time::{Calendar, DAY};

pub(super) struct DayTimes {
    cells: TimeCells,
    calendar: Calendar,
    /// The first date in the table.
    day: Option<i32>,
}

impl DayTimes {
    pub(super) fn new(options: &TableOptions, zone: Option<&TimeZone>) -> Self {
        let cells = TimeCells::new(Role::Traffic, options, zone);
        Self { cells, calendar: Calendar::undated(zone.cloned()), day: None }
    }

    /// Seconds from midnight on the local clock.
    #[inline]
    pub(super) fn read(&mut self, row: &Row<'_>, column: Column) -> Result<f64> {
        let written = self.cells.read(row, column)?.written;
        let Some(day) = written.day.and_then(Day::any) else { return Ok(written.seconds) };
        if written.offset.is_some() && self.calendar.zone().is_none() {
            return Err(row
                .error(column, "this time has a zone, and the network's zone is not known")
                .with_remedy("Name the network's zone, as in --time-zone America/New_York")
                .fatal());
        }
        let moment = self.calendar.moment(written, Some(day));
        let day = day + moment.seconds.div_euclid(DAY) as i32;
        let seconds = moment.seconds.rem_euclid(DAY);
        // Midnight may be that which ends the day.
        if seconds > 0.0 && *self.day.get_or_insert(day) != day {
            return Err(row
                .error(column, "traffic repeats daily or weekly, but this table has several dates")
                .with_remedy("Keep the rows of one day, or give times of day and a column days, with cells such as mon-fri")
                .fatal());
        }
        Ok(seconds)
    }

    /// Call this after the last row.
    pub(super) fn check(&self, log: &mut Log) -> Result<()> {
        log.warnings.extend(self.cells.check()?);
        Ok(())
    }
}
