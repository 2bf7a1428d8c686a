//! What a dispatcher remembers between the steps in which it improves its plans.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::shortage::Shortage;
use crate::optimize::{Neighbours, Site, search_rules};
use crate::{Booking, Duration, RequestId, Rules, StopKind, Time};

/// How long before its time the plans around a ride booked ahead are reworked again.
const FIRST_REVIEW: Duration = Duration(1200.0);
const LAST_REVIEW: Duration = Duration(420.0);
/// The searches for the reworks around one booking at one time, at an effort of 1.
const SEARCHES: f64 = 8.0;

/// What [`Rules::improve`] has done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Improvement {
    /// How often a booking was tried against the whole fleet.
    pub searches: u64,
    /// How often a booking went to another vehicle.
    pub moved: u64,
    /// The requests that got a place only because others made room.
    pub rescued: u64,
}

#[derive(Clone)]
pub(super) struct Improver {
    /// See `search_rules`.
    pub(super) rules: Rules,
    pub(super) rng: Rng,
    /// The pickups that are still ahead.
    pub(super) neighbours: Neighbours,
    /// When to rework the plans around which booking, and with how many searches.
    agenda: BTreeMap<(u64, RequestId), f64>,
    pub(super) shortage: Shortage,
    pub(super) counts: Improvement,
}

impl Improver {
    pub(super) fn new(rules: &Rules) -> Self {
        Self {
            rules: search_rules(rules),
            rng: Rng::with_seed(0),
            neighbours: Neighbours::default(),
            agenda: BTreeMap::new(),
            shortage: Shortage::default(),
            counts: Improvement::default(),
        }
    }

    /// Takes in a new booking. The plans around it are reworked now, and again as its time draws near and more is known.
    pub(super) fn add(&mut self, booking: &Booking, now: Time) {
        if !self.rules.improve {
            return;
        }
        self.neighbours.add(Site::of(booking, StopKind::Pickup));
        let reviews = [FIRST_REVIEW, LAST_REVIEW].map(|before| booking.promise.earliest - before);
        for time in reviews.into_iter().filter(|&time| time > now).chain([now]) {
            self.schedule(time, booking.request.id, SEARCHES * self.rules.effort);
        }
    }

    /// Puts a rework on the agenda. A part of a search counts by chance.
    pub(super) fn schedule(&mut self, time: Time, request: RequestId, searches: f64) {
        if searches > 0.0 {
            self.agenda.insert((time.0.abs().to_bits(), request), searches);
        }
    }

    /// When the next rework is due.
    pub(super) fn next_time(&self) -> Time {
        self.agenda.first_key_value().map_or(Time::NEVER, |(key, _)| Time(f64::from_bits(key.0)))
    }

    /// Takes the first rework that is due off the agenda, with the searches that it has left.
    pub(super) fn take_due(&mut self, now: Time) -> Option<(RequestId, f64)> {
        (self.next_time() <= now)
            .then(|| self.agenda.pop_first())
            .flatten()
            .map(|(key, searches)| (key.1, searches))
    }
}
