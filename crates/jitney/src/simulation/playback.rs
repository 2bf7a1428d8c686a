//! Runs a dispatcher's clock, and lets all that is not a request happen at its time.

use rustc_hash::{FxHashMap, FxHashSet};

use super::scenario::{FleetChange, Scenario};
use crate::{Dispatcher, Error, Incident, RequestId, Result, Router, Shift, Time, Vehicle, VehicleId};

/// Something that happens between requests.
#[derive(Clone, Copy)]
enum ScenarioEvent {
    Change(FleetChange),
    Cancel(RequestId),
}

/// The dispatcher learns of each thing only when it happens, so a clone of it knows nothing of the future.
pub(super) struct Playback {
    pub(super) dispatcher: Dispatcher,
    /// The events and the incidents yet to come, the next last.
    agenda: Vec<(Time, ScenarioEvent)>,
    incidents: Vec<Incident>,
    /// Requests whose riders will not appear.
    pub(super) absent: Vec<RequestId>,
    shifts: FxHashMap<VehicleId, Vec<Shift>>,
    /// What could not be done, and when.
    pub(super) warnings: Vec<(Time, Error)>,
}

impl Playback {
    /// One in which nothing more happens to the dispatcher.
    pub(super) fn quiet(dispatcher: Dispatcher) -> Self {
        Self {
            dispatcher,
            agenda: Vec::new(),
            incidents: Vec::new(),
            absent: Vec::new(),
            shifts: FxHashMap::default(),
            warnings: Vec::new(),
        }
    }

    /// Checks a scenario, and gives the dispatcher its first fleet.
    pub(super) fn new(dispatcher: Dispatcher, router: &Router, scenario: &Scenario) -> Result<Self> {
        let Scenario { vehicles, trips, incidents, changes, .. } = scenario;
        let shifts = shifts_by_vehicle(scenario)?;
        trips.iter().try_for_each(|trip| trip.time.check("time"))?;
        for (time, change) in changes {
            time.check("time")?;
            match change {
                FleetChange::Join(vehicle) => vehicle.check(router.network())?,
                FleetChange::Position(_, node) => router.network().check(*node)?,
                FleetChange::Leave(_) => {}
            }
        }
        incidents.iter().try_for_each(|incident| incident.check(router.network()))?;

        let cancels = trips.iter().filter_map(|trip| {
            let time = trip.cancel_time.filter(|&time| trip.time < time && time <= Time::MAX)?;
            Some((time, ScenarioEvent::Cancel(trip.request.id)))
        });
        let changes = changes.iter().map(|&(time, change)| (time, ScenarioEvent::Change(change)));
        let agenda = next_last(changes.chain(cancels).collect(), |entry| entry.0);
        let lasting = incidents.iter().copied().filter(|incident| incident.start < incident.end);
        let incidents = next_last(lasting.collect(), |incident| incident.start);

        let mut made = Self { agenda, incidents, shifts, ..Self::quiet(dispatcher) };
        made.advance(Time::ZERO);
        vehicles.iter().try_for_each(|&vehicle| made.join(vehicle))?;
        Ok(made)
    }

    pub(super) fn run_until(&mut self, to: Time) {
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
            self.warn(time, result);
        }
        self.move_clock(to);
    }

    /// Rejects what is still undecided, and runs until the last vehicle stands still.
    pub(super) fn play_out(&mut self) {
        self.dispatcher.hold_all();
        self.dispatcher.expire(Time::NEVER);
        self.run_until(self.agenda.first().map_or(Time::ZERO, |last| last.0));
        // Incidents may still move stops, so the end of the last one has to be found again each time.
        while let Some(finish) = self.dispatcher.last_stop_time() {
            self.run_until(finish);
        }
        self.dispatcher.end_shifts();
        self.run_until(Time(f64::MAX));
        self.dispatcher.close_journal();
    }

    /// Makes all the reworks that are due.
    pub(super) fn improve(&mut self) {
        while self.dispatcher.improve() {}
    }

    /// A request that was rejected or is over needs no warning.
    fn warn(&mut self, time: Time, result: Result<()>) {
        let warning = result.err().filter(|error| !matches!(error, Error::UnknownRequest(_)));
        self.warnings.extend(warning.map(|error| (time, error)));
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
            self.report_no_shows();
            let pickups = self.absent.iter().filter_map(|&id| Some(self.dispatcher.ride(id)?.pickup_time));
            // An incident on the way can move the pickup, in either direction.
            let next = pickups.reduce(Time::min).map(|pickup| pickup.min(self.next_incident()));
            let Some(time) = next.filter(|&time| time <= to) else { break };
            self.advance(time);
        }
        self.advance(to);
    }

    /// Closes the bookings of absent riders whose pickup has come, and forgets those that are closed already.
    fn report_no_shows(&mut self) {
        let dispatcher = &self.dispatcher;
        let is_over = |id: &mut RequestId| match dispatcher.ride(*id) {
            Some(ride) => ride.booking.picked_up.is_some(),
            None => !dispatcher.is_undecided(*id),
        };
        for id in self.absent.extract_if(.., is_over).collect::<Vec<_>>() {
            let result = self.dispatcher.no_show(id);
            self.warn(self.dispatcher.now(), result);
        }
    }

    fn next_incident(&self) -> Time {
        self.incidents.last().map_or(Time::NEVER, |next| next.start)
    }

    /// Moves the clock, and reports each incident on the way as it starts.
    fn advance(&mut self, to: Time) {
        while self.next_incident() <= to {
            let start = self.next_incident();
            let later = self.incidents.partition_point(|incident| incident.start > start);
            let due: Vec<Incident> = self.incidents.drain(later..).rev().collect();
            self.dispatcher.run_until(start.max(self.dispatcher.now()));
            self.dispatcher.add_incidents(&due).expect("the incidents have been checked");
        }
        self.dispatcher.run_until(to.max(self.dispatcher.now()));
    }

    fn join(&mut self, vehicle: Vehicle) -> Result<()> {
        if self.dispatcher.is_leaving(vehicle.id) {
            return self.dispatcher.update_vehicle(vehicle);
        }
        self.dispatcher.add_vehicle(vehicle)?;
        self.shifts.get(&vehicle.id).map_or(Ok(()), |shifts| self.dispatcher.set_shifts(vehicle.id, shifts))
    }
}

/// Sorts items so that popping gives them by time, and in their own order where times are equal.
pub(super) fn next_last<T>(mut items: Vec<T>, time: impl Fn(&T) -> Time) -> Vec<T> {
    items.sort_by_key(|item| time(item).0.abs().to_bits());
    items.reverse();
    items
}

/// Checks each shift, and that its vehicle is in the first fleet or joins later.
fn shifts_by_vehicle(scenario: &Scenario) -> Result<FxHashMap<VehicleId, Vec<Shift>>> {
    let joining = scenario
        .changes
        .iter()
        .filter_map(|(_, change)| if let FleetChange::Join(vehicle) = change { Some(vehicle) } else { None });
    let known: FxHashSet<VehicleId> =
        scenario.vehicles.iter().chain(joining).map(|vehicle| vehicle.id).collect();
    let mut lists: FxHashMap<VehicleId, Vec<Shift>> = FxHashMap::default();
    for &(id, shift) in &scenario.shifts {
        shift.check()?;
        if !known.contains(&id) {
            return Err(Error::UnknownVehicle(id));
        }
        lists.entry(id).or_default().push(shift);
    }
    Ok(lists)
}
