//! What the paper varies, and over which values.

use std::fmt;
use std::str::FromStr;

use jitney::Scenario;

use crate::{Error, Result};

/// A parameter that an experiment varies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sweep {
    /// The seats in each vehicle.
    Capacity,
    /// The minutes from a request to its deadline.
    Deadline,
    /// The number of requests.
    Requests,
    /// The number of vehicles.
    Vehicles,
}

impl Sweep {
    /// The paper's four.
    pub(super) const ALL: &'static [Self] = &[Self::Capacity, Self::Deadline, Self::Requests, Self::Vehicles];

    /// Its name in flags and files.
    pub(super) fn as_str(self) -> &'static str {
        match self {
            Self::Capacity => "capacity",
            Self::Deadline => "deadline",
            Self::Requests => "requests",
            Self::Vehicles => "vehicles",
        }
    }

    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Capacity => "Seats in each vehicle",
            Self::Deadline => "Minutes to the deadline",
            Self::Requests => "Requests",
            Self::Vehicles => "Vehicles",
        }
    }

    /// The largest value that the scenario allows.
    fn most(self, scenario: &Scenario) -> usize {
        match self {
            Self::Capacity | Self::Deadline => 100_000,
            Self::Requests => scenario.trips.len(),
            Self::Vehicles => scenario.vehicles.len(),
        }
    }

    /// The paper's values, scaled down if the scenario is too small for them.
    pub(super) fn values(self, scenario: &Scenario) -> Vec<usize> {
        let paper = match self {
            Self::Capacity => [3, 5, 10, 15, 20],
            Self::Deadline => [10, 15, 20, 25, 30],
            Self::Requests => [20_000, 40_000, 60_000, 80_000, 100_000],
            Self::Vehicles => [100, 200, 300, 400, 500],
        };
        let most = self.most(scenario).min(paper[4]);
        let mut values =
            paper.map(|value| (value as u64 * most as u64).div_ceil(paper[4] as u64) as usize).to_vec();
        values.dedup();
        values
    }

    pub(super) fn check(self, value: usize, scenario: &Scenario) -> Result<()> {
        match self.most(scenario) {
            0 => Err(Error::input(format_args!("an experiment needs {self}, and the input has none"))),
            most if !(1..=most).contains(&value) => Err(Error::input(format_args!(
                "{self} is {value}, but must be from 1 to {most} with this input"
            ))),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Sweep {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

impl FromStr for Sweep {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|sweep| sweep.as_str() == name).ok_or_else(|| {
            Error::input(format_args!("there is no sweep called {name:?}"))
                .with_remedy("Choose capacity, deadline, requests or vehicles")
        })
    }
}
