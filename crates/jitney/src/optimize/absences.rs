//! How often each booking has stayed out of a plan, which tells how hard it is to place.

use rustc_hash::FxHashMap;

use crate::RequestId;

/// By what part of itself a penalty grows each time that its booking stays out.
const PENALTY_GROWTH: f64 = 0.01;
/// The share of the counts that is left when they fade.
const KEPT_SHARE: f64 = 0.95;

#[derive(Clone, Default)]
pub(super) struct Absences(FxHashMap<RequestId, f64>);

impl Absences {
    pub(super) fn count(&self, request: RequestId) -> f64 {
        self.0.get(&request).copied().unwrap_or(0.0)
    }

    pub(super) fn add(&mut self, request: RequestId) {
        *self.0.entry(request).or_default() += 1.0;
    }

    /// The penalty for leaving a booking out once more, from that for the first time.
    pub(super) fn raise(&self, penalty: f64, request: RequestId) -> f64 {
        penalty * (1.0 + PENALTY_GROWTH * self.count(request))
    }

    /// Lets all penalties fall again.
    pub(super) fn fade(&mut self) {
        self.0.values_mut().for_each(|count| *count *= KEPT_SHARE);
    }

    /// Keeps the higher count of each booking.
    pub(super) fn merge(&mut self, other: &Self) {
        for (&request, &count) in &other.0 {
            let own = self.0.entry(request).or_default();
            *own = own.max(count);
        }
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }
}
