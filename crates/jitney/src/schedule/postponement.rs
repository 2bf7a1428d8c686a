//! Puts off pickups in a plan made in advance, so that riders do not sit through a later wait.
//!
//! A limit on a ride, or on the length of a route, says how early its first stop can be. Raising each start to that
//! time again and again reaches the earliest schedule that keeps all limits, if there is one. It gives the times of
//! Savelsbergh's forward time slack, and needs no fixed travel times.

use super::activity::Activity;
use super::timing::Kind;
use crate::Duration;

/// What one round did.
pub(super) enum Postponed {
    /// Every limit holds.
    Nothing,
    /// The schedule must be timed again.
    Some,
    /// A stretch is too long even without its waits.
    InVain,
}

/// Puts off the first stop of each stretch that is too long.
pub(super) fn put_off(activities: &mut [Activity], max_duration: Duration) -> Postponed {
    let mut result = Postponed::Nothing;
    let last = activities.len() - 1;
    for index in 1..=last {
        let own = &activities[index];
        let (first, excess) = match own.riders.as_ref().filter(|_| own.task.kind == Kind::Dropoff) {
            Some(riders) => {
                let Some(pickup) = pickup_of(activities, index) else { continue };
                (pickup, own.times.start - activities[pickup].times.start - riders.max_ride_time)
            }
            None if index == last => {
                let set_off = activities[0].times.start - activities[0].drive_time();
                (0, own.times.arrival - set_off - max_duration)
            }
            None => continue,
        };
        if excess <= Duration::ROUNDING {
            continue;
        } else if idle_time(&activities[first..=index]) < excess - Duration::ROUNDING {
            return Postponed::InVain;
        }
        let first = &mut activities[first];
        first.set_earliest(first.task.earliest.max(first.times.start + excess));
        result = Postponed::Some;
    }
    result
}

/// Lets every pickup start as early as its riders allow.
pub(super) fn reset(activities: &mut [Activity]) {
    for pickup in activities.iter_mut().filter(|activity| activity.task.kind == Kind::Pickup) {
        if let Some(riders) = pickup.riders.filter(|riders| riders.earliest < pickup.task.earliest) {
            pickup.set_earliest(riders.earliest);
        }
    }
}

/// Sets `Slack::ride_room`.
pub(super) fn update_ride_room(activities: &mut [Activity]) {
    for index in 0..activities.len() {
        let Some(ride) = activities[index].ride_limit else { continue };
        let stretch = &mut activities[ride.pickup..=index];
        let least = |pair: &[Activity]| pair[0].task.least_dwell() + pair[1].slack.least;
        let room = stretch.windows(2).fold(ride.limit, |room, pair| room - least(pair));
        stretch[1..].iter_mut().for_each(|passed| passed.slack.ride_room = passed.slack.ride_room.min(room));
    }
}

/// The index of the pickup that belongs to a drop-off, unless it has been made.
#[inline]
pub(super) fn pickup_of(activities: &[Activity], dropoff: usize) -> Option<usize> {
    let request = activities[dropoff].request();
    activities[..dropoff].iter().rposition(|other| other.request() == request)
}

/// For how long the vehicle stands idle between the first of these activities and the start of the last.
pub(super) fn idle_time(stretch: &[Activity]) -> Duration {
    let idle = |pair: &[Activity]| {
        let held = (pair[1].times.set_off - pair[0].times.departure).max(Duration::ZERO);
        held + (pair[1].task.limited_time(&pair[1].times) - pair[1].times.arrival)
    };
    stretch.windows(2).fold(Duration::ZERO, |sum, pair| sum + idle(pair))
}
