//! Moves the dispatcher's clock, by the wall clock or by the times that writes carry.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use jitney::{Duration, Time};

use super::Desk;
use crate::api::{Answer, Moment, Problem};
use crate::calendar::Calendar;
use crate::storage::records::Setting;
use crate::{Clock, Error, Result};

/// Concurrent writes overtake each other, and clients' clocks differ. A `time` that is off by no more than
/// this is taken to mean the present.
const LEEWAY: Duration = Duration::from_minutes(5.0);

/// When a write takes place. It is worked out first and applied once the rest of the write has been checked,
/// so that a faulty body leaves the clock alone.
pub(super) struct Occasion {
    pub(super) time: Time,
    calendar: Option<Calendar>,
}

impl Occasion {
    pub(super) fn resolve(&self, field: &str, moment: Moment) -> Answer<Time> {
        let time = match (moment, &self.calendar) {
            (Moment::Seconds(seconds), _) => return Ok(Time::from_seconds(seconds)),
            (Moment::Dated(instant, _), Some(calendar)) => calendar.time(instant),
            (Moment::Dated(..), None) => {
                let detail = "the first day has no date yet; give `time` in RFC 3339 too, or set --first-day";
                return Err(Problem::invalid(field, detail));
            }
        };
        if (Time::ZERO..=Moment::LATEST).contains(&time) {
            return Ok(time);
        }
        let first_day =
            self.calendar.as_ref().map(|calendar| calendar.record().first_day).unwrap_or_default();
        Err(Problem::invalid(
            field,
            format_args!("{field} must lie within 28 years after {first_day}, the first day"),
        ))
    }

    pub(super) fn optional(&self, field: &str, moment: Option<Moment>) -> Answer<Option<Time>> {
        moment.map(|moment| self.resolve(field, moment)).transpose()
    }
}

impl Desk {
    /// `first_shift` is the earliest date in the file of vehicles, if it has any.
    pub(super) fn start_clock(&mut self, first_shift: Option<Date>) -> Result<()> {
        if self.calendar.is_none() {
            let zone = self.zone_or(TimeZone::system);
            let calendar = match (self.area.calendar.first_day, self.area.clock) {
                (Some(first_day), _) => Some(Calendar::new(first_day, zone)),
                (None, Clock::Wall) => Some(Calendar::around(Timestamp::now(), self.dispatcher.now(), zone)),
                (None, Clock::Manual) => first_shift.map(|first_day| Calendar::new(first_day, zone)),
            };
            self.adopt(calendar);
        }
        if let Some(wall) = self.wall_time() {
            if !(Time::ZERO..=Moment::LATEST).contains(&wall) {
                return Err(Error::input("under the wall clock, the first day must be in the last 28 years"));
            }
            if wall + LEEWAY < self.dispatcher.now() {
                tracing::warn!(
                    "the stored clock is ahead of the wall clock, and stands still until they meet"
                );
            }
        }
        self.tick();
        Ok(())
    }

    fn zone_or(&self, fallback: impl FnOnce() -> TimeZone) -> TimeZone {
        self.area.calendar.time_zone.clone().unwrap_or_else(fallback)
    }

    fn adopt(&mut self, calendar: Option<Calendar>) {
        if let (None, Some(calendar)) = (&self.calendar, calendar) {
            calendar.record().store(&mut self.changes);
            self.calendar = Some(calendar);
        }
    }

    fn wall_time(&self) -> Option<Time> {
        let calendar = self.calendar.as_ref().filter(|_| self.area.clock == Clock::Wall)?;
        Some(calendar.time(Timestamp::now()))
    }

    /// Catches up with the wall clock, if that is the one in use.
    pub(crate) fn tick(&mut self) {
        if let Some(wall) = self.wall_time() {
            self.advance(wall.min(Moment::LATEST));
        }
    }

    pub(super) fn occasion(&self, time: Option<Moment>) -> Answer<Occasion> {
        let now = self.dispatcher.now();
        let mut occasion = Occasion { time: now, calendar: self.calendar.clone() };
        if let (None, Some(Moment::Dated(instant, offset))) = (&self.calendar, time) {
            occasion.calendar =
                Some(Calendar::around(instant, now, self.zone_or(|| TimeZone::fixed(offset))));
        }
        let asked = occasion.optional("time", time)?.unwrap_or(now);
        match self.area.clock {
            Clock::Manual if asked + LEEWAY < now => Err(Problem::conflict(
                "time",
                format_args!("the clock stands at {now} s, and cannot go back to {asked} s"),
            )),
            Clock::Manual => Ok(Occasion { time: asked.max(now), ..occasion }),
            Clock::Wall if asked > now + LEEWAY => Err(Problem::invalid(
                "time",
                format_args!(
                    "time is in the future, as the clock stands at {now} s; to book ahead, give earliest_pickup"
                ),
            )),
            Clock::Wall => Ok(occasion),
        }
    }

    pub(super) fn move_to(&mut self, occasion: Occasion) {
        self.adopt(occasion.calendar);
        self.advance(occasion.time);
    }

    fn advance(&mut self, to: Time) {
        let from = self.dispatcher.now();
        if to > from {
            self.dispatcher.advance(to).expect("the time is in range and ahead");
            self.absorb_events();
            self.pass_incidents(from, to);
        }
    }
}
