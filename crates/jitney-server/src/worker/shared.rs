//! What the threads and the routes have in common.

use std::sync::Arc;

use tokio::sync::watch;

use crate::area::Area;
use crate::feed::Feed;
use crate::metrics::Metrics;

/// What this process can do at present.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Writer,
    Standby,
    Recovering,
    /// The writer's lock is with a session that serves nobody.
    Blocked,
}

impl Role {
    /// Why a call is not served.
    pub(crate) fn unavailable_reason(self) -> &'static str {
        match self {
            Self::Standby => "this process is a standby, and another one is the writer",
            Self::Blocked => {
                "storage is unavailable: a stuck session has the writer's lock, as when a synchronous replica is down"
            }
            Self::Writer | Self::Recovering => {
                "storage is unavailable; send the same call again, which is safe even if it was stored"
            }
        }
    }
}

pub(crate) struct Shared {
    pub(crate) area: Arc<Area>,
    pub(crate) role: watch::Sender<Role>,
    pub(crate) feed: Feed,
    pub(crate) metrics: Metrics,
}

impl Shared {
    pub(crate) fn new(area: Area) -> Self {
        let role = watch::Sender::new(Role::Recovering);
        Self { area: Arc::new(area), role, feed: Feed::default(), metrics: Metrics::new() }
    }

    pub(crate) fn role(&self) -> Role {
        *self.role.borrow()
    }

    /// Call this before the waiting calls are dropped, so that no one is told 503 and then finds us healthy.
    pub(super) fn storage_failed(&self) {
        self.take_role(Role::Recovering);
    }

    /// Returns whether that is a change.
    pub(super) fn take_role(&self, role: Role) -> bool {
        self.metrics.writer.set((role == Role::Writer).into());
        self.role.send_replace(role) != role
    }
}
