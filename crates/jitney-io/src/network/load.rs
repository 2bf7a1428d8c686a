//! Loads a network from any of its formats.

use std::path::{Path, PathBuf};

use super::city::{About, City};
use super::format::{self, Format};
use super::options::NetworkOptions;
use super::snap::largest_part;
use super::speeds::{self, Layout, SpeedFile};
use super::surroundings::LazySurroundings;
use super::{fleetpy, folder, matsim, osm, tpgr};
use crate::Result;
use crate::table::Source;

impl City {
    /// Reads a network in any format: jitney's own folder, OpenStreetMap, TPGR, FleetPy or MATSim.
    pub fn load(path: impl AsRef<Path>, options: &NetworkOptions) -> Result<Self> {
        let path = path.as_ref();
        let about = options.about()?;
        let speeds = SpeedFile::all(options)?;
        let read = read_source(path, about, &speeds, options);
        let (city, root) = read.map_err(|error| error.in_file(path))?;
        let mut city = speeds::apply(city, &speeds, root.as_deref(), options)?;
        let outside = largest_part(&city.network).into_iter().filter(|&inside| !inside).count();
        city.log.count("Nodes outside the largest connected part, which no point snaps to", outside);
        city.surroundings = surroundings(path, options)?.into();
        Ok(city.with_warnings())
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
    let city = match format::detect(path, tables)? {
        Format::Folder => {
            let mut city = folder::from_folder(path, about, tables)?;
            let given: Vec<&Path> = speeds.iter().map(|file| file.path.as_path()).collect();
            folder::warn_of_other_files(path, &given, &mut city.log);
            city
        }
        Format::OsmPbf => osm::from_pbf(path, about)?,
        Format::OsmXml => osm::from_xml(path, about)?,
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
