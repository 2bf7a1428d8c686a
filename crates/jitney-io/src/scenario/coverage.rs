//! The files that say where a service runs.

use std::collections::HashMap;
use std::path::PathBuf;

use jitney::{Coverage, NodeId};

use super::InputOptions;
use super::loaded::LoadedScenario;
use super::reader::Reader;
use crate::table::Source;
use crate::{City, Result};

/// The stops and the area of a service. With neither, it runs from door to door, anywhere.
#[derive(Clone, Debug, Default)]
pub struct CoverageSources {
    /// A table, a GTFS feed, MATSim's stops, or the path `any` for every node.
    pub stops: Option<Source>,
    /// GeoJSON polygons.
    pub area: Option<PathBuf>,
}

/// What [`CoverageSources`] hold.
#[derive(Clone, Debug)]
pub struct LoadedCoverage {
    /// For the rules.
    pub coverage: Coverage,
    /// The name of each listed stop, or its id if it has none.
    pub stop_names: HashMap<NodeId, String>,
    /// What the user should be told.
    pub warnings: Vec<String>,
}

impl CoverageSources {
    /// Reads them for a live dispatcher.
    pub fn read(&self, city: &City, options: &InputOptions) -> Result<LoadedCoverage> {
        let mut reader = Reader::new(city, options)?;
        let stop_names = reader.read_coverage(self)?;
        Ok(LoadedCoverage { coverage: reader.coverage.clone(), stop_names, warnings: reader.into_warnings() })
    }

    /// Reads them and the zones of `options`, as a day with no requests and no vehicles.
    pub(crate) fn empty_day(&self, city: &City, options: &InputOptions) -> Result<LoadedScenario> {
        let mut reader = Reader::new(city, options)?;
        options.zones.iter().try_for_each(|zones| reader.zones(zones).map(drop))?;
        reader.times.settle()?;
        Ok(LoadedScenario {
            calendar: reader.times.calendar(),
            stop_names: reader.read_coverage(self)?,
            coverage: reader.coverage.clone(),
            zones: std::mem::take(&mut reader.zone_list),
            tallies: std::mem::take(&mut reader.tallies),
            warnings: reader.into_warnings(),
            ..LoadedScenario::default()
        })
    }
}

impl Reader<'_> {
    /// Returns the name of each listed stop, or its id if it has none.
    pub(super) fn read_coverage(&mut self, sources: &CoverageSources) -> Result<HashMap<NodeId, String>> {
        if let Some(path) = &sources.area {
            self.coverage.areas = self.areas(path)?.into();
        }
        let Some(source) = &sources.stops else { return Ok(HashMap::new()) };
        let (stops, names) = self.stops(source)?;
        self.coverage.stops = Some(stops.into());
        Ok(names)
    }
}
