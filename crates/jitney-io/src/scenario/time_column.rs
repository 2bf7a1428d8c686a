//! A column of times, and the column of dates that belongs to it.

use super::fields::DATE;
use super::timeline::Timeline;
use crate::Result;
use crate::table::{Column, Row, Table, key};
use crate::time::Stamp;

#[derive(Clone, Copy)]
pub(super) struct TimeColumn {
    pub(super) time: Column,
    pub(super) date: Option<Column>,
}

impl TimeColumn {
    /// With the dates that are named after it, as `end_date` is after `end` or `end_time`.
    pub(super) fn new(table: &Table, time: Column) -> Result<Self> {
        let stem = key(table.name(time)).replace("datetime", "").replace("time", "");
        let date = table.find(&[&format!("{stem}date"), &format!("date{stem}")])?;
        Ok(Self { time, date: date.filter(|&date| date != time) })
    }

    /// The first time of a row. Unless it has dates of its own, it takes those that hold for the whole row.
    pub(super) fn leading(table: &Table, time: Column) -> Result<Self> {
        let own = if table.is_mapped(DATE) { None } else { Self::new(table, time)?.date };
        Ok(Self { time, date: if own.is_some() { own } else { table.find(DATE)? } })
    }

    pub(super) fn read(self, row: &Row<'_>, times: &mut Timeline) -> Result<Stamp> {
        let time = times.read(row, self.time)?;
        self.with_date(time, row, times)
    }

    /// A time that may be missing or out of range.
    pub(super) fn read_any(self, row: &Row<'_>, times: &mut Timeline) -> Result<Option<Stamp>> {
        let Some(column) = row.filled(Some(self.time)) else { return Ok(None) };
        let time = times.read_any(row, column)?;
        self.with_date(time, row, times).map(Some)
    }

    /// The date in the row, if it has one.
    pub(super) fn read_date(self, row: &Row<'_>, times: &mut Timeline) -> Result<Option<Stamp>> {
        row.filled(self.date).map(|date| times.read_date(row, date)).transpose()
    }

    pub(super) fn is_filled(self, row: &Row<'_>) -> bool {
        row.filled(Some(self.time)).is_some()
    }

    /// Whether the first rows leave it open on which day these times are.
    pub(super) fn lacks_dates(self, table: &Table) -> bool {
        let is_dated = |cell: &str| {
            let unix = cell.parse().ok().and_then(Stamp::from_unix);
            unix.or_else(|| Stamp::from_text(cell)).is_some_and(Stamp::is_dated)
        };
        self.date.is_none() && !table.sampled(self.time).any(is_dated)
    }

    /// A time that comes after `first` in its row, as an end does after a start. A bare time of day stays one,
    /// since it may be on the next day.
    pub(super) fn read_after(self, first: Self, row: &Row<'_>, times: &mut Timeline) -> Result<Stamp> {
        let time = self.read(row, times)?;
        if time.is_dated() || time.time_of_day().is_some() {
            return Ok(time);
        }
        Ok(first.read_date(row, times)?.map_or(time, |date| time.on(date)))
    }

    fn with_date(self, time: Stamp, row: &Row<'_>, times: &mut Timeline) -> Result<Stamp> {
        if time.is_dated() {
            return Ok(time);
        }
        Ok(self.read_date(row, times)?.map_or(time, |date| time.on(date)))
    }
}
