//! Plays a day's requests and mishaps against a dispatcher.

use std::cmp::Reverse;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outcome::{Outcome, Status};
use super::recorder::Recorder;
use super::scenario::{FleetChange, Scenario, Trip};

use crate::{
    Dispatcher, Error, Promise, Reason, Rejection, RequestId, Result, Router, Rules, Shift, Time, Vehicle,
    VehicleId, Visit,
};

/// Something that happens between requests.
#[derive(Clone, Copy)]
enum ScenarioEvent {
    Change(FleetChange),
    Cancel(RequestId),
}

/// A day, decided one request at a time. Call [`Self::finish`] to run all of it.
///
/// At one instant, stops are made first, then come incidents, changes to the fleet, cancellations and requests.
pub struct Simulation {
    dispatcher: Dispatcher,
    trips: Vec<Trip>,
    /// The trips yet to be decided, and the events yet to come, the next last.
    undecided: Vec<u32>,
    agenda: Vec<(Time, ScenarioEvent)>,
    /// Booked requests whose riders will not appear.
    absent: Vec<RequestId>,
    tracked: FxHashSet<VehicleId>,
    shifts: FxHashMap<VehicleId, Vec<Shift>>,
    recorder: Recorder,
}

impl Simulation {
    /// A simulation at time zero. Request ids must be distinct, and so must those of the first fleet.
    pub fn new(router: &Router, rules: Rules, scenario: Scenario) -> Result<Self> {
        let clock = Instant::now();
        let Scenario { vehicles, trips, incidents, changes, shifts: all_shifts } = scenario;
        let shifts = shifts_by_vehicle(all_shifts, &vehicles, &changes)?;
        trips.iter().try_for_each(|trip| trip.time.check("time"))?;
        for (time, change) in &changes {
            time.check("time")?;
            match change {
                FleetChange::Join(vehicle) => vehicle.check(router.network())?,
                FleetChange::Position(_, node) => router.network().check(*node)?,
                FleetChange::Leave(_) => {}
            }
        }
        let cancels = trips.iter().filter_map(|trip| {
            let time = trip.cancel_time.filter(|&time| trip.time < time && time <= Time::MAX)?;
            Some((time, ScenarioEvent::Cancel(trip.request.id)))
        });
        let changes = changes.into_iter().map(|(time, change)| (time, ScenarioEvent::Change(change)));
        let mut agenda: Vec<_> = changes.chain(cancels).collect();
        agenda.sort_by_key(|entry| entry.0.0.abs().to_bits());
        agenda.reverse();
        let mut undecided: Vec<u32> = (0..trips.len() as u32).rev().collect();
        undecided.sort_by_key(|&index| Reverse(trips[index as usize].time.0.abs().to_bits()));

        let dispatcher = Dispatcher::new(router, rules)?;
        let recorder = Recorder::new(&trips)?;
        let mut made = Self {
            dispatcher,
            trips,
            undecided,
            agenda,
            absent: Vec::new(),
            tracked: FxHashSet::default(),
            shifts,
            recorder,
        };
        made.dispatcher.add_incidents(&incidents)?;
        vehicles.into_iter().try_for_each(|vehicle| made.join(vehicle))?;
        made.recorder.outcome.elapsed = clock.elapsed();
        Ok(made)
    }

    /// Records every node that these vehicles visit. Call it before the first step.
    pub fn record_tracks(&mut self, vehicles: &[VehicleId]) {
        self.tracked.extend(vehicles);
        vehicles.iter().for_each(|&id| self.start_track(id));
    }

    /// Runs the clock up to the next request, and returns it undecided.
    #[doc(hidden)]
    pub fn peek(&mut self) -> Option<Trip> {
        let clock = Instant::now();
        let trip = self.trips[*self.undecided.last()? as usize];
        self.run_until(trip.time);
        self.recorder.outcome.elapsed += clock.elapsed();
        Some(trip)
    }

    /// The dispatcher, for quotes, explanations and trials. Changing its fleet or its clock spoils the results.
    #[doc(hidden)]
    pub fn dispatcher(&mut self) -> &mut Dispatcher {
        &mut self.dispatcher
    }

    /// Decides the next request. Returns false if none was left.
    pub fn step(&mut self) -> bool {
        let Some(index) = self.undecided.pop().map(|index| index as usize) else { return false };
        let clock = Instant::now();
        let trip = self.trips[index];
        self.run_until(trip.time);
        let asked = Instant::now();
        match status_before_decision(&trip) {
            Some(status) => self.recorder.outcome.trips[index].status = status,
            None => {
                let answer = self.dispatcher.dispatch(&trip.request);
                if trip.no_show && answer.as_ref().is_ok_and(|quote| quote.dropoff_time <= trip.time) {
                    self.recorder.outcome.trips[index].status = Status::NoShow;
                }
                self.record_answer(&trip, answer.map(|quote| quote.promise));
            }
        }
        self.recorder.outcome.trips[index].response = asked.elapsed();
        self.improve();
        self.recorder.outcome.elapsed += clock.elapsed();
        true
    }

    /// Hands over the trips that need a decision, to be answered by `record_answer`.
    pub(crate) fn take_undecided(&mut self) -> Vec<Trip> {
        let mut trips = Vec::new();
        for index in self.undecided.drain(..).rev().map(|index| index as usize) {
            match status_before_decision(&self.trips[index]) {
                Some(status) => self.recorder.outcome.trips[index].status = status,
                None => trips.push(self.trips[index]),
            }
        }
        trips
    }

    pub(crate) fn record_answer(&mut self, trip: &Trip, answer: Result<Promise, Rejection>) {
        let result = self.recorder.trip(trip.request.id);
        match answer {
            Ok(promise) => {
                result.promise = Some(promise);
                self.absent.extend(trip.no_show.then_some(trip.request.id));
            }
            Err(rejection) => {
                result.status = Status::Rejected(rejection.reason);
                result.promise = rejection.promise;
            }
        }
    }

    /// Runs the rest of the day, until the last vehicle stands still.
    pub fn finish(mut self) -> Outcome {
        while self.step() {}
        let clock = Instant::now();
        self.run_until(self.agenda.first().map_or(Time::ZERO, |last| last.0));
        // Incidents may still move stops, so the end of the last one has to be found again each time.
        while let Some(finish) = self.dispatcher.last_stop_time() {
            self.run_until(finish);
        }
        self.dispatcher.end_shifts();
        self.run_until(Time(f64::MAX));
        let fleet = &mut self.dispatcher.engine.fleet;
        for &number in fleet.numbers.values() {
            let motion = &mut fleet.motions[number];
            let vehicle = self.recorder.vehicle(motion.vehicle.id);
            vehicle.odometer = motion.odometer;
            vehicle.track = motion.track.take().unwrap_or_default();
        }
        let outcome = Outcome {
            work: self.dispatcher.work(),
            improvement: self.dispatcher.improvement(),
            ..self.recorder.close()
        };
        Outcome { elapsed: outcome.elapsed + clock.elapsed(), ..outcome }
    }

    fn run_until(&mut self, to: Time) {
        while let Some((time, event)) = self.agenda.pop_if(|next| next.0 <= to) {
            self.move_clock(time);
            let result = match event {
                ScenarioEvent::Change(FleetChange::Join(vehicle)) => self.join(vehicle),
                ScenarioEvent::Change(FleetChange::Leave(id)) => self.dispatcher.remove_vehicle(id),
                ScenarioEvent::Change(FleetChange::Position(id, node)) => {
                    self.dispatcher.report_progress(id, node, None)
                }
                ScenarioEvent::Cancel(id) => self.dispatcher.cancel(id),
            };
            // Cancelling a request that was rejected or is over needs no warning.
            let warning = result.err().filter(|error| !matches!(error, Error::UnknownRequest(_)));
            self.recorder.outcome.warnings.extend(warning.map(|error| (time, error)));
        }
        self.move_clock(to);
    }

    /// Makes all the reworks that are due.
    fn improve(&mut self) {
        while self.dispatcher.improve() {}
    }

    /// Moves the clock, and stops it wherever a rework falls due on the way.
    fn move_clock(&mut self, to: Time) {
        while let Some(time) = self.dispatcher.next_improvement().filter(|&time| time < to) {
            self.drive_until(time);
            self.improve();
        }
        self.drive_until(to);
    }

    /// Moves the clock, and stops it wherever a vehicle finds its riders missing.
    fn drive_until(&mut self, to: Time) {
        loop {
            self.absent.retain(|&id| self.dispatcher.ride(id).is_some());
            let pickups =
                self.absent.iter().filter_map(|&id| Some((self.dispatcher.ride(id)?.pickup_time, id)));
            let Some((time, id)) = pickups.min_by(|a, b| a.0.0.total_cmp(&b.0.0)) else { break };
            // An incident on the way can move the pickup, in either direction.
            let incident = self.dispatcher.engine.next_incident();
            if time.min(incident) > to {
                break;
            }
            self.dispatcher.run_until(time.min(incident).max(self.dispatcher.now()));
            let ride = self.dispatcher.ride(id);
            if ride.is_none_or(|ride| ride.booking.picked_up.is_some()) {
                self.absent.retain(|&other| other != id);
                match self.dispatcher.no_show(id) {
                    Ok(()) | Err(Error::UnknownRequest(_)) => self.recorder.trip(id).status = Status::NoShow,
                    Err(error) => self.recorder.outcome.warnings.push((time, error)),
                }
            }
        }
        self.dispatcher.run_until(to.max(self.dispatcher.now()));
        let fleet = &mut self.dispatcher.engine.fleet;
        fleet.events.drain(..).for_each(|event| self.recorder.record(event));
        fleet.old_tracks.drain(..).for_each(|(id, track)| self.recorder.vehicle(id).track = track);
    }

    fn join(&mut self, vehicle: Vehicle) -> Result<()> {
        if self.dispatcher.plan(vehicle.id).is_some_and(|plan| plan.leaving) {
            return self.dispatcher.update_vehicle(vehicle);
        }
        self.dispatcher.add_vehicle(vehicle)?;
        self.recorder.add_vehicle(vehicle.id);
        if let Some(shifts) = self.shifts.get(&vehicle.id) {
            self.dispatcher.set_shifts(vehicle.id, shifts)?;
        }
        if self.tracked.contains(&vehicle.id) {
            self.start_track(vehicle.id);
        }
        Ok(())
    }

    fn start_track(&mut self, id: VehicleId) {
        let now = self.dispatcher.now();
        let engine = &mut self.dispatcher.engine;
        if let Ok(number) = engine.fleet.number(id) {
            let here = Visit::last(engine.solution.schedule(number).start.node, now);
            engine.fleet.motions[number].track.get_or_insert_with(|| vec![here]);
        }
    }
}

/// What becomes of a trip that is cancelled before it can be decided.
fn status_before_decision(trip: &Trip) -> Option<Status> {
    match trip.cancel_time? {
        time if time == trip.time => Some(Status::Cancelled),
        time if time < trip.time || time.check_limit("").is_err() => Some(Status::Rejected(Reason::Invalid)),
        _ => None,
    }
}

/// Checks each shift, and that its vehicle is in the first fleet or joins later.
fn shifts_by_vehicle(
    shifts: Vec<(VehicleId, Shift)>,
    vehicles: &[Vehicle],
    changes: &[(Time, FleetChange)],
) -> Result<FxHashMap<VehicleId, Vec<Shift>>> {
    let joining = changes
        .iter()
        .filter_map(|(_, change)| if let FleetChange::Join(vehicle) = change { Some(vehicle) } else { None });
    let known: FxHashSet<VehicleId> = vehicles.iter().chain(joining).map(|vehicle| vehicle.id).collect();
    let mut lists: FxHashMap<VehicleId, Vec<Shift>> = FxHashMap::default();
    for (id, shift) in shifts {
        shift.check()?;
        if !known.contains(&id) {
            return Err(Error::UnknownVehicle(id));
        }
        lists.entry(id).or_default().push(shift);
    }
    Ok(lists)
}

impl std::fmt::Debug for Simulation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Simulation({} of {} requests left)", self.undecided.len(), self.trips.len())
    }
}
