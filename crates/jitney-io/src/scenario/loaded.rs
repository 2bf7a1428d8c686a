//! What reading the files of a run yields.

use std::collections::HashMap;

use jiff::civil::Date;
use jitney::{Coverage, Network, NodeId, RequestId, Scenario, VehicleId};

use super::zone::Zone;
use super::{InputOptions, selection};
use crate::Result;
use crate::ids::Ids;
use crate::table::Tally;
use crate::time::Calendar;

/// A scenario, with all that is needed to report on it in the user's terms.
///
/// Each row of the requests is a trip, or was skipped, or is unselected. A trip that cannot be served stays
/// in its place for the engine to reject: an end that is off the network is a node that no network has, and a
/// load that makes no sense is empty.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadedScenario {
    /// Its trips are in file order, and `RequestId(i)` is the one at index `i`.
    pub scenario: Scenario,
    /// The id of each trip. A file with no ids has its rows numbered from 1.
    pub request_ids: Ids<RequestId>,
    /// The id of each vehicle. Those that join come last.
    pub vehicle_ids: Ids<VehicleId>,
    /// The column names of the kinds of load from 1 up.
    pub load_kinds: Vec<String>,
    /// The calendar, if any input had clock times.
    pub calendar: Option<Calendar>,
    /// What the user should be told.
    pub warnings: Vec<String>,
    /// What became of the rows.
    pub notes: Vec<String>,
    /// One for each table that was read, the requests' first.
    pub tallies: Vec<Tally>,
    /// The rows that the time range or the sample left out.
    pub unselected: u64,
    /// The stops and the areas, for the rules.
    pub(crate) coverage: Coverage,
    /// How riders know each listed stop.
    pub(crate) stop_names: HashMap<NodeId, String>,
    /// The zones of `--zones`, in the order of their file.
    pub(crate) zones: Vec<Zone>,
    /// Unknown node ids, by trip and end.
    pub unknown_ids: HashMap<(usize, usize), Box<str>>,
}

impl LoadedScenario {
    /// A day with no requests and no vehicles, and with the stops, the areas and the zones of this one.
    pub fn emptied(&self) -> Self {
        Self {
            coverage: self.coverage.clone(),
            stop_names: self.stop_names.clone(),
            zones: self.zones.clone(),
            tallies: self.tallies.clone(),
            warnings: self.warnings.clone(),
            ..Self::default()
        }
    }

    /// Replaces the fleet with `count` vehicles that have the seats of its first, placed as `--fleet` places them.
    pub(crate) fn place_fleet(&mut self, count: usize, seed: u64) -> Result<()> {
        let capacity = self.scenario.vehicles.first().map(|vehicle| vehicle.capacity.get(0));
        let options = InputOptions { seed, capacity, ..InputOptions::default() };
        (self.scenario.vehicles, self.vehicle_ids) =
            selection::place_fleet(count, &self.scenario.trips, &options)?;
        Ok(())
    }

    /// The date from which the times count, if it is known.
    pub fn first_day(&self) -> Option<Date> {
        self.calendar.as_ref()?.first_day()
    }

    /// Gives the stops of a recorded day their ids.
    #[doc(hidden)]
    pub fn name_stops(&mut self, ids: HashMap<NodeId, String>) {
        let stops = ids.iter().map(|(&node, id)| (node, Some(id.clone())));
        self.coverage.stops = Some(jitney::Stops::new(stops, []).into());
        self.stop_names = ids;
    }

    /// How many rows of all tables were skipped as unreadable.
    pub fn skipped_rows(&self) -> u64 {
        self.tallies.iter().map(|tally| tally.skipped).sum()
    }

    /// The node id of a trip's origin (`end` 0) or destination (1). Off the network, it is the unknown id as
    /// the file gave it, or empty for a point or zone.
    ///
    /// # Panics
    /// If there is no such trip, or the scenario was read for another network.
    pub fn place_name<'a>(&'a self, network: &'a Network, trip: usize, end: usize) -> &'a str {
        let request = &self.scenario.trips[trip].request;
        match if end == 0 { request.origin } else { request.destination } {
            NodeId::NOWHERE => self.unknown_ids.get(&(trip, end)).map_or("", |id| id),
            node => network.name(node),
        }
    }
}
