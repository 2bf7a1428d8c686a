//! Groups of flags that several commands share.

mod costs;
mod coverage;
mod day;
mod network;
mod outputs;
mod problem;
mod rules;
mod run;
mod tables;
mod threads;

pub(crate) use costs::CostFlags;
pub(crate) use coverage::CoverageFlags;
pub(crate) use day::{DayFlags, fleet_size, metres};
pub(crate) use network::{NetworkFlags, RoadFlags};
pub(crate) use outputs::OutputFlags;
pub(crate) use problem::ProblemFlags;
pub(crate) use rules::{RuleFlags, presets};
pub(crate) use run::RunFlags;
pub(crate) use tables::{TableFlags, TextFlags};
pub(crate) use threads::ThreadFlags;
