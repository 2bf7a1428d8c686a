//! Bins of a round width, shared by all the runs on a page.

use serde::Serialize;

use crate::data::day::Day;
use crate::data::rows::Request;

const DAY: f64 = 86_400.0;
/// Widths that a clock face divides evenly, in seconds.
const ROUND_WIDTHS: [f64; 14] =
    [1.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 300.0, 600.0, 900.0, 1800.0, 3600.0, 10_800.0, 21_600.0];

#[derive(Debug, Serialize)]
pub(crate) struct Axes {
    pub(super) day: Bins,
    pub(super) wait: Bins,
    pub(super) detour: Bins,
}

impl Axes {
    pub(crate) fn covering(days: &[&Day]) -> Self {
        let requests = || days.iter().flat_map(|day| &day.requests);
        let longest = |of: fn(&Request) -> Option<f64>| requests().filter_map(of).fold(60.0, f64::max);
        let first = requests().map(|request| request.time).reduce(f64::min).unwrap_or_default();
        let stops = days.iter().flat_map(|day| &day.stops).map(|stop| stop.start + stop.dwell);
        let last = requests().map(|request| request.time + request.notice).chain(stops).fold(first, f64::max);
        // With few requests in a bin, its counts and percentiles would be mostly noise.
        let fewest = days.iter().map(|day| day.requests.len()).min().unwrap_or_default();
        Self {
            day: Bins::covering(first, last.max(first + 600.0), (fewest / 20).clamp(30, 80)),
            wait: Bins::covering(0.0, longest(|request| request.wait), 30),
            detour: Bins::covering(0.0, longest(|request| request.detour), 30),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(super) struct Bins {
    pub(super) start: f64,
    pub(super) width: f64,
    pub(super) count: usize,
}

impl Bins {
    /// About `most` bins or fewer, with their ends at multiples of their width.
    fn covering(low: f64, high: f64, most: usize) -> Self {
        let least_width = (high - low) / most as f64;
        let round = ROUND_WIDTHS.into_iter().find(|&width| width >= least_width);
        let width = round.unwrap_or((least_width / DAY).ceil() * DAY);
        let start = (low / width).floor() * width;
        Self { start, width, count: (((high - start) / width).ceil() as usize).max(1) }
    }

    pub(super) fn end(self) -> f64 {
        self.start + self.width * self.count as f64
    }

    /// The last bin includes its upper end, as limits do.
    pub(super) fn bin(self, value: f64) -> usize {
        (((value - self.start) / self.width) as usize).min(self.count - 1)
    }

    pub(super) fn histogram(self, values: impl Iterator<Item = f64>) -> Vec<u32> {
        let mut counts = vec![0; self.count];
        values.for_each(|value| counts[self.bin(value)] += 1);
        counts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bins_are_round_and_few() {
        // 08:02 to 18:20 is 618 minutes, so 80 bins must be 7.7 minutes wide or more: 62 of ten, from 08:00.
        assert_eq!(Bins::covering(28_920.0, 66_000.0, 80), Bins { start: 28_800.0, width: 600.0, count: 62 });
        assert_eq!(Bins::covering(0.0, 1e9, 80).count, 80);
        assert_eq!(Bins::covering(0.0, 600.0, 30).histogram([0.0, 29.9, 600.0].into_iter())[..2], [2, 0]);
    }
}
