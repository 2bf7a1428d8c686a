//! All that has happened to a dispatcher, in order. The results of a day are worked out from it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::answers::Rejection;
use super::engine::Engine;
use crate::chunked::ChunkedList;
use crate::{Event, EventKind, Incident, Promise, Request, Shift, Time, Vehicle, VehicleId, Visit};

/// One thing that happened. Large values are behind pointers, since most entries are events.
#[derive(Clone)]
pub(crate) enum Entry {
    Event(Event),
    Answered(Arc<Answer>),
    Joined(Time, Arc<Vehicle>),
    /// A vehicle that was leaving went back into service.
    Returned(Time, Arc<Vehicle>),
    Removed(Time, VehicleId),
    Shifts(VehicleId, Arc<[Shift]>),
    Incidents(Arc<[Incident]>),
    /// The whole track of a vehicle that has left.
    Track(VehicleId, ChunkedList<Visit>),
}

pub(crate) struct Answer {
    /// When the request was made.
    pub(crate) time: Time,
    pub(crate) request: Request,
    pub(crate) decision: Decision,
}

#[derive(Clone, Copy)]
pub(crate) enum Decision {
    Booked(Promise),
    Rejected(Rejection),
    /// The riders cancelled at this time, before they had an answer.
    Withdrawn(Time),
}

#[derive(Clone)]
pub(crate) struct Journal {
    entries: ChunkedList<Entry>,
    /// How many entries `take_events` has passed.
    taken: usize,
    is_whole: bool,
    /// The vehicles whose tracks are recorded, unless all are.
    tracked: Option<Arc<FxHashSet<VehicleId>>>,
}

impl Journal {
    pub(super) fn new() -> Self {
        Self { entries: ChunkedList::default(), taken: 0, is_whole: true, tracked: None }
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The entries after the first `count`.
    pub(crate) fn after(&self, count: usize) -> impl Iterator<Item = &Entry> {
        self.entries.after(count)
    }

    /// Whether it has never been cleared.
    pub(crate) fn is_whole(&self) -> bool {
        self.is_whole
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        self.taken = 0;
        self.is_whole = false;
    }

    pub(super) fn push(&mut self, entry: Entry) {
        self.entries.push(entry);
    }

    /// Takes over the fleet's events. Do that before a call that makes an entry, so that all stay in order.
    pub(super) fn catch_up(&mut self, engine: &mut Engine) {
        let fleet = &mut engine.fleet;
        fleet.events.drain(..).for_each(|event| self.entries.push(Entry::Event(event)));
        fleet.old_tracks.drain(..).for_each(|(id, track)| self.entries.push(Entry::Track(id, track)));
    }

    pub(super) fn take_events(&mut self) -> Vec<Event> {
        let unseen = self.entries.after(std::mem::replace(&mut self.taken, self.entries.len()));
        unseen.filter_map(|entry| if let Entry::Event(event) = entry { Some(*event) } else { None }).collect()
    }

    /// Records the tracks of these vehicles, and of no others but those that it was given before.
    pub(super) fn track(&mut self, vehicles: &[VehicleId], engine: &mut Engine) {
        Arc::make_mut(self.tracked.get_or_insert_default()).extend(vehicles);
        vehicles.iter().for_each(|&id| self.start_track(id, engine));
    }

    /// Starts a vehicle's track where it is, if that is to be recorded.
    pub(super) fn start_track(&self, id: VehicleId, engine: &mut Engine) {
        if self.tracked.as_ref().is_none_or(|tracked| tracked.contains(&id))
            && let Ok(number) = engine.fleet.number(id)
            && engine.fleet.motions[number].track.is_none()
        {
            let here = Visit::last(engine.solution.schedule(number).start.node, engine.now());
            engine.fleet.motions[number].track.insert(ChunkedList::default()).push(here);
        }
    }

    /// Ends the day of each vehicle that is still there, as if it had left.
    pub(super) fn close(&mut self, engine: &mut Engine) {
        self.catch_up(engine);
        let time = engine.now();
        for (&vehicle, &number) in &engine.fleet.numbers {
            let motion = &mut engine.fleet.motions[number];
            self.push(Entry::Event(Event { time, vehicle, kind: EventKind::Left(motion.odometer) }));
            motion.track.take().into_iter().for_each(|track| self.push(Entry::Track(vehicle, track)));
        }
    }
}
