//! The schedule: a sequence of activities from a vehicle's position to the end of a shift.

use super::activity::{Activity, RideLimit};
use super::cost::ScheduleCost;
use super::postponement::{self, Postponed};
use super::slack::{Slack, Successor};
use super::timing::{Kind, Position};
use crate::cache::prefetch;
use crate::routing::TravelTimes;
use crate::{Booking, Divert, Duration, Load, NodeId, RequestId, Rules, StopKind, Time, Vehicle, VehicleId};

/// The gaps that a request's stops go into: the paper's `i` and `j`. Gap `k` lies before activity `k`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Gaps {
    pub(crate) pickup: usize,
    pub(crate) dropoff: usize,
}

/// Its last activity is always a shift's end. After a change, call `retime`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Schedule {
    pub(crate) activities: Vec<Activity>,
    /// Where the vehicle stands, or the next node that it reaches.
    pub(crate) start: Position,
    /// When it set off, or is free to set off, for its first activity.
    pub(crate) set_off: Time,
    /// The departure from the last stop. It is in the past if there is none.
    last_departure: Time,
    pub(crate) vehicle: VehicleId,
    /// Whether it keeps to a stop that it has set off for.
    never_diverts: bool,
    /// Whether it takes requests.
    pub(crate) in_service: bool,
    /// As in `Vehicle`.
    pub(crate) area: Option<u32>,
    /// Whether new stops can make no other stop sooner. They can by opening a faster way, or by moving a rest.
    pub(crate) only_delays: bool,
    pub(crate) has_ride_limits: bool,
    pub(crate) has_breaks: bool,
    /// Whether it is being planned in advance. It then puts a pickup off to keep a limit, and is never late.
    pub(crate) is_draft: bool,
    /// For a draft, the most time from setting off to the end.
    pub(crate) max_duration: Duration,
    pub(crate) capacity: Load,
    pub(crate) on_board: Load,
    /// Tells one state of the activities from every other.
    pub(crate) version: u64,
}

impl Schedule {
    /// An idle vehicle on its own single shift.
    pub(crate) fn new(vehicle: &Vehicle, rules: &Rules, now: Time) -> Self {
        let ready = vehicle.shift_start.max(now);
        Self {
            activities: vec![Activity::shift_end(vehicle.shift_end, vehicle.depot)],
            start: Position::at(vehicle.node, ready),
            set_off: ready,
            last_departure: Time::ZERO,
            vehicle: vehicle.id,
            never_diverts: rules.divert == Divert::Never,
            in_service: true,
            area: vehicle.area,
            only_delays: false,
            has_ride_limits: false,
            has_breaks: false,
            is_draft: false,
            max_duration: Duration::UNLIMITED,
            capacity: vehicle.capacity,
            on_board: Load::default(),
            version: 0,
        }
    }

    /// A copy with memory for this many more activities.
    pub(crate) fn with_room(&self, more: usize) -> Self {
        let mut activities = Vec::with_capacity(self.activities.len() + more);
        activities.extend_from_slice(&self.activities);
        Self { activities, ..*self }
    }

    pub(crate) fn stops(&self) -> impl DoubleEndedIterator<Item = &Activity> {
        self.activities.iter().filter(|activity| activity.is_stop())
    }

    pub(crate) fn has_stops(&self) -> bool {
        self.stops().next().is_some()
    }

    /// The end of the last shift.
    pub(crate) fn end(&self) -> &Activity {
        &self.activities[self.activities.len() - 1]
    }

    /// The end of the shift that the vehicle is in, or waits for.
    pub(crate) fn present_end(&self) -> &Activity {
        self.activities.iter().find(|activity| activity.task.kind == Kind::ShiftEnd).unwrap_or(self.end())
    }

    /// The requests whose riders have yet to board, in the order of their pickups.
    pub(crate) fn waiting(&self) -> impl Iterator<Item = RequestId> {
        self.activities
            .iter()
            .filter(|activity| activity.task.kind == Kind::Pickup)
            .filter_map(Activity::request)
    }

    pub(crate) fn find(&self, request: RequestId, kind: StopKind) -> Option<usize> {
        self.activities.iter().position(|activity| activity.stop_key() == Some((request, kind)))
    }

    /// The time after which the first stop is fixed.
    #[inline]
    pub(crate) fn fixed_after(&self) -> Time {
        if !self.never_diverts || !self.activities[0].is_stop() {
            return Time::NEVER;
        }
        let first = &self.activities[0];
        if first.is_held_back() { first.times.set_off } else { self.set_off }
    }

    /// The first gap that can take a stop.
    #[inline]
    pub(crate) fn first_gap(&self, now: Time) -> usize {
        usize::from(self.fixed_after() < now)
    }

    /// Where and when a gap begins.
    #[inline]
    pub(crate) fn gap_start(&self, gap: usize, now: Time) -> Position {
        gap.checked_sub(1).map_or_else(|| self.start.as_of(now), |before| self.activities[before].position())
    }

    /// The last stop's departure, or the moment at which an idle vehicle can set off.
    #[inline]
    pub(crate) fn finish(&self, now: Time) -> Time {
        self.last_departure.max(self.start.ready).max(now)
    }

    /// The part of the first activity's vehicle time that lies behind the vehicle.
    #[inline]
    pub(crate) fn driven(&self, now: Time) -> Duration {
        let Activity { task, times, .. } = &self.activities[0];
        let reached = self.start.ready.max(now).min(times.arrival);
        if task.is_costed { (reached - times.set_off).max(Duration::ZERO) } else { Duration::ZERO }
    }

    pub(crate) fn cost(&self, now: Time) -> ScheduleCost {
        let mut cost = ScheduleCost { finish: self.finish(now), ..ScheduleCost::default() };
        for Activity { task, times, riders, .. } in &self.activities {
            cost.vehicle_time += times.vehicle_time;
            if task.kind == Kind::Dropoff {
                cost.dropoffs += times.start - Time::ZERO;
            } else if let Some(riders) = riders {
                cost.pickups += times.start - Time::ZERO;
                cost.waits += times.start - riders.earliest;
                cost.walking += riders.walking;
            }
        }
        ScheduleCost { vehicle_time: cost.vehicle_time - self.driven(now), ..cost }
    }

    /// Whether the load ever exceeds the capacity.
    pub(crate) fn is_overloaded(&self) -> bool {
        let mut load = self.on_board;
        let mut overloads = |activity: &Activity| {
            load = activity.load_after(&load);
            !load.fits_in(&self.capacity)
        };
        !self.on_board.fits_in(&self.capacity) || self.activities.iter().any(&mut overloads)
    }

    /// By how much an activity misses its promised limit and its limit on ride time, or zero.
    pub(crate) fn lateness_at(&self, index: usize) -> Duration {
        let activity = &self.activities[index];
        let counted = |excess: Duration| if excess > Duration::ROUNDING { excess } else { Duration::ZERO };
        let own = if self.is_idle_end(index) { Duration::ZERO } else { activity.lateness() };
        let ride =
            activity.ride_limit.zip(activity.riders).map(|(ride, riders)| ride.limit - riders.max_ride_time);
        counted(own) + ride.map_or(Duration::ZERO, counted)
    }

    /// Whether an activity ends the shift of a vehicle that has nothing more to do in it.
    fn is_idle_end(&self, index: usize) -> bool {
        index == 0 && self.activities[0].task.kind == Kind::ShiftEnd
    }

    pub(crate) fn insert(&mut self, booking: &Booking, gaps: Gaps, rules: &Rules, now: Time) {
        if gaps.pickup == 0 {
            self.divert(now);
        }
        self.has_ride_limits |= booking.promise.max_ride_time.is_finite();
        self.activities.insert(gaps.dropoff, Activity::stop(booking, StopKind::Dropoff, rules));
        self.activities.insert(gaps.pickup, Activity::stop(booking, StopKind::Pickup, rules));
    }

    /// Takes out a request's stops, and its riders if they are on board.
    pub(crate) fn remove(&mut self, request: RequestId, now: Time) {
        if self.find(request, StopKind::Pickup).is_none()
            && let Some(dropoff) = self.find(request, StopKind::Dropoff)
        {
            self.on_board = self.activities[dropoff].load_after(&self.on_board);
        }
        let was_first = self.activities[0].request() == Some(request);
        self.activities.retain(|activity| activity.request() != Some(request));
        if was_first {
            self.divert(now);
        }
        if self.is_draft && self.puts_off() {
            postponement::reset(&mut self.activities);
        }
    }

    /// Holds a waiting rider's pickup to a new limit.
    pub(crate) fn limit_pickup(&mut self, request: RequestId, latest: Time) {
        if let Some(index) = self.find(request, StopKind::Pickup) {
            self.activities[index].promised = latest;
        }
    }

    /// Makes it a draft, in which the drives to the depot count as vehicle time, or a schedule to be driven.
    pub(crate) fn set_draft(&mut self, is_draft: bool) {
        self.is_draft = is_draft;
        for end in self.activities.iter_mut().filter(|activity| activity.task.kind == Kind::ShiftEnd) {
            end.task.is_costed = is_draft && end.task.node.is_some();
            end.timed_from = None;
        }
    }

    /// Whether it has a limit that putting off a pickup could keep.
    pub(crate) fn puts_off(&self) -> bool {
        self.has_ride_limits || self.max_duration.is_finite()
    }

    /// Lets every shift end at another depot, or at none.
    pub(crate) fn set_depot(&mut self, depot: Option<NodeId>) {
        for end in self.activities.iter_mut().filter(|activity| activity.task.kind == Kind::ShiftEnd) {
            end.task.node = depot;
            end.timed_from = None;
        }
    }

    /// Takes out all rests, and puts others behind the stops.
    pub(crate) fn replace_rests(&mut self, rests: &[Activity], now: Time) {
        let was_first = !self.activities[0].is_stop();
        self.activities.retain(Activity::is_stop);
        self.activities.extend(rests);
        if was_first {
            self.divert(now);
        }
    }

    /// Takes out all stops, and puts others before the rests.
    pub(crate) fn replace_stops(&mut self, stops: impl Iterator<Item = Activity>) {
        self.activities.retain(|activity| !activity.is_stop());
        self.activities.splice(0..0, stops);
        self.has_ride_limits =
            self.activities.iter().filter_map(|stop| stop.riders).any(|own| own.max_ride_time.is_finite());
    }

    /// Moves an activity so that it gets the index `to`.
    pub(crate) fn reorder(&mut self, from: usize, to: usize, now: Time) {
        let changes_first = from.min(to) == 0;
        if changes_first {
            self.divert(now);
        }
        let activity = self.activities.remove(from);
        self.activities.insert(to, activity);
        if changes_first {
            self.divert(now);
        }
    }

    /// A retimed copy after `reorder`, if that keeps every limit.
    pub(crate) fn reordered(
        &self,
        from: usize,
        to: usize,
        travel_times: &mut impl TravelTimes,
        now: Time,
    ) -> Option<Self> {
        let mut copy = self.clone();
        copy.reorder(from, to, now);
        (copy.retime(travel_times, now) && copy.is_no_later_than(self)).then_some(copy)
    }

    /// Whether it misses no promise by more than `other` does, which it was made from.
    pub(crate) fn is_no_later_than(&self, other: &Self) -> bool {
        let allowed = |own: &Activity| {
            let is_same = |old: &&Activity| {
                old.task.kind == own.task.kind
                    && old.request() == own.request()
                    && old.promised == own.promised
            };
            let old = other.activities.iter().enumerate().find(|(_, old)| is_same(old));
            old.map_or(Duration::ZERO, |(index, _)| other.lateness_at(index))
        };
        self.activities.iter().enumerate().all(|(index, own)| {
            let lateness = self.lateness_at(index);
            lateness == Duration::ZERO || lateness <= allowed(own) + Duration::ROUNDING
        })
    }

    /// Takes out an activity that the vehicle makes, and leaves the vehicle where it ends. The other times stay.
    pub(crate) fn complete(&mut self, index: usize) -> Activity {
        let made = self.activities.remove(index);
        self.on_board = made.load_after(&self.on_board);
        self.start = Position { node: self.start.node, ..made.position() };
        self.set_off = made.times.departure;
        let boarded = made.request().and_then(|request| self.find(request, StopKind::Dropoff));
        if let Some(Activity { riders: Some(riders), promised, .. }) =
            boarded.map(|at| &mut self.activities[at])
        {
            *promised = promised.min(made.times.start + riders.max_ride_time);
            riders.max_ride_time = Duration::UNLIMITED;
        }
        self.update_limits();
        made
    }

    /// Call this when another activity is about to come first, or just has.
    pub(crate) fn divert(&mut self, now: Time) {
        self.set_off = self.set_off.max(now);
        self.activities[0].timed_from = None;
    }

    /// Puts the vehicle at a node that it has driven to.
    #[inline]
    pub(crate) fn move_to(&mut self, node: NodeId, ready: Time) {
        self.start = Position::at(node, ready);
    }

    /// Makes the next `retime` find every leg again, but for one at whose end the vehicle is already waiting.
    pub(crate) fn invalidate_legs(&mut self) {
        let first = &self.activities[0];
        let has_arrived = first.is_stop() && first.node == self.start.node;
        let is_waiting = has_arrived && (first.times.arrival..=first.times.start).contains(&self.start.ready);
        self.activities[usize::from(is_waiting)..].iter_mut().for_each(|activity| activity.timed_from = None);
    }

    /// Works out all times after a change, and keeps the legs that it left alone. Returns false, with the
    /// schedule in disarray, if some activity cannot be reached, or if a draft misses a limit.
    #[must_use]
    pub(crate) fn retime(&mut self, travel_times: &mut impl TravelTimes, now: Time) -> bool {
        self.start = self.start.as_of(now);
        if !self.time_legs(travel_times) || (self.is_draft && !self.keep_limits(travel_times)) {
            return false;
        }
        self.update_limits();
        self.update_slack(travel_times, now);
        if self.is_draft && self.has_ride_limits {
            postponement::update_ride_room(&mut self.activities);
        }
        true
    }

    /// Puts off pickups until every limit holds. Returns whether it came to that.
    fn keep_limits(&mut self, travel_times: &mut impl TravelTimes) -> bool {
        for _ in 0..self.activities.len() {
            let is_late = |activity: &Activity| activity.lateness() > Duration::ROUNDING;
            if self.activities[usize::from(self.is_idle_end(0))..].iter().any(is_late) {
                return false;
            } else if !self.puts_off() {
                return true;
            }
            match postponement::put_off(&mut self.activities, self.max_duration) {
                Postponed::Nothing => return true,
                Postponed::Some if self.time_legs(travel_times) => {}
                Postponed::Some | Postponed::InVain => return false,
            }
        }
        false
    }

    /// The forward pass.
    fn time_legs(&mut self, travel_times: &mut impl TravelTimes) -> bool {
        let mut from = self.start;
        for (index, activity) in self.activities.iter_mut().enumerate() {
            // The leg to the first stop is being driven, so it stays right as the vehicle moves on.
            let is_under_way = index == 0 && activity.is_stop();
            if activity.timed_from.is_none_or(|old| !is_under_way && old != from) {
                let Some(leg) = activity.drive(&from, travel_times, Time::NEVER) else { return false };
                activity.times = activity.task.serve(&from, leg);
                activity.node = activity.task.node.unwrap_or(from.node);
                activity.timed_from = Some(from);
                activity.slack = Slack::UNKNOWN;
            }
            from = activity.position();
        }
        true
    }

    /// Sets each activity's room and limits from the promises and the times.
    fn update_limits(&mut self) {
        let mut load = self.on_board;
        self.has_ride_limits = false;
        self.has_breaks = self.activities.iter().any(|activity| activity.task.kind == Kind::Break);
        let last_departure = self.stops().next_back().map(|last| last.times.departure);
        self.last_departure = last_departure.unwrap_or(Time::ZERO);
        for index in 0..self.activities.len() {
            let ride_limit = self.ride_limit(index);
            let may_stay_late = !self.is_idle_end(index);
            self.has_ride_limits |= ride_limit.is_some();
            let activity = &mut self.activities[index];
            let planned = activity.task.limited_time(&activity.times);
            activity.room = self.capacity.minus(&load);
            activity.task.limit =
                if may_stay_late { activity.promised.max(planned) } else { activity.promised };
            activity.slack.latest = activity.slack.latest.min(activity.task.limit);
            activity.ride_limit = ride_limit;
            load = activity.load_after(&load);
        }
    }

    /// The limit on the ride that ends at an activity. A ride that is already too long gets no longer.
    fn ride_limit(&self, index: usize) -> Option<RideLimit> {
        let activity = &self.activities[index];
        let is_limited = activity.task.kind == Kind::Dropoff;
        let riders =
            activity.riders.as_ref().filter(|riders| is_limited && riders.max_ride_time.is_finite())?;
        let pickup = postponement::pickup_of(&self.activities, index)?;
        let ride = activity.times.start - self.activities[pickup].times.start;
        Some(RideLimit { pickup, limit: riders.max_ride_time.max(ride) })
    }

    /// The backward pass.
    fn update_slack(&mut self, travel_times: &impl TravelTimes, now: Time) {
        let last_stop = self.activities.iter().rposition(Activity::is_stop).unwrap_or(0);
        let moves_with_stops = |activity: &Activity| activity.task.node.is_none();
        let only_delays = travel_times.obeys_triangle_inequality()
            && !self.activities[..last_stop].iter().any(moves_with_stops);

        self.only_delays = only_delays;
        for index in (0..self.activities.len()).rev() {
            let activity = &self.activities[index];
            let next = self.activities.get(index + 1).map(|next| Successor {
                task: &next.task,
                times: &next.times,
                slack: &next.slack,
            });
            let mut slack = activity.slack.before(&activity.task, &activity.position(), next);
            if !only_delays || slack.latest > slack.least_until {
                slack.least = self.least_leg(index, slack.latest, travel_times, now);
                slack.least_until = slack.latest;
            }
            let times = &activity.times;
            if activity.is_held_back() {
                slack.held_gain = slack.held_gain.max(times.arrival - times.set_off - slack.least);
            }
            let is_idle = times.start > times.arrival || activity.is_held_back();
            slack.waits |= activity.task.is_costed && is_idle;
            self.activities[index].slack = slack;
        }
    }

    /// A lower bound on the leg to an activity, whichever stops are added elsewhere, if it ends by `latest`.
    fn least_leg(&self, index: usize, latest: Time, travel_times: &impl TravelTimes, now: Time) -> Duration {
        let activity = &self.activities[index];
        let before = index.checked_sub(1).map(|before| &self.activities[before]);
        let is_needed = before.is_some() || activity.is_held_back();
        // A rest that takes place wherever the vehicle is could be anywhere.
        let has_fixed_ends =
            activity.task.node.is_some() && before.is_none_or(|before| before.task.node.is_some());
        if !is_needed || !has_fixed_ends {
            return Duration::ZERO;
        }
        let from = self.gap_start(index, now);
        let soonest = match before {
            Some(_) if !self.only_delays => {
                let earlier = self.activities[..index].iter().rev().take(4);
                earlier.fold(now, |soonest, other| soonest.max(other.task.earliest))
            }
            _ => from.ready,
        };
        travel_times.least(from.node, activity.node, soonest, latest)
    }

    /// Starts loading the first activity's task and times.
    #[inline]
    pub(crate) fn prefetch_first(&self) {
        prefetch(&self.activities[0].task);
        prefetch(&self.activities[0].times);
    }

    /// The memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.activities.capacity() * size_of::<Activity>()
    }
}
