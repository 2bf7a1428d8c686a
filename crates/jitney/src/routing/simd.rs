//! The two loops that hub labels spend their time in, with the widest vectors that the processor has.
//!
//! The portable versions are the definition. The others are the same loops for wider registers, chosen once
//! at run time so that one binary runs everywhere.
//!
//! The crate `pulp` (0.22) could make that choice. With AVX2, `least_sum` took 2.0 times as long through its dispatch
//! and 1.06 times with its intrinsics, and `relax` 1.2 times.

/// Distances in a block.
pub(crate) const LANES: usize = 32;
/// Too far to say, or no way at all. Sums stop here.
pub(crate) const FAR: u16 = u16::MAX;

/// One cache line of distances.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, align(64))]
pub(crate) struct Block(pub(crate) [u16; LANES]);

impl Block {
    pub(crate) const FAR: Self = Self([FAR; LANES]);
}

/// An instruction set that this processor has. Only `available` makes one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Simd(Level);

#[derive(Clone, Copy, Debug)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

#[allow(unsafe_code)]
impl Simd {
    pub(crate) fn best() -> Self {
        Self::available().last().unwrap_or(Self(Level::Portable))
    }

    fn available() -> impl Iterator<Item = Self> {
        let levels = [
            (Level::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Level::Avx2, is_x86_feature_detected!("avx2")),
            #[cfg(target_arch = "x86_64")]
            (Level::Avx512, is_x86_feature_detected!("avx512bw")),
        ];
        levels.into_iter().filter(|level| level.1).map(|level| Self(level.0))
    }

    /// The least of `a[k] + b[k]` over the first `count` lanes.
    #[inline]
    pub(crate) fn least_sum(self, a: &[Block], b: &[Block], count: usize) -> u16 {
        let blocks = count.div_ceil(LANES);
        let a = &a[..blocks];
        let b = &b[..blocks];
        match self.0 {
            Level::Portable => least_sum(a, b, count),
            // SAFETY: this level is only made where the processor has the feature.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { x86::least_sum_avx2(a, b, count) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { x86::least_sum_avx512(a, b, count) },
        }
    }

    /// Lowers each lane of `row` to that of `other` plus `offset`, as far as both go.
    #[inline]
    pub(crate) fn relax(self, row: &mut [Block], other: &[Block], offset: u16) {
        match self.0 {
            Level::Portable => relax(row, other, offset),
            // SAFETY: this level is only made where the processor has the feature.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { x86::relax_avx2(row, other, offset) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { x86::relax_avx512(row, other, offset) },
        }
    }
}

/// `FAR` in the lanes from `count` on, and zero before them.
#[inline(always)]
fn mask(count: usize) -> &'static [u16] {
    static STEP: [[u16; LANES]; 2] = [[0; LANES], [FAR; LANES]];
    &STEP.as_flattened()[LANES - count.min(LANES)..][..LANES]
}

#[inline(always)]
fn least_sum(a: &[Block], b: &[Block], count: usize) -> u16 {
    let mut least = [FAR; LANES];
    for (index, (a, b)) in a.iter().zip(b).enumerate() {
        let mask = mask(count - index * LANES);
        least = std::array::from_fn(|lane| least[lane].min(a.0[lane].saturating_add(b.0[lane]) | mask[lane]));
    }
    least.into_iter().fold(FAR, u16::min)
}

#[inline(always)]
fn relax(row: &mut [Block], other: &[Block], offset: u16) {
    for (own, other) in row.iter_mut().zip(other) {
        own.0 = std::array::from_fn(|lane| own.0[lane].min(other.0[lane].saturating_add(offset)));
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Block, LANES, mask};

    #[inline(always)]
    fn whole(block: Block) -> __m512i {
        // SAFETY: both are 64 bytes, for which every bit pattern is valid.
        unsafe { transmute(block) }
    }

    #[inline(always)]
    fn halves(block: Block) -> [__m256i; 2] {
        // SAFETY: as in `whole`.
        unsafe { transmute(block) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn least_lane(lanes: __m256i) -> u16 {
        let folded = _mm_min_epu16(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256::<1>(lanes));
        _mm_cvtsi128_si32(_mm_minpos_epu16(folded)) as u16
    }

    #[target_feature(enable = "avx2")]
    pub(crate) fn least_sum_avx2(a: &[Block], b: &[Block], count: usize) -> u16 {
        let mut least = _mm256_set1_epi16(-1);
        for (index, (&a, &b)) in a.iter().zip(b).enumerate() {
            let mask = mask(count - index * LANES);
            let a = halves(a);
            let b = halves(b);
            let mask = halves(Block(std::array::from_fn(|lane| mask[lane])));
            for half in 0..2 {
                least =
                    _mm256_min_epu16(least, _mm256_or_si256(_mm256_adds_epu16(a[half], b[half]), mask[half]));
            }
        }
        least_lane(least)
    }

    #[target_feature(enable = "avx512bw")]
    pub(crate) fn least_sum_avx512(a: &[Block], b: &[Block], count: usize) -> u16 {
        let mut least = _mm512_set1_epi16(-1);
        for (index, (&a, &b)) in a.iter().zip(b).enumerate() {
            let lanes = ((1u64 << (count - index * LANES).min(LANES)) - 1) as u32;
            least = _mm512_mask_min_epu16(least, lanes, least, _mm512_adds_epu16(whole(a), whole(b)));
        }
        least_lane(_mm256_min_epu16(_mm512_castsi512_si256(least), _mm512_extracti64x4_epi64::<1>(least)))
    }

    #[target_feature(enable = "avx2")]
    pub(crate) fn relax_avx2(row: &mut [Block], other: &[Block], offset: u16) {
        let offset = _mm256_set1_epi16(offset as i16);
        for (own, &other) in row.iter_mut().zip(other) {
            let old = halves(*own);
            let other = halves(other);
            let low = _mm256_min_epu16(old[0], _mm256_adds_epu16(other[0], offset));
            let high = _mm256_min_epu16(old[1], _mm256_adds_epu16(other[1], offset));
            // SAFETY: as in `whole`.
            *own = unsafe { transmute::<[__m256i; 2], Block>([low, high]) };
        }
    }

    #[target_feature(enable = "avx512bw")]
    pub(crate) fn relax_avx512(row: &mut [Block], other: &[Block], offset: u16) {
        let offset = _mm512_set1_epi16(offset as i16);
        for (own, &other) in row.iter_mut().zip(other) {
            let lowered = _mm512_min_epu16(whole(*own), _mm512_adds_epu16(whole(other), offset));
            // SAFETY: as in `whole`.
            *own = unsafe { transmute::<__m512i, Block>(lowered) };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_agrees_with_a_plain_loop() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut row =
                || vec![(); 4].into_iter().map(|()| Block(std::array::from_fn(|_| rng.u16(..)))).collect();
            let a: Vec<Block> = row();
            let b: Vec<Block> = row();
            let count = rng.usize(0..=4 * LANES);
            let offset = rng.u16(..);
            let lane = |row: &[Block], k: usize| row[k / LANES].0[k % LANES];
            let least = (0..count).map(|k| lane(&a, k).saturating_add(lane(&b, k))).min().unwrap_or(FAR);
            for simd in Simd::available() {
                assert_eq!(simd.least_sum(&a, &b, count), least, "{simd:?}");
                let mut relaxed = a.clone();
                simd.relax(&mut relaxed, &b[..3], offset);
                assert_eq!(relaxed[3], a[3]);
                for k in 0..3 * LANES {
                    assert_eq!(
                        lane(&relaxed, k),
                        lane(&a, k).min(lane(&b, k).saturating_add(offset)),
                        "{simd:?}"
                    );
                }
            }
        }
    }
}
