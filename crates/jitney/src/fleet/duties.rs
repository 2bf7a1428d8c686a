//! Turns a vehicle's shifts into the rests of its schedule.

use crate::model::Duty;
use crate::routing::TravelTimes;
use crate::schedule::{Activity, Position, Schedule, append_duty, place_rests};
use crate::{Shift, Time, Vehicle};

/// The duty that a vehicle is in or waits for, from `now` on. Where none is left, it is one that is long over.
fn present_duty(vehicle: &Vehicle, shifts: &[Shift], now: Time) -> Duty {
    let own =
        Duty { start: vehicle.shift_start, end: vehicle.shift_end, breaks: Vec::new(), is_whole_day: false };
    if shifts.is_empty() {
        return own;
    }
    Duty::next(shifts, now).unwrap_or(Duty { start: Time::ZERO, end: Time::ZERO, ..own })
}

/// A timed copy of a schedule, for a vehicle that changes from its `old` shifts to `new` ones. Each is the vehicle
/// with its list of shifts, which is empty where it has only its own.
///
/// `None` if the rests of a list have no place among the stops, or if something cannot be reached. The vehicle's
/// own shift is taken even where it ends too soon.
pub(crate) fn with_shifts(
    schedule: &Schedule,
    old: (&Vehicle, &[Shift]),
    new: (&Vehicle, &[Shift]),
    travel_times: &mut impl TravelTimes,
    now: Time,
) -> Option<Schedule> {
    let (vehicle, shifts) = new;
    let old_duty = present_duty(old.0, old.1, now);
    let mut duty = present_duty(vehicle, shifts, now);
    let is_planned = |window: &_| {
        schedule.activities.iter().any(|planned| planned.as_break_window().as_ref() == Some(window))
    };
    duty.breaks.retain(|window| is_planned(window) || !old_duty.breaks.contains(window));

    let mut changed = schedule.clone();
    if now < old_duty.start.max(duty.start) {
        // It may have been waiting for a start that has now moved.
        let has_waited = now < old_duty.start && changed.start.ready == old_duty.start;
        let free = if has_waited { now } else { changed.start.ready };
        changed.start = Position::at(changed.start.node, free.max(duty.start));
        changed.set_off = changed.start.ready;
        changed.invalidate_legs();
    }

    let mut rests: Vec<Activity> = duty.breaks.iter().map(Activity::break_within).collect();
    rests.push(Activity::shift_end(duty.end, vehicle.depot));
    let last_stop = schedule.stops().next_back().map_or(Time::ZERO, |last| last.times.departure);
    let mut end = duty.end;
    while end < last_stop
        && let Some(next) = Duty::next(shifts, end)
    {
        append_duty(&mut rests, &next, vehicle.depot);
        end = next.end;
    }

    if shifts.is_empty() || !schedule.has_stops() {
        changed.replace_rests(&rests, now);
        return changed.retime(travel_times, now).then_some(changed);
    }
    let is_off_duty = now < duty.start;
    if is_off_duty && !schedule.on_board.is_empty() {
        return None;
    }
    place_rests(&changed, &rests, travel_times, now)
}
