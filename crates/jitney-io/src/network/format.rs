//! Tells the formats of networks apart by their content, whatever the files are called.

use std::path::{Path, PathBuf};

use super::files::{has_column, root_element, start, table_in};
use super::{fleetpy, folder, matsim};
use crate::error::shorten;
use crate::table::TableOptions;
use crate::{Error, Result};

const FORMATS: &str = "Give a folder with nodes.csv and edges.csv, an OpenStreetMap extract (PBF or XML), \
                       a TPGR file, a FleetPy network folder, a MATSim or SUMO network, or OSMnx's GraphML";

pub(super) enum Format {
    Folder,
    OsmPbf,
    OsmXml,
    Tpgr,
    Sumo,
    GraphMl,
    /// With its folder `base`.
    FleetPy(PathBuf),
    /// With its network file.
    Matsim(PathBuf),
}

pub(super) fn detect(path: &Path, options: &TableOptions) -> Result<Format> {
    if path.is_dir() {
        return folder_format(path, options);
    }
    let unknown = |problem: &str| Err(Error::input(problem).with_remedy(FORMATS));
    let start = start(path)?;
    let text = encoding_rs::UTF_8.decode(&start).0;
    let words: Vec<&str> = text.split_ascii_whitespace().take(4).collect();
    match root_element(path)?.as_deref() {
        Some("osm") => Ok(Format::OsmXml),
        Some("network") => Ok(Format::Matsim(path.into())),
        Some("net") => Ok(Format::Sumo),
        Some("graphml") => Ok(Format::GraphMl),
        Some("nodes" | "edges" | "configuration" | "sumoConfiguration") => {
            Err(Error::input("this is an input of SUMO's, but not its network")
                .with_remedy("Give the .net.xml file that netconvert writes"))
        }
        Some("networkChangeEvents") => Err(Error::input("these are change events, not a network")
            .with_remedy("Give the network, and this file to --speeds")),
        Some(other) => unknown(&format!("this XML file holds {:?}, not a network", shorten(other))),
        None if start.windows(9).take(64).any(|bytes| bytes == b"OSMHeader") => Ok(Format::OsmPbf),
        None if start.starts_with(b"PK\x03\x04") => {
            Err(Error::input("this is a zip archive").with_remedy("Unpack it first"))
        }
        None if has_ending(path, "pbf") => Err(Error::corrupt("it does not start as a PBF file does")),
        None if has_ending(path, "tpgr") => Ok(Format::Tpgr),
        None if words.len() == 4 && words.iter().all(|word| word.parse::<u64>().is_ok()) => Ok(Format::Tpgr),
        None => unknown("this is no known format of network"),
    }
}

fn folder_format(path: &Path, options: &TableOptions) -> Result<Format> {
    if let Some(nodes) = table_in(path, folder::NODES) {
        let is_base = has_column(&nodes, fleetpy::NODE, options) && !has_column(&nodes, &["id"], options);
        return Ok(if is_base { Format::FleetPy(path.into()) } else { Format::Folder });
    }
    if path.join("base").is_dir() {
        return Ok(Format::FleetPy(path.join("base")));
    }
    matsim::network_in(path)?
        .map(Format::Matsim)
        .ok_or_else(|| Error::input("this folder has no nodes.csv").with_remedy(FORMATS))
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending))
}
