//! The files of a run.

use jitney::{Duration, FleetChange, Scenario, Shift, Time, Vehicle, VehicleId};

use super::loaded::LoadedScenario;
use super::period::Period;
use super::reader::Reader;
use super::shift::ListedShift;
use super::{CoverageSources, InputOptions, selection};
use crate::ids::Ids;
use crate::table::{Source, Tally};
use crate::words::count;
use crate::{City, Result};

/// Where the vehicles come from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Fleet {
    /// A table of vehicles, or a MATSim fleet.
    Table(Source),
    /// This many vehicles with four seats, at a seeded sample of the requests' origins. Their ids count from 0.
    Placed(usize),
}

/// The inputs of a simulation besides the network.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScenarioSources {
    /// A table of requests, or MATSim plans.
    pub requests: Source,
    /// The vehicles at the start.
    pub fleet: Fleet,
    /// A table of `vehicle,start,end`, whose rows replace their vehicles' own shifts.
    pub shifts: Option<Source>,
    /// A table of `from,to,start,end,travel_time_s`.
    pub incidents: Option<Source>,
    /// A table of `time,vehicle,event`.
    pub changes: Option<Source>,
    /// The stops and the area.
    pub coverage: CoverageSources,
}

impl ScenarioSources {
    /// Requests and a fleet, on a day when nothing goes wrong.
    pub fn new(requests: impl Into<Source>, fleet: Fleet) -> Self {
        Self {
            requests: requests.into(),
            fleet,
            shifts: None,
            incidents: None,
            changes: None,
            coverage: CoverageSources::default(),
        }
    }

    /// Reads them all.
    pub fn read(&self, city: &City, options: &InputOptions) -> Result<LoadedScenario> {
        let mut reader = Reader::new(city, options)?;
        let mut loaded = LoadedScenario::default();
        let (drafts, tally) = reader.requests(&self.requests)?;
        loaded.unselected = tally.rows - tally.skipped - drafts.len() as u64;
        reader.notes.push(account(&tally, drafts.len() as u64, loaded.unselected));
        if drafts.is_empty() {
            reader.warn(&self.requests, "it lists no requests");
        }
        reader.finish(tally);
        reader.tallies.rotate_right(1);
        reader
            .trips(&self.requests, drafts, &mut loaded)
            .map_err(|error| error.in_file(self.requests.name()))?;

        loaded.stop_names = reader.read_coverage(&self.coverage)?;
        loaded.coverage = reader.coverage.clone();
        (loaded.scenario.vehicles, loaded.vehicle_ids) = match self.fleet {
            Fleet::Table(ref source) => reader.vehicles(source)?,
            Fleet::Placed(count) => reader.placed_fleet(count, &loaded)?,
        };
        let period = Period::of(&loaded.scenario.trips);
        if let Some(source) = &self.incidents {
            loaded.scenario.incidents = reader.incidents(source, period)?;
        }
        if let Some(source) = &self.changes {
            loaded.scenario.changes = reader.changes(source, &mut loaded.vehicle_ids, period)?;
        }
        if let Some(source) = &self.shifts {
            reader.shifts(source, &loaded.vehicle_ids)?;
        }
        let horizon = period.map_or(Time::ZERO, Period::end);
        loaded.scenario.shifts = reader.rota.shifts(reader.times.first_day(), Duration::ZERO, horizon)?;
        loaded.load_kinds = std::mem::take(&mut reader.kinds.0);
        unmet_needs(&loaded).for_each(|warning| reader.warn(&self.requests, warning));
        loaded.calendar = reader.times.calendar();
        loaded.zones = std::mem::take(&mut reader.zone_list);
        loaded.notes = std::mem::take(&mut reader.notes);
        loaded.tallies = std::mem::take(&mut reader.tallies);
        loaded.warnings = reader.into_warnings();
        Ok(loaded)
    }
}

impl Reader<'_> {
    fn placed_fleet(
        &mut self,
        count: usize,
        loaded: &LoadedScenario,
    ) -> Result<(Vec<Vehicle>, Ids<VehicleId>)> {
        let (vehicles, ids) = selection::place_fleet(count, &loaded.scenario.trips, self.options)?;
        let always = ListedShift { first: Shift::once(Time::ZERO, Time::NEVER), repeats: None };
        for vehicle in &vehicles {
            self.rota.join(vehicle.id, Time::ZERO, always);
        }
        Ok((vehicles, ids))
    }
}

fn account(tally: &Tally, requests: u64, unselected: u64) -> String {
    let mut note =
        format!("{}: {} from {}", tally.file.display(), count(requests, "request"), count(tally.rows, "row"));
    note.extend((unselected > 0).then(|| format!("; {unselected} outside the time range or the sample")));
    note.extend((tally.skipped > 0).then(|| format!("; {} skipped as unreadable", tally.skipped)));
    note
}

/// A warning for each kind of load that requests need and no vehicle takes.
fn unmet_needs(loaded: &LoadedScenario) -> impl Iterator<Item = String> {
    let Scenario { vehicles, changes, trips, .. } = &loaded.scenario;
    loaded.load_kinds.iter().zip(1..).filter_map(move |(name, kind)| {
        let takes = |vehicle: &Vehicle| vehicle.capacity.get(kind) > 0;
        let joins =
            |(_, change): &(_, FleetChange)| matches!(change, FleetChange::Join(vehicle) if takes(vehicle));
        let needing = trips.iter().filter(|trip| trip.request.load.get(kind) > 0).count() as u64;
        (needing > 0 && !vehicles.iter().any(takes) && !changes.iter().any(joins)).then(|| {
            let needing = count(needing, "request");
            format!(
                "no vehicle takes {name}, so {needing} will be rejected. Give the vehicles such a column, or if it \
                 is no kind of capacity, give --column {name}=none"
            )
        })
    })
}
