//! The service by hour and by zone.

use std::collections::BTreeMap;

use jitney::Time;

use super::duty::Duties;
use super::outcome::RequestOutcome;
use crate::scenario::Zone;
use crate::study::zoning::Zoning;
use crate::table::write::{Column, Layout, Table};

const HOUR: f64 = 3600.0;

/// What became of a group of requests.
#[derive(Clone, Copy, Debug, Default)]
struct Service {
    requests: u64,
    served: u64,
    rejected: u64,
    passengers: u64,
    wait_s: f64,
    ride_s: f64,
}

impl Service {
    fn add(&mut self, row: &RequestOutcome<'_>) {
        self.requests += 1;
        self.rejected += u64::from(row.status() == "rejected");
        if let Some(ride) = row.ride {
            self.served += 1;
            self.passengers += u64::from(row.trip.request.load.get(0));
            self.wait_s += ride.wait.seconds();
            self.ride_s += (ride.dropoff - ride.pickup).seconds();
        }
    }

    /// Adds the columns that both tables have. A mean of nothing is an empty cell.
    fn columns<'a, Row: 'a>(layout: Layout<'a, Row>, of: fn(&Row) -> Self) -> Layout<'a, Row> {
        layout
            .count("requests", move |row| of(row).requests)
            .count("served", move |row| of(row).served)
            .count("rejected", move |row| of(row).rejected)
            .number("served_share", move |row| of(row).served as f64 / of(row).requests as f64)
            .count("passengers_served", move |row| of(row).passengers)
            .number("mean_wait_s", move |row| of(row).wait_s / of(row).served as f64)
            .number("mean_ride_s", move |row| of(row).ride_s / of(row).served as f64)
    }
}

#[derive(Clone, Copy, Default)]
struct Hour {
    service: Service,
    vehicle_hours: f64,
}

/// A row for each hour in which some request has its earliest pickup. Hours count on past 24.
pub(super) fn by_hour<'a>(rows: impl Iterator<Item = RequestOutcome<'a>>, duties: &Duties) -> Table<'a> {
    let hour_of = |time: Time| (time.seconds() / HOUR) as u64;
    let mut hours = BTreeMap::<u64, Hour>::new();
    for row in rows {
        hours.entry(hour_of(row.earliest())).or_default().service.add(&row);
    }
    for &(start, end) in duties.in_service.iter().flatten() {
        for (&number, hour) in hours.range_mut(hour_of(start)..=hour_of(end)) {
            let begins = number as f64 * HOUR;
            hour.vehicle_hours += (end.seconds().min(begins + HOUR) - start.seconds().max(begins)) / HOUR;
        }
    }
    let layout = Layout::<(u64, Hour)>::new().count("hour", |row| row.0);
    Service::columns(layout, |row| row.1.service)
        .number("vehicle_hours", |row| row.1.vehicle_hours)
        .of(Vec::from_iter(hours).into_iter())
}

/// A row for each zone in which a request starts, and a last one with no zone for those that start in none.
pub(super) fn by_zone<'a>(rows: impl Iterator<Item = RequestOutcome<'a>>, zoning: &'a Zoning) -> Table<'a> {
    let mut services = vec![Service::default(); zoning.zones.len() + 1];
    for row in rows {
        services[zoning.of(row.trip.request.origin).unwrap_or(zoning.zones.len())].add(&row);
    }
    let zones = zoning.zones.iter().map(Some).chain([None]);
    let layout = Layout::<(Option<&Zone>, Service)>::new()
        .text("zone", |row| row.0.map(|zone| zone.id.as_str()))
        .text("name", |row| row.0.map(Zone::label));
    Service::columns(layout, |row| row.1).of(zones.zip(services).filter(|row| row.1.requests > 0))
}

/// A table as an object of its columns, for the report.
pub(super) fn to_json(table: &Table<'_>) -> serde_json::Value {
    let values = |column| match column {
        Column::Text(cells) => serde_json::Value::from(cells),
        Column::Number(cells) => cells.into(),
        Column::Count(cells) => cells.into(),
    };
    table.columns().into_iter().map(|(name, column)| (name, values(column))).collect()
}
