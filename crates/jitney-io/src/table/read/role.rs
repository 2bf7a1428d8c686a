//! Which table a flag such as `--sheet vehicles.Night` is meant for.

use std::str::FromStr;

use crate::time::TimeUnit;
use crate::{Error, Result};

/// The part that a table plays in a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Requests,
    Queries,
    Vehicles,
    Shifts,
    Incidents,
    FleetChanges,
    Zones,
    Flows,
    Traffic,
    Stops,
}

/// What stands before the dot, in the order of [`Role`].
const NAMES: [(&str, Role); 10] = [
    ("requests", Role::Requests),
    ("queries", Role::Queries),
    ("vehicles", Role::Vehicles),
    ("shifts", Role::Shifts),
    ("incidents", Role::Incidents),
    ("fleet-changes", Role::FleetChanges),
    ("zones", Role::Zones),
    ("flows", Role::Flows),
    ("traffic", Role::Traffic),
    ("stops", Role::Stops),
];

impl Role {
    /// The table that a flag's value names before a dot, and the rest. Python spells a hyphen as an underscore.
    pub(crate) fn split(value: &str) -> Option<(Self, &str)> {
        let (prefix, rest) = value.split_once('.')?;
        let (_, role) = NAMES.iter().find(|(name, _)| *name == prefix.replace('_', "-"))?;
        Some((*role, rest))
    }

    pub(crate) fn name(self) -> &'static str {
        NAMES[self as usize].0
    }

    /// Whether a field or a sheet that names no table is meant for this one.
    pub(crate) fn is_main(self) -> bool {
        matches!(self, Self::Requests | Self::Queries | Self::Flows)
    }

    /// What `--column` and `--sheet` need before a name. They do not reach the network's tables.
    pub(crate) fn prefix(self) -> Option<String> {
        match self {
            Self::Traffic => None,
            _ if self.is_main() => Some(String::new()),
            _ => Some(format!("{}.", self.name())),
        }
    }

    /// The tables that `--column` and `--sheet` reach, for a message.
    pub(crate) fn list() -> String {
        let reached = NAMES.iter().filter(|(_, role)| role.prefix().is_some());
        reached.map(|(name, _)| *name).collect::<Vec<_>>().join(", ")
    }
}

/// One `--time-unit`: what plain numbers count in one table's times, or in those of all but the network.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeUnitFlag {
    pub(super) table: Option<Role>,
    pub(super) unit: TimeUnit,
}

/// Reads `hours` or `vehicles.hours`.
impl FromStr for TimeUnitFlag {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match Role::split(text.trim()) {
            Some((role, unit)) => Ok(Self { table: Some(role), unit: unit.parse()? }),
            None => Ok(Self { table: None, unit: text.parse()? }),
        }
    }
}
