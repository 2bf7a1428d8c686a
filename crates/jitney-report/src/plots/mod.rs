//! The numbers behind the plots. They always cover the whole run, however much the map is thinned.

mod axes;
mod occupancy;
mod percentile;
mod places;

use serde::Serialize;

pub(crate) use axes::Axes;
use percentile::percentile;

use crate::data::day::Day;

#[derive(Debug, Serialize)]
pub(crate) struct Plots {
    /// Requests in each bin of the day, by what became of them.
    served: Vec<u32>,
    rejected: Vec<u32>,
    cancelled: Vec<u32>,
    /// The median and the 90th percentile of those served requests' waits.
    wait_p50: Vec<Option<f64>>,
    wait_p90: Vec<Option<f64>>,
    occupancy: occupancy::Occupancy,
    /// Served requests in each bin of waiting time, and of detour.
    waits: Vec<u32>,
    detours: Vec<u32>,
    places: Vec<places::Place>,
}

impl Plots {
    pub(crate) fn new(day: &Day, axes: &Axes) -> Self {
        let bins = axes.day.count;
        let mut served = vec![0; bins];
        let mut rejected = vec![0; bins];
        let mut cancelled = vec![0; bins];
        let mut waits_in_bin = vec![Vec::new(); bins];
        for request in &day.requests {
            let bin = axes.day.bin(request.time + request.notice);
            match day.outcome(request).status.as_str() {
                "served" => served[bin] += 1,
                "rejected" => rejected[bin] += 1,
                _ => cancelled[bin] += 1,
            }
            waits_in_bin[bin].extend(request.wait);
        }
        let mut percentiles = |share| waits_in_bin.iter_mut().map(|waits| percentile(waits, share)).collect();
        Self {
            served,
            rejected,
            cancelled,
            wait_p50: percentiles(0.5),
            wait_p90: percentiles(0.9),
            occupancy: occupancy::over_the_day(day, axes.day),
            waits: axes.wait.histogram(day.requests.iter().filter_map(|request| request.wait)),
            detours: axes.detour.histogram(day.requests.iter().filter_map(|request| request.detour)),
            places: places::of_rejections(day),
        }
    }
}
