//! What a dispatcher remembers between the steps in which it improves its plans.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::forecast::Forecast;
use super::shortage::Shortage;
use crate::optimize::{Neighbours, Site, search_rules};
use crate::{Booking, Duration, RequestId, Rules, StopKind, Time};

/// A ride is far ahead until this long before its time. The plans around it are then reviewed.
const REVIEW_BEFORE: Duration = Duration(900.0);
/// The searches for the reworks around one request, at an effort of 1: for a ride wanted soon, for one far ahead,
/// and near a request that was rejected.
const SEARCHES: f64 = 42.0;
const AHEAD_SEARCHES: f64 = 9.0;
const REFUSED_SEARCHES: f64 = 12.0;
/// For a ride far ahead, vehicle time counts this many times as much.
const AHEAD_WEIGHT: f64 = 6.0;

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

/// What is to be done around a booking.
#[derive(Clone, Copy)]
pub(super) enum Due {
    /// Reworks, for this many searches.
    Reworks(f64),
    /// One small rework.
    Review,
}

#[derive(Clone)]
pub(super) struct Improver {
    /// See `search_rules`.
    pub(super) rules: Rules,
    /// Those for rides that are far ahead. They pack the plans tightly, to leave room for the requests yet to come.
    pub(super) rules_ahead: Rules,
    pub(super) rng: Rng,
    /// The pickups that are still ahead.
    pub(super) neighbours: Neighbours,
    /// When to rework the plans around which booking.
    agenda: BTreeMap<(u64, RequestId), Due>,
    pub(super) shortage: Shortage,
    pub(super) forecast: Forecast,
    pub(super) counts: Improvement,
}

impl Improver {
    pub(super) fn new(rules: &Rules) -> Self {
        Self {
            rules: search_rules(rules),
            rules_ahead: Rules { vehicle_weight: rules.vehicle_weight * AHEAD_WEIGHT, ..search_rules(rules) },
            rng: Rng::with_seed(0),
            neighbours: Neighbours::default(),
            agenda: BTreeMap::new(),
            shortage: Shortage::default(),
            forecast: Forecast::default(),
            counts: Improvement::default(),
        }
    }

    /// Takes in a new booking. The plans around it are reworked now, and again as its time draws near and more is known.
    pub(super) fn add(&mut self, booking: &Booking, now: Time) {
        if !self.rules.improve {
            return;
        }
        self.neighbours.add(Site::of(booking, StopKind::Pickup));
        let id = booking.request.id;
        if Self::is_far_ahead(booking, now) {
            self.schedule(now, id, AHEAD_SEARCHES * self.rules.effort);
            if self.rules.effort > 0.0 {
                self.agenda.insert(key(booking.promise.earliest - REVIEW_BEFORE, id), Due::Review);
            }
        } else {
            self.schedule(now, id, SEARCHES * self.rules.effort);
        }
    }

    /// Lets the plans around a booking be reworked now, as for a new one that is wanted soon.
    pub(super) fn rework_now(&mut self, request: RequestId, now: Time) {
        self.schedule(now, request, SEARCHES * self.rules.effort);
    }

    /// Whether a ride's review is still to come.
    pub(super) fn is_far_ahead(booking: &Booking, now: Time) -> bool {
        now < booking.promise.earliest - REVIEW_BEFORE
    }

    /// Lets the plans around a booking be reworked now, because a request near it was rejected.
    pub(super) fn rework_near(&mut self, request: RequestId, now: Time) {
        self.schedule(now, request, REFUSED_SEARCHES * self.rules.effort);
    }

    /// Puts a rework on the agenda. A part of a search counts by chance.
    pub(super) fn schedule(&mut self, time: Time, request: RequestId, searches: f64) {
        if searches > 0.0 {
            self.agenda.insert(key(time, request), Due::Reworks(searches));
        }
    }

    /// When the next rework is due.
    pub(super) fn next_time(&self) -> Time {
        self.agenda.first_key_value().map_or(Time::NEVER, |(key, _)| Time(f64::from_bits(key.0)))
    }

    /// Takes the first rework that is due off the agenda.
    pub(super) fn take_due(&mut self, now: Time) -> Option<(RequestId, Due)> {
        (self.next_time() <= now).then(|| self.agenda.pop_first()).flatten().map(|(key, due)| (key.1, due))
    }
}

fn key(time: Time, request: RequestId) -> (u64, RequestId) {
    (time.0.abs().to_bits(), request)
}
