//! Times in two bytes. The bounds for a whole day are most of the index, and this halves them.

/// A time of zero or more, or infinity, rounded down by at most one part in 256. It is the top of a
/// single-precision number, less its sign.
#[derive(Clone, Copy)]
pub(super) struct Short(u16);

impl Short {
    #[inline]
    pub(super) fn below(seconds: f32) -> Self {
        Self((seconds.to_bits() >> 15) as u16)
    }

    #[inline]
    pub(super) fn seconds(self) -> f32 {
        f32::from_bits(u32::from(self.0) << 15)
    }
}

/// One instruction, where `f32::min` spends more on NaN.
#[inline]
pub(super) fn lesser(a: f32, b: f32) -> f32 {
    if b < a { b } else { a }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_rounded_down_a_little() {
        let mut rng = fastrand::Rng::with_seed(1);
        for seconds in (0..1000).map(|_| 1e7 * rng.f32().powi(6)).chain([0.0, -0.0, f32::INFINITY]) {
            let kept = Short::below(seconds).seconds();
            assert!((seconds * (255.0 / 256.0)..=seconds).contains(&kept), "{seconds}");
        }
    }
}
