//! The time that a run's requests take up, which its other tables should fit.

use jitney::{Duration, Time, Trip};

use crate::time::{DAY, Stamp};
use crate::words::count;

/// In seconds. Hardly any ride is still under way so long after it was wanted.
const LONGEST_RIDE: f64 = 4.0 * 3600.0;

#[derive(Clone, Copy)]
pub(super) struct Period {
    /// When the first request is made.
    first: Time,
    /// When the last ride is wanted.
    last: Time,
}

impl Period {
    /// It is `None` where there are no requests.
    pub(super) fn of(trips: &[Trip]) -> Option<Self> {
        let wanted = trips
            .iter()
            .flat_map(|trip| [Some(trip.time), trip.request.earliest_pickup, trip.request.arrive_by]);
        Some(Self {
            first: trips.iter().map(|trip| trip.time).reduce(Time::min)?,
            last: wanted.flatten().filter(|&time| time <= Time::MAX).reduce(Time::max)?,
        })
    }

    /// When the last ride is likely to be over.
    pub(super) fn end(self) -> Time {
        self.last + Duration::from_seconds(LONGEST_RIDE)
    }

    pub(super) fn touches(self, start: Time, end: Time) -> bool {
        end > self.first && start < self.end()
    }

    /// A warning if any of these times is a bare time of day that the run passes on a later day too.
    pub(super) fn undated(self, times: impl Iterator<Item = Stamp>, noun: &str) -> Option<String> {
        let comes_again = |of_day: &f64| of_day + DAY < self.last.seconds() + 3600.0;
        let undated = times.filter_map(Stamp::time_of_day).filter(comes_again).count() as u64;
        (undated > 0).then(|| {
            let undated = count(undated, noun);
            format!("{undated} with no date will be on the first day only, but the run has several. Add a column date")
        })
    }
}
