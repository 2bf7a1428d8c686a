//! Which stops lie near one another, in place and in time.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::routing::TravelTimes;
use crate::{Booking, Duration, NodeId, RequestId, StopKind, Time};

/// The window of a stop with no limit counts as this long.
const LONGEST_WINDOW: Duration = Duration(86_400.0);

/// For `Sites`: how many near each one are kept, and among how many on either side in time they are sought.
const KEPT: usize = 100;
const REACH: usize = 1000;

/// What a second between two windows counts for, beside a second of driving.
const TIME_WEIGHT: f64 = 1.0;
/// The same for a second between the other ends of the two bookings.
const END_WEIGHT: f64 = 0.5;

/// One of a booking's stops, wherever it is planned.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub(crate) request: RequestId,
    pub(crate) kind: StopKind,
    node: NodeId,
    /// Where the booking's other stop is.
    other_end: NodeId,
    earliest: Time,
    latest: Time,
}

impl Site {
    pub(crate) fn of(booking: &Booking, kind: StopKind) -> Self {
        let Booking { request, promise, dropoff_terms, .. } = booking;
        let earliest = match kind {
            StopKind::Pickup => promise.earliest,
            StopKind::Dropoff => (promise.earliest + promise.direct)
                .max(dropoff_terms.map_or(Time::ZERO, |terms| terms.earliest)),
        };
        let (node, latest) = match kind {
            StopKind::Pickup => {
                (request.origin, promise.latest_pickup.min(promise.deadline - promise.direct))
            }
            StopKind::Dropoff => (request.destination, promise.deadline),
        };
        let latest = latest.min(earliest + LONGEST_WINDOW).max(earliest);
        let other_end = if kind == StopKind::Pickup { request.destination } else { request.origin };
        Self { request: request.id, kind, node, other_end, earliest, latest }
    }

    fn key(&self) -> (u64, RequestId, bool) {
        (self.earliest.0.abs().to_bits(), self.request, self.kind == StopKind::Dropoff)
    }

    /// The drive to another, and a part of the time between their windows.
    fn distance(&self, other: &Self, travel_times: &impl TravelTimes) -> f64 {
        let apart = (other.earliest - self.latest).max(self.earliest - other.latest).max(Duration::ZERO);
        let drive = travel_times.least(self.node, other.node, self.earliest, self.latest);
        let ends = travel_times.least(self.other_end, other.other_end, self.earliest, self.latest);
        drive.0 + apart.0 * TIME_WEIGHT + ends.0 * END_WEIGHT
    }
}

/// Sites, by their earliest time.
#[derive(Clone, Default)]
pub(crate) struct Neighbours(BTreeMap<(u64, RequestId, bool), Site>);

impl Neighbours {
    pub(crate) fn add(&mut self, site: Site) {
        self.0.insert(site.key(), site);
    }

    /// Forgets the sites up to `time` for which `is_over` holds.
    pub(crate) fn forget(&mut self, time: Time, is_over: impl Fn(RequestId) -> bool) {
        let until = (time.0.to_bits(), RequestId(u64::MAX), true);
        self.0.extract_if(..=until, |_, site| is_over(site.request)).for_each(drop);
    }

    /// The `count` sites nearest to one, nearest first. Only `reach` on either side of it in time are looked at.
    pub(crate) fn nearest(
        &self,
        site: &Site,
        reach: usize,
        count: usize,
        travel_times: &impl TravelTimes,
    ) -> Vec<Site> {
        let earlier = self.0.range(..site.key()).rev().take(reach);
        let later = self.0.range(site.key()..).take(reach);
        let others = earlier.chain(later).map(|(_, other)| other).filter(|other| other.key() != site.key());
        let mut found: Vec<(f64, &Site)> =
            others.map(|other| (site.distance(other, travel_times), other)).collect();
        let order =
            |a: &(f64, &Site), b: &(f64, &Site)| a.0.total_cmp(&b.0).then_with(|| a.1.key().cmp(&b.1.key()));
        if count < found.len() {
            found.select_nth_unstable_by(count, order);
            found.truncate(count);
        }
        found.sort_unstable_by(order);
        found.into_iter().map(|(_, other)| *other).collect()
    }
}

/// The sites of a fixed set of bookings, by number.
pub(super) struct Sites {
    /// Each booking's pickup, and then its drop-off.
    pub(super) all: Vec<Site>,
    pickups: FxHashMap<RequestId, usize>,
    neighbours: Neighbours,
    around: Vec<OnceLock<Vec<u32>>>,
}

impl Sites {
    pub(super) fn new(all: Vec<Site>) -> Self {
        let pickups =
            all.iter().enumerate().step_by(2).map(|(number, site)| (site.request, number)).collect();
        let mut neighbours = Neighbours::default();
        all.iter().for_each(|&site| neighbours.add(site));
        Self { around: vec![OnceLock::new(); all.len()], all, pickups, neighbours }
    }

    pub(super) fn pickup_of(&self, request: RequestId) -> usize {
        self.pickups[&request]
    }

    /// A site, and then those nearest to it.
    pub(super) fn around(&self, number: usize, travel_times: &impl TravelTimes) -> &[u32] {
        self.around[number].get_or_init(|| {
            let nearest = self.neighbours.nearest(&self.all[number], REACH, KEPT, travel_times);
            let number_of =
                |site: &Site| self.pickup_of(site.request) + usize::from(site.kind == StopKind::Dropoff);
            std::iter::once(number).chain(nearest.iter().map(number_of)).map(|number| number as u32).collect()
        })
    }
}
