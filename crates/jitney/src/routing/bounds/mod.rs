//! Lower bounds on travel times.
//!
//! Each bound belongs to a window of time, and gives every edge its least travel time in that window. A
//! drive that stays within the window cannot beat it, and one that does not stay ends after the window.

mod cell_labels;
mod day;
mod half_hours;
mod labels;
mod metric;
mod partial;
mod potential;
mod set_label;
mod short;
mod sweep;
mod windows;

pub(crate) use day::DayBounds;
pub(crate) use labels::{Labels, NodeLabel};
pub(crate) use metric::{Metric, ShortMetric};
pub(crate) use potential::CchPotential;
pub(crate) use set_label::SetLabel;
pub(crate) use windows::{WindowLabels, Windows};

/// The entry times for which a bound holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Window {
    pub(crate) from: f64,
    pub(crate) to: f64,
    /// Whether it stands for the same hours of every day, or of every week if the traffic is weekly.
    pub(crate) any_day: bool,
}

impl Window {
    pub(crate) const ALWAYS: Self = Self { from: 0.0, to: f64::INFINITY, any_day: true };
}
