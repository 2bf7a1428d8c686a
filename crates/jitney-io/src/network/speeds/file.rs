//! Tells the layouts of traffic files apart by their content.

use std::path::{Path, PathBuf};

use super::osrm::unknown_layout;
use super::{factors, hourly};
use crate::network::files::{self, has_column};
use crate::network::{NetworkOptions, fleetpy};
use crate::table::TableOptions;
use crate::time::{DAY, undated_seconds};
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(in crate::network) enum Layout {
    ChangeEvents,
    Dynamics,
    Hourly,
    Factors,
    /// With its time of day, unless it holds all day.
    Osrm(Option<f64>),
}

/// A file of traffic whose layout is known.
pub(in crate::network) struct SpeedFile {
    pub(in crate::network) path: PathBuf,
    pub(in crate::network) layout: Layout,
}

impl SpeedFile {
    /// The files that `--speeds` names.
    pub(in crate::network) fn all(options: &NetworkOptions) -> Result<Vec<Self>> {
        options.speeds.iter().map(|argument| Self::new(argument, &options.table_options())).collect()
    }

    /// Reads `FILE` or `FILE@HH:MM`, and looks into the file.
    fn new(argument: &Path, options: &TableOptions) -> Result<Self> {
        let split = argument.to_str().and_then(|text| text.rsplit_once('@')).filter(|_| !argument.exists());
        let (path, time) = match split.filter(|(path, time)| Path::new(path).exists() || time.contains(':')) {
            Some((path, time)) => {
                (Path::new(path), Some(time_of_day(time).map_err(|error| error.in_file(path))?))
            }
            None => (argument, None),
        };
        let layout = match files::root_element(path)? {
            Some(root) if root.eq_ignore_ascii_case("networkChangeEvents") => Layout::ChangeEvents,
            Some(_) => return Err(unknown_layout(path)),
            None if has_column(path, fleetpy::SIMULATION_TIME, options) => Layout::Dynamics,
            None if hourly::fits(path, options) => Layout::Hourly,
            None if factors::ANY_FACTOR.iter().any(|field| has_column(path, field, options)) => {
                Layout::Factors
            }
            None => Layout::Osrm(time),
        };
        if time.is_some() && layout != Layout::Osrm(time) {
            let error =
                Error::input("this file has its own times").with_remedy("Leave out the @ and the time");
            return Err(error.in_file(path));
        }
        Ok(Self { path: path.into(), layout })
    }
}

fn time_of_day(text: &str) -> Result<f64> {
    // A bare 8 could be an hour or a second.
    undated_seconds(text).filter(|_| text.parse::<f64>().is_err()).map(|time| time % DAY).ok_or_else(|| {
        Error::input(format_args!("{text:?} is not a time of day")).with_remedy("Write --speeds FILE@HH:MM")
    })
}
