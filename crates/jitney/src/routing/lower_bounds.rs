//! What is known of the roads without a search.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use super::bounds::{DayBounds, Labels, WindowLabels, Windows};
use super::roads::Roads;
use super::traffic::{StaticTimes, Traffic};
use super::travel_times::Legs;
use super::window::Window;
use crate::{Duration, NodeId, Time};

/// Lower bounds and travel times. Reading them changes no answer, so they can be shared during a search.
#[derive(Clone)]
pub(crate) struct LowerBounds {
    pub(crate) roads: Arc<Roads>,
    pub(crate) traffic: Traffic,
    pub(super) usual_day: Arc<DayBounds>,
    /// `usual_day`, unless an incident has made an edge faster than it says.
    pub(super) day: Arc<DayBounds>,
    /// Stands in for the labels of `day` while no incident is much faster than free flow, as in a feed of live
    /// speeds. It is made once, where those would be made for each report.
    pub(super) lowered: OnceCell<Arc<Labels>>,
    pub(super) beats_lowered: bool,
    pub(super) windows: Windows,
    /// See `QueryContext::on_snapshot`.
    pub(super) borrowed: Option<(Arc<Labels>, Window)>,
    pub(super) now: Time,
}

impl LowerBounds {
    /// The tightest labels that hold for every drive between `from` and `to`.
    #[inline]
    pub(crate) fn labels(&self, from: Time, to: Time) -> WindowLabels<'_> {
        if let Some((labels, window)) = &self.borrowed {
            return WindowLabels { labels, window: *window };
        }
        let span = self.span(from, to);
        self.windows.covering(span.start, span.end).next().unwrap_or_else(|| self.whole_day())
    }

    /// Says that `labels` for these times are worth this many uses.
    pub(crate) fn want(&self, from: Time, to: Time, uses: u32) {
        let span = self.span(from, to);
        self.windows.count(span.start, span.end, uses);
    }

    /// The times whose traffic a drive between these two meets.
    #[inline]
    fn span(&self, from: Time, to: Time) -> Range<f64> {
        match self.traffic.static_times {
            None => from.0..to.0,
            Some(StaticTimes::At(time)) => time.0..time.0,
            Some(StaticTimes::FreeFlow) => 0.0..f64::INFINITY,
        }
    }

    #[inline]
    pub(super) fn whole_day(&self) -> WindowLabels<'_> {
        let labels = if self.is_sped_up() && !self.beats_lowered {
            self.lowered.get_or_init(|| Arc::new(self.usual_day.labels(&self.roads).lowered()))
        } else {
            self.day.labels(&self.roads)
        };
        WindowLabels { labels, window: Window::ALWAYS }
    }

    /// Whether an incident may have made an edge faster than usual.
    #[inline]
    pub(super) fn is_sped_up(&self) -> bool {
        !Arc::ptr_eq(&self.day, &self.usual_day)
    }

    /// The time from which `labels` hold.
    pub(crate) fn valid_from(&self, labels: WindowLabels) -> Time {
        let always = self.traffic.static_times.is_some() || labels.window.any_day;
        Time(if always { f64::NEG_INFINITY } else { labels.window.from })
    }

    /// The time until which `labels` hold.
    pub(crate) fn horizon(&self, labels: WindowLabels) -> Time {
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
        for labels in self.windows.covering(depart.0, depart.0) {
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
    fn labels_ending(&self, arrival: Time) -> WindowLabels<'_> {
        self.labels(self.now.max(arrival - self.roads.usual_drive()), arrival)
    }

    /// A time that every drive from one node to another takes, if it lies between `start` and `end`.
    pub(crate) fn least(&self, from: NodeId, to: NodeId, start: Time, end: Time) -> Duration {
        Duration(self.labels(start, end).between(&self.roads, from, to))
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
