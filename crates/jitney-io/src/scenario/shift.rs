//! Reads one shift from a row, in the table of shifts or that of vehicles.

use jitney::{BreakWindow, Duration, Shift, Time};

use super::fields::{BREAK_DURATION, BREAK_EARLIEST, BREAK_LATEST, DATE, DAYS};
use super::time_column::TimeColumn;
use super::timeline::Timeline;
use crate::table::{Cells, Column, Field, Hint, Row, Table};
use crate::time::{DAY, Stamp, Weekdays};
use crate::{Error, Result};

/// The fields of a shift besides its start and end.
pub(super) const FIELDS: [Field; 5] = [DATE, DAYS, BREAK_EARLIEST, BREAK_LATEST, BREAK_DURATION];
pub(super) const HINTS: [Hint; 3] = [
    Hint::new(DAYS, Cells::Any, &["day", "weekday"]),
    Hint::new(BREAK_DURATION, Cells::Times, &["duration", "length"]),
    Hint::new(BREAK_EARLIEST, Cells::Times, &["break", "lunch", "pause"]),
];

pub(super) struct ShiftColumns {
    /// What messages call the start and the end.
    names: [&'static str; 2],
    start: Option<TimeColumn>,
    end: Option<TimeColumn>,
    days: Option<Column>,
    break_window: [Option<TimeColumn>; 2],
    break_duration: Option<Column>,
}

/// A shift whose times are not yet on the run's axis.
#[derive(Clone, Copy)]
pub(super) struct ShiftDraft {
    names: [&'static str; 2],
    start: Option<Stamp>,
    end: Option<Stamp>,
    days: Option<Weekdays>,
    /// The earliest and latest start, and the length.
    rest: Option<([Stamp; 2], Duration)>,
}

/// A shift on the run's axis, before it is known which day of the week is the first.
#[derive(Clone, Copy, Debug)]
pub(super) struct ListedShift {
    /// It holds once. If it repeats, these are its times on the first day.
    pub(super) first: Shift,
    pub(super) repeats: Option<Weekdays>,
}

impl ShiftColumns {
    /// `fields` are those of the start and the end.
    pub(super) fn find(table: &Table, fields: [Field; 2]) -> Result<Self> {
        let optional = |field| table.find(field)?.map(|column| TimeColumn::new(table, column)).transpose();
        let start = table.find(fields[0])?.map(|column| TimeColumn::leading(table, column)).transpose()?;
        let end = table.find(fields[1])?;
        let dated = if start.is_some() { TimeColumn::new } else { TimeColumn::leading };
        Ok(Self {
            names: fields.map(|field| field[0]),
            start,
            end: end.map(|column| dated(table, column)).transpose()?,
            days: table.find(DAYS)?,
            break_window: [optional(BREAK_EARLIEST)?, optional(BREAK_LATEST)?],
            break_duration: table.find(BREAK_DURATION)?,
        })
    }

    pub(super) fn lacks_dates(&self, table: &Table) -> bool {
        self.start.or(self.end).is_some_and(|column| column.lacks_dates(table))
    }

    pub(super) fn read(&self, row: &Row<'_>, times: &mut Timeline) -> Result<ShiftDraft> {
        let start = self.start.filter(|column| column.is_filled(row));
        let start = start.map(|column| column.read(row, times)).transpose()?;
        let mut later = |column: Option<TimeColumn>| {
            let column = column.filter(|column| column.is_filled(row));
            column.map(|column| column.read_after(self.start.unwrap_or(column), row, times)).transpose()
        };
        let end = later(self.end)?;
        self.refuse_range_of_days(row, start, end)?;
        let earliest = later(self.break_window[0])?;
        let latest = later(self.break_window[1])?;
        let days = row.weekdays(self.days)?;
        let duration =
            row.filled(self.break_duration).map(|column| break_duration(row, column)).transpose()?;
        let rest = match (earliest, latest, duration) {
            (None, None, None | Some(Duration::ZERO)) => None,
            (Some(earliest), _, Some(duration)) => Some(([earliest, latest.unwrap_or(earliest)], duration)),
            _ => {
                return Err(Error::input("a break needs both break_earliest and break_duration")
                    .with_remedy("Fill them in, or leave all three of its cells empty"));
            }
        };
        Ok(ShiftDraft { names: self.names, start, end, days, rest })
    }

    /// A roster's `start_date` and `end_date` may be the first and last of many shifts, or the ends of one.
    fn refuse_range_of_days(&self, row: &Row<'_>, start: Option<Stamp>, end: Option<Stamp>) -> Result<()> {
        let Some(column) = row.filled(self.end.and_then(|end| end.date)) else { return Ok(()) };
        let Some((start, end)) = start.zip(end) else { return Ok(()) };
        let Some(days) = start.least_days_until(end) else { return Ok(()) };
        if f64::from(days) * DAY + end.written.seconds - start.written.seconds <= DAY {
            return Ok(());
        }
        Err(row.error(column, "this may be the end of one long shift, or the last day of a daily one").with_remedy(
            "Give each day's shift a row, or leave out the dates for every day. For one long shift, write each time \
             with its date in one cell",
        ))
    }
}

/// Beside times such as 12:00, a length of 0:30 is half an hour.
fn break_duration(row: &Row<'_>, column: Column) -> Result<Duration> {
    let clock = Stamp::from_text(row.text(column)).and_then(Stamp::time_of_day);
    clock.map_or_else(|| row.duration(column), |seconds| Ok(Duration::from_seconds(seconds)))
}

impl ShiftDraft {
    /// The shift starts at `joins` unless the row says otherwise. With `once`, only one with `days` repeats.
    pub(super) fn finish(self, joins: Time, once: bool, times: &Timeline) -> Result<ListedShift> {
        let repeats = self.repeats(once)?;
        let start = match self.start {
            Some(start) if repeats.is_some() => times.time(start),
            Some(start) => times.time_after(start, joins, DAY),
            None if repeats.is_some() => Time::ZERO,
            None => joins,
        };
        let end = match self.end {
            Some(end) => times.end_of_span(start, self.start, end, self.names)?,
            None if repeats.is_some() => Time::from_seconds(DAY),
            None => Time::NEVER,
        };
        let is_whole_day = repeats.is_some() && end == start;
        let end = if is_whole_day { start + Duration::from_seconds(DAY) } else { end };
        let mut first = Shift::once(Timeline::clamp(start), end.max(Time::ZERO));
        first.break_window = self.break_window(start, end, times)?;
        Ok(ListedShift { first, repeats })
    }

    /// The length of a break that is so short that it may have been meant in minutes.
    pub(super) fn doubtful_break(&self) -> Option<Duration> {
        let ([earliest, _], duration) = self.rest?;
        (!earliest.plain && duration > Duration::ZERO && duration.seconds() <= 120.0).then_some(duration)
    }

    fn repeats(&self, once: bool) -> Result<Option<Weekdays>> {
        let start = self.start.map_or(Some(0.0), Stamp::time_of_day);
        let fits_a_day = start.is_some_and(|start| {
            self.end.is_none_or(|end| !end.plain && !end.is_dated() && end.written.seconds <= start + DAY)
        });
        match self.days {
            Some(days) if !fits_a_day => {
                Err(Error::input("only a shift in clock times with no date can repeat")
                    .in_column(DAYS[0], &days.to_string())
                    .with_remedy(
                        "Write its times as HH:MM, at most 24 hours apart, or leave this cell empty",
                    ))
            }
            Some(days) => Ok(Some(days)),
            None => Ok((fits_a_day && self.end.is_some() && !once).then_some(Weekdays::ALL)),
        }
    }

    fn break_window(&self, start: Time, end: Time, times: &Timeline) -> Result<Option<BreakWindow>> {
        let Some(([earliest, latest], duration)) = self.rest else { return Ok(None) };
        // A window may open a little before the shift does. In a night's shift, it may lie after midnight.
        let off_duty = (DAY - (end - start).seconds()).max(0.0);
        let earliest = times.time_after(earliest, start, off_duty / 2.0).max(start);
        let latest = times.time_after(latest, start, off_duty / 2.0);
        if latest < earliest || duration < Duration::ZERO || earliest + duration > end {
            return Err(Error::input("this break does not fit in its shift").with_remedy(
                "Let it start from break_earliest to break_latest, in that order, and end within the shift",
            ));
        }
        // The run may begin after the break.
        let earliest = Timeline::clamp(earliest);
        let is_ahead = latest >= Time::ZERO && earliest + duration <= end;
        Ok(is_ahead.then(|| BreakWindow::new(earliest, Timeline::clamp(latest), duration)))
    }
}

impl ListedShift {
    /// Whether a vehicle's `shift_start` and `shift_end` can say all of it.
    pub(super) fn is_simple(&self) -> bool {
        self.repeats.is_none() && self.first.break_window.is_none()
    }

    /// The same shift, later by so much unless it repeats. What falls before time zero is cut off.
    pub(super) fn delayed(mut self, delay: Duration) -> Self {
        if self.repeats.is_some() {
            return self;
        }
        let delayed = |time: Time| (time + delay).max(Time::ZERO);
        let Shift { start, end, break_window, .. } = self.first;
        self.first = Shift::once(delayed(start), delayed(end));
        let window = break_window.filter(|window| window.latest + delay >= Time::ZERO);
        let window =
            window.map(|own| BreakWindow::new(delayed(own.earliest), delayed(own.latest), own.duration));
        self.first.break_window = window.filter(|window| window.earliest + window.duration <= self.first.end);
        self
    }

    /// The engine's shift, in a run that starts on this day.
    pub(super) fn starting(&self, first_day: Option<jiff::civil::Date>) -> Result<Shift> {
        let mut shift = self.first;
        shift.days = match (self.repeats, first_day) {
            (None, _) => None,
            (Some(Weekdays::ALL), _) => Some([true; 7]),
            (Some(days), Some(first_day)) => Some(days.from_day(first_day)),
            (Some(days), None) => {
                return Err(Error::input("the run has no dates, so its days of the week are not known")
                    .in_column(DAYS[0], &days.to_string())
                    .with_remedy(
                        "Give the requests dates, as in 2025-03-10 08:00, give --first-day, or leave this cell empty",
                    ));
            }
        };
        Ok(shift)
    }
}
