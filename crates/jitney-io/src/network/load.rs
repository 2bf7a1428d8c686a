//! Loads a network from any of its formats.

use std::path::{Path, PathBuf};

use jitney::NodeId;

use super::city::{About, City};
use super::connected::largest_part;
use super::format::{self, Format};
use super::options::NetworkOptions;
use super::speeds::{self, Layout, SpeedFile};
use super::surroundings::LazySurroundings;
use super::{fleetpy, folder, graphml, matsim, osm, sumo, tpgr};
use crate::Result;
use crate::table::Source;

impl City {
    /// Reads a network in any format: jitney's own folder, OpenStreetMap, TPGR, FleetPy, MATSim, SUMO or
    /// GraphML.
    pub fn load(path: impl AsRef<Path>, options: &NetworkOptions) -> Result<Self> {
        let path = path.as_ref();
        let about = options.about()?;
        let speeds = SpeedFile::all(options)?;
        let read = read_source(path, about, &speeds, options);
        let (city, root) = read.map_err(|error| error.in_file(path))?;
        let mut city = speeds::apply(city, &speeds, root.as_deref(), options)?;
        let is_inside = largest_part(&city.network);
        let is_outside = |node: &NodeId| city.marks.original(*node) == *node && !is_inside[node.index()];
        let outside = city.network.nodes().filter(is_outside).count();
        city.log.count("Nodes outside the largest connected part, which no point snaps to", outside);
        city.surroundings = surroundings(path, options)?.into();
        Ok(city.with_warnings())
    }

    /// Whether a file is an OpenStreetMap extract.
    #[doc(hidden)]
    pub fn is_osm_extract(path: impl AsRef<Path>) -> bool {
        matches!(format::detect(path.as_ref(), &Default::default()), Ok(Format::OsmPbf | Format::OsmXml))
    }

    /// Reads the tables of jitney's own format from files or from memory.
    #[doc(hidden)]
    pub fn from_tables(
        nodes: &Source,
        edges: &Source,
        traffic: Option<&Source>,
        options: &NetworkOptions,
    ) -> Result<Self> {
        let city = folder::from_tables([nodes, edges], traffic, options.about()?, &options.table_options())?;
        Ok(speeds::apply(city, &SpeedFile::all(options)?, None, options)?.with_warnings())
    }
}

/// The network with the traffic that comes with it, unless `speeds` has a file of that kind. For FleetPy, also
/// the folder in which its folders of travel times lie.
fn read_source(
    path: &Path,
    about: About,
    speeds: &[SpeedFile],
    options: &NetworkOptions,
) -> Result<(City, Option<PathBuf>)> {
    let tables = &options.table_options();
    let is_given = |layout| speeds.iter().any(|file| file.layout == layout);
    let reading = options.reading()?;
    let format = format::detect(path, tables)?;
    let has_tags = matches!(format, Format::OsmPbf | Format::OsmXml | Format::GraphMl);
    let knows_vehicles = has_tags || matches!(format, Format::Sumo);
    let mut city = match format {
        Format::Folder => {
            let mut city = folder::from_folder(path, about, tables)?;
            let given: Vec<&Path> = speeds.iter().map(|file| file.path.as_path()).collect();
            folder::warn_of_other_files(path, &given, &mut city.log);
            city
        }
        Format::OsmPbf => osm::from_pbf(path, about, reading)?,
        Format::OsmXml => osm::from_xml(path, about, reading)?,
        Format::Sumo => sumo::read(path, about, reading.profile)?,
        Format::GraphMl => graphml::read(path, about, reading)?,
        Format::Tpgr => tpgr::read(path, about)?,
        Format::FleetPy(base) => {
            let mut city = fleetpy::read(&base, about, tables)?;
            let root = if base == path { path.join("..") } else { path.into() };
            if !is_given(Layout::Dynamics) {
                city = fleetpy::apply_own_traffic(city, &root, tables)?;
            }
            return Ok((city, Some(root)));
        }
        Format::Matsim(file) => {
            let mut city =
                matsim::read(&file, about, options.mode.as_deref()).map_err(|error| error.in_file(&file))?;
            match matsim::changes_beside(&file)?.filter(|_| !is_given(Layout::ChangeEvents)) {
                Some(events) if file != path => city = matsim::apply_changes(city, &events)?,
                Some(events) => city.log.unused(&events),
                None => {}
            }
            city
        }
    };
    if (options.profile.is_some() && !knows_vehicles) || (options.osm.is_some() && !has_tags) {
        city.log.warn(
            "--profile and --osm have no effect on this kind of network. Give them when importing the map",
        );
    }
    Ok((city, None))
}

fn surroundings(path: &Path, options: &NetworkOptions) -> Result<LazySurroundings> {
    Ok(match format::detect(path, &options.table_options())? {
        Format::Folder => LazySurroundings::in_folder(path)?,
        Format::OsmPbf => LazySurroundings::in_map(path, osm::surroundings_in_pbf),
        Format::OsmXml => LazySurroundings::in_map(path, osm::surroundings_in_xml),
        _ => LazySurroundings::default(),
    })
}
