//! How much room the rest of a schedule leaves at each activity, by lower bounds on its legs.

use super::timing::{Position, Task, Times};
use crate::{Duration, Time};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slack {
    /// No later arrival keeps the limits from here on. It is the paper's `latest`, with each leg at its lower bound.
    pub(crate) latest: Time,
    /// A lower bound on the leg that leads here, whenever it is driven and ends by `least_until`.
    pub(crate) least: Duration,
    /// A lower bound on the time from the departure here to the last stop's departure.
    pub(crate) remaining: Duration,
    /// The most vehicle time that the later activities could save by taking place at other times.
    pub(crate) gain: Duration,
    /// The most that any one held-back leg from here on could save so.
    pub(crate) held_gain: Duration,
    /// In a draft, the most that the leg which leads here may grow before some ride is too long even with no wait.
    pub(crate) ride_room: Duration,
    /// Whether a stop comes after this activity.
    pub(crate) stop_follows: bool,
    /// Whether the vehicle may stand idle here or later, before a leg that counts as vehicle time.
    pub(crate) waits: bool,
    pub(super) least_until: Time,
}

/// An activity, as the one before it sees it.
pub(super) struct Successor<'a> {
    pub(super) task: &'a Task,
    pub(super) times: &'a Times,
    pub(super) slack: &'a Slack,
}

impl Slack {
    pub(super) const UNKNOWN: Self = Self {
        latest: Time::NEVER,
        least: Duration::ZERO,
        remaining: Duration::ZERO,
        gain: Duration::ZERO,
        held_gain: Duration::ZERO,
        ride_room: Duration::UNLIMITED,
        stop_follows: false,
        waits: false,
        least_until: Time(f64::NEG_INFINITY),
    };

    /// One step of the backward pass, for a task that leaves the vehicle at `position`. The bound on its own
    /// leg stays as it is.
    pub(super) fn before(&self, task: &Task, position: &Position, next: Option<Successor>) -> Self {
        let own =
            Self { latest: task.limit, least: self.least, least_until: self.least_until, ..Self::UNKNOWN };
        let Some(Successor { task: next, times, slack }) = next else { return own };
        let is_shared = next.is_shared_with(position);
        let leave_by = slack.latest - slack.least;
        let least_time = slack.least + if is_shared { next.own_dwell } else { next.dwell };
        let gain = if next.is_costed {
            (times.vehicle_time - least_time).max(Duration::ZERO)
        } else {
            Duration::ZERO
        };
        let stop_follows = next.is_stop() || slack.stop_follows;
        Self {
            latest: task.limit.min(if is_shared { leave_by } else { leave_by - task.dwell }),
            remaining: if stop_follows { slack.remaining + least_time } else { Duration::ZERO },
            gain: slack.gain + gain,
            held_gain: slack.held_gain,
            stop_follows,
            waits: slack.waits || (stop_follows && !task.is_stop()),
            ..own
        }
    }
}
