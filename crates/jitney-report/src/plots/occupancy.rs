//! What the fleet is doing through the day.

use serde::Serialize;

use super::axes::Bins;
use crate::data::day::Day;

/// Loads of this many passengers or more share one series.
const FULLEST: usize = 5;

/// The mean number of vehicles in each state, for each bin of the day.
#[derive(Debug, Serialize)]
pub(super) struct Occupancy {
    /// On duty with no booking.
    idle: Vec<f64>,
    /// Empty, and on the way to a pickup or waiting there.
    fetching: Vec<f64>,
    /// With one passenger, with two, and so on.
    carrying: Vec<Vec<f64>>,
}

pub(super) fn over_the_day(day: &Day, bins: Bins) -> Occupancy {
    let empty = || vec![0.0; bins.count];
    let fullest = day.stops.iter().map(|stop| stop.load as usize).max().unwrap_or_default().min(FULLEST);
    let (mut idle, mut fetching, mut carrying) = (empty(), empty(), vec![empty(); fullest]);
    for (vehicle, stops) in day.vehicles.iter().zip(day.routes()) {
        // Backwards, since a vehicle sets off when the first of the bookings still ahead of it is made.
        let mut until = vehicle.off_duty.unwrap_or(f64::INFINITY);
        let mut first_booked = f64::INFINITY;
        let states =
            stops.iter().rev().map(|stop| (stop.start, stop.load, day.requests[stop.request as usize].time));
        for (since, load, booked) in states.chain([(vehicle.on_duty, 0, 0.0)]) {
            if load > 0 {
                add(&mut carrying[(load as usize).min(fullest) - 1], bins, since, until);
            } else {
                let set_off = first_booked.max(since).min(until);
                add(&mut idle, bins, since, set_off);
                add(&mut fetching, bins, set_off, until);
            }
            until = since;
            first_booked = first_booked.min(booked);
        }
    }
    for mean in carrying.iter_mut().chain([&mut idle, &mut fetching]).flatten() {
        *mean = (*mean * 100.0).round() / 100.0;
    }
    Occupancy { idle, fetching, carrying }
}

/// Adds to each bin the share of it that lies between `from` and `to`.
fn add(series: &mut [f64], bins: Bins, from: f64, to: f64) {
    let from = from.max(bins.start);
    let to = to.min(bins.end());
    if from < to {
        for (bin, mean) in series.iter_mut().enumerate().take(bins.bin(to) + 1).skip(bins.bin(from)) {
            let start = bins.start + bin as f64 * bins.width;
            *mean += (to.min(start + bins.width) - from.max(start)) / bins.width;
        }
    }
}
