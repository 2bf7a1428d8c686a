//! Holds the outcome of a day to its inputs and to the model, with nothing of the dispatcher's own.

use crate::routing::Traffic;
use crate::testing::dijkstra;
use crate::*;

const TOLERANCE: Duration = Duration(1e-3);

/// What is wrong, if anything.
type Finding = std::result::Result<(), String>;

macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($message)+));
        }
    };
}

fn is_by(time: Time, limit: Time) -> bool {
    time <= limit + TOLERANCE
}

fn is_at(time: Time, other: Time) -> bool {
    is_by(time, other) && is_by(other, time)
}

/// The inputs of a day. All vehicles must have their tracks recorded.
pub(super) struct Replay<'a> {
    pub(super) network: &'a Network,
    pub(super) rules: &'a Rules,
    pub(super) scenario: &'a Scenario,
    /// The nodes that are stops, and those of each area.
    pub(super) stops: &'a [NodeId],
    pub(super) areas: &'a [Vec<NodeId>],
    pub(super) is_planned: bool,
}

impl Replay<'_> {
    /// The first fleet, and the vehicles that join it.
    pub(super) fn fleet(&self) -> impl Iterator<Item = Vehicle> {
        let joining = self.scenario.changes.iter().filter_map(|(_, change)| match change {
            FleetChange::Join(vehicle) => Some(*vehicle),
            _ => None,
        });
        self.scenario.vehicles.iter().copied().chain(joining)
    }

    pub(super) fn check(&self, outcome: &Outcome) -> Finding {
        let usual = Traffic::new(self.network);
        for (trip, result) in self.scenario.trips.iter().zip(&outcome.trips) {
            let check = || {
                self.check_ending(trip, result, outcome)?;
                result
                    .promise
                    .filter(|_| matches!(result.status, Status::Served { .. }))
                    .map_or(Ok(()), |promise| self.check_promise(trip, &promise, &usual))
            };
            check().map_err(|fault| format!("{fault}\n  {trip:?}\n  {result:?}"))?;
        }
        for day in &outcome.vehicles {
            let vehicle = self.vehicle(day.id);
            let check = || {
                self.check_track(&vehicle, day)?;
                self.check_stops(&vehicle, day)?;
                self.check_duties(&vehicle, day)
            };
            check().map_err(|fault| format!("{fault}\n  {vehicle:?}\n  {:?}", self.shifts(day.id)))?;
        }
        Ok(())
    }

    fn vehicle(&self, id: VehicleId) -> Vehicle {
        self.fleet().find(|vehicle| vehicle.id == id).unwrap()
    }

    fn request(&self, id: RequestId) -> Request {
        self.scenario.trips.iter().find(|trip| trip.request.id == id).unwrap().request
    }

    fn shifts(&self, id: VehicleId) -> Vec<Shift> {
        self.scenario.shifts.iter().filter(|own| own.0 == id).map(|own| own.1).collect()
    }

    /// Whether something between two times excuses a broken limit: an incident, a change to the fleet other than a
    /// new vehicle, or decisions that rest on other times than the real ones.
    fn is_disturbed(&self, from: Time, until: Time) -> bool {
        let Scenario { incidents, changes, .. } = self.scenario;
        let changes = changes.iter().filter(|(_, change)| !matches!(change, FleetChange::Join(_)));
        let mut times = incidents.iter().map(|incident| incident.start).chain(changes.map(|change| change.0));
        self.rules.plan_with != PlanWith::Traffic || times.any(|time| from <= time && is_by(time, until))
    }

    /// Whether a booking may have been taken out of a route between two times.
    fn loses_a_booking(&self, from: Time, until: Time) -> bool {
        let cancels = |trip: &Trip| trip.cancel_time.is_some_and(|time| from <= time && is_by(time, until));
        self.scenario.trips.iter().any(|trip| cancels(trip) || (trip.no_show && trip.time <= until))
    }

    /// No accepted rider is lost, and each is driven once, between the right nodes and within the promise.
    fn check_ending(&self, trip: &Trip, result: &TripOutcome, outcome: &Outcome) -> Finding {
        let all = outcome.vehicles.iter().flat_map(|day| day.stops.iter().map(|stop| (day.id, stop)));
        let made: Vec<_> = all.filter(|(_, stop)| stop.request == trip.request.id).collect();
        let Status::Served { vehicle, pickup_time, dropoff_time, lateness, .. } = result.status else {
            let has_cause = match result.status {
                Status::Cancelled => trip.cancel_time.is_some(),
                Status::NoShow => trip.no_show,
                Status::Stranded => {
                    self.scenario.changes.iter().any(|own| matches!(own.1, FleetChange::Leave(_)))
                }
                _ => result.promise.is_none_or(|promise| promise.told_pickup.is_none()),
            };
            require!(has_cause && made.is_empty(), "a ride was lost");
            return Ok(());
        };
        let promise = result.promise.unwrap();
        let doors = [trip.request.origin, trip.request.destination];
        let [origin, destination] = promise.walks.map_or(doors, |walks| walks.stops);
        let expected = [
            (vehicle, StopKind::Pickup, origin, pickup_time),
            (vehicle, StopKind::Dropoff, destination, dropoff_time),
        ];
        let found: Vec<_> = made.iter().map(|(id, stop)| (*id, stop.kind, stop.node, stop.start)).collect();
        require!(found == expected, "its stops are {found:?}");
        // A drop-off cannot be taken out where the only way on leads through its stop-only node.
        let is_cut_off = outcome.warnings.iter().any(|(_, warning)| *warning == Error::CutOff(vehicle));
        require!(!trip.no_show || is_cut_off, "absent riders were driven");
        require!(is_by(promise.earliest, pickup_time), "the pickup is early");

        let holds = |area: &Vec<NodeId>| doors.iter().all(|door| area.contains(door));
        require!(self.areas.is_empty() || self.areas.iter().any(holds), "it is in no area");
        require!(
            self.vehicle(vehicle).area.is_none_or(|own| holds(&self.areas[own as usize])),
            "its vehicle has another area"
        );

        let excess = (pickup_time - promise.latest_pickup).max(dropoff_time - promise.deadline);
        let overlong = dropoff_time - pickup_time - promise.max_ride_time;
        let missed_by = excess.max(overlong).max(Duration::ZERO);
        require!((missed_by - lateness).0.abs() < TOLERANCE.0, "its lateness is {missed_by}");
        let booked = if self.is_planned { Time::ZERO } else { trip.time };
        if !self.is_disturbed(booked, dropoff_time) {
            let is_retimed = self.loses_a_booking(booked, dropoff_time);
            // A break is taken where the vehicle stands, which without a lost booking can be further from this one.
            let has_breaks = self.shifts(vehicle).iter().any(|shift| shift.break_window.is_some());
            require!(excess < TOLERANCE || (is_retimed && has_breaks), "it is late");
            // A pickup comes sooner once a stop before it is gone, and the ride may then meet slower traffic or a wait.
            require!(overlong < TOLERANCE || is_retimed, "the ride is too long");
        }
        Ok(())
    }

    /// The promise follows from the request and the rules.
    fn check_promise(&self, trip: &Trip, at_stops: &Promise, usual: &Traffic) -> Finding {
        let Self { rules, .. } = self;
        let Trip { time, request, .. } = *trip;
        require!(
            at_stops.walks.is_some() == rules.coverage.stops.is_some(),
            "it walks without stops, or the reverse"
        );
        let mut promise = *at_stops;
        if let Some(walks) = promise.walks {
            require!(walks.stops.iter().all(|node| self.stops.contains(node)), "it is not between stops");
            let longest = walks.to_pickup.max(walks.from_dropoff);
            require!(longest.0 * rules.walk_speed < rules.max_walk + 1e-6, "a walk is too long");
            promise.earliest = promise.earliest - walks.to_pickup;
            promise.deadline += walks.from_dropoff;
        }

        let allowance =
            rules.max_trip_time.unwrap_or(promise.direct * rules.detour_factor + rules.detour_slack);
        let earliest = match (request.earliest_pickup, request.arrive_by) {
            (Some(own), _) => own.max(time),
            (None, Some(end)) => time.max(end - allowance).min(request.latest_pickup.unwrap_or(Time::NEVER)),
            (None, None) => time,
        };
        require!(is_at(promise.earliest, earliest), "the earliest pickup is {earliest}");
        if !rules.live_direct {
            let arrival = |depart| dijkstra(usual, request.origin, request.destination, depart).unwrap();
            let is_direct = |depart| is_at(arrival(depart), depart + promise.direct);
            let wanted = request.earliest_pickup.map_or(time, |own| own.max(time));
            let is_right = match request.arrive_by {
                None => is_direct(earliest),
                // Where it is too late to arrive from door to door, a walk may still be in time.
                Some(end) => is_direct(end - promise.direct) || (arrival(time) > end && is_direct(wanted)),
            };
            require!(is_right, "the direct ride takes another time");
        }

        let usual_latest = if request.arrive_by.is_some() { Time::NEVER } else { earliest + rules.max_wait };
        let latest = request
            .latest_pickup
            .unwrap_or(usual_latest)
            .min(promise.told_pickup.unwrap() + rules.pickup_window);
        require!(is_at(promise.latest_pickup, latest), "the latest pickup is {latest}");
        let deadline = [request.deadline, request.arrive_by].into_iter().flatten().reduce(Time::min);
        require!(is_at(promise.deadline, deadline.unwrap_or(earliest + allowance)), "the deadline is wrong");
        let by_factor = rules.max_ride_factor.map(|factor| promise.direct * factor + rules.max_ride_slack);
        let by_rules = rules.max_ride_time.min(by_factor.unwrap_or(Duration::UNLIMITED));
        require!(
            promise.max_ride_time == request.max_ride_time.unwrap_or(by_rules),
            "the limit on the ride is wrong"
        );
        Ok(())
    }

    /// The vehicle drives along edges, in their travel times.
    fn check_track(&self, vehicle: &Vehicle, day: &VehicleOutcome) -> Finding {
        require!(day.track[0].node == vehicle.node, "it starts elsewhere");
        for pair in day.track.windows(2) {
            let [from, to] = [pair[0], pair[1]];
            let is_report = |&(time, change): &(Time, FleetChange)| {
                change == FleetChange::Position(vehicle.id, to.node) && is_by(time, to.arrival)
            };
            if self.scenario.changes.iter().any(is_report) {
                continue;
            }
            require!(is_by(from.arrival, from.departure), "it leaves {from:?} before it arrives");
            let is_near = |incident: &&Incident| {
                (incident.from, incident.to) == (from.node, to.node) && is_by(incident.start, from.departure)
            };
            let incidents: Vec<&Incident> = self.scenario.incidents.iter().filter(is_near).collect();
            let takes_its_time = |edge| {
                is_at(to.arrival, from.departure + self.network.edge(edge).travel_time.at(from.departure))
            };
            let is_right = match incidents[..] {
                [] => self.network.edges_between(from.node, to.node).any(takes_its_time),
                [only] if only.travel_time.is_none() => {
                    is_by(only.end, from.departure) || is_at(only.start, from.departure)
                }
                _ => is_by(from.departure, to.arrival),
            };
            require!(is_right, "it cannot drive from {from:?} to {to:?} with {incidents:?}");
        }
        Ok(())
    }

    /// The vehicle stands at each stop for its dwell, and is never overloaded.
    fn check_stops(&self, vehicle: &Vehicle, day: &VehicleOutcome) -> Finding {
        let mut load = Load::default();
        let mut before: Option<&Stop> = None;
        for stop in &day.stops {
            let request = self.request(stop.request);
            load = if stop.kind == StopKind::Pickup {
                load.plus(&request.load)
            } else {
                load.minus(&request.load)
            };
            require!(load.fits_in(&vehicle.capacity), "it is overloaded at {stop:?}");
            require!(self.stands(day, stop.node, stop.start, stop.departure), "its track misses {stop:?}");

            let own = self.rules.dwell_per_rider * f64::from(request.load.get(0)) + request.boarding_time;
            require!(is_by(stop.start + self.rules.dwell + own, stop.departure), "{stop:?} is too short");
            if let Some(before) = before {
                let is_shared = self.rules.shared_dwell && before.node == stop.node;
                let free = if is_shared { before.start } else { before.departure };
                let is_in_turn = is_by(free, stop.start) && is_by(before.departure + own, stop.departure);
                require!(is_in_turn, "{stop:?} overlaps {before:?}");
            }
            before = Some(stop);
        }
        Ok(())
    }

    /// Whether a vehicle is at a node for all of a time, or reports its position meanwhile.
    fn stands(&self, day: &VehicleOutcome, node: NodeId, from: Time, until: Time) -> bool {
        let is_report = |&(time, change): &(Time, FleetChange)| {
            matches!(change, FleetChange::Position(id, _) if id == day.id)
                && is_by(from, time)
                && time <= until
        };
        let covers =
            |visit: &Visit| visit.node == node && is_by(visit.arrival, from) && is_by(until, visit.departure);
        day.track.iter().any(covers) || self.scenario.changes.iter().any(is_report)
    }

    /// Each ride lies within one shift, which ends at the depot. Each break is in time, with nobody on board.
    fn check_duties(&self, vehicle: &Vehicle, day: &VehicleOutcome) -> Finding {
        let shifts = self.shifts(vehicle.id);
        for taken in &day.breaks {
            require!(self.stands(day, taken.node, taken.start, taken.end), "it drives during {taken:?}");
        }
        for pickup in day.stops.iter().filter(|stop| stop.kind == StopKind::Pickup) {
            let dropoff = day.stops.iter().rfind(|stop| stop.request == pickup.request).unwrap();
            let is_apart =
                |taken: &Break| is_by(taken.end, pickup.start) || is_by(dropoff.departure, taken.start);
            require!(day.breaks.iter().all(is_apart), "the riders of {pickup:?} sit through a break");
            if self.is_disturbed(Time::ZERO, dropoff.departure) {
                continue;
            }
            let own = shifts.is_empty().then_some((vehicle.shift_start, vehicle.shift_end));
            let periods = Shift::periods(&shifts, pickup.start - TOLERANCE).take(3);
            let holds =
                |&(start, end): &(Time, Time)| is_by(start, pickup.start) && is_by(dropoff.departure, end);
            let Some((start, end)) = periods.chain(own).find(holds) else {
                return Err(format!("no shift holds {pickup:?} and {dropoff:?}"));
            };
            if let Some(depot) =
                vehicle.depot.filter(|_| end < Time::NEVER && !self.is_disturbed(Time::ZERO, end))
            {
                let is_back = |visit: &Visit| {
                    visit.node == depot
                        && is_by(visit.arrival, end)
                        && is_by(dropoff.departure, visit.departure)
                };
                require!(
                    day.track.iter().any(is_back) || !self.has_time_to_return(day, depot, start, end),
                    "it is not at its depot by {end}, after {dropoff:?}"
                );
            }
            self.check_breaks_before(dropoff, &shifts, day)?;
        }
        Ok(())
    }

    /// Whether a shift is long enough for its breaks and the drive to the depot, with no ride at all.
    fn has_time_to_return(&self, day: &VehicleOutcome, depot: NodeId, start: Time, end: Time) -> bool {
        let first = day.track.iter().rfind(|visit| visit.arrival <= start).unwrap_or(&day.track[0]);
        let breaks = day.breaks.iter().filter(|taken| taken.start < end);
        let free = breaks.fold(start, |free, taken| free.max(taken.end));
        dijkstra(&Traffic::new(self.network), first.node, depot, free).is_some_and(|arrival| arrival <= end)
    }

    /// A vehicle of the first fleet has taken each break that was due before a stop.
    fn check_breaks_before(&self, stop: &Stop, shifts: &[Shift], day: &VehicleOutcome) -> Finding {
        if self.scenario.vehicles.iter().all(|first| first.id != day.id) {
            return Ok(());
        }
        // A shift that repeats is checked on the first day.
        for window in shifts.iter().filter_map(|shift| shift.break_window) {
            let is_taken = |taken: &Break| {
                is_by(window.earliest, taken.start)
                    && is_by(taken.start, window.latest)
                    && is_at(taken.start + window.duration, taken.end)
            };
            require!(
                is_by(stop.start, window.latest) || day.breaks.iter().any(is_taken),
                "{window:?} is not among {:?}",
                day.breaks
            );
        }
        Ok(())
    }
}
