//! A pair of stops with a place for it, and how two are compared.

use crate::insertion::rank::{Insertion, Rank};
use crate::{Booking, NodeId, Rules};

/// By how many steps of a rank a sum can exceed its two rounded parts.
const ROUNDING_STEPS: i64 = 2;

/// A booking, with a place for it. The cost includes its walks.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub(crate) booking: Booking,
    pub(crate) insertion: Insertion,
}

impl Choice {
    /// Adds the walks to the cost of an insertion.
    pub(crate) fn new(booking: Booking, insertion: Insertion, rules: &Rules) -> Self {
        let cost = insertion.cost + rules.walk_cost(&booking.promise);
        Self { booking, insertion: Insertion { cost, ..insertion } }
    }

    /// The least cost wins, then the shorter walk to the pickup, then that from the drop-off, then the insertion.
    ///
    /// The walks and the rest are rounded apart, so that the places of one pair rank as they do without walks.
    fn rank(&self, rules: &Rules) -> (i64, Option<[(u64, NodeId); 2]>, Rank) {
        let walk_cost = rules.walk_cost(&self.booking.promise);
        let ride = Insertion { cost: self.insertion.cost - walk_cost, ..self.insertion }.rank();
        let walks = self.booking.promise.walks.map(|walks| {
            [(walks.to_pickup.0.to_bits(), walks.stops[0]), (walks.from_dropoff.0.to_bits(), walks.stops[1])]
        });
        (ride.cost_steps() + Rank::steps_below(walk_cost), walks, ride)
    }

    fn moves_break(&self) -> bool {
        self.insertion.placement.break_move.is_some()
    }
}

/// The best choice so far for each of the best vehicles.
pub(crate) struct Choices {
    count: usize,
    best: Vec<Choice>,
}

impl Choices {
    pub(crate) fn new(count: usize) -> Self {
        Self { count, best: Vec::new() }
    }

    /// A break moves only for a request that has no place otherwise.
    pub(crate) fn add(&mut self, choice: Choice, rules: &Rules) {
        let is_rival = |other: &Choice| other.insertion.vehicle == choice.insertion.vehicle;
        self.best.retain(|other| choice.moves_break() || !other.moves_break());
        let wins = |other: &Choice| {
            other.moves_break() != choice.moves_break()
                || (is_rival(other) && other.rank(rules) <= choice.rank(rules))
        };
        if !self.best.iter().any(wins) {
            self.best.retain(|other| !is_rival(other));
            self.best.push(choice);
            self.best.sort_by_key(|choice| choice.rank(rules));
            self.best.truncate(self.count);
        }
    }

    /// A choice that costs more than this many steps of a rank is of no use.
    pub(super) fn cutoff(&self, rules: &Rules) -> i64 {
        let last = self.best.last().filter(|_| self.best.len() == self.count);
        last.map_or(i64::MAX, |last| last.rank(rules).0 + ROUNDING_STEPS)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.best.is_empty()
    }

    /// Best first.
    pub(crate) fn into_vec(self) -> Vec<Choice> {
        self.best
    }
}
