//! `network.json`, which holds what is true of a whole network.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::network::city::{About, City};
use crate::network::files::small_text;
use crate::time::time_zone;
use crate::{Error, Result};

/// Raised only when an older release would misread a folder.
const FORMAT: u32 = 2;
/// It serves unless the traffic has days of the week.
const DAILY_FORMAT: u32 = 1;

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Stored {
    format: u32,
    crs: Option<String>,
    time_zone: Option<String>,
    credit: Option<String>,
    assumed_traffic: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    snap_to_nodes: bool,
}

pub(super) fn read(path: &Path) -> Result<About> {
    let stored: Stored = serde_json::from_str(&small_text(path)?)
        .map_err(|error| Error::input(error).with_remedy("Correct it, or import the network again"))?;
    if stored.format > FORMAT {
        return Err(Error::input("a later release of jitney wrote this network")
            .with_remedy("Update jitney, or import the network again"));
    }
    Ok(About {
        crs: stored.crs.map(|text| text.parse()).transpose()?,
        time_zone: stored.time_zone.map(|name| time_zone(&name)).transpose()?,
        credit: stored.credit,
        assumed_traffic: stored.assumed_traffic,
        snap_to_nodes: stored.snap_to_nodes,
    })
}

impl From<&City> for Stored {
    fn from(City { about, network, .. }: &City) -> Self {
        Self {
            format: if network.is_weekly() { FORMAT } else { DAILY_FORMAT },
            crs: about.crs.as_ref().map(ToString::to_string),
            time_zone: about.time_zone.as_ref().and_then(|zone| zone.iana_name()).map(String::from),
            credit: about.credit.clone(),
            assumed_traffic: about.assumed_traffic,
            snap_to_nodes: about.snap_to_nodes,
        }
    }
}
