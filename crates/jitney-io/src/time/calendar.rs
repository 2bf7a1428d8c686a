//! Ties the engine's seconds to dates, for the command, the service and Python.

use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use jitney::Time;

use super::days::{DAY, EPOCH, civil, day_number};
use super::text::Written;

/// The first day, and the zone of the network's local clock.
///
/// A [`Time`] counts seconds on the face of that clock from midnight of the first day, so 08:00 meets the
/// traffic of 08:00 on every day. Where daylight saving starts, an hour is skipped. Where it ends, an hour
/// is used twice.
///
/// Either part may be unknown. Conversions then count from 1 January 1970, and in UTC.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Calendar {
    /// In days from 1970.
    first_day: Option<i32>,
    zone: Option<TimeZone>,
}

/// A reading of the local clock.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    /// Days from 1970, or `None` for the first day.
    pub(crate) day: Option<i32>,
    /// From that day's midnight. It may be negative, or more than a day.
    pub(crate) seconds: f64,
    /// How far the clock was then ahead of UTC, where that is known.
    pub(crate) offset: Option<i32>,
}

impl Moment {
    /// Seconds on the clock's face from midnight of `day`.
    pub(crate) fn since(self, day: i32) -> f64 {
        f64::from(self.day.map_or(0, |own| own - day)) * DAY + self.seconds
    }
}

impl Calendar {
    /// A calendar whose first day is not yet known.
    pub fn undated(zone: Option<TimeZone>) -> Self {
        Self { first_day: None, zone }
    }

    /// A calendar that counts from midnight of `first_day`.
    pub fn new(first_day: Date, zone: TimeZone) -> Self {
        Self { first_day: Some(day_number(first_day)), zone: Some(zone) }
    }

    /// The calendar in which `now` falls on the same day as `instant`.
    pub fn around(instant: Timestamp, now: Time, zone: TimeZone) -> Self {
        let days = SignedDuration::from_hours(24 * (now.seconds() / DAY) as i64);
        Self::new(zone.to_datetime(instant).date().saturating_sub(days), zone)
    }

    /// The day from whose midnight times count.
    pub fn first_day(&self) -> Option<Date> {
        Some(civil(self.first_day?, 0.0)?.date())
    }

    /// The zone of the local clock.
    pub fn zone(&self) -> Option<&TimeZone> {
        self.zone.as_ref()
    }

    /// Makes `day` the first day, unless there is one already.
    pub fn start_on(&mut self, day: Date) {
        self.first_day.get_or_insert(day_number(day));
    }

    /// Makes the day of this number the first, in place of any other.
    pub(crate) fn set_first_day(&mut self, day: i32) {
        self.first_day = Some(day);
    }

    pub(crate) fn is_dated(&self) -> bool {
        self.first_day.is_some()
    }

    /// What the local clock shows at an instant.
    pub fn local(&self, instant: Timestamp) -> DateTime {
        self.zone_or_utc().to_datetime(instant)
    }

    /// The time at which the local clock shows this. It is negative before the first day.
    pub fn time(&self, local: DateTime) -> Time {
        let midnight = self.first_day().unwrap_or(EPOCH);
        Time::from_seconds(local.duration_since(midnight.into()).as_secs_f64())
    }

    /// The time of an instant. It is negative before the first day.
    pub fn time_of_instant(&self, instant: Timestamp) -> Time {
        self.time(self.local(instant))
    }

    pub(crate) fn time_of_moment(&self, moment: Moment) -> Time {
        Time::from_seconds(moment.since(self.first_day.unwrap_or(0)))
    }

    /// What the local clock shows at a time that was written with this day.
    pub(crate) fn moment(&self, written: Written, day: Option<i32>) -> Moment {
        let Written { seconds, offset, .. } = written;
        let local = day.zip(self.zone()).and_then(|(day, zone)| {
            let instant = match offset {
                Some(offset) => {
                    Timestamp::from_second(i64::from(day) * DAY as i64 + seconds as i64 - i64::from(offset))
                }
                None => zone.to_timestamp(civil(day, seconds)?),
            };
            Some(zone.to_offset(instant.ok()?).seconds())
        });
        let seconds = seconds + local.zip(offset).map_or(0.0, |(local, written)| f64::from(local - written));
        Moment { day, seconds, offset: local.or(offset) }
    }

    /// A time to the nearest second: `2016-03-10 07:07:10`, or without dates `07:07:10`, whose hours go on
    /// past 24. A limit that does not apply is empty.
    pub fn format(&self, time: Time) -> String {
        let seconds = time.seconds().round();
        if !(0.0..=2.0 * Time::MAX.seconds()).contains(&seconds) {
            return String::new();
        }
        let face = |whole: u64| format!("{:02}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
        match self.first_day.and_then(|day| civil(day, seconds)) {
            Some(moment) => format!("{} {}", moment.date(), face((seconds % DAY) as u64)),
            None => face(seconds as u64),
        }
    }

    /// A time as RFC 3339 writes it, to the millisecond. It is `None` without a first day, or beyond the year 9999.
    pub fn rfc3339(&self, time: Time) -> Option<String> {
        let since = SignedDuration::from_millis((time.seconds() * 1e3).round() as i64);
        let local = DateTime::from(self.first_day()?).checked_add(since).ok()?;
        let zone = self.zone_or_utc();
        let instant = zone.to_timestamp(local).ok()?;
        Some(instant.display_with_offset(zone.to_offset(instant)).to_string())
    }

    fn zone_or_utc(&self) -> &TimeZone {
        static UTC: TimeZone = TimeZone::UTC;
        self.zone().unwrap_or(&UTC)
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;
    use crate::time::text;

    fn central_europe() -> TimeZone {
        TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap()
    }

    #[test]
    fn instants_and_written_times_meet_on_the_local_clock() {
        let calendar = Calendar::new(date(2030, 3, 30), central_europe());
        // The clocks go forward on 31 March, so 06:00 in UTC two days on is 08:00.
        let expected = Time::from_seconds(2.0 * DAY + 28_800.0);
        let utc = "2030-04-01T06:00:00Z";
        assert_eq!(calendar.time_of_instant(utc.parse().unwrap()), expected);
        let moment = calendar.moment(text::parse(utc).unwrap(), Some(day_number(date(2030, 4, 1))));
        assert_eq!(calendar.time_of_moment(moment), expected);
        assert_eq!(calendar.format(expected), "2030-04-01 08:00:00");
        assert_eq!(calendar.rfc3339(expected).unwrap(), "2030-04-01T08:00:00+02:00");
    }

    #[test]
    fn the_first_day_is_set_once() {
        let mut calendar = Calendar::undated(None);
        assert_eq!(calendar.rfc3339(Time::ZERO), None);
        calendar.start_on(date(2030, 5, 2));
        calendar.start_on(date(2030, 5, 1));
        assert_eq!(calendar.time(date(2030, 5, 1).at(23, 0, 0, 0)).seconds(), -3600.0);
    }
}
