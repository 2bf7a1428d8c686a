//! How much vehicle time one more rider is worth. Where the fleet is short, a long detour for one costs two others
//! their ride.

use crate::schedule::Schedule;
use crate::solution::Solution;
use crate::{Duration, Promise, Time};

/// A ride is worth this many times its direct time, and this much more, where vehicles are to spare.
const AMPLE_FACTOR: f64 = 2.0;
const AMPLE_SLACK: Duration = Duration(900.0);
/// The same where they are short.
const SHORT_FACTOR: f64 = 0.3;
const SHORT_SLACK: Duration = Duration(200.0);
/// They are short if this share of the recent requests had no place, and to spare if this share of them stands idle.
const UNPLACED_SHARE: f64 = 0.01;
const IDLE_SHARE: f64 = 0.5;
/// About how many requests count as recent.
const RECENT: f64 = 1000.0;

#[derive(Clone, Default)]
pub(super) struct Shortage {
    /// The share of recent requests that had no place, with the newer ones counting more.
    unplaced: f64,
}

impl Shortage {
    pub(super) fn record(&mut self, had_place: bool) {
        self.unplaced += (f64::from(u8::from(!had_place)) - self.unplaced) / RECENT;
    }

    pub(super) fn worth(&self, promise: &Promise, solution: &Solution) -> Duration {
        let by_demand = 1.0 - self.unplaced / UNPLACED_SHARE;
        let by_supply = (idle_share(solution, promise.earliest) / IDLE_SHARE).powi(2);
        let spare = by_demand.max(by_supply).min(1.0);
        let ample = promise.direct * AMPLE_FACTOR + AMPLE_SLACK;
        let short = promise.direct * SHORT_FACTOR + SHORT_SLACK;
        short + (ample - short) * spare
    }
}

/// Of the vehicles whose shifts have not ended by `time`, the share that neither drives to a stop nor serves one then.
fn idle_share(solution: &Solution, time: Time) -> f64 {
    let is_working = |schedule: &&Schedule| schedule.in_service && time < schedule.end().promised;
    let is_idle = |schedule: &&Schedule| {
        let next = schedule.activities.partition_point(|activity| activity.times.departure <= time);
        schedule.activities.get(next).is_none_or(|next| !next.is_stop() || time < next.times.set_off)
    };
    let working = || solution.schedules().iter().filter(is_working);
    working().filter(is_idle).count() as f64 / working().count().max(1) as f64
}
