//! Ties the engine's seconds to dates.
//!
//! Seconds follow the local clock, since rush hour does: 08:00 is 28,800 plus whole days in summer and in
//! winter alike.

use jiff::civil::{Date, DateTime};
use jiff::fmt::temporal::{DateTimeParser, DateTimePrinter};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use jitney::{Duration, Time};

use crate::storage::records::CalendarRecord;
use crate::{Error, Result};

/// What the settings say about the calendar. A database that already has one must agree.
#[derive(Debug, Default)]
pub(crate) struct CalendarWishes {
    pub(crate) first_day: Option<Date>,
    pub(crate) time_zone: Option<TimeZone>,
}

impl CalendarWishes {
    pub(crate) fn parse(first_day: Option<&str>, time_zone: Option<&TimeZone>) -> Result<Self> {
        Ok(Self { first_day: first_day.map(date).transpose()?, time_zone: time_zone.cloned() })
    }

    pub(crate) fn check(&self, stored: &Calendar) -> Result<()> {
        let CalendarRecord { first_day, time_zone } = stored.record();
        if self.first_day.is_some_and(|day| day != stored.midnight.date())
            || self.time_zone.as_ref().is_some_and(|zone| zone_name(zone) != time_zone)
        {
            return Err(Error::input(format_args!(
                "its times count from {first_day} in {time_zone}; give that --first-day and --time-zone, \
                 or choose a new database"
            )));
        }
        Ok(())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Calendar {
    midnight: DateTime,
    zone: TimeZone,
}

impl Calendar {
    pub(crate) fn new(first_day: Date, zone: TimeZone) -> Self {
        Self { midnight: first_day.into(), zone }
    }

    /// The calendar in which `now` falls on the same day as `instant`.
    pub(crate) fn around(instant: Timestamp, now: Time, zone: TimeZone) -> Self {
        let days = SignedDuration::from_hours(24 * (now.seconds() / 86_400.0) as i64);
        Self::new(zone.to_datetime(instant).date().saturating_sub(days), zone)
    }

    pub(crate) fn restore(record: &CalendarRecord) -> Result<Self> {
        Ok(Self::new(date(&record.first_day)?, zone(&record.time_zone)?))
    }

    pub(crate) fn record(&self) -> CalendarRecord {
        CalendarRecord { first_day: self.midnight.date().to_string(), time_zone: zone_name(&self.zone) }
    }

    /// From the first midnight to that of `day`.
    pub(crate) fn until(&self, day: Date) -> Duration {
        Duration::from_seconds(DateTime::from(day).duration_since(self.midnight).as_secs_f64())
    }

    /// It is negative before the first day.
    pub(crate) fn time(&self, instant: Timestamp) -> Time {
        Time::from_seconds(self.zone.to_datetime(instant).duration_since(self.midnight).as_secs_f64())
    }

    /// RFC 3339, to the millisecond.
    pub(crate) fn format(&self, seconds: f64) -> Option<String> {
        let local =
            self.midnight.checked_add(SignedDuration::from_millis((seconds * 1e3).round() as i64)).ok()?;
        let instant = self.zone.to_timestamp(local).ok()?;
        Some(instant.display_with_offset(self.zone.to_offset(instant)).to_string())
    }
}

fn date(text: &str) -> Result<Date> {
    text.parse().map_err(|_| Error::input(format_args!("{text:?} is not a date such as 2030-05-01")))
}

fn zone(text: &str) -> Result<TimeZone> {
    DateTimeParser::new().parse_time_zone(text).map_err(|_| {
        Error::input(format_args!("{text:?} is not a time zone such as Europe/Berlin or +08:00"))
    })
}

/// A system's zone may have no name, and then its present offset is the best that can be stored.
fn zone_name(zone: &TimeZone) -> String {
    let printer = DateTimePrinter::new();
    printer
        .time_zone_to_string(zone)
        .or_else(|_| printer.time_zone_to_string(&TimeZone::fixed(zone.to_offset(Timestamp::now()))))
        .unwrap_or_else(|_| "UTC".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_of_day_survives_a_change_to_summer_time() {
        let record =
            CalendarRecord { first_day: "2030-03-30".into(), time_zone: "CET-1CEST,M3.5.0,M10.5.0/3".into() };
        let calendar = Calendar::restore(&record).unwrap();
        // The clocks go forward on 31 March, so 08:00 two days on is 06:00 in UTC.
        let time = calendar.time("2030-04-01T06:00:00Z".parse().unwrap());
        assert_eq!(time.seconds(), 2.0 * 86_400.0 + 28_800.0);
        assert_eq!(calendar.format(time.seconds() + 0.25).unwrap(), "2030-04-01T08:00:00.25+02:00");
        assert_eq!(calendar.record().time_zone, record.time_zone);
    }
}
