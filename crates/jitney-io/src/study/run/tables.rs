//! The columns of each table of results.

use std::collections::HashMap;

use jitney::{Break, FleetChange, Stop, Time, VehicleOutcome, Visit};

use super::explanation::verdicts_table;
use super::outcome::RequestOutcome;
use super::{Results, breakdown, duty};
use crate::table::write::{Layout, Table};

impl Results {
    /// `requests.csv`: a row for each request, in the order of their file.
    pub fn requests(&self) -> Table<'_> {
        let inputs = self.inputs();
        let day = &self.inputs().day;
        let place = move |row: &RequestOutcome<'_>, end| {
            day.place_name(&inputs.network, row.trip.request.id.0 as usize, end)
        };
        // A request that was rejected before it had a promise still shows the limits that it came with.
        let mut layout = Layout::<RequestOutcome<'_>>::new()
            .text("id", |row| inputs.request_id(row.trip.request.id))
            .text("status", RequestOutcome::status)
            .text("vehicle", |row| row.ride.map(|ride| inputs.vehicle_id(ride.vehicle)))
            .number("pickup_time", |row| row.ride.map(|ride| ride.pickup))
            .number("dropoff_time", |row| row.ride.map(|ride| ride.dropoff))
            .text("reason", RequestOutcome::reason)
            .number("time", |row| row.trip.time)
            .text("origin", move |row| Some(place(row, 0)).filter(|name| !name.is_empty()))
            .text("destination", move |row| Some(place(row, 1)).filter(|name| !name.is_empty()))
            .count("passengers", |row| row.trip.request.load.get(0))
            .number("earliest_pickup", |row| {
                row.door_to_door().map(|promise| promise.earliest).or(row.trip.request.earliest_pickup)
            })
            .number("latest_pickup", |row| {
                row.result.promise.map(|promise| promise.latest_pickup).or(row.trip.request.latest_pickup)
            })
            .number("deadline", |row| {
                row.door_to_door().map(|promise| promise.deadline).or(row.trip.request.deadline)
            })
            .number("max_ride_time_s", |row| {
                row.result.promise.map(|promise| promise.max_ride_time).or(row.trip.request.max_ride_time)
            })
            .number("cancel_time", |row| row.trip.cancel_time)
            .number("direct_s", |row| row.result.promise.map(|promise| promise.direct))
            .number("wait_s", |row| row.ride.map(|ride| ride.wait))
            .number("ride_s", |row| row.ride.map(|ride| ride.dropoff - ride.pickup))
            .number("detour_s", |row| row.ride.map(|ride| ride.detour))
            .number("late_s", |row| row.ride.map(|ride| ride.lateness))
            .count("pooled", |row| row.ride.is_some_and(|ride| ride.pooled));
        for (name, kind) in day.load_kinds.iter().zip(1..) {
            layout = layout.count(name, move |row| row.trip.request.load.get(kind));
        }
        layout = self.with_clock(layout, "time_clock", |row| Some(row.trip.time));
        layout = self.with_clock(layout, "pickup_clock", |row| row.ride.map(|ride| ride.pickup));
        layout = self.with_clock(layout, "dropoff_clock", |row| row.ride.map(|ride| ride.dropoff));
        layout = layout
            .number("told_pickup", RequestOutcome::told_pickup)
            .number("arrive_by", |row| row.trip.request.arrive_by)
            .number("boarding_time_s", |row| row.trip.request.boarding_time);
        let stop = move |row: &RequestOutcome<'_>, end: usize| {
            let node = row.walks()?.stops[end];
            Some(day.coverage.stop_id(node).unwrap_or(inputs.network.name(node)))
        };
        self.with_clock(layout, "told_pickup_clock", RequestOutcome::told_pickup)
            .text("pickup_stop", move |row| stop(row, 0))
            .text("dropoff_stop", move |row| stop(row, 1))
            .number("walk_to_s", |row| row.walks().map(|walks| walks.to_pickup))
            .number("walk_from_s", |row| row.walks().map(|walks| walks.from_dropoff))
            .of(self.rows())
    }

    /// `stops.csv`: each vehicle's stops, in driving order.
    pub fn stops(&self) -> Table<'_> {
        let inputs = self.inputs();
        let layout = Layout::<(&str, &Stop)>::new()
            .text("vehicle", |row| row.0)
            .text("request", |(_, stop)| inputs.request_id(stop.request))
            .text("kind", |(_, stop)| stop.kind.as_str())
            .text("node", |(_, stop)| inputs.network.name(stop.node))
            .number("arrival", |(_, stop)| stop.arrival)
            .number("start", |(_, stop)| stop.start)
            .number("departure", |(_, stop)| stop.departure);
        self.with_clock(layout, "start_clock", |(_, stop)| Some(stop.start)).of(self.each(|day| &day.stops))
    }

    /// `breaks.csv`: each driver's breaks, in order.
    pub fn breaks(&self) -> Table<'_> {
        let layout = Layout::<(&str, &Break)>::new()
            .text("vehicle", |row| row.0)
            .text("node", |(_, taken)| self.inputs().network.name(taken.node))
            .number("start", |(_, taken)| taken.start)
            .number("end", |(_, taken)| taken.end);
        let layout = self.with_clock(layout, "start_clock", |(_, taken)| Some(taken.start));
        self.with_clock(layout, "end_clock", |(_, taken)| Some(taken.end)).of(self.each(|day| &day.breaks))
    }

    /// `service_by_hour.csv`: the requests by the hour of their earliest pickup.
    pub fn service_by_hour(&self) -> Table<'_> {
        breakdown::by_hour(self.rows(), &self.duties)
    }

    /// `service_by_zone.csv`: the requests by the zone of their origin, if zones were given or the map has towns.
    pub fn service_by_zone(&self) -> Option<Table<'_>> {
        let zoning = self.inputs().zoning();
        (!zoning.zones.is_empty()).then(|| breakdown::by_zone(self.rows(), zoning))
    }

    /// `tracks.csv`: every node that each vehicle visited, if [`Run::tracks`](super::Run::tracks) asked for it.
    pub fn tracks(&self) -> Option<Table<'_>> {
        let layout = Layout::<(&str, &Visit)>::new()
            .text("vehicle", |row| row.0)
            .text("node", |(_, visit)| self.inputs().network.name(visit.node))
            .number("arrival", |(_, visit)| visit.arrival)
            .number("departure", |(_, visit)| visit.departure);
        self.run.tracks.then(|| layout.of(self.each(|day| &day.track)))
    }

    /// `vehicle_totals.csv`: each vehicle's day in figures.
    pub fn vehicle_totals(&self) -> Table<'_> {
        let scenario = &self.inputs().day.scenario;
        let joining = scenario.changes.iter().filter_map(|(_, change)| match change {
            FleetChange::Join(vehicle) => Some(vehicle),
            _ => None,
        });
        let seats: HashMap<_, _> = scenario
            .vehicles
            .iter()
            .chain(joining)
            .map(|vehicle| (vehicle.id, vehicle.capacity.get(0)))
            .collect();
        let is_dropoff = |stop: &&Stop| stop.kind == jitney::StopKind::Dropoff;
        Layout::<(&VehicleOutcome, &Vec<duty::Period>)>::new()
            .text("vehicle", |(day, _)| self.inputs().vehicle_id(day.id))
            .count("capacity", move |(day, _)| seats.get(&day.id).copied().unwrap_or(0))
            .count("served", move |(day, _)| day.stops.iter().filter(is_dropoff).count() as u64)
            .number("distance_m", |(day, _)| day.odometer.total_m)
            .number("empty_m", |(day, _)| day.odometer.empty_m)
            .number("repositioning_m", |(day, _)| day.odometer.repositioning_m)
            .number("in_service_s", |(_, periods)| duty::total(periods))
            .number("busy_s", |(day, _)| duty::busy(day))
            .of(self.outcome.vehicles.iter().zip(&self.duties.in_service))
    }

    /// `explanations.csv`: a row for each vehicle in each of [`Self::explanations`].
    pub fn verdicts(&self) -> Table<'_> {
        verdicts_table(&self.explanations, self.inputs())
    }

    /// The items of each vehicle's day, with its id.
    fn each<'a, T: 'a>(
        &'a self,
        items: fn(&VehicleOutcome) -> &[T],
    ) -> impl Iterator<Item = (&'a str, &'a T)> + Clone {
        self.outcome.vehicles.iter().flat_map(move |day| {
            let id = self.inputs().vehicle_id(day.id);
            items(day).iter().map(move |item| (id, item))
        })
    }

    /// Adds a column of clock times, if the inputs had such times.
    fn with_clock<'a, Row: 'a>(
        &'a self,
        layout: Layout<'a, Row>,
        name: &str,
        time: impl Fn(&Row) -> Option<Time> + 'a,
    ) -> Layout<'a, Row> {
        match &self.inputs().day.calendar {
            Some(calendar) => layout.formatted(name, move |row| time(row).map(|time| calendar.format(time))),
            None => layout,
        }
    }
}
