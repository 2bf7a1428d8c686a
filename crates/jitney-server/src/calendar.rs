//! The calendar as the settings ask for it, and as the database stores it.

use jiff::civil::{Date, DateTime};
use jiff::fmt::temporal::{DateTimeParser, DateTimePrinter};
use jiff::tz::{AmbiguousOffset, TimeZone};
use jiff::{SignedDuration, Timestamp, Unit};
use jitney::{Duration, Time};
use jitney_io::internal::Calendar;

use crate::storage::records::CalendarRecord;
use crate::{Error, Result};

/// In seconds.
pub(crate) const DAY: f64 = 86_400.0;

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
        let CalendarRecord { first_day, time_zone } = CalendarRecord::of(stored);
        if self.first_day.is_some_and(|day| Some(day) != stored.first_day())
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

impl CalendarRecord {
    pub(crate) fn of(calendar: &Calendar) -> Self {
        let first_day = calendar.first_day().expect("the service makes its calendars with a first day");
        let zone = calendar.zone().expect("the service makes its calendars with a zone");
        Self { first_day: first_day.to_string(), time_zone: zone_name(zone) }
    }

    pub(crate) fn restore(&self) -> Result<Calendar> {
        Ok(Calendar::new(date(&self.first_day)?, zone(&self.time_zone)?))
    }
}

/// The hour that the local clock shows twice when summer time ends. Times follow that clock and cannot run back, so
/// they pass through it once, at half speed. Each instant then has a time of its own.
struct RepeatedHour {
    start: Time,
    /// When the clock first shows `start`.
    first_start: Timestamp,
}

impl RepeatedHour {
    fn around(calendar: &Calendar, local: DateTime) -> Option<Self> {
        let zone = calendar.zone()?;
        let AmbiguousOffset::Fold { before, after } = zone.to_ambiguous_timestamp(local).offset() else {
            return None;
        };
        let change = zone.following(before.to_timestamp(local).ok()?).next()?.timestamp();
        let start = after.to_datetime(change);
        Some(Self { start: calendar.time(start), first_start: before.to_timestamp(start).ok()? })
    }
}

pub(crate) fn time_of_instant(calendar: &Calendar, instant: Timestamp) -> Time {
    let local = calendar.local(instant);
    RepeatedHour::around(calendar, local).map_or(calendar.time(local), |hour| {
        hour.start + Duration::from_seconds(instant.duration_since(hour.first_start).as_secs_f64() / 2.0)
    })
}

/// The instant of a time, or `None` beyond the year 9999.
pub(crate) fn instant(calendar: &Calendar, time: Time) -> Option<Timestamp> {
    let since = SignedDuration::try_from_secs_f64(time.seconds()).ok()?;
    let local = DateTime::from(calendar.first_day()?).checked_add(since).ok()?;
    let Some(hour) = RepeatedHour::around(calendar, local) else {
        return calendar.zone()?.to_timestamp(local).ok();
    };
    hour.first_start.checked_add(SignedDuration::from_secs_f64(2.0 * (time - hour.start).seconds())).ok()
}

/// To the millisecond.
pub(crate) fn rfc3339(calendar: &Calendar, instant: Timestamp) -> Option<String> {
    let rounded = instant.round(Unit::Millisecond).ok()?;
    Some(rounded.display_with_offset(calendar.zone()?.to_offset(rounded)).to_string())
}

/// Reads a date, or a day's number, where the first day is 0.
pub(crate) fn day_number(text: &str, calendar: Option<&Calendar>) -> Result<u32> {
    let dated = || u16::try_from((calendar?.time(date(text).ok()?.into()).seconds() / DAY) as i64).ok();
    text.parse().ok().or_else(dated).map(u32::from).ok_or_else(|| {
        Error::input("give a day's number from 0, or a date such as 2030-05-01 from the first day on, if that has a date")
    })
}

pub(crate) fn date_of_day(calendar: &Calendar, day: u32) -> Option<Date> {
    calendar.first_day()?.checked_add(SignedDuration::from_hours(24 * i64::from(day))).ok()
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
        let calendar = record.restore().unwrap();
        // The clocks go forward on 31 March, so 08:00 two days on is 06:00 in UTC.
        let time = calendar.time_of_instant("2030-04-01T06:00:00Z".parse().unwrap());
        assert_eq!(time.seconds(), 2.0 * 86_400.0 + 28_800.0);
        assert_eq!(
            calendar.rfc3339(time + Duration::from_seconds(0.25)).unwrap(),
            "2030-04-01T08:00:00.25+02:00"
        );
        assert_eq!(CalendarRecord::of(&calendar).time_zone, record.time_zone);
    }

    #[test]
    fn each_instant_has_its_own_time_through_the_hour_that_repeats() {
        let record =
            CalendarRecord { first_day: "2030-10-27".into(), time_zone: "CET-1CEST,M3.5.0,M10.5.0/3".into() };
        let calendar = record.restore().unwrap();
        let midnight: Timestamp = "2030-10-27T00:00:00+02:00".parse().unwrap();
        for (elapsed, shown) in
            [(119, 119.0), (120, 120.0), (150, 135.0), (180, 150.0), (239, 179.5), (240, 180.0)]
        {
            let moment = midnight + SignedDuration::from_mins(elapsed);
            let time = time_of_instant(&calendar, moment);
            assert_eq!(time.seconds(), 60.0 * shown);
            assert_eq!(instant(&calendar, time), Some(moment));
        }
    }
}
