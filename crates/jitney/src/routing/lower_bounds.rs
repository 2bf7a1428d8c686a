//! What is known of the roads without a search.

use std::sync::Arc;

use super::bounds::{DayBounds, Labels, NearBounds};
use super::roads::Roads;
use super::traffic::{StaticTimes, Traffic};
use super::travel_times::Legs;
use crate::{Duration, NodeId, Time};

/// Most drives take less than this. It only picks the window that is tried first.
pub(crate) const USUAL_DRIVE: Duration = Duration::from_minutes(12.0);

/// Lower bounds and travel times. Reading them changes no answer, so they can be shared during a search.
pub(crate) struct LowerBounds {
    pub(crate) roads: Arc<Roads>,
    pub(crate) traffic: Traffic,
    pub(super) usual_day: Arc<DayBounds>,
    /// `usual_day`, unless an incident has made an edge faster than it says.
    pub(super) day: Arc<DayBounds>,
    /// Only for a user who has a clock.
    pub(super) near: Option<NearBounds>,
    pub(super) now: Time,
}

impl LowerBounds {
    /// The tightest labels that hold for every drive between `from` and `to`.
    #[inline]
    pub(crate) fn labels(&self, from: Time, to: Time) -> &Labels {
        let (from, to) = match self.traffic.static_times {
            None => (from.0, to.0),
            Some(StaticTimes::At(time)) => (time.0, time.0),
            Some(StaticTimes::FreeFlow) => (0.0, f64::INFINITY),
        };
        self.near_labels(from, to).next().unwrap_or_else(|| self.day.labels(&self.roads))
    }

    /// The time from which `labels` hold.
    pub(crate) fn valid_from(&self, labels: &Labels) -> Time {
        let always = self.traffic.static_times.is_some() || labels.window.any_day;
        Time(if always { f64::NEG_INFINITY } else { labels.window.from })
    }

    /// The time until which `labels` hold.
    pub(crate) fn horizon(&self, labels: &Labels) -> Time {
        if self.traffic.static_times.is_some() { Time::NEVER } else { Time(labels.window.to) }
    }

    /// A time before which no vehicle that leaves `from` at `depart` reaches `to`.
    pub(crate) fn soonest(&self, from: NodeId, to: NodeId, depart: Time) -> Time {
        if from == to {
            return depart;
        } else if self.traffic.static_times.is_some() {
            return depart + self.least(from, to, depart, Time::NEVER);
        }
        let mut floor = depart.0;
        for labels in self.near_labels(depart.0, depart.0) {
            let bound = depart.0 + labels.between(&self.roads, from, to);
            if bound <= labels.window.to {
                return Time(bound.max(floor));
            }
            // No drive ends within this window, or the bound would hold for it.
            floor = floor.max(labels.window.to);
        }
        (depart + self.least(from, to, depart, Time::NEVER)).max(Time(floor))
    }

    /// A time after which no vehicle can leave `from` and reach `to` by `arrival`.
    pub(crate) fn latest_possible(&self, from: NodeId, to: NodeId, arrival: Time) -> Time {
        let labels = self.labels_ending(arrival);
        let bound = arrival - Duration(labels.between(&self.roads, from, to));
        if bound >= self.valid_from(labels) {
            return bound;
        }
        // No drive starts within this window, or the bound would hold for it.
        self.valid_from(labels).min(arrival - self.least(from, to, Time::ZERO, Time::NEVER))
    }

    /// Labels for most drives that end at `arrival`.
    fn labels_ending(&self, arrival: Time) -> &Labels {
        self.labels(self.now.max(arrival - USUAL_DRIVE), arrival)
    }

    /// A time that every drive from one node to another takes, if it lies between `start` and `end`.
    pub(crate) fn least(&self, from: NodeId, to: NodeId, start: Time, end: Time) -> Duration {
        Duration(self.labels(start, end).between(&self.roads, from, to))
    }

    #[inline]
    pub(super) fn near_labels(&self, from: f64, to: f64) -> impl Iterator<Item = &Labels> {
        self.near.iter().flat_map(move |near| near.covering(&self.roads, from, to))
    }
}

/// Legs that are at least as fast as the real ones, so that the timing rule gives a bound on them.
impl Legs for &LowerBounds {
    fn arrival(&mut self, from: NodeId, to: NodeId, depart: Time, _limit: Time) -> Option<Time> {
        Some(self.soonest(from, to, depart))
    }

    fn latest_departure(&mut self, from: NodeId, to: NodeId, arrival: Time, floor: Time) -> Option<Time> {
        Some(self.latest_possible(from, to, arrival)).filter(|&departure| departure >= floor)
    }
}
