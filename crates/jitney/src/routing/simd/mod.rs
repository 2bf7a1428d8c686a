//! The loops that hub labels spend their time in, with the widest vectors that the processor has.
//!
//! The portable operations are the definition. The others are the same for wider registers, chosen at run time so
//! that one binary runs everywhere. `with_lanes!` makes that choice once around a whole search or sweep.

#[cfg(target_arch = "x86_64")]
mod x86;

/// Distances in a block.
pub(crate) const LANES: usize = 32;
/// Too far to say, or no way at all. Sums stop here.
pub(crate) const FAR: u16 = u16::MAX;
/// Most labels of a city have no more blocks than this before their last.
const FEW_BLOCKS: usize = 2;

/// One cache line of distances.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, align(64))]
pub(crate) struct Block(pub(crate) [u16; LANES]);

impl Block {
    pub(crate) const FAR: Self = Self([FAR; LANES]);
}

/// Operations on a block in registers. A value proves that the processor has them.
pub(crate) trait Lanes: Copy {
    type Vector: Copy;

    /// Runs a task, into which these operations can be inlined.
    fn enabled<T>(self, task: impl FnOnce() -> T) -> T;
    fn load(self, block: &Block) -> Self::Vector;
    fn store(self, vector: Self::Vector) -> Block;
    fn splat(self, value: u16) -> Self::Vector;
    fn sum(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn least(self, vector: Self::Vector) -> u16;

    /// `min` in the lanes whose count is above `floor`, and `a` in the others.
    fn min_where_above(
        self,
        a: Self::Vector,
        b: Self::Vector,
        counts: Self::Vector,
        floor: u16,
    ) -> Self::Vector;

    /// `min` in the first `count` lanes, and `a` in the others.
    #[inline(always)]
    fn min_of_first(self, a: Self::Vector, b: Self::Vector, count: usize) -> Self::Vector {
        static STEP: [[u16; LANES]; 2] = [[0; LANES], [FAR; LANES]];
        let mut mask = Block::FAR;
        mask.0.copy_from_slice(&STEP.as_flattened()[LANES - count.min(LANES)..][..LANES]);
        self.min(a, self.sum(b, self.load(&mask)))
    }

    /// The least of `a[k] + b[k]` over the first `count` lanes. Both have at least one block.
    #[inline(always)]
    fn least_sum(self, a: &[Block], b: &[Block], count: usize) -> u16 {
        let last = count.saturating_sub(1) / LANES;
        let sum = self.sum(self.load(&a[last]), self.load(&b[last]));
        let mut least = self.min_of_first(self.splat(FAR), sum, count - last * LANES);
        // Nothing predicts how many blocks a short label needs, so the first ones are read whatever the number.
        for index in 0..FEW_BLOCKS {
            let index = index.min(last);
            let sum = self.sum(self.load(&a[index]), self.load(&b[index]));
            least = self.min_of_first(least, sum, if index < last { LANES } else { 0 });
        }
        for index in FEW_BLOCKS..last {
            least = self.min(least, self.sum(self.load(&a[index]), self.load(&b[index])));
        }
        self.least(least)
    }

    /// Lowers each lane of `row` to that of `other` plus `offset`, as far as both go.
    #[inline(always)]
    fn relax(self, row: &mut [Block], other: &[Block], offset: u16) {
        let offset = self.splat(offset);
        for (own, other) in row.iter_mut().zip(other) {
            *own = self.store(self.min(self.load(own), self.sum(self.load(other), offset)));
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

impl Lanes for Portable {
    type Vector = [u16; LANES];

    #[inline(always)]
    fn enabled<T>(self, task: impl FnOnce() -> T) -> T {
        task()
    }

    #[inline(always)]
    fn load(self, block: &Block) -> Self::Vector {
        block.0
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> Block {
        Block(vector)
    }

    #[inline(always)]
    fn splat(self, value: u16) -> Self::Vector {
        [value; LANES]
    }

    #[inline]
    fn sum(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        std::array::from_fn(|lane| a[lane].saturating_add(b[lane]))
    }

    #[inline]
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        std::array::from_fn(|lane| a[lane].min(b[lane]))
    }

    #[inline]
    fn least(self, vector: Self::Vector) -> u16 {
        vector.into_iter().fold(FAR, u16::min)
    }

    #[inline]
    fn min_where_above(
        self,
        a: Self::Vector,
        b: Self::Vector,
        counts: Self::Vector,
        floor: u16,
    ) -> Self::Vector {
        std::array::from_fn(|lane| a[lane].min(if counts[lane] > floor { b[lane] } else { FAR }))
    }
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Simd {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Simd {
    pub(crate) fn best() -> Self {
        Self::available().last().unwrap_or(Self::Portable(Portable))
    }

    pub(crate) fn available() -> impl Iterator<Item = Self> {
        let sets = [
            Some(Self::Portable(Portable)),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            x86::Avx512::detect().map(Self::Avx512),
        ];
        sets.into_iter().flatten()
    }
}

/// Evaluates an expression with the `Lanes` of an instruction set. It is compiled once for each set. All that it
/// passes the lanes to must be inlined into it, so those functions use plain loops and no closures.
macro_rules! with_lanes {
    ($simd:expr, |$lanes:ident| $body:expr) => {
        match $simd {
            $crate::routing::simd::Simd::Portable($lanes) => with_lanes!(@run $lanes, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::routing::simd::Simd::Avx2($lanes) => with_lanes!(@run $lanes, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::routing::simd::Simd::Avx512($lanes) => with_lanes!(@run $lanes, $body),
        }
    };
    (@run $lanes:ident, $body:expr) => {
        $crate::routing::simd::Lanes::enabled($lanes, #[inline(always)] || $body)
    };
}
pub(crate) use with_lanes;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_agrees_with_a_plain_loop() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let blocks = rng.usize(4..=5);
            let mut row = || {
                vec![(); blocks].into_iter().map(|()| Block(std::array::from_fn(|_| rng.u16(..)))).collect()
            };
            let a: Vec<Block> = row();
            let b: Vec<Block> = row();
            let count = rng.usize(0..=blocks * LANES);
            let offset = rng.u16(..);
            let lane = |row: &[Block], k: usize| row[k / LANES].0[k % LANES];
            let least = (0..count).map(|k| lane(&a, k).saturating_add(lane(&b, k))).min().unwrap_or(FAR);
            for simd in Simd::available() {
                assert_eq!(with_lanes!(simd, |lanes| lanes.least_sum(&a, &b, count)), least, "{simd:?}");
                let masked = with_lanes!(simd, |lanes| {
                    lanes.store(lanes.min_where_above(
                        lanes.load(&a[0]),
                        lanes.load(&b[0]),
                        lanes.load(&a[1]),
                        offset,
                    ))
                });
                assert_eq!(masked.0, Portable.min_where_above(a[0].0, b[0].0, a[1].0, offset), "{simd:?}");
                let mut relaxed = a.clone();
                with_lanes!(simd, |lanes| lanes.relax(&mut relaxed, &b[..3], offset));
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
