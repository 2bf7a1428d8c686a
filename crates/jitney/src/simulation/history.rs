//! The day that a dispatcher has had, in the form of a simulated one.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outcome::Outcome;
use super::playback::Playback;
use super::recorder::Recorder;
use super::scenario::{FleetChange, Scenario, Trip};
use crate::dispatch::{Answer, Decision, Entry};
use crate::{Dispatcher, Event, EventKind, Request, RequestId, Shift, Stop, Time, VehicleId};

/// A day whose requests are numbered from zero, since a caller may use an id again once its ride is over.
#[derive(Debug)]
pub struct History {
    /// What happened.
    pub scenario: Scenario,
    /// What came of it.
    pub outcome: Outcome,
    /// The caller's id for each request.
    pub request_ids: Vec<RequestId>,
}

impl Dispatcher {
    /// What has happened so far as a scenario, and its results as a [`Simulation`](crate::Simulation) gives them. The
    /// booked rides are played to their end on a clone, so the dispatcher can go on.
    ///
    /// The trips are the requests that were booked or rejected, in the order of their answers. One that was rejected
    /// and then asked for again counts once. No wall times are measured.
    ///
    /// It is `None` unless the dispatcher was made by [`Self::recording`], or is that of a simulation that only
    /// [`next_turn`](crate::Simulation::next_turn) has moved.
    pub fn result(&self) -> Option<(Scenario, Outcome)> {
        let History { mut scenario, mut outcome, request_ids } = self.history()?;
        let asked = scenario.trips.iter_mut().map(|trip| &mut trip.request.id);
        let stops = outcome.vehicles.iter_mut().flat_map(|vehicle| &mut vehicle.stops);
        for id in asked.chain(stops.map(|stop| &mut stop.request)) {
            *id = request_ids[id.0 as usize];
        }
        Some((scenario, outcome))
    }

    /// As [`Self::result`], with the requests numbered from zero.
    #[doc(hidden)]
    pub fn history(&self) -> Option<History> {
        let mut playback = Playback::quiet(self.clone());
        playback.dispatcher.journal().filter(|journal| journal.is_whole())?;
        playback.play_out();
        let mut reader = Reader::default();
        let entries: Vec<Entry> =
            playback.dispatcher.journal()?.after(0).map(|entry| reader.read(entry)).collect();
        let Reader { mut scenario, request_ids, shifts, .. } = reader;
        for (id, list) in shifts {
            scenario.shifts.extend(list.iter().map(|&shift| (id, shift)));
        }
        let mut recorder = Recorder::new(&scenario.trips).expect("the numbers are distinct");
        entries.iter().for_each(|entry| recorder.record(entry));
        Some(History { scenario, outcome: recorder.close_after(playback), request_ids })
    }
}

/// Builds the scenario from a journal.
#[derive(Default)]
struct Reader {
    scenario: Scenario,
    request_ids: Vec<RequestId>,
    /// The number of the latest request with each id.
    numbers: FxHashMap<RequestId, RequestId>,
    /// The ids whose latest answer was a rejection.
    rejected: FxHashSet<RequestId>,
    /// The latest list of each vehicle.
    shifts: BTreeMap<VehicleId, Arc<[Shift]>>,
}

impl Reader {
    /// Returns the entry with its request numbered.
    fn read(&mut self, entry: &Entry) -> Entry {
        let scenario = &mut self.scenario;
        match entry {
            Entry::Answered(answer) => return Entry::Answered(Arc::new(self.answer(answer))),
            Entry::Event(event) => return Entry::Event(Event { kind: self.event(event), ..*event }),
            Entry::Joined(time, vehicle) if *time == Time::ZERO && scenario.changes.is_empty() => {
                scenario.vehicles.push(**vehicle)
            }
            Entry::Joined(time, vehicle) | Entry::Returned(time, vehicle) => {
                scenario.changes.push((*time, FleetChange::Join(**vehicle)))
            }
            Entry::Removed(time, id) => scenario.changes.push((*time, FleetChange::Leave(*id))),
            Entry::Shifts(id, list) => _ = self.shifts.insert(*id, list.clone()),
            Entry::Incidents(incidents) => scenario.incidents.extend_from_slice(incidents),
            Entry::Track(..) => {}
        }
        entry.clone()
    }

    fn answer(&mut self, &Answer { time, request, decision }: &Answer) -> Answer {
        let id = request.id;
        if !self.rejected.remove(&id) {
            self.numbers.insert(id, RequestId(self.request_ids.len() as u64));
            self.request_ids.push(id);
            self.scenario.trips.push(Trip::new(time, request));
        }
        let request = Request { id: self.numbers[&id], ..request };
        *self.trip(id) = Trip::new(time, request);
        match decision {
            Decision::Rejected(_) => _ = self.rejected.insert(id),
            Decision::Withdrawn(time) => self.trip(id).cancel_time = Some(time),
            Decision::Booked(_) => {}
        }
        Answer { time, request, decision }
    }

    /// Only the kinds that the recorder reads get numbers.
    fn event(&mut self, event: &Event) -> EventKind {
        let numbered = |stop: Stop| Stop { request: self.numbers[&stop.request], ..stop };
        match event.kind {
            EventKind::Stopped(stop) => EventKind::Stopped(numbered(stop)),
            EventKind::StopUndone(stop) => EventKind::StopUndone(numbered(stop)),
            EventKind::Stranded(id) => EventKind::Stranded(self.numbers[&id]),
            EventKind::StopsChanged(id, walks) => EventKind::StopsChanged(self.numbers[&id], walks),
            EventKind::Cancelled(id) => {
                self.trip(id).cancel_time = Some(event.time);
                EventKind::Cancelled(self.numbers[&id])
            }
            EventKind::NoShow(id) => {
                self.trip(id).no_show = true;
                EventKind::NoShow(self.numbers[&id])
            }
            other => other,
        }
    }

    fn trip(&mut self, id: RequestId) -> &mut Trip {
        &mut self.scenario.trips[self.numbers[&id].0 as usize]
    }
}
