//! How a search got to a junction, and the one rule for ties between equally fast paths.
//!
//! A search settles every junction of every fastest path, whichever bounds guide it. Each junction keeps the least of
//! the steps that reach it first, so the path depends on the roads and the traffic alone.

use super::index::NONE;

/// From the highest bits down, which is the order in which they are compared:
/// - how many links that take no time the path ends with, which keeps a circle of those from becoming a path;
/// - a bit that is clear if the link holds the node from which the search began;
/// - the link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Step(u64);

const INNER: u64 = 1 << 32;
const IDLE_LINK: u64 = 1 << 33;

impl Step {
    /// For the junction from which the search began.
    pub(super) const END: Self = Self(NONE as u64);

    /// Along a part of the link on which the search began.
    #[inline]
    pub(super) fn along(link: u32, takes_no_time: bool) -> Self {
        Self((u64::from(takes_no_time) * IDLE_LINK) | u64::from(link))
    }

    /// On from here over a whole link.
    #[inline]
    pub(super) fn then(self, link: u32, takes_no_time: bool) -> Self {
        let idle_links = if takes_no_time { self.idle_links() + 1 } else { 0 };
        Self((idle_links * IDLE_LINK) | INNER | u64::from(link))
    }

    /// All that the steps after it depend on.
    #[inline]
    pub(super) fn idle_links(self) -> u64 {
        self.0 / IDLE_LINK
    }

    #[inline]
    pub(super) fn link(self) -> u32 {
        self.0 as u32
    }

    #[inline]
    pub(super) fn is_outer(self) -> bool {
        self.0 & INNER == 0
    }
}
