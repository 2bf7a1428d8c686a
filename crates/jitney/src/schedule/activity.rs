//! One entry of a schedule: a pickup, a drop-off, a break or a shift's end.

use super::slack::Slack;
use super::timing::{Kind, Leg, Position, Task, Times};
use crate::routing::Legs;
use crate::{Booking, Break, BreakWindow, Duration, Load, NodeId, RequestId, Rules, Stop, StopKind, Time};

const AT_ONCE: Time = Time(f64::NEG_INFINITY);

/// Whom a stop serves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Riders {
    pub(crate) request: RequestId,
    pub(crate) load: Load,
    /// Their earliest pickup, which a plan may have put off.
    pub(crate) earliest: Time,
    /// Unlimited once they are on board, since it is then part of their deadline.
    pub(crate) max_ride_time: Duration,
    /// Both of their walks.
    pub(crate) walking: Duration,
}

/// The limit on the ride that ends at a drop-off, while its pickup is still ahead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RideLimit {
    /// The index of that pickup.
    pub(crate) pickup: usize,
    pub(crate) limit: Duration,
}

/// The fields are in the order in which a search needs them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub(crate) struct Activity {
    /// Where the promise is already missed, the limit is the present time: a late activity gets no later.
    pub(crate) task: Task,
    /// The task's node, or where the vehicle then is.
    pub(crate) node: NodeId,
    pub(crate) times: Times,
    /// The free capacity on the leg that leads here, which is the capacity less the paper's `num`.
    pub(crate) room: Load,
    pub(crate) slack: Slack,
    pub(crate) ride_limit: Option<RideLimit>,
    /// The position from which it was timed, or `None` if it has to be timed again.
    pub(crate) timed_from: Option<Position>,
    /// The limit that the rider or the driver was given.
    pub(crate) promised: Time,
    pub(crate) riders: Option<Riders>,
}

impl Task {
    /// One of a booking's stops.
    pub(crate) fn stop(booking: &Booking, kind: StopKind, rules: &Rules) -> Self {
        let Booking { request, promise, .. } = booking;
        let own_dwell = rules.boarding_time(request);
        let dropoff = Self {
            kind: Kind::Dropoff,
            node: Some(request.destination),
            earliest_arrival: AT_ONCE,
            earliest: Time::ZERO,
            limit: booking.limit(kind),
            dwell: rules.dwell + own_dwell,
            own_dwell,
            shares_dwell: rules.shared_dwell,
            is_costed: true,
        };
        match kind {
            StopKind::Dropoff => booking.dropoff_terms.map_or(dropoff, |terms| Self {
                earliest: terms.earliest,
                dwell: terms.dwell,
                own_dwell: terms.dwell,
                ..dropoff
            }),
            StopKind::Pickup => Self {
                kind: Kind::Pickup,
                node: Some(request.origin),
                earliest_arrival: promise.earliest - rules.arrive_early,
                earliest: promise.earliest,
                ..dropoff
            },
        }
    }

    fn rest(kind: Kind, node: Option<NodeId>, earliest: Time, limit: Time, dwell: Duration) -> Self {
        Self {
            kind,
            node,
            earliest_arrival: AT_ONCE,
            earliest,
            limit,
            dwell,
            own_dwell: dwell,
            shares_dwell: false,
            is_costed: false,
        }
    }
}

impl Activity {
    /// It has no times until its schedule is retimed.
    fn new(task: Task, riders: Option<Riders>) -> Self {
        Self {
            task,
            node: task.node.unwrap_or(NodeId::NOWHERE),
            times: task.serve_at(Time::MAX),
            room: Load::default(),
            slack: Slack::UNKNOWN,
            ride_limit: None,
            timed_from: None,
            promised: task.limit,
            riders,
        }
    }

    pub(crate) fn stop(booking: &Booking, kind: StopKind, rules: &Rules) -> Self {
        let Booking { request, promise, picked_up, .. } = booking;
        let max_ride_time = if picked_up.is_some() { Duration::UNLIMITED } else { promise.max_ride_time };
        let riders = Riders {
            request: request.id,
            load: request.load,
            earliest: promise.earliest,
            max_ride_time,
            walking: promise.walking(),
        };
        Self::new(Task::stop(booking, kind, rules), Some(riders))
    }

    pub(crate) fn break_within(window: &BreakWindow) -> Self {
        Self::new(Task::rest(Kind::Break, None, window.earliest, window.latest, window.duration), None)
    }

    /// The end of a shift that no other follows yet.
    pub(crate) fn shift_end(end: Time, depot: Option<NodeId>) -> Self {
        Self::new(Task::rest(Kind::ShiftEnd, depot, Time::NEVER, end, Duration::ZERO), None)
    }

    #[inline]
    pub(crate) fn is_stop(&self) -> bool {
        self.task.is_stop()
    }

    pub(crate) fn request(&self) -> Option<RequestId> {
        self.riders.as_ref().map(|riders| riders.request)
    }

    /// Whose stop it is, and which.
    pub(crate) fn stop_key(&self) -> Option<(RequestId, StopKind)> {
        let kind = if self.task.kind == Kind::Pickup { StopKind::Pickup } else { StopKind::Dropoff };
        self.request().map(|request| (request, kind))
    }

    pub(crate) fn as_stop(&self) -> Option<Stop> {
        let (request, kind) = self.stop_key()?;
        let Times { arrival, start, departure, .. } = self.times;
        Some(Stop { request, kind, node: self.node, arrival, start, departure })
    }

    pub(crate) fn as_break(&self) -> Option<Break> {
        let Times { start, departure, .. } = self.times;
        (self.task.kind == Kind::Break).then_some(Break { node: self.node, start, end: departure })
    }

    pub(crate) fn as_break_window(&self) -> Option<BreakWindow> {
        (self.task.kind == Kind::Break)
            .then(|| BreakWindow::new(self.task.earliest, self.promised, self.task.dwell))
    }

    /// Where it leaves the vehicle.
    #[inline]
    pub(crate) fn position(&self) -> Position {
        self.task.position_after(self.node, &self.times)
    }

    /// The load on board after it.
    pub(crate) fn load_after(&self, before: &Load) -> Load {
        match &self.riders {
            Some(riders) if self.task.kind == Kind::Pickup => before.plus(&riders.load),
            Some(riders) => before.minus(&riders.load),
            None => *before,
        }
    }

    /// Whether the vehicle waits before it sets off for here.
    #[inline]
    pub(crate) fn is_held_back(&self) -> bool {
        self.times.arrival <= self.task.earliest_arrival
            && self.timed_from.is_some_and(|from| from.ready < self.times.set_off)
    }

    /// Moves the earliest start of a pickup, and with it the time before which the vehicle is held back.
    pub(super) fn set_earliest(&mut self, earliest: Time) {
        self.task.earliest_arrival = earliest - (self.task.earliest - self.task.earliest_arrival);
        self.task.earliest = earliest;
        self.timed_from = None;
    }

    /// Its own leg, if a vehicle that is free at `from` would drive the same one.
    #[inline]
    pub(crate) fn same_leg(&self, from: &Position) -> Option<Leg> {
        let timed_from = self.timed_from.filter(|old| old.node == from.node && old.node != self.node)?;
        let same = from.ready == timed_from.ready || (self.is_held_back() && from.ready < self.times.set_off);
        same.then_some(Leg { set_off: self.times.set_off, arrival: self.times.arrival })
    }

    /// `Task::drive`, with no query where the leg stays the same.
    #[inline]
    pub(crate) fn drive(&self, from: &Position, legs: &mut impl Legs, limit: Time) -> Option<Leg> {
        self.same_leg(from).or_else(|| self.task.drive(from, legs, limit))
    }

    /// The time that it takes to drive here.
    #[inline]
    pub(crate) fn drive_time(&self) -> Duration {
        self.times.arrival - self.times.set_off
    }

    /// By how much it misses its promised limit. It is negative if it keeps it.
    pub(crate) fn lateness(&self) -> Duration {
        self.task.limited_time(&self.times) - self.promised
    }
}
