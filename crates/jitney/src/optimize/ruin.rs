//! Chooses the bookings to take out: a string of stops from each of a few schedules that pass near one another.

use fastrand::Rng;

use super::neighbours::Site;
use crate::schedule::Schedule;
use crate::solution::Solution;
use crate::{Booking, RequestId, StopKind, Time};

/// What may become of a booking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Freedom {
    /// Its stops stay as they are.
    Fixed,
    /// They may change places within their schedule.
    SameVehicle,
    AnyVehicle,
}

impl Freedom {
    /// Riders keep their vehicle if they are pinned, or their pickup is not after `frozen_until`.
    pub(crate) fn of(booking: &Booking, schedule: &Schedule, now: Time, frozen_until: Time) -> Self {
        let pickup = schedule.find(booking.request.id, StopKind::Pickup);
        match pickup.filter(|&index| schedule.in_service && index >= schedule.first_gap(now)) {
            None => Self::Fixed,
            Some(index) if booking.pinned || schedule.activities[index].times.start <= frozen_until => {
                Self::SameVehicle
            }
            Some(_) => Self::AnyVehicle,
        }
    }
}

/// How much to take out.
#[derive(Clone, Copy)]
pub(crate) struct Strings {
    pub(crate) count: usize,
    /// The most stops in one, which is also the most bookings.
    pub(crate) longest: usize,
    /// No further string is begun once this many bookings are chosen.
    pub(crate) bookings: usize,
}

impl Strings {
    /// The chosen bookings of each schedule. Each string holds the first site that lies in its schedule and whose
    /// booking may move.
    pub(crate) fn choose(
        &self,
        solution: &Solution,
        sites: impl Iterator<Item = Site>,
        may_move: impl Fn(RequestId, &Schedule) -> bool,
        rng: &mut Rng,
    ) -> Vec<(usize, Vec<RequestId>)> {
        let mut chosen: Vec<(usize, Vec<RequestId>)> = Vec::new();
        let mut bookings = 0;
        for site in sites {
            let Some(number) = solution.schedule_of(site.request) else {
                continue;
            };
            let schedule = solution.schedule(number);
            let is_new = schedule.in_service && chosen.iter().all(|string| string.0 != number);
            if !is_new || !may_move(site.request, schedule) {
                continue;
            }
            let Some(index) = schedule.find(site.request, site.kind) else { continue };
            let mut requests = self.string(schedule, index, rng);
            requests.retain(|&request| may_move(request, schedule));
            bookings += requests.len();
            chosen.push((number, requests));
            if chosen.len() >= self.count || bookings >= self.bookings {
                break;
            }
        }
        chosen
    }

    /// The requests that have a stop in a random run of activities, which holds the one at `index`.
    fn string(&self, schedule: &Schedule, index: usize, rng: &mut Rng) -> Vec<RequestId> {
        let stops = schedule.activities.len() - 1;
        let length = rng.usize(1..=self.longest.min(stops));
        let first = rng.usize((index + 1).saturating_sub(length)..=index.min(stops - length));
        let mut requests = Vec::with_capacity(length);
        for request in
            schedule.activities[first..first + length].iter().filter_map(|activity| activity.request())
        {
            if !requests.contains(&request) {
                requests.push(request);
            }
        }
        requests
    }
}
