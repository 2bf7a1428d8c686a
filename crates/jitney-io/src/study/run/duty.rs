//! When each vehicle is in service, and how much of that time it is busy.

use std::collections::HashMap;

use jitney::{Duration, FleetChange, Outcome, Scenario, Shift, Time, Vehicle, VehicleId, VehicleOutcome};

const DAY: Duration = Duration::from_minutes(1440.0);

/// A start and an end.
pub(super) type Period = (Time, Time);

/// The times in service of a whole fleet.
#[derive(Debug)]
pub(super) struct Duties {
    /// For each of the outcome's vehicles, in order.
    pub(super) in_service: Vec<Vec<Period>>,
    /// The shifts that fall in the run, for the vehicles that have a list of them.
    pub(super) shifts: HashMap<VehicleId, Vec<Period>>,
}

impl Duties {
    pub(super) fn new(scenario: &Scenario, outcome: &Outcome) -> Self {
        let first_request =
            scenario.trips.iter().map(|trip| trip.time).reduce(Time::min).unwrap_or(Time::ZERO);
        let earliest_pickups = outcome.trips.iter().filter_map(|trip| Some(trip.promise?.earliest));
        let first_pickup = earliest_pickups.clone().reduce(Time::min).unwrap_or(first_request);
        let last_stop = outcome.vehicles.iter().filter_map(last_departure).fold(first_request, Time::max);
        let last_demand = earliest_pickups.fold(last_stop, Time::max);
        let shifts = listed_shifts(scenario, (first_pickup, last_demand));

        let mut memberships = memberships(scenario, outcome);
        let in_service = |day: &VehicleOutcome| {
            let Some(Membership { vehicle, joined, left }) = memberships.get_mut(&day.id).and_then(Vec::pop)
            else {
                return Vec::new();
            };
            let own = [(vehicle.shift_start, vehicle.shift_end)];
            // A vehicle that is told to leave first drops off its riders.
            let left = left.max(last_departure(day).unwrap_or(joined));
            let bounded = |&(start, end): &Period| {
                let has_no_shift = start == Time::ZERO && !end.is_finite();
                let start = if has_no_shift { first_request } else { start };
                let end = if end.is_finite() { end } else { last_stop };
                (start.max(joined), end.min(left))
            };
            let periods = shifts.get(&day.id).map_or(own.as_slice(), Vec::as_slice);
            periods.iter().map(bounded).filter(|(start, end)| start < end).collect()
        };
        Self { in_service: outcome.vehicles.iter().map(in_service).collect(), shifts }
    }
}

pub(super) fn total(periods: &[Period]) -> Duration {
    periods.iter().fold(Duration::ZERO, |sum, &(start, end)| sum + (end - start))
}

/// The time spent driving or at a stop. Stops that share their dwell count once.
pub(super) fn busy(day: &VehicleOutcome) -> Duration {
    let mut busy = day.odometer.driving;
    let mut counted_until = Time::ZERO;
    for stop in &day.stops {
        busy += Duration::ZERO.max(stop.departure - stop.start.max(counted_until));
        counted_until = counted_until.max(stop.departure);
    }
    busy
}

fn last_departure(day: &VehicleOutcome) -> Option<Time> {
    day.stops.last().map(|stop| stop.departure)
}

/// Each listed shift that overlaps the time in which rides are wanted, whole.
fn listed_shifts(scenario: &Scenario, (first, last): Period) -> HashMap<VehicleId, Vec<Period>> {
    let mut lists = HashMap::<VehicleId, Vec<Shift>>::new();
    for &(vehicle, shift) in &scenario.shifts {
        lists.entry(vehicle).or_default().push(shift);
    }
    let periods = |shifts: &[Shift]| {
        let repeats = shifts.iter().any(|shift| shift.days.is_some());
        let all = Shift::periods(shifts, if repeats { Time::ZERO.max(first - DAY) } else { Time::ZERO });
        all.take_while(|period| !repeats || period.0 <= last)
            .filter(|period| !repeats || period.1 > first)
            .collect()
    };
    lists.iter().map(|(&vehicle, shifts)| (vehicle, periods(shifts))).collect()
}

/// One stay of a vehicle in the fleet.
struct Membership {
    vehicle: Vehicle,
    joined: Time,
    left: Time,
}

/// Each vehicle's stays, the first last.
fn memberships(scenario: &Scenario, outcome: &Outcome) -> HashMap<VehicleId, Vec<Membership>> {
    let joins = scenario.vehicles.iter().map(|&vehicle| (Time::ZERO, FleetChange::Join(vehicle)));
    let mut changes: Vec<_> = joins.chain(scenario.changes.iter().copied()).collect();
    changes.sort_by(|a, b| a.0.seconds().total_cmp(&b.0.seconds()));
    let mut stays = HashMap::<VehicleId, Vec<Membership>>::new();
    for (time, change) in changes {
        match change {
            FleetChange::Join(vehicle) => {
                let own = stays.entry(vehicle.id).or_default();
                if own.first().is_none_or(|latest| latest.left.is_finite()) {
                    own.insert(0, Membership { vehicle, joined: time, left: Time::NEVER });
                }
            }
            FleetChange::Leave(id) => {
                if let Some(latest) = stays.get_mut(&id).and_then(|own| own.first_mut()) {
                    latest.left = latest.left.min(time);
                }
            }
            _ => {}
        }
    }
    // A vehicle that joins again while it is still on its way out has one day, and never leaves service.
    for (id, own) in stays.iter_mut().filter(|(_, own)| own.len() > 1) {
        let days = outcome.vehicles.iter().filter(|day| day.id == *id).count();
        while own.len() > days.max(1) {
            let latest = own.remove(0);
            own[0].left = latest.left;
        }
    }
    stays
}
