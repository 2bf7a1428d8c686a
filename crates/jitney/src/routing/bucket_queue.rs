//! The queue of a search whose keys are nearly in order, with no branch that depends on them.
//!
//! Keys that differ by less than a few percent share a bucket, and leave it in the order in which they came. So a
//! search may have to expand a junction again, which costs less than a heap's mispredicted branches.

use std::hint::select_unpredictable;

/// Each doubling of a key has `2^PRECISION` buckets.
const PRECISION: u32 = 3;
const WORDS: usize = 2;
/// The last bucket takes the items that are not wanted, and the one before it all that are too large for any other.
const BUCKETS: usize = 64 * WORDS;
const UNWANTED: usize = BUCKETS - 1;
/// It is added to each key, so that the first buckets are not needlessly narrow.
const FIRST_KEY: f32 = 2.0;
const FIRST_BITS: i32 = FIRST_KEY.to_bits().cast_signed();

#[derive(Clone, Copy, Default)]
struct Entry {
    time: f64,
    junction: u32,
    next: u32,
}

#[derive(Clone)]
pub(super) struct BucketQueue {
    /// One for each bucket, which leads to its first item, and then all items so far.
    entries: Vec<Entry>,
    used: usize,
    /// The last entry of each bucket.
    last: [u32; BUCKETS],
    /// A bit for each bucket that has items.
    filled: u128,
}

impl BucketQueue {
    pub(super) fn new() -> Self {
        let last = std::array::from_fn(|bucket| bucket as u32);
        Self { entries: vec![Entry::default(); BUCKETS], used: BUCKETS, last, filled: 0 }
    }

    /// The bucket of a key in seconds. It never falls as the key grows.
    #[inline(always)]
    pub(super) fn bucket(key: f64) -> usize {
        let key = key as f32 + FIRST_KEY;
        let above_first = key.to_bits().cast_signed().max(FIRST_BITS) - FIRST_BITS;
        (above_first >> (f32::MANTISSA_DIGITS - 1 - PRECISION)).min(UNWANTED as i32 - 1) as usize
    }

    /// Empties it. Returns every junction that has been in it.
    pub(super) fn clear(&mut self) -> impl Iterator<Item = u32> {
        self.last = std::array::from_fn(|bucket| bucket as u32);
        self.filled = 0;
        self.entries[BUCKETS..std::mem::replace(&mut self.used, BUCKETS)].iter().map(|entry| entry.junction)
    }

    /// Call this before so many `push_if`.
    #[inline(always)]
    pub(super) fn reserve(&mut self, count: usize) {
        if self.entries.len() < self.used + count {
            self.entries.resize(2 * (self.used + count), Entry::default());
        }
    }

    #[inline(always)]
    pub(super) fn push_if(&mut self, is_wanted: bool, key: f64, junction: u32, time: f64) {
        let bucket = select_unpredictable(is_wanted, Self::bucket(key), UNWANTED);
        let before = std::mem::replace(&mut self.last[bucket], self.used as u32);
        self.entries[select_unpredictable(is_wanted, before as usize, UNWANTED)].next = self.used as u32;
        self.entries[self.used] = Entry { time, junction, next: 0 };
        self.filled |= 1 << bucket;
        self.used += usize::from(is_wanted);
    }

    /// Takes out all of the first bucket, unless that is after `last_bucket`.
    #[inline(always)]
    pub(super) fn take_first(&mut self, last_bucket: usize) -> Option<Run> {
        let bucket = self.filled.trailing_zeros() as usize;
        if bucket > last_bucket {
            return None;
        }
        self.filled &= self.filled - 1;
        Some(Run { at: bucket as u32, last: std::mem::replace(&mut self.last[bucket], bucket as u32) })
    }

    /// The next junction of a run, with its time. Nothing may be pushed until the run has ended.
    #[inline(always)]
    pub(super) fn next(&self, run: &mut Run) -> Option<(u32, f64)> {
        if run.at == run.last {
            return None;
        }
        run.at = self.entries[run.at as usize].next;
        let entry = &self.entries[run.at as usize];
        Some((entry.junction, entry.time))
    }
}

/// The items that a bucket held.
pub(super) struct Run {
    at: u32,
    last: u32,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_leave_by_bucket_and_then_in_their_order() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut queue = BucketQueue::new();
        for _ in 0..50 {
            let mut plain: Vec<(usize, u32, f64)> = Vec::new();
            let mut all = Vec::new();
            for junction in 0..200 {
                let key = if rng.u8(0..20) == 0 { f64::INFINITY } else { 1e6 * rng.f64().powi(12) - 3.0 };
                assert!(BucketQueue::bucket(key) <= BucketQueue::bucket(key + rng.f64()));
                let is_wanted = rng.bool();
                queue.reserve(1);
                queue.push_if(is_wanted, key, junction, key);
                plain.extend(is_wanted.then_some((BucketQueue::bucket(key), junction, key)));
                all.extend(is_wanted.then_some(junction));
                plain.sort_by_key(|item| item.0);
                let last_bucket = rng.usize(0..UNWANTED);
                if rng.u8(0..3) == 0 {
                    let first = plain.first().map(|first| first.0).filter(|&first| first <= last_bucket);
                    let expected =
                        plain.extract_if(.., |item| Some(item.0) == first).map(|item| (item.1, item.2));
                    let mut run = queue.take_first(last_bucket);
                    assert!(std::iter::from_fn(|| queue.next(run.as_mut()?)).eq(expected));
                }
            }
            assert_eq!(queue.clear().collect::<Vec<_>>(), all);
        }
    }
}
