//! Vehicles join, change and leave.

use super::engine::Engine;
use super::lateness::report_lateness;
use super::repair::{find_place, repair, take_place};
use crate::fleet::with_shifts;
use crate::routing::{Legs, QueryContext};
use crate::schedule::{Activity, Kind, Schedule};
use crate::{Duration, Error, EventKind, RequestId, Result, Shift, Time, Vehicle, VehicleId};

pub(super) fn add(engine: &mut Engine, vehicle: Vehicle) -> Result<()> {
    vehicle.check(engine.context.network())?;
    if engine.fleet.number(vehicle.id).is_ok() {
        return Err(Error::RepeatedVehicle(vehicle.id));
    }
    let now = engine.now();
    let mut schedule = Schedule::new(&vehicle, &engine.rules, now);
    retime_checked(&mut schedule, &mut engine.context, now)?;
    let number = engine.fleet.add(vehicle, now, schedule, &mut engine.solution);
    engine.publish(number);
    Ok(())
}

pub(super) fn update(engine: &mut Engine, vehicle: Vehicle) -> Result<()> {
    let now = engine.now();
    let number = engine.fleet.number(vehicle.id)?;
    let motion = &engine.fleet.motions[number];
    let vehicle = Vehicle { node: motion.vehicle.node, ..vehicle };
    vehicle.check(engine.context.network())?;
    let mut schedule = engine.solution.schedule(number).clone();
    let keeps_rests = schedule.in_service && !motion.shifts.is_empty();
    schedule.in_service = true;
    schedule.capacity = vehicle.capacity;
    schedule.area = vehicle.area;
    schedule.set_depot(vehicle.depot);
    retime_checked(&mut schedule, &mut engine.context, now)?;
    if !keeps_rests {
        let old = (&motion.vehicle, &*motion.shifts);
        let changed = with_shifts(&schedule, old, (&vehicle, &motion.shifts), &mut engine.context, now);
        schedule = changed.ok_or(Error::ShiftsBreakPromise(vehicle.id))?;
    }
    engine.fleet.motions[number].vehicle = vehicle;
    adopt(engine, number, schedule);
    Ok(())
}

pub(super) fn set_shifts(engine: &mut Engine, id: VehicleId, shifts: &[Shift]) -> Result<()> {
    let now = engine.now();
    let number = engine.fleet.number(id)?;
    shifts.iter().try_for_each(Shift::check)?;
    let motion = &engine.fleet.motions[number];
    let old = engine.solution.schedule(number);
    let mut schedule = old.clone();
    if old.in_service {
        let changed = with_shifts(
            old,
            (&motion.vehicle, &motion.shifts),
            (&motion.vehicle, shifts),
            &mut engine.context,
            now,
        );
        let keeps_promises = |new: &Schedule| !old.has_stops() || new.is_no_later_than(old);
        schedule = changed.filter(keeps_promises).ok_or(Error::ShiftsBreakPromise(id))?;
    }
    engine.fleet.motions[number].shifts = shifts.to_vec();
    adopt(engine, number, schedule);
    Ok(())
}

pub(super) fn remove(engine: &mut Engine, id: VehicleId) -> Result<()> {
    let now = engine.now();
    let number = engine.fleet.number(id)?;
    let waiting: Vec<RequestId> = engine.solution.schedule(number).waiting().collect();
    let leave = |schedule: &mut Schedule| {
        schedule.in_service = false;
        schedule.replace_rests(&[Activity::shift_end(Time::NEVER, None)], now);
    };
    let context = &mut engine.context;
    let is_drivable = engine.solution.attempt(|solution| {
        // Only the schedule after both edits has to be drivable.
        _ = solution.edit(number, context, leave);
        solution.remove(number, &waiting, context)
    });
    if !is_drivable {
        return Err(Error::CutOff(id));
    }
    engine.fleet.motions[number].vehicle.depot = None;
    hand_over(engine, number, waiting);
    report_lateness(engine, number);
    engine.publish(number);
    Ok(())
}

/// Finds new places for waiting riders who have been taken out of a schedule, or strands them.
pub(super) fn hand_over(engine: &mut Engine, number: usize, waiting: Vec<RequestId>) {
    for request in waiting {
        match find_place(engine, request, Duration::ZERO) {
            Some(place) => take_place(engine, request, number, place),
            None => {
                engine.solution.close(request);
                engine.tell(number, EventKind::Stranded(request));
            }
        }
    }
}

/// Ends a run that has no stops left. No later shift begins, and a vehicle whose shift has no end drives to its
/// depot at once.
pub(super) fn end_shifts(engine: &mut Engine) {
    let now = engine.now();
    let numbers: Vec<usize> = engine.fleet.in_service(&engine.solution).map(|(number, _)| number).collect();
    for number in numbers {
        let motion = &mut engine.fleet.motions[number];
        let depot = motion.vehicle.depot;
        let duty = Shift::periods(&motion.shifts, now).next();
        let end = engine.solution.schedule(number).present_end().promised;
        let is_open = !end.is_finite() && depot.is_some();
        if duty.is_none() && !is_open {
            continue;
        }
        let is_on_duty = duty.is_none_or(|(start, _)| start <= now);
        let end = duty.map_or(end, |(_, duty_end)| end.min(duty_end));
        let cut = |schedule: &mut Schedule| {
            let is_due =
                |rest: &&Activity| is_on_duty && rest.task.kind == Kind::Break && rest.task.earliest < end;
            let mut rests: Vec<Activity> = schedule.activities.iter().take_while(is_due).copied().collect();
            rests.push(Activity::shift_end(end, depot));
            schedule.replace_rests(&rests, now);
        };
        let reachable = engine.solution.edit(number, &mut engine.context, cut);
        assert!(reachable, "the depot could be reached before");
        motion.shifts.clear();
        if is_open {
            motion.send_to_depot(engine.solution.schedule(number), &mut engine.context);
        }
        engine.fleet.resume(number, &mut engine.solution, &mut engine.context);
    }
}

/// Retimes a changed schedule, and checks that it has room and can be driven.
fn retime_checked(schedule: &mut Schedule, context: &mut QueryContext, now: Time) -> Result<()> {
    if schedule.is_overloaded() {
        return Err(Error::Overloaded(schedule.vehicle));
    }
    retime_drivable(schedule, context, now)
}

/// Retimes a changed schedule, and checks that it can be driven.
pub(super) fn retime_drivable(schedule: &mut Schedule, context: &mut QueryContext, now: Time) -> Result<()> {
    if schedule.retime(context, now) {
        return Ok(());
    }
    let last = schedule.stops().next_back().map_or(schedule.start.node, |stop| stop.node);
    match schedule.end().task.node.filter(|&depot| context.arrival(last, depot, now, Time::NEVER).is_none()) {
        Some(depot) => {
            let [last, depot] = [last, depot].map(|node| context.network().name(node).into());
            Err(Error::NoWayToDepot(last, depot))
        }
        None => Err(Error::CutOff(schedule.vehicle)),
    }
}

/// Gives a vehicle a changed and timed schedule, and repairs what that breaks.
fn adopt(engine: &mut Engine, number: usize, schedule: Schedule) {
    engine.solution.set_schedule(number, schedule);
    engine.publish(number);
    repair(engine, number);
}
