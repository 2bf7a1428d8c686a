//! The unit in which hub labels count. They have 16 bits, so a large network needs a longer tick than a city.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::routing::index::Junctions;
use crate::routing::simd::FAR;

/// Labels reach this many times as far as nine in ten junctions lie from the middle, in free flow.
const REACH: f64 = 2.0;

/// Its length in seconds is a power of two, so that single precision holds any number of ticks exactly.
#[derive(Clone, Copy)]
pub(crate) struct Tick(f64);

impl Tick {
    /// With it, a bound stops growing at 68 minutes.
    pub(crate) const FINEST: Self = Self(1.0 / 16.0);

    pub(crate) const LOWERED: f64 = 7.0 / 8.0;

    pub(super) fn for_roads(junctions: &Junctions) -> Self {
        let needed = REACH * radius(junctions) / f64::from(FAR);
        Self(needed.log2().ceil().exp2().max(Self::FINEST.0))
    }

    /// A tick that is shorter by `LOWERED`. Single precision still holds any number of them exactly.
    pub(crate) fn lowered(self) -> Self {
        Self(self.0 * Self::LOWERED)
    }

    /// The whole ticks in a time.
    #[inline]
    pub(crate) fn count(self, seconds: f64) -> u16 {
        // The margin outweighs rounding in the sums, so that a whole number of ticks is never too many.
        (seconds * self.0.recip() - 1e-3) as u16
    }

    #[inline]
    pub(crate) fn seconds(self, ticks: u16) -> f64 {
        f64::from(ticks) * self.0
    }
}

/// The time within which nine in ten of the junctions that the topmost one reaches lie from it.
fn radius(junctions: &Junctions) -> f64 {
    let mut is_settled = vec![false; junctions.len()];
    let mut times = Vec::new();
    let top = junctions.len().checked_sub(1).map(|top| Reverse((0.0_f64.to_bits(), top as u32)));
    let mut queue: BinaryHeap<_> = top.into_iter().collect();
    while let Some(Reverse((bits, junction))) = queue.pop() {
        if std::mem::replace(&mut is_settled[junction as usize], true) {
            continue;
        }
        let time = f64::from_bits(bits);
        times.push(time);
        for link in junctions.links_from(junction).filter(|&link| !is_settled[junctions.heads[link] as usize])
        {
            let arrival = time + junctions.travel_times[link].free_flow().0;
            queue.push(Reverse((arrival.to_bits(), junctions.heads[link])));
        }
    }
    times.get(times.len() * 9 / 10).copied().unwrap_or(0.0)
}
