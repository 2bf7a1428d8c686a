//! Moves one vehicle through its schedule as the clock runs.

use std::collections::VecDeque;

use super::deadhead::{Deadhead, is_idle};
use super::paths::Paths;
use super::records::{Event, EventKind, Odometer, Plan};
use crate::cache::prefetch;
use crate::chunked::ChunkedList;
use crate::model::Duty;
use crate::routing::{QueryContext, Traffic};
use crate::schedule::{Activity, Kind, Schedule, append_duty};
use crate::solution::Solution;
use crate::units::DAY;
use crate::{Booking, Duration, EdgeId, NodeId, Shift, Stop, Time, Vehicle, Visit};

/// For how long a report can still undo a stop that the clock has passed.
const CONFIRM_WITHIN: Duration = Duration::from_minutes(30.0);
/// When the clock leaps, the shifts that ended longer ago than this are left out.
const PAST_SHIFTS: Duration = Duration(7.0 * DAY);

/// All about a vehicle that is not its schedule. The fields are in the order in which driving needs them.
#[derive(Clone, Debug)]
#[repr(C)]
pub(crate) struct Motion {
    /// The number of its schedule.
    number: usize,
    pub(super) paths: Paths,
    pub(super) deadhead: Option<Deadhead>,
    /// When it gets to the node at which its schedule starts, and the node before.
    pub(super) reached: Time,
    pub(super) last_left: Option<Visit>,
    pub(crate) odometer: Odometer,
    pub(crate) track: Option<ChunkedList<Visit>>,
    /// Recent stops that the clock has passed, in case a report says otherwise.
    pub(crate) unconfirmed: VecDeque<(Stop, Booking)>,
    pub(crate) vehicle: Vehicle,
    /// They replace the vehicle's own shift, unless there are none.
    pub(crate) shifts: Vec<Shift>,
    /// Whether it stays at each stop until a report makes that.
    pub(super) awaits_reports: bool,
}

impl Motion {
    pub(super) fn new(number: usize, vehicle: Vehicle, reached: Time) -> Self {
        Self {
            number,
            paths: Paths::default(),
            deadhead: None,
            reached,
            last_left: None,
            odometer: Odometer::default(),
            track: None,
            unconfirmed: VecDeque::new(),
            vehicle,
            shifts: Vec::new(),
            awaits_reports: false,
        }
    }

    /// Where it is driving to for rebalancing.
    pub(super) fn heading(&self) -> Option<NodeId> {
        self.deadhead.as_ref().and_then(|deadhead| deadhead.heading)
    }

    /// Whether it stands on duty with nothing to do for a good while.
    pub(crate) fn is_parked(&self, schedule: &Schedule, now: Time) -> bool {
        let stays = || self.deadhead.as_ref().is_none_or(|deadhead| now < deadhead.depart);
        schedule.start.ready <= now
            && stays()
            && is_idle(schedule, now)
            && now < schedule.present_end().promised
    }

    /// Sends it to `node`, if it is idle and its plan allows that. Returns whether it went.
    pub(crate) fn send(
        &mut self,
        node: NodeId,
        schedule: &Schedule,
        context: &mut QueryContext,
        now: Time,
    ) -> bool {
        let deadhead =
            is_idle(schedule, now).then(|| Deadhead::toward(node, schedule, context, now)).flatten();
        let goes = deadhead.is_some();
        self.deadhead = deadhead.or(self.deadhead.take());
        goes
    }

    /// Sends it to its depot at once.
    pub(crate) fn send_to_depot(&mut self, schedule: &Schedule, context: &mut QueryContext) {
        self.deadhead = Deadhead::to_depot(schedule, Time::ZERO, context);
    }

    /// Follows a change to its schedule, or to the traffic.
    pub(super) fn follow(&mut self, schedule: &Schedule, context: &mut QueryContext, now: Time) {
        self.paths.update(schedule, context);
        if let Some(heading) = self.deadhead.take().and_then(|deadhead| deadhead.heading) {
            self.send(heading, schedule, context, now);
        }
    }

    /// Makes `follow` look up every path.
    pub(crate) fn invalidate_paths(&mut self) {
        self.paths.clear();
    }

    /// Whether its plan may depend on an edge for which `test` holds. The way from a stop to the depot is not
    /// kept, so it may use any.
    pub(crate) fn uses(&self, schedule: &Schedule, test: impl Fn(&EdgeId) -> bool) -> bool {
        let deadhead = self.deadhead.iter().flat_map(|deadhead| &deadhead.edges);
        let must_return = self.vehicle.depot.is_some() && schedule.present_end().promised.is_finite();
        (must_return && schedule.activities.len() > 1)
            || self.paths.iter().flatten().chain(deadhead).any(test)
    }

    /// Plans the shifts that follow, until one ends after `until`. Returns when the last planned one ends, or
    /// `NEVER` if no other comes.
    pub(super) fn plan_shifts(
        &mut self,
        until: Time,
        solution: &mut Solution,
        context: &mut QueryContext,
    ) -> Time {
        let schedule = solution.schedule(self.number);
        let mut end = schedule.end().promised;
        if !schedule.in_service || self.shifts.is_empty() {
            return Time::NEVER;
        }
        let mut duties = Vec::new();
        while end <= until {
            let duty = Duty::next(&self.shifts, end);
            end = duty.as_ref().map_or(Time::NEVER, |duty| duty.end);
            duties.extend(duty);
        }
        if !duties.is_empty() {
            self.append(&duties, solution.now(), solution, context);
        }
        end
    }

    fn append(&mut self, duties: &[Duty], time: Time, solution: &mut Solution, context: &mut QueryContext) {
        let depot = self.vehicle.depot;
        let append = |schedule: &mut Schedule| {
            duties.iter().for_each(|duty| append_duty(&mut schedule.activities, duty, depot))
        };
        let reachable = solution.edit_at(time, self.number, context, append);
        assert!(reachable, "a later shift starts where it ends");
    }

    /// Drives on, and makes stops and rests, until the present. Returns when it next has something to do.
    ///
    /// A vehicle is still at a node at the very moment that it leaves, but a stop is made as it starts.
    pub(super) fn advance(
        &mut self,
        solution: &mut Solution,
        context: &mut QueryContext,
        events: &mut Vec<Event>,
    ) -> Time {
        loop {
            let wake = match solution.schedule(self.number).activities[0].task.kind {
                _ if self.deadhead.is_some() => self.drive_deadhead(solution, context),
                Kind::Pickup | Kind::Dropoff => self.drive_to_stop(solution, &context.bounds.traffic, events),
                Kind::Break => self.take_break(solution, events),
                Kind::ShiftEnd => self.end_shift(solution, context, events),
            };
            if let Some(wake) = wake {
                return wake;
            }
        }
    }

    /// This and the next three return when to go on, or `None` if they are done.
    fn drive_to_stop(
        &mut self,
        solution: &mut Solution,
        traffic: &Traffic,
        events: &mut Vec<Event>,
    ) -> Option<Time> {
        let now = solution.now();
        let times = solution.schedule(self.number).activities[0].times;
        while let Some(&edge) = self.paths.first().last() {
            let depart = solution.schedule(self.number).start.ready.max(times.set_off);
            let entry = traffic.entry(edge, depart.0);
            if entry >= now.0 && times.start > now {
                return Some(times.start.min(Time(entry.next_up())));
            }
            self.paths.pop_edge();
            // Summed edge by edge, a leg can differ from its planned time in the last digits.
            let planned = self.paths.first().is_empty().then_some(times.arrival);
            self.pass(edge, depart, planned, solution, traffic);
        }
        if times.start > now {
            return Some(times.start);
        } else if self.awaits_reports {
            return Some(Time::NEVER);
        }
        self.paths.pop_path();
        self.make_stop(0, solution, events);
        None
    }

    fn drive_deadhead(&mut self, solution: &mut Solution, context: &mut QueryContext) -> Option<Time> {
        let mut deadhead = self.deadhead.take()?;
        let edges_before = deadhead.edges.len();
        let mut wake = None;
        while let Some(&edge) = deadhead.edges.last() {
            let traffic = &context.bounds.traffic;
            let depart = solution.schedule(self.number).start.ready.max(deadhead.depart);
            let entry = traffic.entry(edge, depart.0);
            if entry >= solution.now().0 {
                wake = Some(Time(entry.next_up()));
                break;
            }
            deadhead.edges.pop();
            self.odometer.repositioning_m += traffic.network().edge(edge).length_m;
            self.pass(edge, depart, None, solution, traffic);
        }
        // The schedule always says what the vehicle would do if it gave up this drive at the next node.
        if deadhead.edges.len() < edges_before && solution.schedule(self.number).activities.len() > 1 {
            let time = self.reached.min(solution.now());
            let reachable = solution.edit_at(time, self.number, context, |schedule| schedule.divert(time));
            assert!(reachable, "the drive was planned with all that follows it");
            self.paths.update(solution.schedule(self.number), context);
        }
        self.deadhead = wake.map(|_| deadhead);
        wake
    }

    fn take_break(&mut self, solution: &mut Solution, events: &mut Vec<Event>) -> Option<Time> {
        let taken = solution.schedule(self.number).activities[0].as_break()?;
        if taken.start > solution.now() {
            return Some(taken.start);
        }
        solution.complete(self.number, 0);
        events.push(Event {
            time: taken.start,
            vehicle: self.vehicle.id,
            kind: EventKind::BreakStarted(taken),
        });
        None
    }

    fn end_shift(
        &mut self,
        solution: &mut Solution,
        context: &mut QueryContext,
        events: &mut Vec<Event>,
    ) -> Option<Time> {
        let now = solution.now();
        let schedule = solution.schedule(self.number);
        let end = schedule.activities[0].promised;
        if !schedule.in_service || !end.is_finite() {
            return Some(Time::NEVER);
        }
        self.deadhead = Deadhead::to_depot(schedule, end, context);
        let time = end.max(schedule.start.ready);
        if self.deadhead.is_some() {
            return None;
        } else if time > now {
            return Some(time);
        } else if schedule.activities.len() > 1 {
            solution.complete(self.number, 0);
            events.push(Event { time, vehicle: self.vehicle.id, kind: EventKind::ShiftEnded });
            return None;
        }
        let Some(duty) = Duty::next(&self.shifts, end.max(now - PAST_SHIFTS)) else {
            return Some(Time::NEVER);
        };
        self.append(&[duty], time, solution, context);
        None
    }

    /// Drives one edge.
    #[inline]
    fn pass(
        &mut self,
        edge: EdgeId,
        depart: Time,
        planned: Option<Time>,
        solution: &mut Solution,
        traffic: &Traffic,
    ) {
        let passage = traffic.pass(edge, depart.0);
        let departure = Time(passage.entry);
        let arrival = planned.unwrap_or(Time(passage.arrival)).max(departure);
        let edge = traffic.network().edge(edge);
        let schedule = solution.schedule(self.number);
        self.odometer.total_m += edge.length_m;
        self.odometer.empty_m += if schedule.on_board.is_empty() { edge.length_m } else { 0.0 };
        self.odometer.passenger_m += f64::from(schedule.on_board.get(0)) * edge.length_m;
        self.odometer.driving += arrival - departure;
        self.last_left = Some(Visit { node: schedule.start.node, arrival: self.reached, departure });
        self.reached = arrival;
        if let Some(track) = &mut self.track {
            track.last_mut().into_iter().for_each(|here| here.departure = departure);
            track.push(Visit::last(edge.to, arrival));
        }
        solution.move_to(self.number, edge.to, arrival);
    }

    /// Makes a stop at the times that it has.
    fn make_stop(&mut self, index: usize, solution: &mut Solution, events: &mut Vec<Event>) {
        let (made, booking) = solution.complete(self.number, index);
        let Some((stop, booking)) = made.as_stop().zip(booking) else { return };
        while self.unconfirmed.front().is_some_and(|(old, _)| old.start + CONFIRM_WITHIN < stop.start) {
            self.unconfirmed.pop_front();
        }
        self.unconfirmed.push_back((stop, booking));
        events.push(Event { time: stop.start, vehicle: self.vehicle.id, kind: EventKind::Stopped(stop) });
    }

    /// The stops that the clock has passed and a report can still undo, the last first.
    pub(crate) fn recent(&self, now: Time) -> impl Iterator<Item = &(Stop, Booking)> {
        self.unconfirmed.iter().rev().take_while(move |(stop, _)| now <= stop.start + CONFIRM_WITHIN)
    }

    /// Records that the vehicle is at `node`, and not at or on its way to `assumed`. With `on_the_way`, it has left
    /// that node and gets to `node` at that time.
    pub(crate) fn correct_position(
        &mut self,
        assumed: NodeId,
        node: NodeId,
        on_the_way: Option<(Visit, Time)>,
        now: Time,
    ) {
        let was_between = self.reached > now;
        if node == assumed && !was_between && on_the_way.is_none() {
            return;
        }
        self.reached = on_the_way.map_or(now, |(_, arrival)| arrival);
        self.last_left = on_the_way.map(|(left, _)| left);
        if let Some(track) = &mut self.track {
            track.pop_if(|_| was_between);
            track.last_mut().into_iter().for_each(|here| here.departure = here.departure.min(now));
            track.push(Visit::last(node, now));
        }
    }

    pub(crate) fn plan(&self, schedule: &Schedule, traffic: &Traffic, now: Time) -> Plan {
        let mut path: Vec<Visit> = self.last_left.filter(|_| self.reached > now).into_iter().collect();
        path.push(Visit::last(schedule.start.node, self.reached));
        if let Some(deadhead) = &self.deadhead {
            let depart = schedule.start.ready.max(deadhead.depart);
            Visit::extend(&mut path, traffic, depart, deadhead.edges.iter().rev().copied());
        }
        // The path ends where it would go on from the end of a drive that has no stop.
        let is_continuous = |activity: &&Activity| activity.is_stop() || activity.task.node.is_none();
        let stops =
            schedule.activities.iter().take_while(is_continuous).filter(|activity| activity.is_stop());
        for (stop, edges) in stops.zip(self.paths.iter()).filter(|_| self.deadhead.is_none()) {
            Visit::extend(
                &mut path,
                traffic,
                schedule.start.ready.max(stop.times.set_off),
                edges.iter().rev().copied(),
            );
        }
        Plan {
            vehicle: self.vehicle,
            node: schedule.start.node,
            ready: schedule.start.ready.max(now),
            load: schedule.on_board,
            stops: schedule.activities.iter().filter_map(Activity::as_stop).collect(),
            breaks: schedule.activities.iter().filter_map(Activity::as_break).collect(),
            path,
            leaving: !schedule.in_service,
        }
    }

    /// Starts loading the part of it that driving reads.
    #[inline]
    pub(super) fn prefetch(&self) {
        prefetch(&self.number);
        prefetch(&self.reached);
        prefetch(&self.track);
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.paths.bytes()
    }
}
