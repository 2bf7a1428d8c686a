//! Makes up requests for a study that has no list of trips: from the map alone, or from flows between zones.

mod day;
mod flows;
mod gravity;
mod locations;
mod trip;
mod weighted;

use std::path::PathBuf;

use fastrand::Rng;
use jitney::{Coordinates, Network};

pub(super) use self::day::{DayProfile, FIRST_SECOND, Purpose, party};
use self::locations::Locations;
use self::trip::DrawnTrip;
pub(super) use self::weighted::WeightedIndex;
use crate::network::Outline;
use crate::scenario::{InputOptions, Zone, read_flows};
use crate::table::Source;
use crate::table::write::{Layout, Table};
use crate::{City, Error, Result};

const MOST_TRIPS: usize = 10_000_000;
/// How many seconds ahead a booking is made.
const NOTICE: std::ops::RangeInclusive<u64> = 1800..=14_400;

/// What the trips are made from.
#[derive(Clone, Debug)]
pub enum DemandSource {
    /// This many, from the map alone.
    Trips(usize),
    /// Flows between zones.
    Flows {
        /// A table of `origin,destination,trips,[hour]`, or a square matrix.
        flows: Source,
        /// A table of centroids or nodes, or GeoJSON.
        zones: Source,
    },
}

/// What demand to draw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Demand {
    /// What it is made from.
    pub source: DemandSource,
    /// GeoJSON polygons within which every trip starts and ends.
    pub area: Option<PathBuf>,
    /// The share of trips that are booked ahead, from 0 to 1.
    pub booked_ahead: f64,
}

/// The trips of a [`Demand`], in the order of their requests.
#[derive(Debug)]
pub struct DrawnDemand {
    network: Network,
    trips: Vec<DrawnTrip>,
    zones: Vec<Zone>,
    /// What was assumed.
    pub notes: Vec<String>,
    /// What may be wrong with the flows and the zones.
    pub warnings: Vec<String>,
}

impl Demand {
    /// Trips on demand, anywhere on the map.
    pub fn new(source: DemandSource) -> Self {
        Self { source, area: None, booked_ahead: 0.0 }
    }

    /// The same city and seed give the same trips.
    pub fn draw(&self, city: &City, options: &InputOptions) -> Result<DrawnDemand> {
        let area = self.area.as_ref().map(|path| Outline::read(path, city)).transpose()?;
        let locations = Locations::new(city, area.as_ref())?;
        let places = if locations.has_sites {
            "the map's buildings, land use and places of interest"
        } else {
            "the streets"
        };
        let mut rng = Rng::with_seed(options.seed);
        let mut drawn = DrawnDemand {
            network: city.network().clone(),
            trips: Vec::new(),
            zones: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
        };
        match &self.source {
            &DemandSource::Trips(count) => {
                check_total(count as f64)?;
                drawn.trips = gravity::trips(&locations, count, &mut rng);
                drawn.notes.push(format!(
                    "This demand is an assumption, and no forecast. Its places follow {places}, and its times a \
                     working day from 06:00 to 22:00 with a morning and an evening peak."
                ));
            }
            DemandSource::Flows { flows, zones } => {
                let loaded = read_flows(flows, zones, city, options)?;
                check_total(loaded.flows.iter().map(|flow| flow.trips).sum())
                    .map_err(|error| error.in_file(flows.name()))?;
                drawn.trips = flows::trips(&loaded.flows, &loaded.zones, &locations, area.as_ref(), &mut rng)
                    .map_err(|error| error.in_file(zones.name()))?;
                drawn.notes.push(format!(
                    "The flows give how many trips there are, and the rest is an assumption. Places within a polygon \
                     follow {places}. Flows with no hour follow a working day from 06:00 to 22:00."
                ));
                drawn.notes.extend(loaded.notes);
                drawn.zones = loaded.zones;
                drawn.warnings = loaded.warnings;
                drawn.warnings.extend(drawn.standing_trips());
            }
        }
        book_ahead(&mut drawn.trips, self.booked_ahead, &mut rng);
        drawn.trips.sort_by_key(DrawnTrip::time);
        Ok(drawn)
    }
}

fn check_total(trips: f64) -> Result<()> {
    if (1.0..=MOST_TRIPS as f64).contains(&trips) {
        return Ok(());
    }
    // An empty sum is -0.
    let trips = trips.abs();
    Err(Error::input(format_args!("there would be {trips} trips, but there must be from 1 to {MOST_TRIPS}")))
}

/// Nobody books before the first hour of trips begins, since a vehicle with no shift is paid from the first request.
fn book_ahead(trips: &mut [DrawnTrip], share: f64, rng: &mut Rng) {
    let opening = trips.iter().map(|trip| trip.departure / 3600 * 3600).min().unwrap_or_default();
    let mut wanted = (share * trips.len() as f64).round() as u64;
    for (left, trip) in (1..=trips.len() as u64).rev().zip(trips) {
        if rng.u64(..left) < wanted {
            trip.booked = Some(trip.departure.saturating_sub(rng.u64(NOTICE)).max(opening));
            wanted -= 1;
        }
    }
}

impl DrawnDemand {
    /// How many trips there are.
    pub fn count(&self) -> usize {
        self.trips.len()
    }

    /// The requests file. It has both node ids and positions, so it also serves another network of the same place.
    pub fn table(&self) -> Table<'_> {
        let network = &self.network;
        let mut layout = Layout::<(u64, &DrawnTrip)>::new()
            .count("id", |row| row.0)
            .count("time", |(_, trip)| trip.time())
            .text("origin", |(_, trip)| network.name(trip.ends[0]))
            .text("destination", |(_, trip)| network.name(trip.ends[1]))
            .count("passengers", |(_, trip)| trip.passengers);
        if self.trips.iter().any(|trip| trip.booked.is_some()) {
            layout = layout.number("earliest_pickup", |(_, trip)| trip.booked.map(|_| trip.departure as f64));
        }
        let axes = if network.coordinates() == Coordinates::LonLat { ["lon", "lat"] } else { ["x", "y"] };
        let has_positions =
            self.trips.iter().flat_map(|trip| trip.ends).all(|node| network.position(node).is_some());
        for (end, name) in ["origin", "destination"].into_iter().enumerate() {
            for (axis, unit) in axes.into_iter().enumerate().filter(|_| has_positions) {
                layout = layout.number(&format!("{name}_{unit}"), move |(_, trip)| {
                    Some(network.position(trip.ends[end])?[axis])
                });
            }
            if !self.zones.is_empty() {
                layout = layout.text(&format!("{name}_zone"), move |(_, trip)| {
                    Some(self.zones[trip.zones?[end]].id.as_str())
                });
            }
        }
        layout.of((1..).zip(&self.trips))
    }

    fn standing_trips(&self) -> Option<String> {
        let count = self.trips.iter().filter(|trip| trip.ends[0] == trip.ends[1]).count();
        (count > 0).then(|| {
            format!("{count} trips end at the node where they start, since their zone is one point. Give the zones as polygons to spread them")
        })
    }
}
