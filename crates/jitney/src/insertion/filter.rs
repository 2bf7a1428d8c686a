//! The first look at gaps, by their keys alone: first with bounds for their cells, and then for their nodes.

use super::problem::Problem;
use crate::cache::prefetch;
use crate::solution::{Bucket, Gap, GapKeys, KEYS};
use crate::{Duration, NodeId, Time};

/// It outweighs the rounding of a few sums in single precision.
const SHRINK: f32 = 1.0 - 8.0 * f32::EPSILON;

/// What a pickup asks of a gap, in seconds. This is the timing rule in a form that has no branch, since nothing
/// predicts which gaps pass. The property tests hold it to the rule itself.
#[derive(Clone, Copy)]
pub(super) struct PickupLimits {
    pub(super) now: f32,
    pub(super) earliest: f32,
    /// No later pickup keeps both of the request's limits.
    pub(super) last_pickup: f32,
    /// The least time from the start of the pickup to setting off for the next activity.
    pub(super) dwell: f32,
    pub(super) seats: u32,
    /// A drive that the bounds from the origin do not cover ends after this.
    pub(super) horizon: f32,
    /// For a vehicle that is free before this time, no bound on the approach holds above `longest_approach`.
    pub(super) approach_from: f32,
    pub(super) longest_approach: f32,
}

#[inline(always)]
fn later(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
fn sooner(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

impl PickupLimits {
    /// The bounds on the approach hold from `approach_from` on, and those from the origin until `horizon`.
    pub(super) fn new(problem: &Problem, last_pickup: Time, approach_from: Time, horizon: Time) -> Self {
        let Problem { now, pickup, booking, .. } = problem;
        Self {
            now: now.0 as f32,
            earliest: pickup.earliest.0 as f32,
            last_pickup: last_pickup.0 as f32,
            dwell: if pickup.shares_dwell { 0.0 } else { pickup.dwell.0 as f32 },
            seats: booking.request.load.get(0),
            horizon: horizon.0 as f32,
            approach_from: if *now < approach_from {
                (approach_from.0 as f32).next_up()
            } else {
                f32::NEG_INFINITY
            },
            longest_approach: problem.longest_approach(approach_from).0 as f32,
        }
    }

    /// Whether a gap may take the pickup, if that is at least `approach` after its start and `onward` before
    /// its end.
    #[inline(always)]
    fn passes(&self, depart: f32, latest: f32, approach: f32, onward: f32) -> bool {
        let ready = later(depart, self.now);
        let approach =
            sooner(approach, if ready >= self.approach_from { approach } else { self.longest_approach });
        let start = later(ready + approach, self.earliest);
        let leave = start + self.dwell;
        let next_arrival = later(leave, sooner(leave + onward, self.horizon));
        let keeps = |time: f32, limit| time * SHRINK - 2.0 * Duration::ROUNDING.0 as f32 <= limit;
        keeps(start, self.last_pickup) & keeps(next_arrival, latest)
    }

    /// A bit for each of the gaps that passes, the first one's lowest.
    #[inline(always)]
    fn passing(&self, keys: &GapKeys, approach: f32, onward: &[f32]) -> u32 {
        let onward = keys.to_cell.map(|cell| onward[cell as usize]);
        (0..KEYS).fold(0, |bits, lane| {
            let passes = self.passes(keys.depart[lane], keys.latest[lane], approach, onward[lane]);
            bits | u32::from(passes & (keys.free_seats[lane] >= self.seats)) << lane
        })
    }
}

/// A gap that has passed so far, with bounds on the drives to the origin and from there to its end.
#[derive(Clone, Copy)]
pub(super) struct PassedGap<'a> {
    pub(super) gap: &'a Gap,
    pub(super) approach: f32,
    pub(super) onward: f32,
    depart: f32,
    latest: f32,
    from: NodeId,
    to: NodeId,
}

/// It serves one request, and collects the gaps that pass, so that their labels can be loaded together.
pub(super) struct GapFilter<'a> {
    passed: Vec<PassedGap<'a>>,
    /// A bound from the origin to each cell, and a zero for the activities that have no node.
    onward: Vec<f32>,
    nodes: Vec<(NodeId, f32)>,
}

impl<'a> GapFilter<'a> {
    /// `onward` has a bound from the origin to each cell.
    pub(super) fn new(mut onward: Vec<f32>) -> Self {
        onward.push(0.0);
        Self { passed: Vec::with_capacity(256), onward, nodes: Vec::with_capacity(256) }
    }

    /// Collects those gaps of a bucket, which is at least `approach` away, that the cells alone cannot rule out.
    #[inline]
    pub(super) fn scan(&mut self, bucket: &'a Bucket, limits: &PickupLimits, approach: f32) {
        for (run, gaps) in bucket.keys().chunks(64 / KEYS).zip(bucket.gaps().chunks(64)) {
            let bits = |keys| u64::from(limits.passing(keys, approach, &self.onward));
            let mut passed = run.iter().rev().fold(0, |later, keys| later << KEYS | bits(keys));
            while passed != 0 {
                let place = passed.trailing_zeros() as usize;
                passed &= passed - 1;
                let keys = &run[place / KEYS];
                let lane = place % KEYS;
                self.passed.push(PassedGap {
                    gap: &gaps[place],
                    approach,
                    onward: self.onward[keys.to_cell[lane] as usize],
                    depart: keys.depart[lane],
                    latest: keys.latest[lane],
                    from: keys.from[lane],
                    to: keys.to[lane],
                });
            }
        }
    }

    /// Takes out the collected gaps that their nodes cannot rule out. The two functions set a bound for each node: to
    /// the origin, and from it. A gap whose end has no node is taken to end at `origin`.
    #[inline]
    pub(super) fn refine(
        &mut self,
        limits: &PickupLimits,
        origin: NodeId,
        to_origin: impl Fn(&mut [(NodeId, f32)]),
        from_origin: impl Fn(&mut [(NodeId, f32)]),
    ) -> impl Iterator<Item = PassedGap<'a>> {
        self.nodes.extend(self.passed.iter().map(|passed| (passed.from, 0.0)));
        to_origin(&mut self.nodes);
        self.keep_passing(limits, |passed, approach| PassedGap { approach, ..passed });
        let end = |passed: &PassedGap| if passed.to == NodeId::NOWHERE { origin } else { passed.to };
        self.nodes.extend(self.passed.iter().map(|passed| (end(passed), 0.0)));
        self.passed.iter().for_each(|passed| prefetch(passed.gap));
        from_origin(&mut self.nodes);
        self.keep_passing(limits, |passed, onward| PassedGap { onward, ..passed });
        self.passed.drain(..)
    }

    /// Gives each gap the bound of its node, and keeps those that still pass.
    #[inline(always)]
    fn keep_passing(
        &mut self,
        limits: &PickupLimits,
        with_bound: impl Fn(PassedGap<'a>, f32) -> PassedGap<'a>,
    ) {
        let mut kept = 0;
        for (index, (_, bound)) in self.nodes.drain(..).enumerate() {
            let own = with_bound(self.passed[index], bound);
            self.passed[kept] = own;
            kept += usize::from(limits.passes(own.depart, own.latest, own.approach, own.onward));
        }
        self.passed.truncate(kept);
    }
}
