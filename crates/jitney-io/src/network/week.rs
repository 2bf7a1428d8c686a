//! Traffic that differs between the days of the week. A city's week starts on Monday, and a run's on its first day.

use jiff::civil::Date;
use jitney::{Duration, Network, Time, TravelTime};

use super::City;
use crate::time::{DAY, Weekdays};
use crate::{Error, Result};

/// Travel times have no jumps, so a step is made over this many seconds before its time.
pub(super) const RAMP: f64 = 1.0;

/// Points of (seconds from midnight, travel time in seconds), in order of time. The last may be at 24:00.
pub(super) type DayPoints = Vec<(f64, f64)>;

/// Each of seven days from Monday has the traffic that its points would give if they held on every day. Where that
/// leaves a step at midnight, it is made over the second before.
pub(super) fn join_days(days: [DayPoints; 7]) -> Result<TravelTime> {
    let days = days.map(from_midnight_to_midnight);
    let mut points = Vec::new();
    for (day, own) in days.iter().enumerate() {
        let midnight = DAY * day as f64;
        points.extend(own[..own.len() - 1].iter().map(|&(time, seconds)| (midnight + time, seconds)));
        let last = own[own.len() - 2];
        let end = own[own.len() - 1];
        if end.1 != days[(day + 1) % 7][0].1 {
            let time = DAY - RAMP.min((DAY - last.0) / 2.0);
            points.push((midnight + time, between(last, end, time)));
        }
    }
    let monday = &days[0];
    let is_daily = days.iter().all(|own| own == monday) && monday[0].1 == monday[monday.len() - 1].1;
    let points = points.into_iter().filter(|point| !is_daily || point.0 < DAY);
    let points = points.map(|(time, seconds)| (Time::from_seconds(time), Duration::from_seconds(seconds)));
    Ok(if is_daily { TravelTime::daily(points) } else { TravelTime::weekly(points) }?)
}

/// The inverse of `join_days`. Days with the same points come together.
pub(super) fn split_days(travel_time: &TravelTime) -> Vec<(Weekdays, DayPoints)> {
    let points = travel_time.points();
    let days = std::array::from_fn::<DayPoints, 7, _>(|day| {
        let midnight = DAY * day as f64;
        let at = |time: f64| [(time, travel_time.at(Time::from_seconds(midnight + time)).seconds())];
        let own = points.iter().map(|(time, taken)| (time.seconds() - midnight, taken.seconds()));
        let inside = own.filter(|point| 0.0 < point.0 && point.0 < DAY);
        at(0.0).into_iter().chain(inside).chain(at(DAY)).collect()
    });
    let firsts = (0..7).filter(|&day| !days[..day].contains(&days[day]));
    let alike = |day: usize| Weekdays::from_monday(days.each_ref().map(|other| *other == days[day]));
    firsts.map(|day| (alike(day), days[day].clone())).collect()
}

/// Adds the points at 00:00 and 24:00 that are missing, on the line from the last point to the first.
fn from_midnight_to_midnight(mut points: DayPoints) -> DayPoints {
    let first = points[0];
    let last = points[points.len() - 1];
    let at_midnight = match (first.0 == 0.0, last.0 == DAY) {
        (true, _) => first.1,
        (_, true) => last.1,
        _ => between((last.0 - DAY, last.1), first, 0.0),
    };
    if first.0 > 0.0 {
        points.insert(0, (0.0, at_midnight));
    }
    if last.0 < DAY {
        points.push((DAY, at_midnight));
    }
    points
}

fn between(from: (f64, f64), to: (f64, f64), time: f64) -> f64 {
    (from.1 + (time - from.0) * ((to.1 - from.1) / (to.0 - from.0))).clamp(from.1.min(to.1), from.1.max(to.1))
}

impl City {
    /// The nodes and edges for a run whose times count from midnight of `first_day`.
    #[doc(hidden)]
    pub fn network_from(&self, first_day: Option<Date>) -> Result<Network> {
        Ok(self.network.starting_on_day(start_of_week(&self.network, first_day)?))
    }
}

/// The day of a city's week on which a run starts. It is 0 where all days are alike.
pub(crate) fn start_of_week(network: &Network, first_day: Option<Date>) -> Result<u8> {
    match first_day {
        _ if !network.is_weekly() => Ok(0),
        Some(date) => Ok(date.weekday().to_monday_zero_offset() as u8),
        None => {
            Err(Error::input("the network's traffic differs by day of the week, but the times have no dates")
                .with_remedy(
                    "Give them dates, or name the day from which they count, as in --first-day 2025-03-10",
                ))
        }
    }
}
