//! All vehicles, by id and by the number of their schedule.

use std::collections::BTreeMap;

use super::event_queue::EventQueue;
use super::motion::Motion;
use super::records::{Event, EventKind};
use crate::cache::prefetch;
use crate::chunked::ChunkedList;
use crate::routing::{LowerBounds, QueryContext};
use crate::schedule::Schedule;
use crate::solution::Solution;
use crate::{Error, Result, Time, Vehicle, VehicleId, Visit};

/// Vehicles that are moved together, with their memory loaded at once.
const BATCH: usize = 32;

/// It carries out a solution. After changing a schedule, call `publish`.
#[derive(Clone, Default)]
pub(crate) struct Fleet {
    /// A vehicle that has left stays here, out of service, until another takes its number.
    pub(crate) motions: Vec<Motion>,
    pub(crate) numbers: BTreeMap<VehicleId, usize>,
    vacant: Vec<usize>,
    queue: EventQueue,
    /// Every vehicle's shifts are planned until then.
    planned_until: Time,
    pub(crate) events: Vec<Event>,
    /// The recorded tracks of vehicles that have left, in order.
    pub(crate) old_tracks: Vec<(VehicleId, ChunkedList<Visit>)>,
    /// The memory that each schedule took with its paths when it last changed, and the sum.
    sizes: Vec<usize>,
    pub(crate) bytes: usize,
    /// Whether only reports make stops.
    pub(crate) awaits_reports: bool,
    /// Whether every vehicle that joins records its track.
    pub(crate) records_tracks: bool,
}

impl Fleet {
    pub(crate) fn number(&self, vehicle: VehicleId) -> Result<usize> {
        self.numbers.get(&vehicle).copied().ok_or(Error::UnknownVehicle(vehicle))
    }

    /// The schedules that take requests, by the id of their vehicle.
    pub(crate) fn in_service<'a>(
        &self,
        solution: &'a Solution,
    ) -> impl Iterator<Item = (usize, &'a Schedule)> {
        let all = self.numbers.values().map(|&number| (number, solution.schedule(number)));
        all.filter(|(_, schedule)| schedule.in_service)
    }

    /// Takes in a vehicle that has reached the start of a timed schedule, and returns its number.
    pub(crate) fn add(
        &mut self,
        vehicle: Vehicle,
        reached: Time,
        schedule: Schedule,
        solution: &mut Solution,
    ) -> usize {
        let number = self.vacant.pop().unwrap_or(self.motions.len());
        let mut motion = Motion::new(number, vehicle, reached);
        motion.awaits_reports = self.awaits_reports;
        if self.records_tracks {
            motion.track.insert(ChunkedList::default()).push(Visit::last(schedule.start.node, reached));
        }
        self.numbers.insert(vehicle.id, number);
        solution.set_schedule(number, schedule);
        match self.motions.get_mut(number) {
            Some(old) => *old = motion,
            None => {
                self.motions.push(motion);
                self.sizes.push(0);
            }
        }
        number
    }

    pub(crate) fn tell(&mut self, number: usize, time: Time, kind: EventKind) {
        self.events.push(Event { time, vehicle: self.motions[number].vehicle.id, kind });
    }

    /// Announces a change to a schedule, and lets it take effect.
    pub(crate) fn publish(&mut self, number: usize, solution: &mut Solution, context: &mut QueryContext) {
        self.tell(number, solution.now(), EventKind::Replanned);
        self.follow(number, solution, context);
    }

    /// Lets a change to a schedule take effect in silence.
    pub(crate) fn follow(&mut self, number: usize, solution: &mut Solution, context: &mut QueryContext) {
        self.motions[number].follow(solution.schedule(number), context, solution.now());
        self.resume(number, solution, context);
    }

    /// Moves a vehicle whose plan has changed, as far as the present.
    pub(crate) fn resume(&mut self, number: usize, solution: &mut Solution, context: &mut QueryContext) {
        if !self.motions[number].shifts.is_empty() {
            self.planned_until = self.planned_until.min(solution.schedule(number).end().promised);
        }
        self.move_vehicle(number, true, solution, context);
    }

    /// Plans every vehicle's shifts until after `time`, so that a ride can go into them.
    pub(crate) fn plan_shifts(&mut self, time: Time, solution: &mut Solution, context: &mut QueryContext) {
        if time < self.planned_until {
            return;
        }
        self.planned_until = Time::NEVER;
        for number in self.numbers.values().copied().collect::<Vec<_>>() {
            let version = solution.schedule(number).version;
            let end = self.motions[number].plan_shifts(time, solution, context);
            self.planned_until = self.planned_until.min(end);
            if solution.schedule(number).version != version {
                self.move_vehicle(number, true, solution, context);
            }
        }
    }

    /// Moves the vehicles that have something to do by the present, and touches no other.
    pub(crate) fn advance(&mut self, solution: &mut Solution, context: &mut QueryContext) {
        let first_event = self.events.len();
        for batch in self.queue.take_due(solution.now()).chunks(BATCH) {
            self.prefetch(batch, solution, &context.bounds);
            batch.iter().for_each(|&number| self.move_vehicle(number, false, solution, context));
        }
        self.events[first_event..].sort_by(|a, b| a.time.0.total_cmp(&b.time.0));
    }

    /// Starts loading what moving these vehicles reads. Each pass finds the addresses for the next.
    fn prefetch(&self, batch: &[usize], solution: &Solution, bounds: &LowerBounds) {
        let motions = || batch.iter().map(|&number| &self.motions[number]);
        motions().for_each(Motion::prefetch);
        batch.iter().for_each(|&number| prefetch(solution.schedule(number)));
        batch.iter().for_each(|&number| solution.schedule(number).prefetch_first());
        motions().for_each(|motion| motion.paths.prefetch());
        motions().filter_map(|motion| motion.track.as_ref()?.last()).for_each(prefetch);
        batch.iter().for_each(|&number| solution.index().prefetch_first(number));
        let edges = || motions().filter_map(|motion| motion.paths.first().last());
        edges().for_each(prefetch);
        edges().for_each(|&edge| prefetch(bounds.roads.network.edge(edge)));
        for &edge in edges() {
            bounds.traffic.prefetch(edge, solution.now().0);
            prefetch(bounds.roads.junctions.place(bounds.roads.network.edge(edge).to));
        }
    }

    fn move_vehicle(
        &mut self,
        number: usize,
        has_changed: bool,
        solution: &mut Solution,
        context: &mut QueryContext,
    ) {
        let now = solution.now();
        let first_event = self.events.len();
        let motion = &mut self.motions[number];
        let mut wake = motion.advance(solution, context, &mut self.events);
        solution.refile_first(number);
        let schedule = solution.schedule(number);
        if now <= schedule.fixed_after() {
            wake = wake.min(Time(schedule.fixed_after().0.next_up()));
        }
        self.queue.set(number, wake);
        if !has_changed && self.events.len() == first_event {
            return;
        }
        let size = schedule.bytes() + motion.bytes();
        self.bytes = self.bytes + size - std::mem::replace(&mut self.sizes[number], size);
        if !schedule.in_service && !schedule.has_stops() {
            let id = motion.vehicle.id;
            let kind = EventKind::Left(motion.odometer);
            self.old_tracks.extend(motion.track.take().map(|track| (id, track)));
            self.numbers.remove(&id);
            self.vacant.push(number);
            self.tell(number, schedule.start.ready.min(now), kind);
        }
    }
}
