//! Where breaks and the ends of shifts stand among a schedule's stops. No rider is on board at either.

use super::activity::Activity;
use super::sequence::Schedule;
use super::timing::Kind;
use crate::model::Duty;
use crate::routing::TravelTimes;
use crate::{NodeId, Time};

/// Adds the next shift behind all activities. Their schedule must then be retimed.
pub(crate) fn append_duty(activities: &mut Vec<Activity>, duty: &Duty, depot: Option<NodeId>) {
    let Some(mut end) = activities.pop() else { return };
    let goes_on = duty.is_whole_day && duty.start == end.promised && depot.is_none();
    if !goes_on {
        end.task.earliest = duty.start;
        end.timed_from = None;
        activities.push(end);
    }
    activities.extend(duty.breaks.iter().map(Activity::break_within));
    activities.push(Activity::shift_end(duty.end, depot));
}

/// The schedule with other `rests` in place of its own, each as late among the stops as keeps every promise.
/// `None` if one has no such place.
pub(crate) fn place_rests(
    schedule: &Schedule,
    rests: &[Activity],
    travel_times: &mut impl TravelTimes,
    now: Time,
) -> Option<Schedule> {
    let (end, others) = rests.split_last()?;
    let mut placed = schedule.clone();
    placed.replace_rests(&[*end], now);
    let mut keeps_promises =
        |trial: &mut Schedule| trial.retime(travel_times, now) && trial.is_no_later_than(schedule);
    let mut first = placed.first_gap(now);
    for rest in others {
        let mut gaps = (first..placed.activities.len()).rev().filter(|&gap| is_empty(&placed, gap));
        let (gap, with_rest) = gaps.find_map(|gap| {
            let mut trial = placed.clone();
            if gap == 0 {
                trial.divert(now);
            }
            trial.activities.insert(gap, *rest);
            keeps_promises(&mut trial).then_some((gap, trial))
        })?;
        placed = with_rest;
        first = gap + 1;
    }
    keeps_promises(&mut placed).then_some(placed)
}

/// Each way to move one break past some stops of its shift, as its old and its new index. Some break a limit.
pub(crate) fn break_moves(schedule: &Schedule, now: Time) -> Vec<(usize, usize)> {
    let activities = &schedule.activities;
    let mut moves = Vec::new();
    for (index, rest) in activities.iter().enumerate().filter(|(_, rest)| rest.task.kind == Kind::Break) {
        let soonest_end = rest.task.earliest + rest.task.dwell;
        let can_follow =
            |&gap: &usize| activities[gap].is_stop() && soonest_end.keeps(activities[gap].task.limit);
        let earlier = (schedule.first_gap(now)..index).rev().take_while(can_follow);
        moves.extend(earlier.filter(|&gap| is_empty(schedule, gap)).map(|gap| (index, gap)));

        let can_precede = |&stop: &usize| {
            activities[stop].is_stop() && activities[stop].task.earliest.keeps(rest.task.limit)
        };
        let later = (index + 1..activities.len()).take_while(can_precede);
        moves.extend(later.filter(|&stop| is_empty(schedule, stop + 1)).map(|stop| (index, stop)));
    }
    moves
}

/// Whether no rider is on board in a gap.
fn is_empty(schedule: &Schedule, gap: usize) -> bool {
    let before = &schedule.activities[..gap];
    before.iter().fold(schedule.on_board, |load, activity| activity.load_after(&load)).is_empty()
}
