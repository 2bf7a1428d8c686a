//! Piecewise-linear functions of time, in which a later start never arrives sooner (FIFO).

mod curve;
mod travel_time;

pub(crate) use curve::{Curve, Knot};
pub(crate) use travel_time::Piece;
pub use travel_time::TravelTime;

#[cfg(test)]
mod tests;
