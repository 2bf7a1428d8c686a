//! A day to simulate.

use std::path::PathBuf;

use jitney_io::internal::{CoverageSources, Fleet, Inputs, Run, ScenarioSources};
use pyo3::prelude::*;

use crate::background;
use crate::errors::{Failure, Result};
use crate::network::Network;
use crate::results::Results;
use crate::settings::Settings;
use crate::table::Table;

/// The tables of a day, by their keywords.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Tables {
    requests: Table,
    vehicles: Option<Table>,
    shifts: Option<Table>,
    incidents: Option<Table>,
    fleet_changes: Option<Table>,
    zones: Option<Table>,
    stops: Option<Table>,
    area: Option<Table>,
}

pub(crate) fn coverage(stops: Option<Table>, area: Option<Table>) -> Result<CoverageSources> {
    let path = |table: Table| {
        table
            .0
            .path()
            .map(PathBuf::from)
            .ok_or_else(|| Failure::input("area must be the path of a GeoJSON file"))
    };
    Ok(CoverageSources { stops: stops.map(|table| table.0), area: area.map(path).transpose()? })
}

/// What to record of a run.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Recording {
    title: Option<String>,
    tracks: bool,
    report: bool,
    explain: Vec<String>,
    /// The flags that would give the same run, as a JSON object.
    flags: String,
}

/// A day that is yet to be read.
pub(crate) struct Day {
    pub(crate) sources: ScenarioSources,
    pub(crate) settings: Settings,
}

impl Day {
    pub(crate) fn new(tables: Tables, mut settings: Settings) -> Result<Self> {
        let fleet = match (tables.vehicles, settings.fleet) {
            (Some(vehicles), None) => Fleet::Table(vehicles.0),
            (None, Some(count)) => Fleet::Placed(count),
            _ => return Err(Failure::input("give either vehicles or a fleet size, such as fleet=50")),
        };
        let mut sources = ScenarioSources::new(tables.requests.0, fleet);
        sources.shifts = tables.shifts.map(|table| table.0);
        sources.incidents = tables.incidents.map(|table| table.0);
        sources.changes = tables.fleet_changes.map(|table| table.0);
        sources.coverage = coverage(tables.stops, tables.area)?;
        settings.options.zones = tables.zones.map(|table| table.0);
        Ok(Self { sources, settings })
    }

    pub(crate) fn read(self, network: &Network, recording: Recording) -> Result<Run> {
        let mut inputs = Inputs::read(&network.city, &self.sources, &self.settings.options)?;
        inputs.title = recording.title.unwrap_or(inputs.title);
        let run = Run::new(inputs, self.settings.rules)
            .tracks(recording.tracks)
            .report(recording.report)
            .rates(self.settings.rates)
            .given(serde_json::from_str(&recording.flags).map_err(Failure::other)?);
        Ok(recording.explain.iter().try_fold(run, |run, id| run.explain(id))?)
    }
}

#[pyfunction]
pub(crate) fn simulate(
    py: Python<'_>,
    network: Network,
    tables: Tables,
    settings: Settings,
    recording: Recording,
    threads: Option<i64>,
    progress: Option<&Bound<'_, PyAny>>,
) -> Result<Results> {
    let day = Day::new(tables, settings)?;
    background::run(py, threads, progress, move |shared| {
        let run = day.read(&network, recording)?;
        let prepared = network.prepared(run.first_day())?;
        Ok(Results::new(run.simulate(prepared, |done, total| shared.report(done, total))?, &network))
    })
}
