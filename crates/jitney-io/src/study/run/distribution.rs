//! Many values, told in a few figures.

use serde::Serialize;

/// The mean and some percentiles (by nearest rank) of a set of values. All are zero for an empty set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Distribution {
    /// The mean.
    pub mean: f64,
    /// The median.
    pub p50: f64,
    /// Nine in ten are at most this.
    pub p90: f64,
    /// Ninety-nine in a hundred are at most this.
    pub p99: f64,
    /// The largest.
    pub max: f64,
}

impl Distribution {
    pub(super) fn of(values: impl Iterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = values.collect();
        if values.is_empty() {
            return Self::default();
        }
        values.sort_unstable_by(f64::total_cmp);
        let percentile = |percent: usize| rounded(values[(values.len() * percent).div_ceil(100) - 1]);
        Self {
            mean: rounded(values.iter().sum::<f64>() / values.len() as f64),
            p50: percentile(50),
            p90: percentile(90),
            p99: percentile(99),
            max: percentile(100),
        }
    }
}

/// One bar of the histogram of response times.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bin {
    /// Its upper end in microseconds, which is the next bin's lower end. There are four bins to a doubling.
    pub up_to_us: f64,
    /// How many responses fall in it.
    pub count: usize,
}

/// The bins from the first that holds a value to the last.
pub(super) fn histogram(microseconds: impl Iterator<Item = f64>) -> Vec<Bin> {
    let mut counts = Vec::new();
    for value in microseconds {
        let bin = (4.0 * value.log2()).ceil().max(0.0) as usize;
        counts.resize(counts.len().max(bin + 1), 0);
        counts[bin] += 1;
    }
    let bin = |(count, bin): (usize, u32)| Bin { up_to_us: rounded((f64::from(bin) / 4.0).exp2()), count };
    counts.into_iter().zip(0..).map(bin).skip_while(|bin| bin.count == 0).collect()
}

/// To six decimals, as in the tables. The added zero turns the -0 of an empty sum into 0.
pub(super) fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6 + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_go_by_nearest_rank() {
        let expected = Distribution { mean: 5.5, p50: 5.0, p90: 9.0, p99: 10.0, max: 10.0 };
        assert_eq!(Distribution::of((1..=10).rev().map(f64::from)), expected);
        assert_eq!(Distribution::of([].into_iter()), Distribution::default());
    }

    #[test]
    fn a_histogram_keeps_its_gaps() {
        let bins = histogram([2.0, 4.0, 3.9].into_iter());
        assert_eq!(bins.iter().map(|bin| bin.count).collect::<Vec<_>>(), [1, 0, 0, 0, 2]);
        assert_eq!((bins[0].up_to_us, bins[4].up_to_us), (2.0, 4.0));
        assert_eq!(histogram([0.0].into_iter()), [Bin { up_to_us: 1.0, count: 1 }]);
    }
}
