//! Vehicles report where they really are, and which stops they have made.

use super::engine::Engine;
use super::vehicles::{adopt, retime_checked};
use crate::schedule::{Activity, Kind, Position, Schedule, Times};
use crate::{Error, EventKind, NodeId, RequestId, Result, Shift, StopKind, Time, VehicleId};

type StopKey = (RequestId, StopKind);

pub(super) fn report(
    engine: &mut Engine,
    id: VehicleId,
    node: NodeId,
    made: Option<&[StopKey]>,
) -> Result<()> {
    let number = engine.fleet.number(id)?;
    engine.context.network().check(node)?;
    let assumed = engine.solution.schedule(number).start.node;
    engine.solution.begin();
    let (schedule, events) = corrected(engine, number, node, made).inspect_err(|_| engine.solution.undo())?;
    engine.solution.keep();

    let now = engine.now();
    let motion = &mut engine.fleet.motions[number];
    if made.is_some() {
        motion.unconfirmed.clear();
    }
    motion.correct_position(assumed, node, now);
    motion.invalidate_paths();
    events.into_iter().for_each(|kind| engine.tell(number, kind));
    adopt(engine, number, schedule);
    Ok(())
}

/// The vehicle's schedule as a report has it, and what that says about its stops. The bookings follow it.
fn corrected(
    engine: &mut Engine,
    number: usize,
    node: NodeId,
    made: Option<&[StopKey]>,
) -> Result<(Schedule, Vec<EventKind>)> {
    let now = engine.now();
    let mut schedule = engine.solution.schedule(number).clone();
    let old_start = schedule.start;
    let free_from = schedule.set_off;
    let mut events = Vec::new();
    if let Some(made) = made {
        undo_unlisted(engine, number, &mut schedule, made, &mut events);
        make_listed(engine, &mut schedule, made, &mut events)?;
    }
    // A dwell that is under way goes on, unless the list of stops shows that the clock is wrong about it.
    let dwells = events.is_empty() && (made.is_none() || node == old_start.node);
    let motion = &engine.fleet.motions[number];
    let on_duty_from = match &*motion.shifts {
        [] => motion.vehicle.shift_start,
        shifts => Shift::periods(shifts, now).next().map_or(Time::ZERO, |(start, _)| start.min(free_from)),
    };
    schedule.start = Position::at(node, now.max(if dwells { free_from } else { on_duty_from }));
    if dwells && node == old_start.node && schedule.start.ready == old_start.ready {
        schedule.start = old_start;
    }
    schedule.set_off = schedule.set_off.min(schedule.start.ready);
    schedule.invalidate_legs();
    if node != old_start.node || !events.is_empty() {
        schedule.activities[0].timed_from = None;
    }
    retime_checked(&mut schedule, &mut engine.context, now)?;
    Ok((schedule, events))
}

/// Puts the stops that the clock has passed after the last listed one ahead again.
fn undo_unlisted(
    engine: &mut Engine,
    number: usize,
    schedule: &mut Schedule,
    made: &[StopKey],
    events: &mut Vec<EventKind>,
) {
    if made.iter().any(|&(request, kind)| schedule.find(request, kind).is_some()) {
        return;
    }
    let passed = engine.fleet.motions[number].unconfirmed.iter().rev();
    for &(stop, mut booking) in passed.take_while(|(stop, _)| !made.contains(&(stop.request, stop.kind))) {
        if stop.kind == StopKind::Pickup {
            let Some(dropoff) = schedule.find(stop.request, StopKind::Dropoff) else { continue };
            booking.picked_up = None;
            schedule.activities[dropoff] = Activity::stop(&booking, StopKind::Dropoff, &engine.rules);
            schedule.on_board = schedule.on_board.minus(&booking.request.load);
        } else if engine.solution.assignment(stop.request).is_some() {
            // The id has been booked anew.
            break;
        } else {
            schedule.on_board = schedule.on_board.plus(&booking.request.load);
        }
        engine.solution.assign(&booking, Some(number));
        schedule.activities.insert(0, Activity::stop(&booking, stop.kind, &engine.rules));
        events.push(EventKind::StopUndone(stop));
    }
}

/// Makes the listed stops that are still ahead, at the present time.
fn make_listed(
    engine: &mut Engine,
    schedule: &mut Schedule,
    made: &[StopKey],
    events: &mut Vec<EventKind>,
) -> Result<()> {
    let now = engine.now();
    let is_listed = |activity: &Activity| activity.stop_key().is_some_and(|key| made.contains(&key));
    while let Some(mut index) = schedule.activities.iter().position(is_listed) {
        // A rest cannot come before the drop-off of riders who are on board, so one that is passed over is dropped.
        let is_pickup = schedule.activities[index].task.kind == Kind::Pickup;
        while let Some(rest) =
            schedule.activities[..index].iter().position(|earlier| is_pickup && !earlier.is_stop())
        {
            schedule.activities.remove(rest);
            index -= 1;
        }
        let activity = &mut schedule.activities[index];
        activity.times = Times { set_off: now, arrival: now, start: now, departure: now, ..activity.times };
        let Some(stop) = schedule.complete(index).as_stop() else { break };
        if stop.kind == StopKind::Dropoff && engine.solution.booking(stop.request).picked_up.is_none() {
            let value = format!("the drop-off of request {} without its pickup", stop.request);
            return Err(Error::invalid(
                "the list of stops made",
                value,
                "one with each pickup before its drop-off",
            ));
        }
        engine.solution.record_stop(&stop);
        events.push(EventKind::Stopped(stop));
    }
    Ok(())
}
