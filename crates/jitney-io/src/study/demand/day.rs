//! When people travel on a working day, and why.

use fastrand::Rng;

use super::weighted::WeightedIndex;

/// When the first hour of [`HOURS`] starts, in seconds.
pub(in crate::study) const FIRST_SECOND: usize = 6 * 3600;

/// From 06:00 on, each hour's share of the requests, and the shares of those that go to work and go home.
const HOURS: [(f64, f64, f64); 16] = [
    (3.0, 0.7, 0.0),
    (7.0, 0.8, 0.0),
    (9.5, 0.75, 0.0),
    (7.0, 0.5, 0.05),
    (5.0, 0.25, 0.1),
    (5.0, 0.2, 0.15),
    (6.0, 0.2, 0.2),
    (5.5, 0.2, 0.2),
    (5.0, 0.15, 0.25),
    (6.0, 0.1, 0.4),
    (8.0, 0.05, 0.65),
    (9.5, 0.05, 0.75),
    (8.0, 0.1, 0.6),
    (5.5, 0.15, 0.45),
    (4.0, 0.1, 0.5),
    (3.0, 0.05, 0.65),
];

/// Why a trip is made.
#[derive(Clone, Copy)]
pub(in crate::study) enum Purpose {
    ToWork,
    ToHome,
    Other,
}

impl Purpose {
    /// For a trip that starts this many seconds into the day's first hour.
    pub(in crate::study) fn draw(second: usize, rng: &mut Rng) -> Self {
        let (_, to_work, to_home) = HOURS[second / 3600];
        match rng.f64() {
            drawn if drawn < to_work => Self::ToWork,
            drawn if drawn < to_work + to_home => Self::ToHome,
            _ => Self::Other,
        }
    }
}

/// Times with a morning and an evening peak.
pub(in crate::study) struct DayProfile(WeightedIndex);

impl DayProfile {
    pub(in crate::study) fn new() -> Self {
        Self(WeightedIndex::new(HOURS.iter().map(|hour| hour.0)))
    }

    /// Seconds from [`FIRST_SECOND`].
    pub(in crate::study) fn draw(&self, rng: &mut Rng) -> usize {
        3600 * self.0.draw(rng) + usize::from(rng.u16(..3600))
    }
}

/// The size of a party. Seven in ten travel alone.
pub(in crate::study) fn party(rng: &mut Rng) -> u32 {
    [1, 1, 1, 1, 1, 1, 1, 2, 2, 3][usize::from(rng.u8(..10))]
}
