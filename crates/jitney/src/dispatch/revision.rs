//! Tells whether a dispatcher is still in the state in which a quote was made.

use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};

static OWNERS: AtomicU64 = AtomicU64::new(0);

/// Changes with everything that can make a quote stale. Two dispatchers have the same revision only if one is a clone
/// of the other and neither has changed since.
pub(super) struct Revision {
    /// Who made the last change.
    author: u64,
    changes: u64,
    /// Who holds this value. No two have the same.
    owner: u64,
}

impl Revision {
    pub(super) fn first() -> Self {
        let owner = new_owner();
        Self { author: owner, changes: 0, owner }
    }

    pub(super) fn advance(&mut self) {
        self.author = self.owner;
        self.changes += 1;
    }
}

impl Clone for Revision {
    fn clone(&self) -> Self {
        Self { owner: new_owner(), ..*self }
    }
}

impl Hash for Revision {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.author, self.changes).hash(state);
    }
}

fn new_owner() -> u64 {
    OWNERS.fetch_add(1, Ordering::Relaxed)
}
