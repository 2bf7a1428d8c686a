//! What a map shows besides its roads: names, water, and where people live and go. It changes no travel time.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// Its file in jitney's own folder.
pub(super) const FILE: &str = "surroundings.json";

/// All positions are longitude and latitude.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Surroundings {
    /// The name of each road that has one, by its source's id.
    pub(crate) streets: BTreeMap<String, String>,
    pub(crate) settlements: Vec<Settlement>,
    /// Each lake, wide river or sea, as its outer and inner rings.
    pub(crate) lakes: Vec<Vec<Line>>,
    pub(crate) rivers: Vec<Line>,
    /// Coasts that could not be closed into a sea, which lies to their right.
    pub(crate) coasts: Vec<Line>,
    pub(crate) sites: Vec<Site>,
}

pub(crate) type Line = Vec<[f64; 2]>;

/// A named town or part of one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settlement {
    pub(crate) name: String,
    pub(crate) position: [f64; 2],
    /// From 0 for a city to 3 for a hamlet or a neighbourhood.
    pub(crate) rank: u8,
}

/// A small patch of ground: its position, how many trips start from homes there, and how many end at work, school
/// or shops. The unit is the trips of one house.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Site(pub(crate) [f64; 2], pub(crate) f64, pub(crate) f64);

type Reader = fn(&Path) -> Result<Surroundings>;

/// Surroundings that are read when they are first needed, since that takes as long as reading the roads.
#[derive(Debug, Default)]
pub(super) struct LazySurroundings {
    source: Option<(PathBuf, Reader)>,
    read: OnceLock<Result<Surroundings>>,
}

impl LazySurroundings {
    pub(super) fn in_map(path: &Path, reader: Reader) -> Self {
        // The working folder may change before they are read.
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        Self { source: Some((path, reader)), read: OnceLock::new() }
    }

    /// Those that an import left in its folder, if any.
    pub(super) fn in_folder(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE);
        if !path.exists() {
            return Ok(Self::default());
        }
        let bytes = std::fs::read(&path).map_err(|error| Error::reading(&path, &error))?;
        let stored = serde_json::from_slice(&bytes).map_err(|error| {
            Error::corrupt(error).in_file(&path).with_remedy("Import the map again, or remove this file")
        })?;
        Ok(Self { source: None, read: Ok(stored).into() })
    }

    pub(super) fn get(&self) -> Result<&Surroundings> {
        let read = || match &self.source {
            Some((path, reader)) => reader(path).map_err(|error| error.in_file(path)),
            None => Ok(Surroundings::default()),
        };
        self.read.get_or_init(read).as_ref().map_err(Error::clone)
    }
}
