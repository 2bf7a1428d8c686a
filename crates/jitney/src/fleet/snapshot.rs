//! A vehicle as plain data for storage, and back.

use super::motion::Motion;
use super::records::Odometer;
use super::registry::Fleet;
use crate::routing::{QueryContext, Traffic};
use crate::schedule::{Activity, Position, Schedule, Task};
use crate::solution::Solution;
use crate::{
    Booking, BreakWindow, EdgeId, Error, NodeId, RequestId, Result, Rules, Shift, Stop, StopKind, Time,
    Vehicle, Visit,
};

/// All that is needed to restore a vehicle with its decisions: see
/// [`Dispatcher::restore`](crate::Dispatcher::restore).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VehicleState {
    /// The vehicle.
    pub vehicle: Vehicle,
    /// The node from which the rest is driven.
    pub node: NodeId,
    /// When it can set off from there.
    pub ready: Time,
    /// When it set off, or sets off, for its first stop.
    pub set_off: Time,
    /// The stops ahead, in driving order.
    pub stops: Vec<(RequestId, StopKind)>,
    /// The recent stops that the clock has passed and no report has confirmed, in driving order.
    pub unconfirmed: Vec<PassedStop>,
    /// The bookings that both lists refer to.
    pub bookings: Vec<Booking>,
    /// Where it is driving to with no stop to make.
    pub heading: Option<NodeId>,
    /// Whether it is out of service.
    pub leaving: bool,
    /// How far it has driven.
    pub odometer: Odometer,
    /// While it dwells at a stop that another can share: the time from which one can.
    pub shared_from: Option<Time>,
    /// The shifts that replace the vehicle's own, if there are any.
    pub shifts: Vec<Shift>,
    /// The planned breaks and ends of those shifts in driving order, each with the number of stops before it.
    pub rests: Vec<(usize, Rest)>,
    /// When it got, or gets, to `node`. It only shows in the [`Plan`](crate::Plan)'s path, as does `last_left`.
    #[doc(hidden)]
    pub reached: Option<Time>,
    #[doc(hidden)]
    pub last_left: Option<Visit>,
    /// The edges that are left of its present drive. They only choose among ways that are as fast as each other.
    #[doc(hidden)]
    pub path: Vec<EdgeId>,
}

/// A stop that the clock has passed, as a [`VehicleState`] keeps it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PassedStop {
    /// Whom it served.
    pub request: RequestId,
    /// Whether they boarded or alighted.
    pub kind: StopKind,
    /// When service started.
    pub start: Time,
}

impl PassedStop {
    /// One from storage.
    pub fn new(request: RequestId, kind: StopKind, start: Time) -> Self {
        Self { request, kind, start }
    }
}

impl VehicleState {
    /// An idle vehicle, to be filled in from storage.
    pub fn new(vehicle: Vehicle, node: NodeId, ready: Time) -> Self {
        Self {
            vehicle,
            node,
            ready,
            set_off: ready,
            stops: Vec::new(),
            unconfirmed: Vec::new(),
            bookings: Vec::new(),
            heading: None,
            leaving: false,
            odometer: Odometer::default(),
            shared_from: None,
            shifts: Vec::new(),
            rests: Vec::new(),
            reached: None,
            last_left: None,
            path: Vec::new(),
        }
    }
}

/// A break or the end of a shift, as a [`VehicleState`] keeps it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rest {
    /// A break that is yet to start.
    Break(BreakWindow),
    /// The end of a shift.
    ShiftEnd {
        /// When the shift ends.
        end: Time,
        /// When the next one starts, or [`Time::NEVER`] for the last that is planned.
        next_start: Time,
    },
}

impl Rest {
    fn of(activity: &Activity) -> Self {
        let shift_end = Self::ShiftEnd { end: activity.promised, next_start: activity.task.earliest };
        activity.as_break_window().map_or(shift_end, Self::Break)
    }

    fn activity(&self, depot: Option<NodeId>) -> Activity {
        match *self {
            Self::Break(window) => Activity::break_within(&window),
            Self::ShiftEnd { end, next_start } => {
                let mut activity = Activity::shift_end(end, depot);
                activity.task.earliest = next_start;
                activity
            }
        }
    }
}

impl VehicleState {
    pub(crate) fn of(motion: &Motion, schedule: &Schedule, solution: &Solution) -> Self {
        let open = schedule.activities.iter().filter_map(Activity::request).map(|id| solution.booking(id));
        let mut bookings: Vec<Booking> = Vec::new();
        // The newest copy of each booking comes first.
        for booking in open.chain(motion.unconfirmed.iter().rev().map(|made| &made.1)) {
            if bookings.iter().all(|known| known.request.id != booking.request.id) {
                bookings.push(*booking);
            }
        }
        let mut stops = Vec::new();
        let mut rests = Vec::new();
        for activity in &schedule.activities {
            match activity.stop_key() {
                Some(stop) => stops.push(stop),
                None if motion.shifts.is_empty() => {}
                None => rests.push((stops.len(), Rest::of(activity))),
            }
        }
        let start = Self::start(schedule);
        let drive = motion.deadhead.as_ref().map_or(motion.paths.first(), |deadhead| &deadhead.edges);
        let passed = |(stop, _): &(Stop, Booking)| PassedStop::new(stop.request, stop.kind, stop.start);
        Self {
            vehicle: motion.vehicle,
            node: start.node,
            ready: start.ready,
            set_off: schedule.set_off,
            stops,
            unconfirmed: motion.unconfirmed.iter().map(passed).collect(),
            bookings,
            heading: motion.heading(),
            leaving: !schedule.in_service,
            odometer: motion.odometer,
            shared_from: Some(start.shared_from).filter(|time| time.is_finite()),
            shifts: motion.shifts.clone(),
            rests,
            reached: Some(motion.reached),
            last_left: motion.last_left,
            path: drive.iter().rev().copied().collect(),
        }
    }

    /// A vehicle that waits at its first stop is restored as it came there, so that the stop keeps its times.
    fn start(schedule: &Schedule) -> Position {
        let first = &schedule.activities[0];
        if !first.is_stop() || first.node != schedule.start.node {
            return schedule.start;
        }
        first
            .timed_from
            .filter(|from| from.node == first.node)
            .unwrap_or(Position::at(first.node, first.times.arrival))
    }

    /// Adds the vehicle to a fleet as it was when the state was taken, and drives it on to the present.
    pub(crate) fn restore(
        &self,
        fleet: &mut Fleet,
        solution: &mut Solution,
        rules: &Rules,
        context: &mut QueryContext,
    ) -> Result<()> {
        self.check(context)?;
        let mut schedule = self.schedule(rules)?;
        let unconfirmed =
            self.unconfirmed.iter().map(|passed| self.passed(passed, rules)).collect::<Result<_>>()?;
        let taken_at = self.ready.min(schedule.start.shared_from);
        if !schedule.retime(context, taken_at) {
            return Err(Error::CutOff(self.vehicle.id));
        } else if fleet.number(self.vehicle.id).is_ok() {
            return Err(Error::RepeatedVehicle(self.vehicle.id));
        } else if let Some(&(id, _)) = self.stops.iter().find(|stop| solution.assignment(stop.0).is_some()) {
            return Err(Error::RepeatedRequest(id));
        }
        let number = fleet.add(self.vehicle, self.reached.unwrap_or(self.ready), schedule, solution);
        for &(id, _) in self.stops.iter().filter(|stop| stop.1 == StopKind::Dropoff) {
            solution.assign(self.booking(id)?, Some(number));
            let lateness = solution.ride(id).map(|ride| ride.lateness).unwrap_or_default();
            solution.update(id, |assignment| assignment.reported = lateness);
        }
        let motion = &mut fleet.motions[number];
        motion.odometer = self.odometer;
        motion.last_left = self.last_left;
        motion.unconfirmed = unconfirmed;
        motion.shifts.clone_from(&self.shifts);
        motion.follow(solution.schedule(number), context, taken_at);
        if let Some(heading) = self.heading {
            motion.send(heading, solution.schedule(number), context, taken_at);
        }
        self.restore_path(motion, &context.bounds.traffic);
        fleet.resume(number, solution, context);
        Ok(())
    }

    /// A search from the middle of a drive may settle a tie in another way. So the stored path takes the place of the
    /// one that was just found, if it joins the same nodes in the same time.
    fn restore_path(&self, motion: &mut Motion, traffic: &Traffic) {
        let deadhead = motion.deadhead.as_mut().map(|deadhead| (&mut deadhead.edges, deadhead.depart));
        let Some((edges, set_off)) = deadhead.or(motion.paths.first_mut()) else { return };
        let drive = |at: Visit, &edge: &EdgeId| {
            let road = traffic.network().edges().get(edge.index()).filter(|road| road.from == at.node)?;
            Some(Visit::last(road.to, Time(traffic.pass(edge, at.arrival.0).arrival)))
        };
        let start = Visit::last(self.node, set_off.max(self.ready));
        let ends = self.path.iter().try_fold(start, drive).zip(edges.iter().rev().try_fold(start, drive));
        if ends
            .is_some_and(|(stored, found)| stored.node == found.node && stored.arrival.keeps(found.arrival))
        {
            *edges = self.path.iter().rev().copied().collect();
        }
    }

    fn check(&self, context: &QueryContext) -> Result<()> {
        let network = context.network();
        self.vehicle.check(network)?;
        let ends =
            self.bookings.iter().flat_map(|booking| [booking.request.origin, booking.request.destination]);
        ends.chain(self.heading).chain([self.node]).try_for_each(|node| network.check(node))?;
        self.ready.check("ready")?;
        self.set_off.check("set_off")?;
        self.shared_from.iter().try_for_each(|time| time.check("shared_from"))?;
        self.shifts.iter().try_for_each(Shift::check)?;
        self.bookings.iter().try_for_each(|booking| booking.promise.earliest.check("earliest"))?;
        let ends_last = |&(position, rest): &(usize, Rest)| {
            position == self.stops.len() && matches!(rest, Rest::ShiftEnd { .. })
        };
        if !self.rests.is_sorted_by_key(|rest| rest.0) || !self.rests.last().is_none_or(ends_last) {
            return Err(Error::invalid(
                "the order of rests",
                "wrong",
                "that of driving, with a shift's end last",
            ));
        }
        Ok(())
    }

    fn booking(&self, id: RequestId) -> Result<&Booking> {
        self.bookings.iter().find(|booking| booking.request.id == id).ok_or(Error::UnknownRequest(id))
    }

    /// Its schedule, yet to be timed.
    fn schedule(&self, rules: &Rules) -> Result<Schedule> {
        let mut schedule = Schedule::new(&self.vehicle, rules, Time::ZERO);
        let shared_from = self.shared_from.filter(|_| rules.shared_dwell).unwrap_or(Time::NEVER);
        schedule.start = Position { node: self.node, ready: self.ready, shared_from };
        schedule.set_off = self.set_off;
        schedule.in_service = !self.leaving;
        let own_end = schedule.activities.pop().filter(|_| self.rests.is_empty());
        for &(id, kind) in &self.stops {
            let booking = self.booking(id)?;
            let own = self.stops.iter().filter(|stop| stop.0 == id).map(|stop| stop.1);
            let ahead =
                [StopKind::Pickup, StopKind::Dropoff].into_iter().skip(booking.picked_up.iter().len());
            if !own.eq(ahead) {
                return Err(Error::invalid(
                    "the order of stops",
                    format!("wrong for request {id}"),
                    "pickup, then drop-off",
                ));
            }
            if booking.picked_up.is_some() {
                schedule.on_board = schedule.on_board.plus(&booking.request.load);
            }
            schedule.activities.push(Activity::stop(booking, kind, rules));
        }
        for (position, rest) in self.rests.iter().rev() {
            schedule.activities.insert(*position, rest.activity(self.vehicle.depot));
        }
        schedule.activities.extend(own_end);
        Ok(schedule)
    }

    fn passed(&self, passed: &PassedStop, rules: &Rules) -> Result<(Stop, Booking)> {
        let PassedStop { request, kind, start } = *passed;
        let booking = self.booking(request)?;
        let task = Task::stop(booking, kind, rules);
        let node = task.node.unwrap_or(self.node);
        Ok((Stop { request, kind, node, arrival: start, start, departure: start + task.dwell }, *booking))
    }
}
