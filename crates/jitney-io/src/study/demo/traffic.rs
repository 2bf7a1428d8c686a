//! The demo city's rush hours: into the centre in the morning, and out of it in the evening.

use jitney::{Duration, Time, TravelTime};

use super::streets::Class;

/// Hours of the day, with how much of the morning's and of the evening's peak each has.
const DAY: [(f64, f64, f64); 10] = [
    (6.0, 0.0, 0.0),
    (7.0, 0.45, 0.0),
    (8.25, 1.0, 0.0),
    (9.25, 0.55, 0.0),
    (10.5, 0.15, 0.1),
    (15.0, 0.1, 0.2),
    (16.5, 0.0, 0.7),
    (17.75, 0.0, 1.0),
    (19.0, 0.0, 0.4),
    (21.0, 0.0, 0.0),
];

/// The length and the travel time of a street, driven from one point to another.
pub(super) fn drive(from: [f64; 2], to: [f64; 2], class: Class) -> jitney::Result<(f64, TravelTime)> {
    // The free speed in km/h, and the worst delay as a share of the free travel time.
    let (speed, worst) = match class {
        Class::Local => (26.0, 0.6),
        Class::Main => (44.0, 1.7),
        Class::Bridge => (44.0, 6.0),
        Class::Ring => (72.0, 1.5),
    };
    let length = (to[0] - from[0]).hypot(to[1] - from[1]).round();
    let [before, after] = [from, to].map(|[x, y]| x.hypot(y));
    let worst = worst * (-(before / 4200.0).powi(2)).exp();
    let seconds = |delay: f64| Duration::from_seconds((36.0 * length / speed * (1.0 + delay)).round() / 10.0);
    if class == Class::Local && worst < 0.45 {
        return Ok((length, TravelTime::constant(seconds(0.0))?));
    }
    // From -1, straight out of town, to 1, straight into it.
    let inward = (before - after) / length;
    let morning = worst * (0.7 + 0.3 * inward);
    let evening = worst * (0.7 - 0.3 * inward);
    let points =
        DAY.map(|(hour, am, pm)| (Time::from_seconds(hour * 3600.0), seconds(am * morning + pm * evening)));
    Ok((length, TravelTime::daily(points)?))
}
