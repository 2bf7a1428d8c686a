//! The first look at a gap, which knows only the cells that it runs between.

use crate::Duration;
use crate::cache::prefetch;
use crate::solution::{Bucket, Gap, GapKey};

/// Keys that are tested together, one bit each.
const BATCH: usize = 64;
/// Stands for a bound that has not been needed yet. No drive takes less, so it is a bound too.
const UNKNOWN: f32 = -1.0;

/// What a pickup asks of a gap, in seconds. This is the timing rule in a form that has no branch, since nothing
/// predicts which gaps pass. The property tests hold it to the rule itself.
#[derive(Clone, Copy)]
pub(super) struct PickupLimits {
    pub(super) now: f64,
    pub(super) earliest: f64,
    /// No later pickup keeps both of the request's limits.
    pub(super) last_pickup: f64,
    /// The least time from the start of the pickup to setting off for the next activity.
    pub(super) dwell: f64,
    pub(super) seats: u32,
    /// A drive that the bounds from the origin do not cover ends after this.
    pub(super) horizon: f64,
}

#[inline(always)]
fn later(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// A bit for each key that passes a test, the first key's lowest.
#[inline(always)]
fn mask(keys: &[GapKey], test: impl Fn(&GapKey) -> bool) -> u64 {
    keys.iter().rev().fold(0, |bits, key| bits << 1 | u64::from(test(key)))
}

impl PickupLimits {
    /// Whether a gap may take the pickup, if that is at least `approach` after its start and `onward` before
    /// its end.
    #[inline(always)]
    fn passes(&self, key: &GapKey, approach: f64, onward: f32) -> bool {
        let arrival = later(f64::from(key.depart), self.now) + approach;
        let start = later(arrival, self.earliest) - Duration::ROUNDING.0;
        let leave = start + self.dwell;
        let latest = f64::from(key.latest);
        let goes_on = (leave + f64::from(onward) <= latest) | (self.horizon - Duration::ROUNDING.0 <= latest);
        (start <= self.last_pickup) & (leave <= latest) & goes_on & (key.free_seats >= self.seats)
    }
}

/// A gap that has passed the filter, with a bound from the origin to its end.
#[derive(Clone, Copy)]
pub(super) struct PassedGap<'a> {
    pub(super) gap: &'a Gap,
    pub(super) onward: f32,
}

/// It serves one request, and collects the gaps that pass, so that their labels can be loaded together.
pub(super) struct GapFilter<'a> {
    pub(super) passed: Vec<PassedGap<'a>>,
    /// A bound from the origin to each cell, and a zero for the activities that have no node.
    onward: Vec<f32>,
}

impl<'a> GapFilter<'a> {
    pub(super) fn new(cells: usize) -> Self {
        let mut onward = vec![UNKNOWN; cells + 1];
        onward[cells] = 0.0;
        Self { passed: Vec::with_capacity(512), onward }
    }

    /// Collects those gaps of a bucket, which is at least `approach` away, that the cells alone cannot rule
    /// out. `to_cell` bounds the way from the origin to a cell.
    pub(super) fn scan(
        &mut self,
        bucket: &'a Bucket,
        limits: PickupLimits,
        approach: f64,
        to_cell: impl Fn(usize) -> f64,
    ) {
        // For a ride booked ahead, most gaps lie at other times of the day, which is quicker to see.
        let is_ahead = limits.earliest > limits.now;
        let first = ((limits.earliest - Duration::ROUNDING.0) as f32).next_down();
        let last = ((limits.last_pickup + Duration::ROUNDING.0) as f32).next_up();
        let is_open = |key: &GapKey| (key.depart <= last) & (key.latest >= first);
        for (keys, gaps) in bucket.keys().chunks(BATCH).zip(bucket.gaps().chunks(BATCH)) {
            let passes = |key: &GapKey| limits.passes(key, approach, self.onward[key.to_cell as usize]);
            let mut passed = if is_ahead { mask(keys, is_open) } else { mask(keys, passes) };
            while passed != 0 {
                let place = passed.trailing_zeros() as usize;
                passed &= passed - 1;
                let key = &keys[place];
                let onward = &mut self.onward[key.to_cell as usize];
                if *onward == UNKNOWN {
                    // Bounds are whole ticks, which single precision holds exactly.
                    *onward = to_cell(key.to_cell as usize) as f32;
                }
                if limits.passes(key, approach, *onward) {
                    prefetch(&gaps[place]);
                    self.passed.push(PassedGap { gap: &gaps[place], onward: *onward });
                }
            }
        }
    }
}
