//! Chooses requests by time, and places a fleet among them.

use jitney::{NodeId, Trip, Vehicle, VehicleId};

use super::InputOptions;
use super::timeline::Timeline;
use crate::ids::Ids;
use crate::time::{DAY, Stamp};
use crate::{Error, Result};

/// The most vehicles that can be placed.
const LARGEST_FLEET: usize = 1_000_000;

/// The times from `--from` up to, but not at, `--until`.
pub(super) struct Range([Option<Stamp>; 2]);

impl Range {
    pub(super) fn new(options: &InputOptions, times: &mut Timeline) -> Result<Self> {
        let mut read =
            |flag, text: &Option<String>| text.as_ref().map(|text| times.read_flag(flag, text)).transpose();
        Ok(Self([read("--from", &options.from)?, read("--until", &options.until)?]))
    }

    pub(super) fn is_everything(&self) -> bool {
        self.0 == [None; 2]
    }

    /// Bounds with no date may span midnight, and hold on every day of dated requests.
    pub(super) fn contains(&self, time: Stamp, times: &Timeline) -> Result<bool> {
        if self.is_everything() {
            return Ok(true);
        }
        let moment = times.moment(time);
        let bounds = self.0.map(|bound| bound.map(|bound| times.moment(bound)));
        let bound_day = bounds.iter().flatten().find_map(|bound| bound.day);
        let [from, until] = bounds.map(|bound| Some(bound?.since(bound_day.unwrap_or(0))));
        let from = from.unwrap_or(f64::NEG_INFINITY);
        let mut until = until.unwrap_or(f64::INFINITY);
        if until < from && !self.0[1].is_some_and(Stamp::is_dated) {
            until += DAY;
        }
        match (moment.day, bound_day) {
            (None, None) => Ok((from..until).contains(&moment.seconds)),
            (Some(_), Some(day)) => Ok((from..until).contains(&moment.since(day))),
            (Some(_), None) => {
                let of_day = moment.seconds.rem_euclid(DAY);
                Ok((from..until).contains(&of_day)
                    || (until.is_finite() && (from..until).contains(&(of_day + DAY))))
            }
            (None, Some(_)) => Err(Error::input("--from or --until has a date, but the requests have none")
                .with_remedy("Give a time such as 08:00")
                .fatal()),
        }
    }
}

/// Keeps `count` items, drawn at random. With one seed, a smaller draw is part of a larger one.
fn draw<T>(items: &mut Vec<T>, count: usize, seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    for index in 0..count.min(items.len()) {
        // Drawn as u64, so that every platform gets the same.
        let other = random.u64(index as u64..items.len() as u64);
        items.swap(index, other as usize);
    }
    items.truncate(count);
}

/// Vehicles at the origins of randomly drawn requests. No request is drawn twice until all have been.
pub(super) fn place_fleet(
    count: usize,
    trips: &[Trip],
    options: &InputOptions,
) -> Result<(Vec<Vehicle>, Ids<VehicleId>)> {
    if !(1..=LARGEST_FLEET).contains(&count) {
        return Err(Error::input(format_args!("--fleet is {count}, but must be from 1 to {LARGEST_FLEET}")));
    }
    let mut origins: Vec<NodeId> =
        trips.iter().map(|trip| trip.request.origin).filter(|&node| node != NodeId::NOWHERE).collect();
    if origins.is_empty() {
        return Err(Error::input(
            "--fleet places vehicles at the requests' origins, but none is on the network",
        )
        .with_remedy("Check that there are requests, and that they were made for this network"));
    }
    // Sorted, so that the order of the rows does not matter.
    origins.sort_unstable();
    draw(&mut origins, count, options.seed);
    let seats = options.capacity.unwrap_or(4);
    let vehicle = |index: usize| Vehicle::new(VehicleId(index as u64), origins[index % origins.len()], seats);
    let vehicles: Vec<_> = (0..count).map(vehicle).collect();
    let mut ids = Ids::default();
    vehicles.iter().for_each(|vehicle| ids.insert(vehicle.id, vehicle.id.0.to_string().into()));
    Ok((vehicles, ids))
}
