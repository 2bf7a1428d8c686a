//! Chooses which sizes of fleet to try next.

use std::collections::BTreeMap;

/// This is for rounding in a mean, and is far less than one request.
const ROUNDING: f64 = 1e-12;

/// Looks for a size that meets the target where one fewer does not.
///
/// One more vehicle can serve slightly fewer requests, so a size that was not tried may meet it too. Sizes come
/// two at a time whatever the number of cores, so that the answer does not depend on it.
#[derive(Clone, Debug)]
pub(super) struct FleetSearch {
    pub(super) target: f64,
    pub(super) first_guess: usize,
    pub(super) largest: usize,
    /// The share served by each size that was tried.
    pub(super) shares: BTreeMap<usize, f64>,
}

impl FleetSearch {
    pub(super) fn meets_target(&self, share: f64) -> bool {
        share >= self.target - ROUNDING
    }

    /// The least size so far that meets the target.
    pub(super) fn enough(&self) -> Option<usize> {
        self.shares.iter().find(|&(_, &share)| self.meets_target(share)).map(|(&size, _)| size)
    }

    /// There are none once the answer is known, or the largest size has fallen short.
    pub(super) fn next_sizes(&self) -> Vec<usize> {
        let enough = self.enough();
        let below = self.shares.range(..enough.unwrap_or(usize::MAX)).next_back();
        let (short, short_share) = below.map_or((0, 0.0), |(&size, &share)| (size, share));
        let wanted = saturation(self.target);
        let guess = match enough {
            _ if self.shares.is_empty() => self.first_guess.min(self.largest),
            Some(enough) => {
                let part = (wanted - saturation(short_share))
                    / (saturation(self.shares[&enough]) - saturation(short_share));
                let part = if part.is_nan() { 0.5 } else { part.clamp(0.125, 0.875) };
                (short + (part * (enough - short) as f64).ceil() as usize).min(enough - 1)
            }
            None => {
                // Steps grow while sizes keep falling short, so a target that is out of reach is found out soon.
                let least = (1.0 + 0.03 * self.shares.len().pow(2) as f64).min(2.0);
                let growth = (wanted / saturation(short_share)).clamp(least, 8.0);
                ((short as f64 * growth).ceil() as usize).min(self.largest)
            }
        };
        let step = ((enough.unwrap_or(guess) - short) / 8).max(1);
        [guess.saturating_sub(step), guess].into_iter().filter(|&size| size > short).collect()
    }
}

/// Each vehicle serves about the same part of the requests that the others leave, so this grows in step with the fleet.
fn saturation(share: f64) -> f64 {
    -(-share.clamp(1e-9, 0.9999)).ln_1p()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_ends_at_a_step_and_finds_the_only_one() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let largest = rng.usize(1..=300);
            let scale = rng.f64() * 100.0 + 0.1;
            let noise = if rng.bool() { 0.0 } else { 0.02 };
            let shape = rng.f64() * 3.0 + 0.3;
            let share =
                |size: usize| (1.0 - (-(size as f64 / scale).powf(shape)).exp() + noise * rng.f64()).min(1.0);
            let shares: Vec<f64> = (0..=largest).map(share).collect();
            let target = [0.5, 0.95, 1.0][rng.usize(..3)];
            let mut search =
                FleetSearch { target, first_guess: rng.usize(1..=60), largest, shares: BTreeMap::new() };
            while let sizes = search.next_sizes()
                && !sizes.is_empty()
            {
                assert!(sizes.iter().all(|&size| search.shares.insert(size, shares[size]).is_none()));
            }
            let meets = |size: usize| size > 0 && search.meets_target(shares[size]);
            match search.enough() {
                Some(size) => assert!(meets(size) && !meets(size - 1)),
                None => assert!(!meets(largest) && search.shares.contains_key(&largest)),
            }
            assert!(noise > 0.0 || search.enough() == (1..=largest).find(|&size| meets(size)));
        }
    }
}
