//! Reads the times of a run's files, and puts them on one axis.

use jiff::civil::Date;
use jitney::Time;

use super::options::InputOptions;
use crate::table::{Column, Complain, Role, Row, TableOptions, TimeCells};
use crate::time::text::Day;
use crate::time::{Calendar, DAY, DateOrder, Moment, Stamp, TimeUnit, time_zone};
use crate::{City, Error, Result};

/// Reads the times of one run, and learns from them how dates are written and which day is the first.
pub(crate) struct Timeline {
    calendar: Calendar,
    /// Reads the table that is open.
    cells: TimeCells,
    order: Option<DateOrder>,
    /// The complaint about the first date that can be read in two ways.
    ambiguous: Option<Error>,
    /// The first offset in a file, where the zone is not known.
    first_offset: Option<i32>,
    earliest_day: [Option<i32>; 2],
    /// The first day, unless the first file has dates.
    given_day: Option<Date>,
    has_clock_times: bool,
}

impl Timeline {
    pub(crate) fn new(city: &City, options: &InputOptions) -> Result<Self> {
        let given = options.time_zone.as_deref().map(time_zone);
        let zone = given.transpose()?.or_else(|| city.time_zone().cloned());
        Ok(Self {
            cells: TimeCells::new(Role::Requests, &options.table, zone.as_ref()),
            calendar: Calendar::undated(zone),
            order: options.date_order,
            ambiguous: None,
            first_offset: None,
            earliest_day: [None; 2],
            given_day: options.first_date()?,
            has_clock_times: options.first_day.is_some(),
        })
    }

    pub(crate) fn start_table(&mut self, role: Role, options: &TableOptions) {
        self.cells = self.cells.next(role, options);
    }

    /// A time that may be out of range.
    pub(crate) fn read_any(&mut self, row: &Row<'_>, column: Column) -> Result<Stamp> {
        let stamp = self.cells.read_any(row, column)?;
        self.learn_cell(stamp, row, column)
    }

    pub(crate) fn read(&mut self, row: &Row<'_>, column: Column) -> Result<Stamp> {
        let stamp = self.cells.read(row, column)?;
        self.learn_cell(stamp, row, column)
    }

    /// Midnight of the day in a cell that holds the day for the times of its row.
    pub(crate) fn read_date(&mut self, row: &Row<'_>, column: Column) -> Result<Stamp> {
        let serial = || Stamp::from_number(row.number(column).ok()?, TimeUnit::Days);
        let stamp = Stamp::from_text(row.text(column)).or_else(serial).filter(|stamp| stamp.is_dated());
        let stamp = stamp.ok_or_else(|| {
            row.error(column, "this is not a date").with_remedy("Write one such as 2016-03-10")
        })?;
        self.learn_cell(stamp.midnight(), row, column)
    }

    /// The value of a flag.
    pub(crate) fn read_flag(&mut self, flag: &str, text: &str) -> Result<Stamp> {
        let complain = |problem: &str| Error::input(format_args!("{flag} {text:?}: {problem}"));
        let stamp = self.cells.read_alike(text.trim(), &complain)?;
        self.learn(stamp, &complain).map(|()| stamp)
    }

    fn learn_cell(&mut self, stamp: Stamp, row: &Row<'_>, column: Column) -> Result<Stamp> {
        self.learn(stamp, &|problem| row.error(column, problem))?;
        self.has_clock_times |= !stamp.plain;
        Ok(stamp)
    }

    fn learn(&mut self, stamp: Stamp, complain: Complain<'_>) -> Result<()> {
        if let (Some(offset), None) = (stamp.written.offset, self.calendar.zone()) {
            // An offset that stays within daylight saving's hour is the local one. UTC seldom is.
            if offset == 0 || (offset - *self.first_offset.get_or_insert(offset)).abs() > 3600 {
                return Err(complain(
                    "this time is in UTC or another zone, and the network's zone is not known",
                )
                .with_remedy("Name the network's zone, as in --time-zone America/New_York")
                .fatal());
            }
        }
        let days = match stamp.written.day {
            None => return Ok(()),
            Some(Day::Known(day)) => [Some(day); 2],
            Some(Day::Unordered(days)) => days,
        };
        match (self.order, days) {
            (None, [Some(_), None]) => self.order = Some(DateOrder::DayFirst),
            (None, [None, Some(_)]) => self.order = Some(DateOrder::MonthFirst),
            (None, [first, second]) if first != second && self.ambiguous.is_none() => {
                let error = complain("day and month are ambiguous, and no other date settles them");
                self.ambiguous = Some(error.with_remedy("Give --date-order dmy or --date-order mdy"));
            }
            (Some(order), _) if days[order as usize].is_none() => {
                return Err(complain(
                    "day and month are in another order than --date-order or an earlier date has",
                )
                .with_remedy("Write all dates in one way"));
            }
            _ => {}
        }
        for (earliest, day) in self.earliest_day.iter_mut().zip(days) {
            // In the network's zone, the moment may fall on another day than it was written with.
            let written = stamp.written;
            let shift =
                written.offset.map_or(0.0, |_| self.calendar.moment(written, day).seconds.div_euclid(DAY));
            let day = day.map(|day| day + shift as i32);
            *earliest = day.into_iter().chain(*earliest).min();
        }
        Ok(())
    }

    /// Whether every date so far has one meaning.
    pub(crate) fn is_settled(&self) -> bool {
        self.order.is_some() || self.ambiguous.is_none()
    }

    /// Call this after each file. If no first day is set yet, it is the earliest one read. It returns a
    /// warning if the file's numbers may not be seconds.
    pub(crate) fn settle(&mut self) -> Result<Option<String>> {
        if let Some(error) = self.ambiguous.as_ref().filter(|_| !self.is_settled()) {
            return Err(error.clone());
        }
        if let Some(day) = self.earliest_day[self.order_index()].filter(|_| !self.calendar.is_dated()) {
            self.start_on(day);
        }
        if let Some(day) = self.given_day {
            self.calendar.start_on(day);
        }
        self.cells.check()
    }

    pub(crate) fn first_day(&self) -> Option<Date> {
        self.calendar.first_day()
    }

    pub(crate) fn start_on(&mut self, day: i32) {
        self.calendar.set_first_day(day);
    }

    fn order_index(&self) -> usize {
        self.order.map_or(0, |order| order as usize)
    }

    pub(crate) fn moment(&self, stamp: Stamp) -> Moment {
        let day = stamp.written.day.and_then(|day| match day {
            Day::Known(day) => Some(day),
            Day::Unordered(days) => days[self.order_index()],
        });
        self.calendar.moment(stamp.written, day)
    }

    /// A time on the run's axis. One before the first day is negative.
    pub(crate) fn time(&self, stamp: Stamp) -> Time {
        self.calendar.time_of_moment(self.moment(stamp))
    }

    /// A time that follows `anchor`. A bare time of day is on the anchor's day, or on the next if it would
    /// otherwise come more than `slack` seconds before the anchor.
    pub(crate) fn time_after(&self, stamp: Stamp, anchor: Time, slack: f64) -> Time {
        let Some(of_day) = stamp.time_of_day() else { return self.time(stamp) };
        let seconds = (anchor.seconds() / DAY).floor() * DAY + of_day;
        Time::from_seconds(if seconds < anchor.seconds() - slack { seconds + DAY } else { seconds })
    }

    /// The end of a shift or an incident that starts at `start`, which was `written` so. 22:00 to 06:00 ends on the
    /// next day, and so does 22:00 to 30:00. The names of the two are for the message.
    pub(crate) fn end_of_span(
        &self,
        start: Time,
        written: Option<Stamp>,
        end: Stamp,
        [start_name, name]: [&str; 2],
    ) -> Result<Time> {
        let is_past_midnight = !end.plain && end.time_of_day().is_none();
        let end = written.filter(|_| is_past_midnight).map_or(end, |start| end.on(start));
        let time = self.time_after(end, start, 0.0);
        if time >= start {
            return Ok(time);
        }
        let show = |time: Time| if end.plain { time.to_string() } else { self.calendar.format(time) };
        Err(Error::input(format_args!("this is before {start_name}"))
            .in_column(name, &show(time))
            .with_remedy(format_args!(
                "Write a time at or after {}; the next day's seconds go on from 86400",
                show(start)
            )))
    }

    /// The nearest time that a run has. What began before its first day is under way when it starts.
    pub(crate) fn clamp(time: Time) -> Time {
        time.max(Time::ZERO).min(Time::MAX)
    }

    /// The calendar, if any input had clock times.
    pub(crate) fn calendar(&self) -> Option<Calendar> {
        self.has_clock_times.then(|| self.calendar.clone())
    }

    /// The warning for offsets that were taken on trust.
    pub(crate) fn warning(&self) -> Option<String> {
        self.first_offset.map(|_| {
            "the network's time zone is not known, so times with an offset were taken to be local. If they \
             are not, give --time-zone"
                .into()
        })
    }
}
