//! What every route can use.

use std::sync::Arc;

use axum::body::Bytes;
use tokio::sync::{Semaphore, watch};

use crate::access::Tokens;
use crate::worker::{Queue, Shared};

/// The console's page with the roads that it draws, and the driver's page.
pub(crate) struct LiveMap {
    pub(crate) page: Bytes,
    pub(crate) roads: Bytes,
    pub(crate) driver_page: Bytes,
}

pub(crate) struct App {
    pub(super) shared: Arc<Shared>,
    pub(super) queue: Queue,
    pub(super) tokens: Tokens,
    pub(super) map: Option<LiveMap>,
    pub(super) subscribers: Arc<Semaphore>,
    pub(super) stopping: watch::Receiver<bool>,
    pub(super) schema: Bytes,
}

pub(super) type State = axum::extract::State<Arc<App>>;
