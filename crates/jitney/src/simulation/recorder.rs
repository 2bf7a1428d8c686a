//! Turns the dispatcher's journal into each trip's and each vehicle's results.

use rustc_hash::FxHashMap;

use super::outcome::{Outcome, Status, TripOutcome, VehicleOutcome};
use super::playback::Playback;
use super::scenario::Trip;
use crate::dispatch::{Answer, Decision, Entry};
use crate::{Duration, Error, Event, EventKind, Reason, RequestId, Result, Stop, StopKind, Time, VehicleId};

pub(super) struct Recorder {
    pub(super) outcome: Outcome,
    trips: FxHashMap<RequestId, u32>,
    /// The latest entry for each id. A vehicle that leaves and joins again gets a new one.
    vehicles: FxHashMap<VehicleId, usize>,
}

impl Recorder {
    pub(super) fn new(trips: &[Trip]) -> Result<Self> {
        let mut numbers = FxHashMap::with_capacity_and_hasher(trips.len(), Default::default());
        if let Some((trip, _)) =
            trips.iter().zip(0..).find(|&(trip, number)| numbers.insert(trip.request.id, number).is_some())
        {
            return Err(Error::RepeatedRequest(trip.request.id));
        }
        let undecided = TripOutcome {
            status: Status::Rejected(Reason::Invalid),
            promise: None,
            response: Default::default(),
        };
        let outcome = Outcome { trips: vec![undecided; trips.len()], ..Outcome::default() };
        Ok(Self { outcome, trips: numbers, vehicles: FxHashMap::default() })
    }

    pub(super) fn add_vehicle(&mut self, id: VehicleId) {
        self.vehicles.insert(id, self.outcome.vehicles.len());
        self.outcome.vehicles.push(VehicleOutcome {
            id,
            stops: Vec::new(),
            track: Vec::new(),
            odometer: Default::default(),
            breaks: Vec::new(),
        });
    }

    pub(super) fn vehicle(&mut self, id: VehicleId) -> &mut VehicleOutcome {
        &mut self.outcome.vehicles[self.vehicles[&id]]
    }

    pub(super) fn record(&mut self, entry: &Entry) {
        match entry {
            Entry::Event(event) => self.record_event(event),
            Entry::Answered(answer) => self.record_answer(answer),
            Entry::Joined(_, vehicle) => self.add_vehicle(vehicle.id),
            Entry::Track(id, track) => self.vehicle(*id).track = track.to_vec(),
            Entry::Returned(..) | Entry::Removed(..) | Entry::Shifts(..) | Entry::Incidents(_) => {}
        }
    }

    fn record_answer(&mut self, answer: &Answer) {
        let trip = self.trip(answer.request.id);
        match answer.decision {
            Decision::Booked(promise) => trip.promise = Some(promise),
            Decision::Rejected(rejection) => {
                trip.status = Status::Rejected(rejection.reason);
                trip.promise = rejection.promise;
            }
            Decision::Withdrawn(_) => trip.status = Status::Cancelled,
        }
    }

    fn record_event(&mut self, event: &Event) {
        match event.kind {
            EventKind::StopUndone(undone) => {
                let is_other = |stop: &Stop| (stop.request, stop.kind) != (undone.request, undone.kind);
                self.vehicle(event.vehicle).stops.retain(is_other);
            }
            EventKind::NoShow(id) => self.trip(id).status = Status::NoShow,
            EventKind::Stopped(stop) => self.vehicle(event.vehicle).stops.push(stop),
            EventKind::BreakStarted(taken) => self.vehicle(event.vehicle).breaks.push(taken),
            EventKind::Cancelled(id) => self.trip(id).status = Status::Cancelled,
            EventKind::Stranded(id) => self.trip(id).status = Status::Stranded,
            EventKind::StopsChanged(id, walks) => {
                let trip = self.trip(id);
                trip.promise = trip.promise.map(|promise| promise.with_walks(walks));
            }
            EventKind::Left(odometer) => self.vehicle(event.vehicle).odometer = odometer,
            _ => {}
        }
    }

    pub(super) fn trip(&mut self, id: RequestId) -> &mut TripOutcome {
        &mut self.outcome.trips[self.trips[&id] as usize]
    }

    /// As `close`, for a day whose whole journal has been recorded.
    pub(super) fn close_after(self, playback: Playback) -> Outcome {
        let Playback { dispatcher, warnings, .. } = playback;
        Outcome { warnings, work: dispatcher.work(), improvement: dispatcher.improvement(), ..self.close() }
    }

    /// Reads the rides off the vehicles' stops.
    pub(super) fn close(mut self) -> Outcome {
        let mut vehicles = std::mem::take(&mut self.outcome.vehicles);
        for vehicle in &mut vehicles {
            vehicle.stops.retain(|stop| self.trip(stop.request).status != Status::NoShow);
            // Each request on board, with its pickup time and whether it has shared the vehicle.
            let mut on_board: Vec<(RequestId, Time, bool)> = Vec::new();
            let mut before = Time::ZERO;
            for &Stop { request, kind, start, .. } in &vehicle.stops {
                if on_board.len() > 1 && start > before {
                    on_board.iter_mut().for_each(|ride| ride.2 = true);
                }
                before = start;
                if kind == StopKind::Pickup {
                    on_board.push((request, start, false));
                } else if let Some(index) = on_board.iter().position(|ride| ride.0 == request) {
                    let (_, pickup_time, pooled) = on_board.swap_remove(index);
                    let trip = self.trip(request);
                    let lateness =
                        trip.promise.map_or(Duration::ZERO, |promise| promise.lateness(pickup_time, start));
                    trip.status = Status::Served {
                        vehicle: vehicle.id,
                        pickup_time,
                        dropoff_time: start,
                        lateness,
                        pooled,
                    };
                }
            }
        }
        Outcome { vehicles, ..self.outcome }
    }
}
