//! How to read requests, vehicles and what goes with them.

use std::str::FromStr;

use jiff::civil::Date;
use jitney::Coverage;

use crate::table::{Role, Source, TableOptions};
use crate::time::DateOrder;
use crate::{Error, Result};

/// How to read a scenario's files. Start from the default and set the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InputOptions {
    /// How to read any table, but for its sheet. A plain field in its `columns` is one of the requests or
    /// queries. Those of other files start with their flag and a dot, as in `vehicles.capacity`.
    pub table: TableOptions,
    /// `--sheet`: the sheets to read in workbooks, each named after its file as a field is.
    pub sheets: Vec<String>,
    /// `--first-day`: the date from which times count, where the requests have no dates.
    pub first_day: Option<String>,
    /// `--date-order`: settles dates such as `10/03/2016`.
    pub date_order: Option<DateOrder>,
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
    /// `--max-snap`: how far a point may be from its road, in metres. 250 by default.
    pub max_snap: f64,
    /// `--allow-off-network`: go on even where most points miss the network.
    pub allow_off_network: bool,
    /// `--zones`: the centroids of the zones that requests name.
    pub zones: Option<Source>,
    /// `--mode`: the legs of MATSim plans that become requests. By default, drt and taxi legs.
    pub mode: Option<String>,
    /// `--capacity`: the seats of every vehicle, whatever its file says.
    pub capacity: Option<u32>,
    /// `--shifts-once`: a shift in clock times holds on the first day only, unless it has `days`.
    pub shifts_once: bool,
    /// For a fleet that is read on its own: the areas that its vehicles may name.
    pub coverage: Coverage,
}

impl Default for InputOptions {
    fn default() -> Self {
        Self {
            table: TableOptions::default(),
            sheets: Vec::new(),
            date_order: None,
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
            shifts_once: false,
            first_day: None,
            coverage: Coverage::default(),
        }
    }
}

impl InputOptions {
    /// The date of `first_day`.
    pub fn first_date(&self) -> Result<Option<Date>> {
        let unreadable =
            |text| Error::input(format_args!("--first-day {text:?} is not a date such as 2025-03-10"));
        self.first_day.as_deref().map(|text| text.parse().map_err(|_| unreadable(text))).transpose()
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.max_snap.is_nan() || self.max_snap < 0.0 {
            return Err(Error::input(format_args!(
                "--max-snap is {}, but must be 0 or more metres",
                self.max_snap
            )));
        }
        let is_reached = |field: &str| Role::split(field).is_some_and(|(role, _)| role.prefix().is_some());
        let mut fields = self.table.columns.iter().map(|(field, _)| field).filter(|field| !is_reached(field));
        match fields.find_map(|field| field.split_once('.')) {
            Some((file, _)) => Err(Error::input(format_args!("--column names a file {file:?}"))
                .with_remedy(format_args!("Use one of: {}", Role::list()))),
            None => self.sample.map_or(Ok(()), |sample| sample.checked().map(drop)),
        }
    }

    /// Whether only some of the requests are taken.
    pub(super) fn is_partial(&self) -> bool {
        self.from.is_some() || self.until.is_some() || self.sample.is_some()
    }

    /// The options for one table.
    pub(super) fn table_of(&self, role: Role) -> TableOptions {
        let columns = self.table.columns.iter();
        let columns =
            columns.filter_map(|(field, name)| Some((meant_for(role, field)?.into(), name.clone())));
        let sheet = self.sheets.iter().rev().find_map(|sheet| meant_for(role, sheet)).map(String::from);
        TableOptions { columns: columns.collect(), sheet, role: Some(role), ..self.table.clone() }
    }
}

/// The name of a field or a sheet without its prefix, if it is meant for this table.
fn meant_for(role: Role, name: &str) -> Option<&str> {
    match Role::split(name) {
        Some((named, rest)) => (named == role).then_some(rest),
        None => role.is_main().then_some(name),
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
