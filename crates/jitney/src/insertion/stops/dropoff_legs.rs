//! The bounds on the legs of a drop-off. They are the same for all pickups, so each is worked out once.

use rustc_hash::FxHashMap;

use super::bounds::{Detour, StopBounds};
use super::end::End;
use crate::schedule::Schedule;

/// By the number of the schedule, and the gap.
#[derive(Default)]
pub(super) struct DropoffLegs(FxHashMap<(usize, usize), GapLegs>);

pub(super) struct GapLegs {
    pub(super) at_any_stop: Detour,
    /// Those of the first stops.
    by_stop: Vec<Detour>,
}

impl DropoffLegs {
    #[inline]
    pub(super) fn of(
        &mut self,
        bounds: &StopBounds,
        schedule: &Schedule,
        number: usize,
        gap: usize,
    ) -> &mut GapLegs {
        let new = || GapLegs { at_any_stop: bounds.any_dropoff(schedule, gap), by_stop: Vec::new() };
        self.0.entry((number, gap)).or_insert_with(new)
    }
}

impl GapLegs {
    /// Those of one of the `dropoffs`.
    #[inline]
    pub(super) fn at(
        &mut self,
        index: usize,
        dropoffs: &End,
        bounds: &StopBounds,
        schedule: &Schedule,
        gap: usize,
    ) -> Detour {
        for stop in dropoffs.stops.iter().take(index + 1).skip(self.by_stop.len()) {
            self.by_stop.push(bounds.dropoff(schedule, gap, stop.walk.stop));
        }
        self.by_stop[index]
    }
}
