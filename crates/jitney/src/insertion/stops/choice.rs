//! A pair of stops with a place for it, and how two are compared.

use crate::insertion::rank::Insertion;
use crate::{Booking, NodeId, Rules, Walks};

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

    /// The least cost wins, then the shorter walk to the pickup, and then that from the drop-off. Two places for one pair
    /// of stops rank as they do without the walks.
    fn beats(&self, other: &Self, rules: &Rules) -> bool {
        if self.walks() != other.walks() {
            let key = |choice: &Self| (choice.insertion.rank().cost_steps(), choice.walks());
            return key(self) < key(other);
        }
        let walk_cost = rules.walk_cost(&self.booking.promise);
        let ride = |insertion: Insertion| Insertion { cost: insertion.cost - walk_cost, ..insertion }.rank();
        ride(self.insertion) < ride(other.insertion)
    }

    fn walks(&self) -> Option<[(u64, NodeId); 2]> {
        let Walks { stops, to_pickup, from_dropoff, .. } = self.booking.promise.walks?;
        Some([(to_pickup.0.to_bits(), stops[0]), (from_dropoff.0.to_bits(), stops[1])])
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
            other.moves_break() != choice.moves_break() || (is_rival(other) && !choice.beats(other, rules))
        };
        if !self.best.iter().any(wins) {
            self.best.retain(|other| !is_rival(other));
            let place = self.best.iter().take_while(|other| !choice.beats(other, rules)).count();
            self.best.insert(place, choice);
            self.best.truncate(self.count);
        }
    }

    /// A choice that costs more than this many steps of a rank is of no use. It is one more than those of the last
    /// choice, since two costs that tie may lie a step apart once the walks are added.
    pub(super) fn cutoff(&self) -> i64 {
        let last = self.best.last().filter(|_| self.best.len() == self.count);
        last.map_or(i64::MAX, |last| last.insertion.rank().cost_steps() + 1)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.best.is_empty()
    }

    /// Best first.
    pub(crate) fn into_vec(self) -> Vec<Choice> {
        self.best
    }
}
