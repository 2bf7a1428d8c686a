//! Works a driver's list of stops into a schedule, whatever the plan had become.

use super::engine::Engine;
use crate::schedule::{Activity, Kind, Schedule, Times};
use crate::{Booking, Duration, Error, EventKind, RequestId, Result, Stop, StopKind, Time};

/// A stop that a driver has made.
#[derive(Clone, Copy, Debug)]
pub struct MadeStop {
    /// Whom it served.
    pub request: RequestId,
    /// Whether they boarded or alighted.
    pub kind: StopKind,
    /// When. The default, and the latest, is the present.
    pub time: Option<Time>,
    /// For the pickup of a booking that has been closed or has gone to another vehicle: that booking. Without it,
    /// a stop that the vehicle does not have is ignored.
    pub reopened: Option<Booking>,
}

/// What a list of stops came to.
#[derive(Default)]
pub(super) struct Outcome {
    pub(super) events: Vec<EventKind>,
    /// The riders who were not planned for this vehicle. Their drop-offs are at the front of its schedule.
    pub(super) boarded: Vec<RequestId>,
    /// The schedules that they were taken from.
    pub(super) relieved: Vec<usize>,
}

impl Outcome {
    pub(super) fn last_stop(&self) -> Option<Stop> {
        self.events
            .iter()
            .rev()
            .find_map(|event| if let EventKind::Stopped(stop) = event { Some(*stop) } else { None })
    }
}

impl MadeStop {
    fn key(&self) -> (RequestId, StopKind) {
        (self.request, self.kind)
    }
}

/// `schedule` is a copy of the one with this number, and must be retimed afterwards.
pub(super) fn apply(
    engine: &mut Engine,
    number: usize,
    schedule: &mut Schedule,
    made: &[MadeStop],
) -> Result<Outcome> {
    let mut outcome = Outcome::default();
    for booking in made.iter().filter_map(|stop| stop.reopened) {
        take_over(engine, number, schedule, booking, &mut outcome)?;
    }
    undo_unlisted(engine, number, schedule, made, &mut outcome.events);
    made.iter().for_each(|stop| correct_pickup_time(engine, schedule, stop));
    make_listed(engine, schedule, made, &mut outcome.events)?;
    Ok(outcome)
}

/// Puts both stops of a booking that this vehicle does not have at the front of its schedule.
fn take_over(
    engine: &mut Engine,
    number: usize,
    schedule: &mut Schedule,
    booking: Booking,
    outcome: &mut Outcome,
) -> Result<()> {
    let id = booking.request.id;
    match engine.solution.schedule_of(id) {
        Some(holder) if holder == number => return Ok(()),
        Some(holder) if !engine.solution.remove(holder, &[id], &mut engine.context) => {
            return Err(Error::CutOff(engine.solution.schedule(holder).vehicle));
        }
        Some(holder) => {
            outcome.relieved.push(holder);
            outcome.events.push(EventKind::Reassigned(id));
        }
        None => {}
    }
    let booking = Booking { picked_up: None, ..booking };
    engine.solution.assign(&booking, Some(number));
    schedule.activities[0].timed_from = None;
    let stops =
        [StopKind::Pickup, StopKind::Dropoff].map(|kind| Activity::stop(&booking, kind, &engine.rules));
    schedule.activities.splice(0..0, stops);
    outcome.boarded.push(id);
    Ok(())
}

/// Puts the stops that the clock has passed after the last listed one ahead again.
fn undo_unlisted(
    engine: &mut Engine,
    number: usize,
    schedule: &mut Schedule,
    made: &[MadeStop],
    events: &mut Vec<EventKind>,
) {
    if made.iter().any(|stop| schedule.find(stop.request, stop.kind).is_some()) {
        return;
    }
    let is_listed = |stop: &Stop| made.iter().any(|listed| listed.key() == (stop.request, stop.kind));
    let passed = engine.fleet.motions[number].recent(engine.solution.now());
    for &(stop, mut booking) in passed.take_while(|(stop, _)| !is_listed(stop)) {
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

/// Gives riders who are on board the time of their pickup that the driver reports.
fn correct_pickup_time(engine: &mut Engine, schedule: &mut Schedule, stop: &MadeStop) {
    let now = engine.now();
    let is_made = stop.kind == StopKind::Pickup && schedule.find(stop.request, StopKind::Pickup).is_none();
    let dropoff = schedule.find(stop.request, StopKind::Dropoff).filter(|_| is_made);
    let Some((dropoff, time)) = dropoff.zip(stop.time) else { return };
    engine.solution.update(stop.request, |open| open.booking.picked_up = Some(time.min(now)));
    schedule.activities[dropoff].promised = engine.solution.booking(stop.request).limit(StopKind::Dropoff);
}

/// Makes the listed stops that are still ahead, in the order of their times, and else in that of the plan.
fn make_listed(
    engine: &mut Engine,
    schedule: &mut Schedule,
    made: &[MadeStop],
    events: &mut Vec<EventKind>,
) -> Result<()> {
    let now = engine.now();
    let listed = |(index, activity): (usize, &Activity)| {
        let stop = made.iter().find(|stop| activity.stop_key() == Some(stop.key()))?;
        Some((index, stop.time.map_or(now, |time| time.min(now))))
    };
    let sooner = |a: &(usize, Time), b: &(usize, Time)| a.1.0.total_cmp(&b.1.0);
    while let Some((mut index, time)) =
        schedule.activities.iter().enumerate().filter_map(listed).min_by(sooner)
    {
        // A rest cannot come before the drop-off of riders who are on board, so one that is passed over is dropped.
        let is_pickup = schedule.activities[index].task.kind == Kind::Pickup;
        while let Some(rest) =
            schedule.activities[..index].iter().position(|earlier| is_pickup && !earlier.is_stop())
        {
            schedule.activities.remove(rest);
            index -= 1;
        }
        let activity = &mut schedule.activities[index];
        let boarded = activity.request().and_then(|request| engine.solution.booking(request).picked_up);
        if !is_pickup && boarded.is_none() {
            let expected = "one with each pickup before its drop-off";
            return Err(Error::invalid("the list of stops made", "one with a drop-off alone", expected));
        }
        let start = boarded.map_or(time, |boarded| time.max(boarded));
        // Where the clock makes the stops, a report only catches up with one that is over.
        let dwell = if engine.fleet.awaits_reports { activity.task.dwell } else { Duration::ZERO };
        activity.times =
            Times { set_off: start, arrival: start, start, departure: start + dwell, ..activity.times };
        let Some(stop) = schedule.complete(index).as_stop() else { break };
        engine.solution.record_stop(&stop);
        events.push(EventKind::Stopped(stop));
    }
    Ok(())
}
