//! Makes daily travel times of what other tools give: steps, and samples with closures among them.

use jitney::{Duration, Time, TravelTime};

use super::week::{DayPoints, RAMP, join_days};
use crate::Result;
use crate::time::DAY;

/// The travel time of a road that is closed.
pub(super) const CLOSED: f64 = f64::INFINITY;

/// To the microsecond, which keeps files short and the same on every machine.
pub(super) fn rounded(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

/// The seconds that a length takes at a speed. No speed means that the road is closed.
pub(super) fn at_speed(length_m: f64, metres_per_second: f64) -> f64 {
    if metres_per_second > 0.0 { rounded(length_m / metres_per_second) } else { CLOSED }
}

/// Each of `steps` of (time, seconds), in order of time, holds until the next. `usual` holds from midnight
/// until the first. It is `None` if the road is never open.
pub(super) fn stepped(usual: f64, steps: impl IntoIterator<Item = (f64, f64)>) -> Result<Option<TravelTime>> {
    let mut day = vec![(0.0, usual)];
    for step in steps.into_iter().filter(|step| step.0 < DAY) {
        day.pop_if(|last| last.0 == step.0);
        day.push(step);
    }
    day.dedup_by_key(|step| step.1);
    join(&day, |_, _| true)
}

/// Straight lines between `samples` of (time of day, seconds), in order of time. A closure holds from its
/// time until the next sample. It is `None` if the road is never open.
pub(super) fn sampled(samples: &[(f64, f64)]) -> Result<Option<TravelTime>> {
    join(samples, is_closed_between)
}

/// As `sampled`, from the samples of each day, counted from Monday. Unless `is_weekly`, Monday's serve for all.
pub(super) fn sampled_by_day(
    is_weekly: bool,
    samples: impl Fn(u8) -> DayPoints,
) -> Result<Option<TravelTime>> {
    if !is_weekly {
        return sampled(&samples(0));
    }
    let days: [DayPoints; 7] = std::array::from_fn(|day| samples(day as u8));
    if days.iter().flatten().all(|point| point.1 == CLOSED) {
        return Ok(None);
    }
    let within_a_day = |samples: DayPoints| {
        let mut points = corners(&samples, is_closed_between);
        points.iter_mut().for_each(|point| point.0 %= DAY);
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points
    };
    join_days(days.map(within_a_day)).map(Some)
}

/// The seconds that a road takes at a time of a day, counted from Monday.
pub(super) fn on_day(travel_time: &TravelTime, day: u8, time: f64) -> f64 {
    travel_time.at(Time::from_seconds(DAY * f64::from(day) + time)).seconds()
}

fn is_closed_between(this: f64, next: f64) -> bool {
    this == CLOSED || next == CLOSED
}

fn join(points: &[(f64, f64)], holds: impl Fn(f64, f64) -> bool) -> Result<Option<TravelTime>> {
    if points.iter().all(|point| point.1 == CLOSED) {
        return Ok(None);
    }
    let corner = |(time, seconds)| (Time::from_seconds(time), Duration::from_seconds(seconds));
    Ok(Some(TravelTime::daily(corners(points, holds).into_iter().map(corner))?))
}

fn corners(points: &[(f64, f64)], holds: impl Fn(f64, f64) -> bool) -> DayPoints {
    let mut corners = Vec::new();
    for (index, &(time, seconds)) in points.iter().enumerate() {
        let (next_time, next) = points.get(index + 1).copied().unwrap_or((points[0].0 + DAY, points[0].1));
        let before = points[(index + points.len() - 1) % points.len()].1;
        // A point within a level stretch adds nothing.
        if index == 0 || seconds != before || seconds != next {
            corners.push((time, seconds));
        }
        if seconds != next && holds(seconds, next) {
            corners.push((next_time - RAMP.min((next_time - time) / 2.0), seconds));
        }
    }
    // The engine's repair turns the longest travel time into a wait until the road opens.
    corners.iter_mut().for_each(|corner| corner.1 = corner.1.min(TravelTime::MAX.seconds()));
    corners
}
