//! How a search got to a junction, and the one rule for ties between equally fast paths.
//!
//! A search settles every junction of every fastest path, whichever bounds guide it. Each junction keeps the least of
//! the steps that reach it first, so the path depends on the roads and the traffic alone.

use super::index::NONE;

/// The fields are compared in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(C, packed)]
pub(super) struct Step {
    /// How many links that take no time the path ends with. It keeps a circle of those from becoming a path.
    idle_links: u16,
    /// False if the link holds the node from which the search began.
    is_inner: bool,
    link: u32,
}

impl Step {
    /// For the junction from which the search began.
    pub(super) const END: Self = Self { idle_links: 0, is_inner: false, link: NONE };

    /// Along a part of the link on which the search began.
    #[inline]
    pub(super) fn along(link: u32, takes_no_time: bool) -> Self {
        Self { idle_links: takes_no_time.into(), is_inner: false, link }
    }

    /// On from here over a whole link.
    #[inline]
    pub(super) fn then(self, link: u32, takes_no_time: bool) -> Self {
        let idle_links = if takes_no_time { self.idle_links.saturating_add(1) } else { 0 };
        Self { idle_links, is_inner: true, link }
    }

    #[inline]
    pub(super) fn link(self) -> u32 {
        self.link
    }

    #[inline]
    pub(super) fn is_outer(self) -> bool {
        !self.is_inner
    }
}
