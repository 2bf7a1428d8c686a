//! The slice: a time in which traffic changes little. The shortest windows with labels start once or twice in it.

use crate::units::DAY;
use crate::{Network, TravelTime};

/// By what share a typical edge's travel time may change within one slice.
const DRIFT: f64 = 0.03;
const SHORTEST_SLICE: f64 = 120.0;
const LONGEST_SLICE: f64 = 1200.0;

/// The length of a slice in seconds: short where traffic changes quickly, and long where it is calm.
pub(super) fn slice_for(network: &Network) -> f64 {
    let profiles = network.edges().iter().map(|edge| &edge.travel_time).filter(|time| !time.is_constant());
    let sums = profiles.map(TravelTime::mean_and_swing);
    let (mean, swing) = sums.fold((0.0, 0.0), |sum, edge| (sum.0 + edge.0, sum.1 + edge.1));
    if swing == 0.0 {
        return LONGEST_SLICE;
    }
    (DRIFT * DAY * mean / swing).clamp(SHORTEST_SLICE, LONGEST_SLICE).round()
}
