//! OpenStreetMap extracts. Every node of a road becomes a node of the network, under its own id.

mod access;
mod conditional;
mod driving;
mod graph;
mod items;
mod junctions;
mod land_use;
mod map;
mod node;
mod pbf;
mod restrictions;
mod sea;
mod size;
mod speed;
mod surroundings;
mod tagged;
mod tags;
mod way;
mod xml;

use std::path::Path;

use jitney::Coordinates;
pub(super) use tagged::TaggedRoad;

use self::items::Reader;
use self::map::Map;
use super::City;
use super::city::About;
use super::draft::Draft;
use super::log::Log;
use super::reading::Reading;
use super::surroundings::Surroundings;
use crate::Result;

pub(super) const CREDIT: &str =
    "© OpenStreetMap contributors, ODbL 1.0, https://www.openstreetmap.org/copyright";

pub(super) fn surroundings_in_pbf(path: &Path) -> Result<Surroundings> {
    surroundings::read(path, pbf::read)
}

pub(super) fn surroundings_in_xml(path: &Path) -> Result<Surroundings> {
    surroundings::read(path, xml::read)
}

pub(super) fn from_pbf(path: &Path, about: About, reading: Reading) -> Result<City> {
    read(path, pbf::read, about, reading)
}

pub(super) fn from_xml(path: &Path, about: About, reading: Reading) -> Result<City> {
    read(path, xml::read, about, reading)
}

fn read(path: &Path, reader: Reader, mut about: About, reading: Reading) -> Result<City> {
    let map = Map::read(path, reader, reading)?;
    let mut log = Log::default();
    log.read(path);
    map.report(&mut log);
    about.credit = Some(CREDIT.into());
    about.snap_to_nodes |= reading.is_legacy();
    let mut draft = Draft::new(Coordinates::LonLat, about);
    graph::fill(&map, reading, &mut draft, &mut log)?;
    Ok(draft.finish(log))
}
