//! Says what time it is, by the wall clock or by the times that writes carry.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use jitney::{Duration, Time};
use jitney_io::internal::Calendar;

use crate::api::{Answer, Moment, Problem};
use crate::area::Area;
use crate::calendar;
use crate::storage::records::{CalendarRecord, Setting};
use crate::storage::{Archive, Changes};
use crate::{Clock, Error, Result};

/// Concurrent writes overtake each other, and clients' clocks differ. A `time` that is off by no more than
/// this is taken to mean the present.
const LEEWAY: Duration = Duration::from_minutes(5.0);

/// When a write takes place. It is worked out first and applied once the rest of the write has been checked,
/// so that a faulty body leaves the clock alone.
pub(crate) struct WriteTime {
    pub(crate) time: Time,
    /// The time that it carries, which may be earlier.
    pub(crate) asked: Time,
    pub(super) calendar: Option<Calendar>,
}

impl WriteTime {
    /// Whether it carries a time that cannot be taken for the present.
    pub(crate) fn is_old(&self) -> bool {
        self.asked + LEEWAY < self.time
    }

    /// A time at which something has happened.
    pub(crate) fn past(&self, field: &str, moment: Option<Moment>) -> Answer<Option<Time>> {
        match self.optional(field, moment)? {
            Some(time) if time > self.time + LEEWAY => Err(Problem::invalid(
                field,
                format_args!("it is in the future, as the clock stands at {} s", self.time),
            )),
            time => Ok(time.map(|time| time.min(self.time))),
        }
    }

    pub(crate) fn resolve(&self, field: &str, moment: Moment) -> Answer<Time> {
        let time = match (moment, &self.calendar) {
            (Moment::Seconds(seconds), _) => return Ok(Time::from_seconds(seconds)),
            (Moment::Dated(instant, _), Some(calendar)) => calendar::time_of_instant(calendar, instant),
            (Moment::Dated(..), None) => {
                let detail = "the first day has no date yet; give `time` in RFC 3339 too, or set --first-day";
                return Err(Problem::invalid(field, detail));
            }
        };
        if (Time::ZERO..=Moment::LATEST).contains(&time) {
            return Ok(time);
        }
        let first_day =
            self.calendar.as_ref().map(|calendar| CalendarRecord::of(calendar).first_day).unwrap_or_default();
        Err(Problem::invalid(
            field,
            format_args!("{field} must lie within 28 years after {first_day}, the first day"),
        ))
    }

    pub(crate) fn calendar(&self) -> Option<&Calendar> {
        self.calendar.as_ref()
    }

    pub(crate) fn optional(&self, field: &str, moment: Option<Moment>) -> Answer<Option<Time>> {
        moment.map(|moment| self.resolve(field, moment)).transpose()
    }
}

/// The calendar is unknown under the manual clock until a setting, a shift or a write gives a date.
pub(crate) struct ServiceClock {
    area: Arc<Area>,
    calendar: Option<Calendar>,
}

impl ServiceClock {
    pub(crate) fn restore(area: &Arc<Area>, archive: &mut Archive) -> Result<Self> {
        let calendar = archive.setting()?.as_ref().map(CalendarRecord::restore).transpose()?;
        if let Some(stored) = &calendar {
            area.calendar.check(stored)?;
        }
        Ok(Self { area: area.clone(), calendar })
    }

    pub(crate) fn calendar(&self) -> Option<&Calendar> {
        self.calendar.as_ref()
    }

    /// The instant of a time, once the first day has a date.
    pub(crate) fn instant(&self, time: Time) -> Option<Timestamp> {
        calendar::instant(self.calendar.as_ref()?, time)
    }

    pub(crate) fn rfc3339(&self, instant: Option<Timestamp>) -> Option<String> {
        calendar::rfc3339(self.calendar.as_ref()?, instant?)
    }

    /// `first_shift` is the earliest date in the file of vehicles, if it has any.
    pub(crate) fn start(
        &mut self,
        now: Time,
        first_shift: Option<Date>,
        changes: &mut Changes,
    ) -> Result<()> {
        if self.calendar.is_none() {
            let zone = self.zone_or(TimeZone::system);
            let calendar = match (self.area.calendar.first_day, self.area.clock) {
                (Some(first_day), _) => Some(Calendar::new(first_day, zone)),
                (None, Clock::Wall) => Some(Calendar::around(Timestamp::now(), now, zone)),
                (None, Clock::Manual) => first_shift.map(|first_day| Calendar::new(first_day, zone)),
            };
            self.adopt(calendar, changes);
        }
        if let Some(wall) = self.wall_time() {
            if !(Time::ZERO..=Moment::LATEST).contains(&wall) {
                return Err(Error::input("under the wall clock, the first day must be in the last 28 years"));
            }
            if wall + LEEWAY < now {
                tracing::warn!(
                    "the stored clock is ahead of the wall clock, and stands still until they meet"
                );
            }
        }
        Ok(())
    }

    fn zone_or(&self, fallback: impl FnOnce() -> TimeZone) -> TimeZone {
        self.area.calendar.time_zone.clone().unwrap_or_else(fallback)
    }

    /// Takes this calendar if there is none yet.
    pub(super) fn adopt(&mut self, calendar: Option<Calendar>, changes: &mut Changes) {
        if self.calendar.is_none()
            && let Some(calendar) = calendar
        {
            CalendarRecord::of(&calendar).store(changes);
            self.calendar = Some(calendar);
        }
    }

    pub(super) fn wall_time(&self) -> Option<Time> {
        let calendar = self.calendar.as_ref().filter(|_| self.area.clock == Clock::Wall)?;
        Some(calendar::time_of_instant(calendar, Timestamp::now()))
    }

    pub(super) fn write_time(&self, now: Time, time: Option<Moment>, may_be_old: bool) -> Answer<WriteTime> {
        let mut write = WriteTime { time: now, asked: now, calendar: self.calendar.clone() };
        if self.calendar.is_none()
            && let Some(Moment::Dated(instant, offset)) = time
        {
            write.calendar = Some(Calendar::around(instant, now, self.zone_or(|| TimeZone::fixed(offset))));
        }
        let asked = write.optional("time", time)?.unwrap_or(now);
        match self.area.clock {
            Clock::Manual if asked + LEEWAY < now && !may_be_old => Err(Problem::conflict(
                "time",
                format_args!("the clock stands at {now} s, and cannot go back to {asked} s"),
            )),
            Clock::Manual => Ok(WriteTime { time: asked.max(now), asked, ..write }),
            Clock::Wall if asked > now + LEEWAY => Err(Problem::invalid(
                "time",
                format_args!(
                    "time is in the future, as the clock stands at {now} s; to book ahead, give earliest_pickup"
                ),
            )),
            Clock::Wall => Ok(WriteTime { asked: asked.min(now), ..write }),
        }
    }
}
