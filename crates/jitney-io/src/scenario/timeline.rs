//! Reads the times of a run's files, and puts them on one axis.

use jitney::Time;

use super::options::InputOptions;
use super::stamp::{DateOrder, Stamp, TimeUnit};
use crate::table::{Column, Row, key};
use crate::time::text::Day;
use crate::time::{Calendar, DAY, Moment, is_serial_date, time_zone};
use crate::{City, Error, Result};

const FORMS: &str = "Write seconds from midnight, HH:MM[:SS], or a date and time such as 2016-03-10 07:30";

/// Reads the times of one run, and learns from them how dates are written and which day is the first.
pub(crate) struct Timeline {
    calendar: Calendar,
    unit: Option<TimeUnit>,
    order: Option<DateOrder>,
    /// The complaint about the first date that can be read in two ways.
    ambiguous: Option<Error>,
    /// The first offset in a file, where the zone is not known.
    first_offset: Option<i32>,
    earliest_day: [Option<i32>; 2],
    has_clock_times: bool,
}

impl Timeline {
    pub(crate) fn new(city: &City, options: &InputOptions) -> Result<Self> {
        let given = options.time_zone.as_deref().map(time_zone);
        Ok(Self {
            calendar: Calendar::undated(given.transpose()?.or_else(|| city.time_zone().cloned())),
            unit: options.time_unit,
            order: options.date_order,
            ambiguous: None,
            first_offset: None,
            earliest_day: [None; 2],
            has_clock_times: false,
        })
    }

    /// A time that may be out of range.
    pub(crate) fn read_any(&mut self, row: &Row<'_>, column: Column) -> Result<Stamp> {
        let text = row.required(column)?;
        let number = if text.contains(':') { None } else { row.number_if_any(column)? };
        self.refuse_padded(text, |problem| row.error(column, problem))?;
        let stamp = match number {
            Some(number) => Some(Stamp::from_number(number, self.unit_of(row.name(column), number))),
            None => Stamp::from_text(text),
        };
        let stamp = stamp.ok_or_else(|| row.error(column, "this is not a time").with_remedy(FORMS))?;
        self.learn(stamp, |problem| row.error(column, problem))?;
        self.has_clock_times |= !stamp.plain;
        Ok(stamp)
    }

    pub(crate) fn read(&mut self, row: &Row<'_>, column: Column) -> Result<Stamp> {
        let stamp = self.read_any(row, column)?;
        if (0.0..=Time::MAX.seconds()).contains(&stamp.written.seconds) {
            return Ok(stamp);
        }
        Err(row
            .error(column, "this time is out of range")
            .with_remedy(format_args!("Write one from 0 to {}", Time::MAX)))
    }

    pub(crate) fn read_optional(&mut self, row: &Row<'_>, column: Option<Column>) -> Result<Option<Stamp>> {
        row.filled(column).map(|column| self.read(row, column)).transpose()
    }

    /// A cell that holds the day for the times of its row.
    pub(crate) fn read_date(&mut self, row: &Row<'_>, column: Column) -> Result<Stamp> {
        let serial = || Some(Stamp::from_number(row.number(column).ok()?, TimeUnit::Days));
        let stamp = Stamp::from_text(row.text(column)).or_else(serial).filter(|stamp| stamp.is_dated());
        let stamp = stamp.ok_or_else(|| {
            row.error(column, "this is not a date").with_remedy("Write one such as 2016-03-10")
        })?;
        self.learn(stamp, |problem| row.error(column, problem))?;
        self.has_clock_times = true;
        Ok(stamp)
    }

    /// The value of a flag.
    pub(crate) fn read_flag(&mut self, flag: &str, text: &str) -> Result<Stamp> {
        let complain = |problem: &str| Error::input(format_args!("{flag} {text:?}: {problem}"));
        let number = text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
        self.refuse_padded(text.trim(), complain)?;
        let stamp = number.map(|number| Stamp::from_number(number, self.unit.unwrap_or(TimeUnit::Seconds)));
        let stamp = stamp.or_else(|| Stamp::from_text(text.trim()));
        let stamp = stamp.ok_or_else(|| complain("this is not a time").with_remedy(FORMS))?;
        self.learn(stamp, complain).map(|()| stamp)
    }

    fn refuse_padded(&self, text: &str, complain: impl Fn(&str) -> Error) -> Result<()> {
        let is_padded = text.starts_with('0')
            && [4, 6].contains(&text.len())
            && text.bytes().all(|byte| byte.is_ascii_digit());
        if is_padded && text.bytes().any(|digit| digit != b'0') && self.unit.is_none() {
            return Err(complain("this time is ambiguous: it looks like a clock time without its colon")
                .with_remedy("Write it as HH:MM, or give --time-unit seconds")
                .fatal());
        }
        Ok(())
    }

    fn unit_of(&self, column: &str, number: f64) -> TimeUnit {
        // A column that calls itself a date does not hold seconds from midnight.
        let is_serial = || is_serial_date(number) && key(column).contains("datetime");
        self.unit.unwrap_or_else(|| if is_serial() { TimeUnit::Days } else { TimeUnit::Seconds })
    }

    fn learn(&mut self, stamp: Stamp, complain: impl Fn(&str) -> Error) -> Result<()> {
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

    /// Call this after each file. If no first day is set yet, it is the earliest one read.
    pub(crate) fn settle(&mut self) -> Result<()> {
        if let Some(error) = self.ambiguous.as_ref().filter(|_| !self.is_settled()) {
            return Err(error.clone());
        }
        if let Some(day) = self.earliest_day[self.order_index()].filter(|_| !self.calendar.is_dated()) {
            self.start_on(day);
        }
        Ok(())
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

    /// The end of a shift or an incident. 22:00 to 06:00 ends on the next day. The names are for the message.
    pub(crate) fn end_of_span(&self, start: Time, end: Stamp, name: &str, start_name: &str) -> Result<Time> {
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
