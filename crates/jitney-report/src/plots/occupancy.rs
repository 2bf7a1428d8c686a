//! What the fleet is doing through the day.

use serde::Serialize;

use super::axes::Bins;
use crate::data::day::Day;
use crate::data::rows::{Period, Stop, Vehicle};

/// Loads of this many passengers or more share one series.
const FULLEST: usize = 5;

/// The mean number of vehicles in each state, for each bin of the day.
#[derive(Debug, Serialize)]
pub(super) struct Occupancy {
    /// On duty with no booking.
    idle: Vec<f64>,
    /// Empty, and on the way to a pickup.
    fetching: Vec<f64>,
    /// Empty, and standing until it is time to leave for a booked ride, or for its riders to come.
    waiting: Vec<f64>,
    on_break: Vec<f64>,
    /// With one passenger, with two, and so on.
    carrying: Vec<Vec<f64>>,
}

pub(super) fn over_the_day(day: &Day, bins: Bins) -> Occupancy {
    let empty = || vec![0.0; bins.count];
    let fullest = day.stops.iter().map(|stop| stop.load as usize).max().unwrap_or_default().min(FULLEST);
    let mut occupancy = Occupancy {
        idle: empty(),
        fetching: empty(),
        waiting: empty(),
        on_break: empty(),
        carrying: vec![empty(); fullest],
    };
    for (number, (vehicle, stops)) in day.vehicles.iter().zip(day.routes()).enumerate() {
        let periods = day.periods_of(number);
        for taken in periods.iter().filter(|period| period.is_break) {
            add(&mut occupancy.on_break, bins, taken.start, taken.end.unwrap_or(taken.start));
        }
        occupancy.add_route(day, stops, &available(vehicle, periods), bins);
    }
    let Occupancy { idle, fetching, waiting, on_break, carrying } = &mut occupancy;
    for mean in carrying.iter_mut().chain([idle, fetching, waiting, on_break]).flatten() {
        *mean = (*mean * 100.0).round() / 100.0;
    }
    occupancy
}

impl Occupancy {
    fn add_route(&mut self, day: &Day, stops: &[Stop], available: &[[f64; 2]], bins: Bins) {
        let count = |series: &mut [f64], from: f64, to: f64| {
            let first = available.partition_point(|&[_, end]| end < from);
            for &[start, end] in available[first..].iter().take_while(|&&[start, _]| start < to) {
                add(series, bins, from.max(start), to.min(end));
            }
        };
        count(&mut self.idle, stops.last().map_or(0.0, |last| last.start), f64::INFINITY);
        // Backwards, since a vehicle has work from when the first of the bookings still ahead of it is made.
        let mut first_booked = f64::INFINITY;
        for (index, stop) in stops.iter().enumerate().rev() {
            first_booked = first_booked.min(day.requests[stop.request as usize].time);
            let before = index.checked_sub(1).map_or(Stop::default(), |index| stops[index]);
            if let Some(level) = (before.load as usize).min(self.carrying.len()).checked_sub(1) {
                add(&mut self.carrying[level], bins, before.start, stop.start);
                continue;
            }
            let booked = first_booked.max(before.start).min(stop.start);
            let free = booked.max(before.start + before.dwell).min(stop.start);
            let arrival = free.max(stop.start - stop.waited.unwrap_or(0.0));
            let set_off = stop.approach.map_or(free, |approach| free.max(arrival - approach));
            count(&mut self.idle, before.start, booked);
            count(&mut self.fetching, booked, free);
            count(&mut self.waiting, free, set_off);
            count(&mut self.fetching, set_off, arrival);
            count(&mut self.waiting, arrival, stop.start);
        }
    }
}

/// The times in which a vehicle is on duty and its driver is not on a break, in order.
fn available(vehicle: &Vehicle, periods: &[Period]) -> Vec<[f64; 2]> {
    let off_duty = vehicle.off_duty.unwrap_or(f64::INFINITY);
    let mut times: Vec<[f64; 2]> = Vec::new();
    for period in periods {
        let end = period.end.unwrap_or(f64::INFINITY);
        match times.last_mut() {
            Some([_, shift_end]) if period.is_break => {
                let after = [end, *shift_end];
                *shift_end = shift_end.min(period.start);
                times.push(after);
            }
            _ if period.is_break => {}
            _ => times.push([period.start.max(vehicle.on_duty), end.min(off_duty)]),
        }
    }
    if periods.is_empty() { vec![[vehicle.on_duty, off_duty]] } else { times }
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
