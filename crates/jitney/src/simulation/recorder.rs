//! Turns the dispatcher's events into each trip's and each vehicle's results.

use rustc_hash::FxHashMap;

use super::outcome::{Outcome, Status, TripOutcome, VehicleOutcome};
use super::scenario::Trip;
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

    pub(super) fn record(&mut self, event: Event) {
        match event.kind {
            EventKind::Stopped(stop) => self.vehicle(event.vehicle).stops.push(stop),
            EventKind::BreakStarted(taken) => self.vehicle(event.vehicle).breaks.push(taken),
            EventKind::Cancelled(id) => self.trip(id).status = Status::Cancelled,
            EventKind::Stranded(id) => self.trip(id).status = Status::Stranded,
            EventKind::Left(odometer) => self.vehicle(event.vehicle).odometer = odometer,
            _ => {}
        }
    }

    pub(super) fn trip(&mut self, id: RequestId) -> &mut TripOutcome {
        &mut self.outcome.trips[self.trips[&id] as usize]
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
