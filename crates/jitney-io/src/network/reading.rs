//! The choices in reading a map: for which vehicle, and with which travel times.

use std::str::FromStr;

use crate::{Error, Result};

/// The kind of vehicle, which decides the roads that it may use.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Profile {
    /// A car or a van with no special rights.
    #[default]
    Car,
    Taxi,
    /// A minibus in public service.
    Bus,
}

/// How OpenStreetMap is read.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum OsmReading {
    /// With driving below the limit, and delays at signals and junctions.
    #[default]
    Likely,
    AtLimit,
    /// Edge for edge as the first release did. Its service databases hold fingerprints of such networks.
    Legacy,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Reading {
    pub(super) profile: Profile,
    pub(super) osm: OsmReading,
}

impl Reading {
    pub(super) fn is_legacy(self) -> bool {
        self.osm == OsmReading::Legacy
    }
}

impl FromStr for Profile {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "car" => Ok(Self::Car),
            "taxi" => Ok(Self::Taxi),
            "bus" => Ok(Self::Bus),
            _ => Err(Error::input(format_args!("--profile {text:?} is unknown"))
                .with_remedy("Use car, taxi or bus")),
        }
    }
}

impl FromStr for OsmReading {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "likely" => Ok(Self::Likely),
            "at-limit" => Ok(Self::AtLimit),
            "legacy" => Ok(Self::Legacy),
            _ => Err(Error::input(format_args!("--osm {text:?} is unknown"))
                .with_remedy("Use likely, at-limit or legacy")),
        }
    }
}
