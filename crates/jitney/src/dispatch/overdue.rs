//! Where only reports make stops, the plan of a vehicle whose next stop is overdue slips with the clock.

use super::engine::Engine;
use super::repair::repair;
use crate::Time;
use crate::schedule::Schedule;

/// A slip is announced and repaired each time the clock passes a multiple of this many seconds.
const ANNOUNCE_EVERY: f64 = 60.0;

pub(super) fn slip(engine: &mut Engine) {
    if !engine.fleet.awaits_reports {
        return;
    }
    let now = engine.now();
    let overdue_since = |&number: &usize| {
        let first = &engine.solution.schedule(number).activities[0];
        (first.is_stop() && first.times.start < now).then_some((number, first.times.start))
    };
    let overdue: Vec<(usize, Time)> = engine.fleet.numbers.values().filter_map(overdue_since).collect();
    let period = |time: Time| (time.0 / ANNOUNCE_EVERY).floor();
    let mut announced = Vec::new();
    for (number, since) in overdue {
        let start_now = |schedule: &mut Schedule| schedule.activities[0].timed_from = None;
        let reachable = engine.solution.edit(number, &mut engine.context, start_now);
        assert!(reachable, "no road is closed for good");
        if period(since) < period(now) {
            engine.publish(number);
            announced.push(number);
        } else {
            engine.fleet.follow(number, &mut engine.solution, &mut engine.context);
        }
    }
    // No rider may move into a plan that has yet to slip.
    announced.into_iter().for_each(|number| repair(engine, number));
}
