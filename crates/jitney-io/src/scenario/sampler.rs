//! Draws a sample from a stream of rows, and holds little more than the sample.
//!
//! This is bottom-k sampling: each row draws a lot, which is a hash of its id and the seed, and the lowest lots
//! are kept. So the order of the rows does not matter, and a smaller sample is part of a larger one.

use twox_hash::XxHash64;

use super::Sample;

pub(super) trait Identified {
    fn id(&self) -> &str;
}

/// The rows of a sample so far, or all rows if there is to be no sample.
pub(super) struct Sampler<T> {
    sample: Option<Sample>,
    seed: u64,
    offered: usize,
    /// No row with a higher lot can be in the sample.
    highest_lot: u64,
    kept: Vec<Candidate<T>>,
}

struct Candidate<T> {
    lot: u64,
    ordinal: u64,
    row: T,
}

impl<T: Identified> Sampler<T> {
    pub(super) fn new(sample: Option<Sample>, seed: u64) -> Self {
        Self { sample, seed, offered: 0, highest_lot: u64::MAX, kept: Vec::new() }
    }

    /// Whether a row with this id still has a chance.
    pub(super) fn may_keep(&self, id: &str) -> bool {
        self.lot(id) <= self.highest_lot
    }

    /// `ordinal` is the row's place in its file.
    pub(super) fn offer(&mut self, ordinal: u64, row: T) {
        self.offered += 1;
        let lot = self.lot(row.id());
        if lot > self.highest_lot {
            return;
        }
        self.kept.push(Candidate { lot, ordinal, row });
        let Some(needed) = self.needed() else { return };
        // Trimming only now and then keeps the work for each row constant.
        if self.kept.len() / 2 > needed {
            self.trim(needed);
        }
    }

    /// The sample, in the order of the file.
    pub(super) fn finish(mut self) -> Vec<T> {
        if let Some(sample) = self.sample {
            self.trim(sample.size_of(self.offered));
        }
        self.kept.sort_unstable_by_key(|candidate| candidate.ordinal);
        self.kept.into_iter().map(|candidate| candidate.row).collect()
    }

    fn lot(&self, id: &str) -> u64 {
        self.sample.map_or(0, |_| XxHash64::oneshot(self.seed, id.as_bytes()))
    }

    /// How many of the rows so far may end up in the sample.
    fn needed(&self) -> Option<usize> {
        let size = self.sample?.size_of(self.offered);
        Some(match self.sample? {
            Sample::Count(_) => size,
            // The early rows may get more than their share of the final sample, but by eight standard deviations
            // only once in 10^15.
            Sample::Share(_) => size + 8 * size.isqrt() + 64,
        })
    }

    fn trim(&mut self, size: usize) {
        if self.kept.len() > size {
            let key = |candidate: &Candidate<T>| (candidate.lot, candidate.ordinal);
            self.highest_lot = self.kept.select_nth_unstable_by_key(size - 1, key).1.lot;
            self.kept.truncate(size);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROWS: u64 = 50_000;

    impl Identified for String {
        fn id(&self) -> &str {
            self
        }
    }

    /// The sample, and the most rows that were held at once.
    fn draw(sample: Sample, seed: u64) -> (Vec<u64>, usize) {
        let mut sampler = Sampler::new(Some(sample), seed);
        let mut most = 0;
        for row in 0..ROWS {
            sampler.offer(row, row.to_string());
            most = most.max(sampler.kept.len());
        }
        (sampler.finish().iter().map(|id| id.parse().unwrap()).collect(), most)
    }

    #[test]
    fn it_keeps_the_lowest_lots_and_little_else() {
        for seed in 0..3 {
            let mut lowest: Vec<u64> = (0..ROWS).collect();
            lowest.sort_by_cached_key(|row| XxHash64::oneshot(seed, row.to_string().as_bytes()));
            lowest.truncate(500);
            lowest.sort_unstable();
            for sample in [Sample::Count(500), Sample::Share(0.01)] {
                let (drawn, most) = draw(sample, seed);
                assert_eq!(drawn, lowest);
                assert!(most < 1500, "{most}");
            }
        }
    }

    #[test]
    fn every_part_of_a_file_gets_its_share() {
        let (drawn, _) = draw(Sample::Share(0.1), 0);
        for tenth in 0..10 {
            // 500 are expected, with a standard deviation of 21.
            let count = drawn.iter().filter(|&row| row * 10 / ROWS == tenth).count();
            assert!((420..580).contains(&count), "{count}");
        }
    }
}
