//! A problem on a table of fixed travel times, as the public benchmarks state them.

use crate::model::DropoffTerms;
use crate::routing::Matrix;
use crate::schedule::Schedule;
use crate::solution::Solution;
use crate::{Booking, Duration, Error, Load, NodeId, Promise, Request, RequestId, Result, Rules, Time};
use crate::{Vehicle, VehicleId};

const DEPOT: NodeId = NodeId(0);

/// A pickup-and-delivery or dial-a-ride problem with one depot and vehicles that are all alike.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// The first is the depot. Vehicles leave it and are back within its window.
    pub stops: Vec<InstanceStop>,
    /// From each stop to each, row by row. Their sum is the cost of a plan.
    pub travel_times: Vec<Duration>,
    /// What is to be carried. No stop belongs to two requests.
    pub requests: Vec<InstanceRequest>,
    /// The most vehicles that may be used.
    pub vehicles: usize,
    /// The most load that one carries at once.
    pub capacity: u32,
    /// The most time from the end of a pickup's service to the start of the drop-off.
    pub max_ride_time: Duration,
    /// The most time from leaving the depot to being back.
    pub max_route_duration: Duration,
}

/// A place in an [`Instance`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct InstanceStop {
    /// Service starts no sooner.
    pub earliest: Time,
    /// Service starts no later.
    pub latest: Time,
    /// How long service takes.
    pub service: Duration,
}

/// A load that goes from one stop of an [`Instance`] to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InstanceRequest {
    /// The number of the stop at which it is picked up.
    pub pickup: usize,
    /// The number of the stop at which it is dropped off.
    pub dropoff: usize,
    /// How much of a vehicle's capacity it takes.
    pub load: u32,
}

/// A plan for an [`Instance`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InstanceSolution {
    /// The numbers of the stops of each vehicle that is used, without the depot.
    pub routes: Vec<Vec<usize>>,
    /// The indices of the requests that have no place.
    pub unserved: Vec<usize>,
    /// The travel time of all routes.
    pub cost: f64,
}

impl InstanceStop {
    /// A stop with this window and this service time.
    pub fn new(earliest: Time, latest: Time, service: Duration) -> Self {
        Self { earliest, latest, service }
    }
}

impl InstanceRequest {
    /// A request between the stops with these numbers.
    pub fn new(pickup: usize, dropoff: usize, load: u32) -> Self {
        Self { pickup, dropoff, load }
    }
}

impl Instance {
    /// An instance with a vehicle for each request, and no limit on load, rides or routes.
    pub fn new(
        stops: Vec<InstanceStop>,
        travel_times: Vec<Duration>,
        requests: Vec<InstanceRequest>,
    ) -> Self {
        Self {
            vehicles: requests.len(),
            stops,
            travel_times,
            requests,
            capacity: u32::MAX,
            max_ride_time: Duration::UNLIMITED,
            max_route_duration: Duration::UNLIMITED,
        }
    }

    pub(super) fn check(&self) -> Result<()> {
        let size = self.stops.len();
        if size == 0 {
            return Err(Error::invalid("the number of stops", size, "at least 1, for the depot"));
        } else if self.travel_times.len() != size * size {
            let expected = format!("{}, one for each pair of stops", size * size);
            return Err(Error::invalid("the number of travel times", self.travel_times.len(), expected));
        }
        self.travel_times.iter().try_for_each(|time| Time(time.0).check("a travel time"))?;
        Time(self.max_ride_time.0).check_limit("the limit on a ride")?;
        Time(self.max_route_duration.0).check_limit("the limit on a route")?;
        for stop in &self.stops {
            stop.earliest.check("the start of a window")?;
            stop.latest.check_limit("the end of a window")?;
            Time(stop.service.0).check("a service time")?;
        }
        let mut is_taken = vec![false; size];
        for stop in self.requests.iter().flat_map(|request| [request.pickup, request.dropoff]) {
            if !(1..size).contains(&stop) || std::mem::replace(&mut is_taken[stop], true) {
                let expected = format!("from 1 to {}, and belong to no other request", size - 1);
                return Err(Error::invalid("a request's stop", stop, expected));
            }
        }
        Ok(())
    }

    pub(super) fn matrix(&self) -> Matrix<'_> {
        Matrix::new(&self.travel_times, self.stops.len())
    }

    /// Its stops bring their own service times and limits.
    pub(super) fn rules() -> Rules {
        Rules { dwell: Duration::ZERO, arrive_early: Duration::UNLIMITED, ..Rules::default() }
    }

    /// Empty drafts, and bookings with no place, numbered as the requests are.
    pub(super) fn empty_solution(&self, rules: &Rules) -> Solution {
        let depot = self.stops[0];
        let mut solution = Solution::new(None);
        for number in 0..self.vehicles.min(self.requests.len()) {
            let mut vehicle = Vehicle::new(VehicleId(number as u64), DEPOT, self.capacity);
            vehicle.shift_start = depot.earliest + depot.service;
            vehicle.shift_end = depot.latest;
            vehicle.depot = Some(DEPOT);
            let mut schedule = Schedule::new(&vehicle, rules, Time::ZERO);
            schedule.set_draft(true);
            schedule.max_duration = self.max_route_duration - depot.service;
            let is_timed = schedule.retime(&mut self.matrix(), Time::ZERO);
            debug_assert!(is_timed, "a draft with no stop misses no limit");
            solution.set_schedule(number, schedule);
        }
        (0..self.requests.len()).for_each(|index| solution.assign(&self.booking(index), None));
        solution
    }

    fn booking(&self, index: usize) -> Booking {
        let InstanceRequest { pickup, dropoff, load } = self.requests[index];
        let mut request =
            Request::new(RequestId(index as u64), NodeId(pickup as u32), NodeId(dropoff as u32));
        let pickup = self.stops[pickup];
        let dropoff = self.stops[dropoff];
        request.load = Load::seats(load);
        request.boarding_time = pickup.service;
        // The limit on the ride ties each window to the other.
        let max_ride_time = self.max_ride_time + pickup.service;
        let earliest = pickup.earliest.max(dropoff.earliest - max_ride_time);
        let promise = Promise {
            latest_pickup: pickup.latest,
            deadline: dropoff.latest.min(pickup.latest + max_ride_time),
            max_ride_time,
            ..Promise::new(earliest, self.matrix().between(request.origin, request.destination))
        };
        let terms = DropoffTerms { earliest: dropoff.earliest, dwell: dropoff.service };
        Booking { dropoff_terms: Some(terms), ..Booking::new(request, promise) }
    }

    /// The plan that some schedules stand for.
    pub(super) fn solution(&self, schedules: &[Schedule]) -> InstanceSolution {
        let used = || schedules.iter().filter(|schedule| schedule.has_stops());
        let mut is_served = vec![false; self.requests.len()];
        used().flat_map(Schedule::waiting).for_each(|request| is_served[request.0 as usize] = true);
        InstanceSolution {
            routes: used().map(|schedule| schedule.stops().map(|stop| stop.node.index()).collect()).collect(),
            unserved: (0..self.requests.len()).filter(|&index| !is_served[index]).collect(),
            cost: used()
                .flat_map(|schedule| &schedule.activities)
                .map(|activity| activity.drive_time().0)
                .sum(),
        }
    }
}
