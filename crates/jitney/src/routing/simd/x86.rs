//! `Lanes` for x86-64.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Block, LANES, Lanes};

/// Evaluates intrinsics of the instruction set whose method it stands in.
macro_rules! supported {
    ($intrinsics:expr) => {
        // SAFETY: only `detect` makes the method's `self`, and only where the processor has the set.
        unsafe { $intrinsics }
    };
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(Avx2);

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let has_bits = is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("lzcnt");
        (is_x86_feature_detected!("avx2") && has_bits).then_some(Self(()))
    }

    #[inline(always)]
    fn least_of_half(self, half: __m256i) -> u16 {
        supported!({
            let folded = _mm_min_epu16(_mm256_castsi256_si128(half), _mm256_extracti128_si256::<1>(half));
            _mm_cvtsi128_si32(_mm_minpos_epu16(folded)) as u16
        })
    }
}

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let has_set = is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vl");
        Avx2::detect().filter(|_| has_set).map(Self)
    }
}

#[target_feature(enable = "avx2,bmi2,lzcnt")]
fn with_avx2<T>(task: impl FnOnce() -> T) -> T {
    task()
}

#[target_feature(enable = "avx512bw,avx512vl,bmi2,lzcnt")]
fn with_avx512<T>(task: impl FnOnce() -> T) -> T {
    task()
}

impl Lanes for Avx2 {
    type Vector = [__m256i; 2];

    #[inline(always)]
    fn enabled<T>(self, task: impl FnOnce() -> T) -> T {
        supported!(with_avx2(task))
    }

    #[inline(always)]
    fn load(self, block: &Block) -> Self::Vector {
        // SAFETY: both are 64 bytes, for which every bit pattern is valid.
        unsafe { transmute(*block) }
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> Block {
        // SAFETY: as in `load`.
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn splat(self, value: u16) -> Self::Vector {
        [supported!(_mm256_set1_epi16(value.cast_signed())); 2]
    }

    #[inline(always)]
    fn sum(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        supported!([_mm256_adds_epu16(a[0], b[0]), _mm256_adds_epu16(a[1], b[1])])
    }

    #[inline(always)]
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        supported!([_mm256_min_epu16(a[0], b[0]), _mm256_min_epu16(a[1], b[1])])
    }

    #[inline(always)]
    fn least(self, vector: Self::Vector) -> u16 {
        self.least_of_half(supported!(_mm256_min_epu16(vector[0], vector[1])))
    }

    #[inline(always)]
    fn min_where_above(
        self,
        a: Self::Vector,
        b: Self::Vector,
        counts: Self::Vector,
        floor: u16,
    ) -> Self::Vector {
        let capped = self.min(counts, self.splat(floor));
        let far =
            supported!([_mm256_cmpeq_epi16(capped[0], counts[0]), _mm256_cmpeq_epi16(capped[1], counts[1])]);
        self.min(a, self.sum(b, far))
    }
}

impl Lanes for Avx512 {
    type Vector = __m512i;

    #[inline(always)]
    fn enabled<T>(self, task: impl FnOnce() -> T) -> T {
        supported!(with_avx512(task))
    }

    #[inline(always)]
    fn load(self, block: &Block) -> Self::Vector {
        // SAFETY: both are 64 bytes, for which every bit pattern is valid.
        unsafe { transmute(*block) }
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> Block {
        // SAFETY: as in `load`.
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn splat(self, value: u16) -> Self::Vector {
        supported!(_mm512_set1_epi16(value.cast_signed()))
    }

    #[inline(always)]
    fn sum(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        supported!(_mm512_adds_epu16(a, b))
    }

    #[inline(always)]
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        supported!(_mm512_min_epu16(a, b))
    }

    #[inline(always)]
    fn least(self, vector: Self::Vector) -> u16 {
        let low = supported!(_mm512_castsi512_si256(vector));
        self.0.least_of_half(supported!(_mm256_min_epu16(low, _mm512_extracti64x4_epi64::<1>(vector))))
    }

    #[inline(always)]
    fn min_where_above(
        self,
        a: Self::Vector,
        b: Self::Vector,
        counts: Self::Vector,
        floor: u16,
    ) -> Self::Vector {
        supported!(_mm512_mask_min_epu16(a, _mm512_cmpgt_epu16_mask(counts, self.splat(floor)), a, b))
    }

    #[inline(always)]
    fn min_of_first(self, a: Self::Vector, b: Self::Vector, count: usize) -> Self::Vector {
        let first = ((1u64 << count.min(LANES)) - 1) as u32;
        supported!(_mm512_mask_min_epu16(a, first, a, b))
    }
}
