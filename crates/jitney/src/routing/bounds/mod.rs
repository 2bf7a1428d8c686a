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
