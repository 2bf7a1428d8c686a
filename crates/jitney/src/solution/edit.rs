//! The solution and its edits. Every edit keeps the index of gaps in step.
//!
//! Edits between `begin` and `undo` are taken back. Trials nest, and outside of one nothing is recorded.

use rustc_hash::FxHashMap;

use super::gap_index::GapIndex;
use crate::routing::TravelTimes;
use crate::schedule::{Activity, Gaps, Schedule};
use crate::{Booking, Duration, NodeId, RequestId, Ride, Rules, Stop, StopKind, Time};

/// An open booking, and where it is planned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Assignment {
    pub(crate) booking: Booking,
    /// `None` while it has no place.
    pub(crate) schedule: Option<usize>,
    /// The lateness that was last reported.
    pub(crate) reported: Duration,
}

/// What an edit replaced.
#[derive(Clone)]
enum Replaced {
    Schedule(usize, Schedule),
    Assignment(RequestId, Option<Assignment>),
}

/// Schedules are known by their number.
#[derive(Clone)]
pub(crate) struct Solution {
    schedules: Vec<Schedule>,
    assignments: FxHashMap<RequestId, Assignment>,
    /// `None` where the places are not on roads.
    index: Option<GapIndex>,
    now: Time,
    journal: Vec<Replaced>,
    /// Where each open trial begins in the journal.
    trials: Vec<usize>,
    last_version: u64,
}

impl Solution {
    pub(crate) fn new(index: Option<GapIndex>) -> Self {
        Self {
            schedules: Vec::new(),
            assignments: FxHashMap::default(),
            index,
            now: Time::ZERO,
            journal: Vec::new(),
            trials: Vec::new(),
            last_version: 0,
        }
    }

    /// The present. Nothing is planned before it.
    #[inline]
    pub(crate) fn now(&self) -> Time {
        self.now
    }

    pub(crate) fn set_clock(&mut self, now: Time) {
        self.now = now;
    }

    #[inline]
    pub(crate) fn schedules(&self) -> &[Schedule] {
        &self.schedules
    }

    #[inline]
    pub(crate) fn schedule(&self, number: usize) -> &Schedule {
        &self.schedules[number]
    }

    pub(crate) fn index(&self) -> &GapIndex {
        self.index.as_ref().expect("only a solution on roads is searched by its index")
    }

    pub(crate) fn assignment(&self, request: RequestId) -> Option<&Assignment> {
        self.assignments.get(&request)
    }

    /// The number of the schedule that has a booking, if it is open and has a place.
    pub(crate) fn schedule_of(&self, request: RequestId) -> Option<usize> {
        self.assignment(request)?.schedule
    }

    /// The booking of a request that is known to be open.
    pub(crate) fn booking(&self, request: RequestId) -> &Booking {
        &self.assignments[&request].booking
    }

    /// Where a booking that has a place stands.
    pub(crate) fn ride(&self, request: RequestId) -> Option<Ride> {
        let &Assignment { booking, schedule, .. } = self.assignment(request)?;
        let schedule = &self.schedules[schedule?];
        let start = |kind| schedule.find(request, kind).map(|index| schedule.activities[index].times.start);
        let dropoff_time = start(StopKind::Dropoff)?;
        let pickup_time = booking.picked_up.or_else(|| start(StopKind::Pickup))?;
        let lateness = booking.promise.lateness(pickup_time, dropoff_time);
        Some(Ride { booking, vehicle: schedule.vehicle, pickup_time, dropoff_time, lateness })
    }

    /// Begins a trial.
    pub(crate) fn begin(&mut self) {
        self.trials.push(self.journal.len());
    }

    /// Ends the last trial, and keeps its edits. A trial around it can still take them back.
    pub(crate) fn keep(&mut self) {
        let first = self.trials.pop().expect("a trial is open");
        if self.trials.is_empty() {
            return self.journal.clear();
        }
        for replaced in self.journal.split_off(first) {
            if !matches!(replaced, Replaced::Schedule(number, _) if !self.must_record(number)) {
                self.journal.push(replaced);
            }
        }
    }

    /// Ends the last trial, and takes back its edits.
    pub(crate) fn undo(&mut self) {
        let first = self.trials.pop().expect("a trial is open");
        for replaced in self.journal.drain(first..).rev() {
            match replaced {
                Replaced::Schedule(number, schedule) => {
                    self.index.iter_mut().for_each(|index| index.update(&schedule, number, self.now));
                    self.schedules[number] = schedule;
                }
                Replaced::Assignment(request, Some(old)) => _ = self.assignments.insert(request, old),
                Replaced::Assignment(request, None) => _ = self.assignments.remove(&request),
            }
        }
    }

    /// The schedules that the last open trial has changed, each with its state before that.
    pub(crate) fn replaced(&self) -> impl Iterator<Item = (usize, &Schedule)> {
        let first = self.trials.last().map_or(self.journal.len(), |&first| first);
        self.journal[first..].iter().filter_map(|replaced| match replaced {
            Replaced::Schedule(number, schedule) => Some((*number, schedule)),
            Replaced::Assignment(..) => None,
        })
    }

    /// Runs `edits` as a trial, which is kept if they return true.
    pub(crate) fn attempt(&mut self, edits: impl FnOnce(&mut Self) -> bool) -> bool {
        self.begin();
        let succeeded = edits(self);
        if succeeded {
            self.keep()
        } else {
            self.undo()
        }
        succeeded
    }

    /// Adds a timed schedule, or puts it in place of another. Its bookings are assigned apart from it.
    pub(crate) fn set_schedule(&mut self, number: usize, schedule: Schedule) {
        if number == self.schedules.len() {
            debug_assert!(self.trials.is_empty(), "a new schedule cannot be taken back");
            self.schedules.push(schedule);
        } else {
            let old = std::mem::replace(&mut self.schedules[number], schedule);
            if self.must_record(number) {
                self.journal.push(Replaced::Schedule(number, old));
            }
        }
        self.file(number);
    }

    /// Changes a schedule and retimes it. If that returns false, some activity cannot be reached, and the trial
    /// must be undone.
    #[must_use]
    pub(crate) fn edit(
        &mut self,
        number: usize,
        travel_times: &mut impl TravelTimes,
        change: impl FnOnce(&mut Schedule),
    ) -> bool {
        self.edit_at(self.now, number, travel_times, change)
    }

    /// As `edit`, for a vehicle that has been moved only as far as `time`.
    #[must_use]
    pub(crate) fn edit_at(
        &mut self,
        time: Time,
        number: usize,
        travel_times: &mut impl TravelTimes,
        change: impl FnOnce(&mut Schedule),
    ) -> bool {
        self.record(number);
        change(&mut self.schedules[number]);
        let reachable = self.schedules[number].retime(travel_times, time);
        if reachable {
            self.file(number);
        }
        reachable
    }

    /// Says whether a schedule takes requests.
    pub(crate) fn set_in_service(&mut self, number: usize, in_service: bool) {
        self.record(number);
        self.schedules[number].in_service = in_service;
        self.file(number);
    }

    /// Puts a booking into two gaps. It returns what `edit` does.
    #[must_use]
    pub(crate) fn insert(
        &mut self,
        booking: &Booking,
        number: usize,
        gaps: Gaps,
        rules: &Rules,
        travel_times: &mut impl TravelTimes,
    ) -> bool {
        let now = self.now;
        self.assign(booking, Some(number));
        self.edit(number, travel_times, |schedule| schedule.insert(booking, gaps, rules, now))
    }

    /// Takes bookings out of their schedule, and leaves them without a place. It returns what `edit` does.
    #[must_use]
    pub(crate) fn remove(
        &mut self,
        number: usize,
        requests: &[RequestId],
        travel_times: &mut impl TravelTimes,
    ) -> bool {
        let now = self.now;
        for &request in requests {
            debug_assert_eq!(self.assignments[&request].schedule, Some(number));
            self.update(request, |assignment| assignment.schedule = None);
        }
        self.edit(number, travel_times, |schedule| {
            requests.iter().for_each(|&request| schedule.remove(request, now))
        })
    }

    /// Opens or changes a booking, and says which schedule has its stops.
    pub(crate) fn assign(&mut self, booking: &Booking, schedule: Option<usize>) {
        let reported = self.assignment(booking.request.id).map_or(Duration::ZERO, |old| old.reported);
        self.replace(booking.request.id, Some(Assignment { booking: *booking, schedule, reported }));
    }

    /// Changes what is known about an open booking.
    pub(crate) fn update(&mut self, request: RequestId, change: impl FnOnce(&mut Assignment)) {
        let mut assignment = self.assignments[&request];
        change(&mut assignment);
        self.replace(request, Some(assignment));
    }

    /// Forgets a booking that has no stops left.
    pub(crate) fn close(&mut self, request: RequestId) {
        self.replace(request, None);
    }

    /// Takes out an activity that its vehicle makes. Returns it, with its booking as it was before.
    pub(crate) fn complete(&mut self, number: usize, index: usize) -> (Activity, Option<Booking>) {
        self.record(number);
        let made = self.schedules[number].complete(index);
        let booking = made.request().map(|request| *self.booking(request));
        made.as_stop().iter().for_each(|stop| self.record_stop(stop));
        self.file(number);
        (made, booking)
    }

    /// Lets a booking follow a stop that has been made.
    pub(crate) fn record_stop(&mut self, stop: &Stop) {
        match stop.kind {
            StopKind::Pickup => self.update(stop.request, |open| open.booking.picked_up = Some(stop.start)),
            StopKind::Dropoff => self.close(stop.request),
        }
    }

    /// Lets a schedule begin at a node that its vehicle has driven to, which changes none of its times. Call
    /// `refile_first` after the last move.
    #[inline]
    pub(crate) fn move_to(&mut self, number: usize, node: NodeId, ready: Time) {
        debug_assert!(self.trials.is_empty(), "driving cannot be taken back");
        self.schedules[number].move_to(node, ready);
    }

    /// Files a schedule's first gap again. The clock alone can close it.
    #[inline]
    pub(crate) fn refile_first(&mut self, number: usize) {
        self.index.iter_mut().for_each(|index| index.update_first(&self.schedules[number], number, self.now));
    }

    fn replace(&mut self, request: RequestId, assignment: Option<Assignment>) {
        let old = match assignment {
            Some(assignment) => self.assignments.insert(request, assignment),
            None => self.assignments.remove(&request),
        };
        if !self.trials.is_empty() {
            self.journal.push(Replaced::Assignment(request, old));
        }
    }

    /// Keeps a schedule as it is before the open trial first changes it.
    fn record(&mut self, number: usize) {
        if self.must_record(number) {
            self.journal.push(Replaced::Schedule(number, self.schedules[number].clone()));
        }
    }

    fn must_record(&self, number: usize) -> bool {
        !self.trials.is_empty() && self.replaced().all(|(other, _)| other != number)
    }

    fn file(&mut self, number: usize) {
        self.last_version += 1;
        self.schedules[number].version = self.last_version;
        self.index.iter_mut().for_each(|index| index.update(&self.schedules[number], number, self.now));
    }
}
