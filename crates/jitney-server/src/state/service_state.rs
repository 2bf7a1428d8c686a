//! Keeps the records in step with the dispatcher.

use std::collections::HashSet;
use std::sync::Arc;

use jitney::{Dispatcher, EventKind, Time, VehicleId};

use super::clock::{ServiceClock, WriteTime};
use super::fleet::Fleet;
use super::incidents::ActiveIncidents;
use super::recorder::Recorder;
use super::request_cache::RequestCache;
use super::{convert, events, history};
use crate::Clock;
use crate::api::{Answer, Event, Moment};
use crate::area::Area;
use crate::storage::records::{Evidence, LoadKinds};
use crate::storage::{Changes, Table};

pub(crate) struct ServiceState {
    pub(crate) area: Arc<Area>,
    pub(crate) router: jitney::Router,
    pub(crate) dispatcher: Dispatcher,
    pub(crate) clock: ServiceClock,
    pub(crate) load_kinds: LoadKinds,
    pub(crate) requests: RequestCache,
    pub(crate) fleet: Fleet,
    pub(crate) incidents: ActiveIncidents,
    pub(crate) recorder: Recorder,
    /// When old requests are next erased.
    pub(crate) next_sweep: Time,
}

impl ServiceState {
    /// Catches up with the wall clock, if that is the one in use.
    pub(crate) fn tick(&mut self) {
        if let Some(wall) = self.clock.wall_time() {
            self.advance(wall.min(Moment::LATEST));
        }
    }

    pub(crate) fn has_improvement_due(&self) -> bool {
        self.dispatcher.next_improvement().is_some_and(|time| time <= self.dispatcher.now())
    }

    /// When a write that carries this `time` takes place.
    pub(crate) fn write_time(&self, time: Option<Moment>) -> Answer<WriteTime> {
        self.clock.write_time(self.dispatcher.now(), time, false)
    }

    /// As `write_time`, for a driver's report, which may come long after its `time`.
    pub(crate) fn report_time(&self, time: Option<Moment>) -> Answer<WriteTime> {
        self.clock.write_time(self.dispatcher.now(), time, true)
    }

    /// Call this when the engine has taken back a request that was closed, before its events are recorded.
    pub(crate) fn reopen(&mut self, id: &Arc<str>, vehicle: VehicleId) {
        self.fleet.member_mut(vehicle).bookings.extend(self.requests.hold_again(id));
    }

    pub(crate) fn move_to(&mut self, write: WriteTime) {
        self.clock.adopt(write.calendar, &mut self.recorder.changes);
        self.advance(write.time);
    }

    fn advance(&mut self, to: Time) {
        while let Some(start) =
            self.incidents.next_counted(&self.area, self.dispatcher.now()).filter(|&start| start <= to)
        {
            self.drive_until(start);
            self.apply_incidents().expect("each incident was checked when it was entered");
        }
        self.drive_until(to);
    }

    fn drive_until(&mut self, to: Time) {
        let from = self.dispatcher.now();
        if to > from {
            self.dispatcher.advance(to).expect("the time is in range and ahead");
            self.record_events();
            if self.incidents.any_starts_or_ends(from, to) {
                self.incidents.delete(|_, incident| incident.end <= to, &mut self.recorder.changes);
                self.traffic_changed();
            }
            if history::is_store_due(from, to) {
                self.fleet.changed.extend(self.dispatcher.vehicles_with_tracks());
            }
        }
    }

    /// Tells the dispatcher which incidents count now.
    pub(crate) fn apply_incidents(&mut self) -> jitney::Result<()> {
        self.dispatcher.set_incidents(&self.incidents.counted(&self.area, self.dispatcher.now()))?;
        self.traffic_changed();
        Ok(())
    }

    /// A restored vehicle drives on from its stored place in the stored traffic. When the traffic changes,
    /// that place must not lie before the change, so every vehicle is stored even if its plan stays the same.
    pub(crate) fn traffic_changed(&mut self) {
        self.fleet.changed.extend(self.dispatcher.vehicles());
    }

    pub(crate) fn record_events(&mut self) {
        for event in self.dispatcher.take_events() {
            self.record_event(&event);
        }
    }

    /// Applies one of the engine's events to the records, and tells subscribers of it.
    pub(crate) fn record_event(&mut self, event: &jitney::Event) {
        self.fleet.changed.insert(event.vehicle);
        if let EventKind::BreakStarted(taken) = event.kind {
            self.fleet.member_mut(event.vehicle).break_until = Some(taken.end);
            self.recorder.changes.history.push(history::break_row(self.fleet.id(event.vehicle), &taken));
        }
        let vehicle = self.fleet.id(event.vehicle);
        let (r#type, request) = events::describe(event.kind);
        let mut announced =
            Event { r#type, time: Some(event.time.seconds()), vehicle: Some(vehicle), ..Event::default() };
        match event.kind {
            EventKind::Stopped(stop) | EventKind::StopUndone(stop) => {
                announced.node = Some(self.area.network().name(stop.node));
            }
            EventKind::Late(_, lateness) => announced.late_s = Some(lateness.seconds()),
            EventKind::BreakStarted(taken) => {
                announced.start = Some(taken.start.seconds());
                announced.end = Some(taken.end.seconds());
            }
            _ => {}
        }
        if let Some(request) = request {
            let id = self.requests.id(request).clone();
            self.requests.update(&id, |record| {
                events::apply(event, vehicle, record);
                if let EventKind::StopsChanged(_, walks) = event.kind {
                    convert::change_stops(record, walks, &self.area);
                }
            });
            announced.request = Some(self.requests.id(request));
        }
        self.recorder.announce(&announced);
    }

    /// Stores the nodes that a vehicle has left. Its record must be stored with them, or a restart would drive them
    /// again.
    fn store_track(&mut self, number: VehicleId) {
        let visits = self.dispatcher.take_track(number);
        let id = self.fleet.id(number).clone();
        let track = &mut self.fleet.member_mut(number).track;
        self.recorder.changes.history.extend(history::track_rows(&id, &visits, track, self.area.network()));
    }

    /// Call this after a report of a vehicle's place.
    pub(crate) fn note_evidence(&mut self, number: VehicleId, evidence: Evidence) {
        self.store_track(number);
        let track = &mut self.fleet.member_mut(number).track;
        track.evidence = track.evidence.max(evidence);
        self.fleet.changed.insert(number);
    }

    /// Stores each vehicle that changed, and lets go of the requests that none refers to any more.
    pub(crate) fn store_vehicles(&mut self) {
        let mut before = Vec::new();
        let mut after = HashSet::new();
        for number in std::mem::take(&mut self.fleet.changed) {
            self.store_track(number);
            let id = self.fleet.id(number).clone();
            let member = self.fleet.member_mut(number);
            before.append(&mut member.bookings);
            let Some(state) = self.dispatcher.state(number) else {
                self.recorder.changes.delete(Table::Vehicles, id);
                self.fleet.remove(number);
                continue;
            };
            member.bookings.extend(state.bookings.iter().map(|booking| booking.request.id));
            after.extend(member.bookings.iter().copied());
            let record = convert::vehicle_record(&state, member, &self.area, &self.requests);
            self.recorder.changes.put(Table::Vehicles, id, &record);
        }
        for request in before.into_iter().filter(|request| !after.contains(request)) {
            self.requests.release(request);
        }
    }

    /// Writes down what the last job changed. Returns the number of that step.
    pub(crate) fn finish_step(&mut self) -> u64 {
        let step = self.recorder.next_step();
        self.record_events();
        self.store_vehicles();
        self.requests.store(step, &mut self.recorder.changes);
        step
    }

    /// All that the finished steps have changed since the last call.
    pub(crate) fn take_changes(&mut self) -> Changes {
        // The wall clock can be read again after a restart, so its ticking alone is not worth a write.
        if self.area.clock == Clock::Manual || !self.recorder.changes.is_empty() {
            self.recorder.counters.time = self.dispatcher.now().seconds();
        }
        self.recorder.take_changes()
    }
}
