//! Spares riders a wait in a parked vehicle, by fetching them later.

use super::postponement::idle_time;
use super::sequence::Schedule;
use super::timing::Kind;
use crate::routing::TravelTimes;
use crate::{Duration, StopKind, Time};

/// A shorter gain is not worth a later pickup.
const LEAST_GAIN: Duration = Duration(1.0);
/// Slack rests on bounds, so a delay that misses a limit is halved and tried again, this many times in all.
const TRIES: usize = 6;

/// A copy of a timed draft whose pickups are put off wherever that keeps all limits and shortens the rides in sum.
pub(crate) fn shorten_waits_on_board(
    draft: &Schedule,
    travel_times: &mut impl TravelTimes,
    now: Time,
) -> Schedule {
    let mut best = draft.clone();
    for pickup in
        (0..best.activities.len()).rev().filter(|&index| draft.activities[index].task.kind == Kind::Pickup)
    {
        let mut share = 1.0;
        for _ in 0..TRIES {
            let delay = room(&best, pickup) * share;
            if delay < LEAST_GAIN {
                break;
            }
            let mut trial = best.clone();
            let activity = &mut trial.activities[pickup];
            activity.set_earliest(activity.times.start + delay);
            if trial.retime(travel_times, now) && rides(&trial, now) + LEAST_GAIN <= rides(&best, now) {
                best = trial;
            } else {
                share *= 0.5;
            }
        }
    }
    best
}

/// The wait that a pickup's riders sit through, as far as the limits let the pickup move.
fn room(schedule: &Schedule, pickup: usize) -> Duration {
    let activity = &schedule.activities[pickup];
    let dropoff = activity.request().and_then(|request| schedule.find(request, StopKind::Dropoff));
    let idle = idle_time(&schedule.activities[pickup..=dropoff.unwrap_or(pickup)]);
    idle.min(activity.slack.latest - activity.times.start)
}

fn rides(schedule: &Schedule, now: Time) -> Duration {
    let cost = schedule.cost(now);
    cost.dropoffs - cost.pickups
}
