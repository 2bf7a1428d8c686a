//! Everything that a run reads.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use jitney::{Network, NodeId, RequestId, VehicleId};

use super::zoning::Zoning;
use crate::network::is_geojson;
use crate::scenario::{CoverageSources, Fleet, InputOptions, LoadedScenario, ScenarioSources};
use crate::table::Source;
use crate::{City, Result};

/// A day's requests, vehicles and changes on a network, with where they came from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inputs {
    /// The roads, with their traffic from the first day on.
    pub network: Network,
    /// What happens on them.
    pub day: LoadedScenario,
    /// The heading of the report.
    pub title: String,
    pub(super) city: Arc<City>,
    zoning: OnceLock<Zoning>,
    pub(super) credit: Option<String>,
    pub(super) crs: Option<String>,
    network_warnings: Vec<String>,
    network_files: Vec<PathBuf>,
    /// Whether no file lists the vehicles, so that the results must.
    pub(super) fleet_is_placed: bool,
}

impl Inputs {
    /// Reads the tables that `sources` names.
    pub fn read(city: &City, sources: &ScenarioSources, options: &InputOptions) -> Result<Self> {
        let inputs = Self::new(city, sources.read(city, options)?)?.with_polygons(&sources.coverage, options);
        Ok(Self { fleet_is_placed: matches!(sources.fleet, Fleet::Placed(_)), ..inputs })
    }

    /// Reads the stops, the area and the zones, for a day whose requests and vehicles are yet to come.
    pub fn read_places(city: &City, coverage: &CoverageSources, options: &InputOptions) -> Result<Self> {
        Ok(Self::new(city, coverage.empty_day(city, options)?)?.with_polygons(coverage, options))
    }

    /// Adds the GeoJSON files to those that were read.
    fn with_polygons(mut self, coverage: &CoverageSources, options: &InputOptions) -> Self {
        let zones = options.zones.as_ref().and_then(Source::path).filter(|path| is_geojson(path));
        self.network_files.extend(zones.map(Path::to_path_buf));
        self.network_files.extend(coverage.area.clone());
        self
    }

    /// Another day on the same roads.
    pub fn with_day(&self, day: LoadedScenario) -> Self {
        Self {
            network: self.network.clone(),
            day,
            title: self.title.clone(),
            city: self.city.clone(),
            zoning: OnceLock::new(),
            credit: self.credit.clone(),
            crs: self.crs.clone(),
            network_warnings: self.network_warnings.clone(),
            network_files: self.network_files.clone(),
            fleet_is_placed: false,
        }
    }

    /// A day on these roads.
    pub fn new(city: &City, day: LoadedScenario) -> Result<Self> {
        Ok(Self {
            network: city.network_from(day.first_day())?,
            day,
            network_warnings: city.warnings().to_vec(),
            title: "Simulated day".into(),
            city: Arc::new(city.clone()),
            zoning: OnceLock::new(),
            credit: city.credit().map(String::from),
            crs: city.crs().map(ToString::to_string),
            network_files: city.files().to_vec(),
            fleet_is_placed: false,
        })
    }

    /// Every file that was read.
    pub fn files(&self) -> Vec<PathBuf> {
        let tables = self.day.tallies.iter().map(|tally| tally.file.as_path()).filter(|file| file.exists());
        self.network_files.iter().map(PathBuf::as_path).chain(tables).map(Path::to_path_buf).collect()
    }

    /// What may be wrong with the network and the tables.
    pub fn warnings(&self) -> impl Iterator<Item = &String> {
        self.network_warnings.iter().chain(&self.day.warnings)
    }

    /// The zones that were given, or else the map's own towns.
    pub(super) fn zoning(&self) -> &Zoning {
        self.zoning.get_or_init(|| {
            let given = &self.day.zones;
            let zones = if given.is_empty() { Zoning::settlements(&self.city) } else { given.clone() };
            Zoning::new(&self.city, zones, &self.day.scenario.trips)
        })
    }

    /// A request's end as people would name it: as a stop, or by its street, its zone or both.
    pub(super) fn address(&self, node: NodeId) -> Option<String> {
        if let Some(stop) = self.day.stop_names.get(&node) {
            return Some(stop.clone());
        }
        let zoning = self.zoning();
        let zone = zoning.of(node).map(|index| &zoning.zones[index]);
        let zone = zone.map(|zone| zone.name.clone().unwrap_or_else(|| format!("zone {}", zone.id)));
        let parts = self.city.street(node).map(String::from).into_iter().chain(zone);
        parts.reduce(|street, zone| format!("{street}, {zone}"))
    }

    /// Whether any vehicle has a list of shifts, which may hold breaks.
    pub(super) fn has_shifts(&self) -> bool {
        !self.day.scenario.shifts.is_empty()
    }

    /// A request's id as its file has it.
    pub(crate) fn request_id(&self, request: RequestId) -> &str {
        self.day.request_ids.text(request)
    }

    /// A vehicle's id as its file has it.
    pub(crate) fn vehicle_id(&self, vehicle: VehicleId) -> &str {
        self.day.vehicle_ids.text(vehicle)
    }

    /// The column that holds a kind of load, where `seats` is that of kind 0.
    pub(super) fn load_name<'a>(&'a self, kind: usize, seats: &'a str) -> &'a str {
        kind.checked_sub(1).map_or(seats, |extra| &self.day.load_kinds[extra])
    }
}
