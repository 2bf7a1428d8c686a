//! How to read requests, vehicles and what goes with them.

use std::str::FromStr;

use super::stamp::{DateOrder, TimeUnit};
use crate::table::{Source, TableOptions};
use crate::{Error, Result};

/// The files that `--column` and `--sheet` can name before a dot, by their flags. The first two need no naming.
const FILES: [&str; 6] = ["requests", "queries", "vehicles", "incidents", "fleet-changes", "zones"];

/// How to read a scenario's files. Start from the default and set the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InputOptions {
    /// How to read any table, but for its sheet. A plain field in its `columns` is one of the requests or
    /// queries. Those of other files start with `vehicles.`, `incidents.`, `fleet-changes.` or `zones.`.
    pub table: TableOptions,
    /// `--sheet`: the sheets to read in workbooks, each named after its file as a field is.
    pub sheets: Vec<String>,
    /// `--date-order`: settles dates such as `10/03/2016`.
    pub date_order: Option<DateOrder>,
    /// `--time-unit`: what times count when they are plain numbers.
    pub time_unit: Option<TimeUnit>,
    /// `--time-zone`: the network's zone, such as `America/New_York`, in place of the one that it names.
    pub time_zone: Option<String>,
    /// `--from`: take requests at or after this time, written as in a file.
    pub from: Option<String>,
    /// `--until`: take requests before this time.
    pub until: Option<String>,
    /// `--sample`: take a random part of the requests in that range.
    pub sample: Option<Sample>,
    /// `--seed`: for the sample, and for placing a fleet.
    pub seed: u64,
    /// `--max-snap`: how far a point may be from its node, in metres. 250 by default.
    pub max_snap: f64,
    /// `--allow-off-network`: go on even where most points miss the network.
    pub allow_off_network: bool,
    /// `--zones`: the centroids of the zones that requests name.
    pub zones: Option<Source>,
    /// `--mode`: the legs of MATSim plans that become requests. By default, drt and taxi legs.
    pub mode: Option<String>,
    /// `--capacity`: the seats of every vehicle, whatever its file says.
    pub capacity: Option<u32>,
}

impl Default for InputOptions {
    fn default() -> Self {
        Self {
            table: TableOptions::default(),
            sheets: Vec::new(),
            date_order: None,
            time_unit: None,
            time_zone: None,
            from: None,
            until: None,
            sample: None,
            seed: 0,
            max_snap: 250.0,
            allow_off_network: false,
            zones: None,
            mode: None,
            capacity: None,
        }
    }
}

impl InputOptions {
    pub(super) fn check(&self) -> Result<()> {
        if self.max_snap.is_nan() || self.max_snap < 0.0 {
            return Err(Error::input(format_args!(
                "--max-snap is {}, but must be 0 or more metres",
                self.max_snap
            )));
        }
        let mut files = self.table.columns.iter().filter_map(|(field, _)| Some(field.split_once('.')?.0));
        match files.find(|file| file_called(file).is_none()) {
            Some(file) => Err(Error::input(format_args!("--column names a file {file:?}"))
                .with_remedy(format_args!("Use one of: {}", FILES.join(", ")))),
            None => self.sample.map_or(Ok(()), |sample| sample.checked().map(drop)),
        }
    }

    /// The options for one of [`FILES`].
    pub(super) fn table_of(&self, file: &str) -> TableOptions {
        let columns = self.table.columns.iter();
        let columns =
            columns.filter_map(|(field, name)| Some((meant_for(file, field)?.into(), name.clone())));
        let sheet = self.sheets.iter().rev().find_map(|sheet| meant_for(file, sheet)).map(String::from);
        TableOptions { columns: columns.collect(), sheet, ..self.table.clone() }
    }
}

/// The one of [`FILES`] that has this name. Python spells its hyphen as an underscore.
fn file_called(name: &str) -> Option<&'static str> {
    FILES.into_iter().find(|file| *file == name.replace('_', "-"))
}

/// The name of a field or a sheet without its prefix, if it is meant for this file.
fn meant_for<'a>(file: &str, name: &'a str) -> Option<&'a str> {
    match name.split_once('.').and_then(|(prefix, rest)| Some((file_called(prefix)?, rest))) {
        Some((named, rest)) => (named == file).then_some(rest),
        None => FILES[..2].contains(&file).then_some(name),
    }
}

/// How many of the requests to take.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Sample {
    /// This many, or all if there are fewer.
    Count(usize),
    /// This share, above 0 and at most 1.
    Share(f64),
}

impl Sample {
    fn checked(self) -> Result<Self> {
        match self {
            Self::Count(1..) => Ok(self),
            Self::Share(share) if share > 0.0 && share <= 1.0 => Ok(self),
            _ => Err(Self::unreadable()),
        }
    }

    fn unreadable() -> Error {
        Error::input("a sample must be a count such as 500, or a share such as 10% or 0.1")
    }

    pub(super) fn size_of(self, count: usize) -> usize {
        match self {
            Self::Count(size) => size,
            Self::Share(share) => ((count as f64 * share).round() as usize).max(1),
        }
    }
}

/// Reads `500`, `10%` or `0.1`.
impl FromStr for Sample {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let sample = match text.strip_suffix('%') {
            Some(percent) => percent.trim().parse().ok().map(|percent: f64| Self::Share(percent / 100.0)),
            None => text.parse().map(Self::Count).ok().or_else(|| text.parse().map(Self::Share).ok()),
        };
        sample.ok_or_else(Self::unreadable)?.checked()
    }
}
