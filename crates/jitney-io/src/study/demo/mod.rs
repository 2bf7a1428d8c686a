//! A generated city with a river, five bridges and two rush hours, and a day of requests in it.

mod demand;
mod streets;
mod traffic;

use std::path::Path;

use fastrand::Rng;
use jitney::{Coordinates, Network, NetworkBuilder, NodeId, Scenario, Trip, Vehicle, VehicleId};

use crate::file::OutputFolder;
use crate::scenario::fleet_table;
use crate::table::write::Layout;
use crate::{City, Result};

/// Writes the demo city, with this many requests and vehicles, as `network/`, `requests.csv` and `vehicles.csv`.
/// The same numbers give the same files.
pub fn write_demo(folder: &Path, requests: usize, vehicles: usize) -> Result<()> {
    Demo::new(requests, vehicles).write(folder)
}

struct Demo {
    /// The streets, about 10 km by 7 km. They are the same in every demo.
    network: Network,
    /// Requests from 06:00 to 22:00, and vehicles of six seats.
    scenario: Scenario,
}

impl Demo {
    fn new(requests: usize, vehicles: usize) -> Self {
        let mut rng = Rng::with_seed(1);
        let plan = streets::plan(&mut rng);
        let mut scenario = Scenario::default();
        // Vehicles start where people live, which is where the day's first trips start.
        let starts = demand::trips(&plan.junctions, vehicles, &mut rng.fork());
        let vehicle = |trip: &Trip| Vehicle::new(VehicleId(trip.request.id.0), trip.request.origin, 6);
        scenario.vehicles = starts.iter().map(vehicle).collect();
        scenario.trips = demand::trips(&plan.junctions, requests, &mut rng);
        Self { network: network(&plan).expect("the plan's streets are valid"), scenario }
    }

    fn write(&self, folder: &Path) -> Result<()> {
        let requests = Layout::<&Trip>::new()
            .count("id", |trip| trip.request.id.0)
            .count("time", |trip| trip.time.seconds() as u64)
            .text("origin", |trip| self.network.name(trip.request.origin))
            .text("destination", |trip| self.network.name(trip.request.destination))
            .count("passengers", |trip| trip.request.load.get(0))
            .formatted("earliest_pickup", |trip| trip.request.earliest_pickup.map(|time| time.to_string()))
            .of(self.scenario.trips.iter());
        let vehicles = fleet_table(&self.network, &self.scenario.vehicles, &[]);
        let mut tables = OutputFolder::replace(folder, &[])?;
        tables.write("requests.csv", |out| requests.write_csv(out))?;
        tables.write("vehicles.csv", |out| vehicles.write_csv(out))?;
        City::from(self.network.clone()).write(folder.join("network"))?;
        tables.commit()
    }
}

fn network(plan: &streets::Plan) -> jitney::Result<Network> {
    let mut builder = NetworkBuilder::new(Coordinates::Metres);
    for (index, &position) in plan.junctions.iter().enumerate() {
        builder.add_node(&index.to_string(), Some(position))?;
    }
    for street in &plan.streets {
        let [a, b] = street.ends;
        for (from, to) in [(a, b), (b, a)] {
            let (length, travel_time) =
                traffic::drive(plan.junctions[from], plan.junctions[to], street.class)?;
            builder.add_edge(
                NodeId::from_index(from as u32),
                NodeId::from_index(to as u32),
                length,
                travel_time,
            )?;
        }
    }
    Ok(builder.build())
}

#[cfg(test)]
mod tests {
    use jitney::{Router, Time};

    use super::*;

    #[test]
    fn every_trip_can_be_driven_and_takes_longer_in_the_rush_hour() {
        let demo = Demo::new(100, 1);
        assert!(demo.network.edges().iter().all(|edge| !edge.travel_time.was_repaired()));
        let router = Router::new(&demo.network);
        let total = |hour: f64| -> f64 {
            let depart = Time::from_seconds(hour * 3600.0);
            let arrival = |trip: &Trip| router.arrival(trip.request.origin, trip.request.destination, depart);
            demo.scenario.trips.iter().map(|trip| (arrival(trip).unwrap().unwrap() - depart).seconds()).sum()
        };
        assert!(total(8.25) > 1.4 * total(3.0) && total(17.75) > 1.4 * total(3.0));
    }
}
