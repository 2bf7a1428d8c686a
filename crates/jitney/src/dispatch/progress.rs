//! Vehicles report where they really are, and which stops they have made.

use super::engine::Engine;
use super::made_stops::{self, MadeStop, Outcome};
use super::repair::repair;
use super::vehicles::{hand_over, retime_drivable};
use crate::schedule::{Kind, Position, Schedule};
use crate::{Duration, EventKind, NodeId, RequestId, Result, Shift, StopKind, Time, VehicleId, Visit};

/// What a driver says.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// With none, the vehicle is at the last stop that the report makes, or else where it was taken to be.
    pub whereabouts: Option<Whereabouts>,
    /// With none, the stops that the clock has passed count as made.
    pub made: Option<Vec<MadeStop>>,
}

/// Where a vehicle is now.
#[derive(Clone, Copy, Debug)]
pub struct Whereabouts {
    /// Where it stands, or the next node that it reaches.
    pub node: NodeId,
    /// If it is between two nodes: the one that it has left, and when it gets to the next.
    pub on_the_way: Option<(Visit, Time)>,
}

impl Report {
    pub(super) fn at(node: NodeId, made: Option<&[(RequestId, StopKind)]>) -> Self {
        let stop = |&(request, kind): &_| MadeStop { request, kind, time: None, reopened: None };
        let whereabouts = Some(Whereabouts { node, on_the_way: None });
        Self { whereabouts, made: made.map(|made| made.iter().map(stop).collect()) }
    }
}

/// A report, worked into a copy of its vehicle's schedule.
struct Correction {
    schedule: Schedule,
    outcome: Outcome,
    /// `None` if the report says nothing new about that.
    whereabouts: Option<Whereabouts>,
    /// The waiting riders for whom those on board leave no room.
    displaced: Vec<RequestId>,
}

/// Returns whether the vehicle was at another node than its plan had it.
pub(super) fn report(engine: &mut Engine, id: VehicleId, report: &Report) -> Result<bool> {
    let number = engine.fleet.number(id)?;
    report.whereabouts.map_or(Ok(()), |place| engine.context.network().check(place.node))?;
    let assumed = engine.solution.schedule(number).start.node;
    engine.solution.begin();
    let Correction { schedule, outcome, whereabouts, displaced } =
        corrected(engine, number, report).inspect_err(|_| engine.solution.undo())?;
    engine.solution.keep();

    let now = engine.now();
    let motion = &mut engine.fleet.motions[number];
    if report.made.is_some() {
        motion.unconfirmed.clear();
    }
    if let Some(Whereabouts { node, on_the_way }) = whereabouts {
        motion.correct_position(assumed, node, on_the_way, now);
    }
    motion.invalidate_paths();
    for kind in outcome.events {
        let time = if let EventKind::Stopped(stop) = kind { stop.start } else { now };
        engine.fleet.tell(number, time, kind);
    }
    engine.solution.set_schedule(number, schedule);
    let changed = [outcome.relieved, vec![number]].concat();
    changed.iter().for_each(|&number| engine.publish(number));
    hand_over(engine, number, displaced);
    changed.into_iter().for_each(|number| repair(engine, number));
    Ok(whereabouts.is_some_and(|place| place.node != assumed))
}

/// The bookings and the other schedules follow the report at once.
fn corrected(engine: &mut Engine, number: usize, report: &Report) -> Result<Correction> {
    let now = engine.now();
    let mut schedule = engine.solution.schedule(number).clone();
    let outcome = match &report.made {
        Some(made) => made_stops::apply(engine, number, &mut schedule, made)?,
        None => Outcome::default(),
    };
    let at_last_stop = outcome.last_stop().map(|stop| Whereabouts { node: stop.node, on_the_way: None });
    let whereabouts = report.whereabouts.or(at_last_stop);
    if let Some(place) = whereabouts {
        schedule.start = start(engine, number, &schedule, report, &outcome, place);
        schedule.set_off = schedule.set_off.min(schedule.start.ready);
        schedule.invalidate_legs();
    }
    if schedule.start.node != engine.solution.schedule(number).start.node || !outcome.events.is_empty() {
        schedule.activities[0].timed_from = None;
    }
    retime_drivable(&mut schedule, &mut engine.context, now)?;
    outcome.boarded.iter().for_each(|&request| place_dropoff(engine, &mut schedule, request));

    let mut displaced = Vec::new();
    while let Some(request) = first_without_room(&schedule) {
        schedule.remove(request, now);
        engine.solution.update(request, |open| open.schedule = None);
        displaced.push(request);
    }
    if !displaced.is_empty() {
        retime_drivable(&mut schedule, &mut engine.context, now)?;
    }
    Ok(Correction { schedule, outcome, whereabouts, displaced })
}

/// Where and when the vehicle is free. `schedule` has had the report's stops made.
fn start(
    engine: &Engine,
    number: usize,
    schedule: &Schedule,
    report: &Report,
    outcome: &Outcome,
    Whereabouts { node, on_the_way }: Whereabouts,
) -> Position {
    let now = engine.now();
    let old = engine.solution.schedule(number);
    if let Some((_, arrival)) = on_the_way {
        return Position::at(node, now.max(arrival));
    } else if outcome.last_stop().is_some_and(|stop| stop.node == node && now < stop.departure) {
        return Position { node, ..schedule.start };
    }
    // A dwell that is under way goes on, unless the list of stops shows that the clock is wrong about it.
    let dwells = outcome.events.is_empty() && (report.made.is_none() || node == old.start.node);
    let motion = &engine.fleet.motions[number];
    let on_duty_from = match &*motion.shifts {
        [] => motion.vehicle.shift_start,
        shifts => Shift::periods(shifts, now).next().map_or(Time::ZERO, |(start, _)| start.min(old.set_off)),
    };
    let ready = now.max(if dwells { old.set_off } else { on_duty_from });
    if dwells && node == old.start.node && ready == old.start.ready {
        old.start
    } else {
        Position::at(node, ready)
    }
}

/// Moves the drop-off of riders who boarded against the plan to where it makes everyone least late, and then to
/// where the vehicle is done soonest.
fn place_dropoff(engine: &mut Engine, schedule: &mut Schedule, request: RequestId) {
    let now = engine.now();
    let Some(from) = schedule.find(request, StopKind::Dropoff) else { return };
    let stops = schedule.activities.iter().take_while(|activity| activity.is_stop()).count();
    let moved = |to| {
        let mut copy = schedule.clone();
        copy.reorder(from, to, now);
        copy.retime(&mut engine.context, now).then_some(copy)
    };
    let rank = |schedule: &Schedule| {
        let lateness = (0..schedule.activities.len()).map(|index| schedule.lateness_at(index));
        (
            schedule.is_overloaded(),
            lateness.fold(Duration::ZERO, |sum, own| sum + own),
            schedule.cost(now).vehicle_time,
        )
    };
    let best =
        (0..stops).filter_map(moved).reduce(|best, next| if rank(&next) < rank(&best) { next } else { best });
    if let Some(best) = best {
        *schedule = best;
    }
}

/// The first waiting riders whose pickup would overload the vehicle.
fn first_without_room(schedule: &Schedule) -> Option<RequestId> {
    let mut load = schedule.on_board;
    schedule.activities.iter().find_map(|activity| {
        load = activity.load_after(&load);
        activity.request().filter(|_| activity.task.kind == Kind::Pickup && !load.fits_in(&schedule.capacity))
    })
}
