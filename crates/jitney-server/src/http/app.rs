//! What every route can use.

use std::sync::Arc;

use axum::body::Bytes;
use tokio::sync::{Semaphore, watch};

use super::guard::Token;
use crate::worker::{Queue, Shared};

/// The live map's page, and the roads that it draws.
pub(crate) struct LiveMap {
    pub(crate) page: Bytes,
    pub(crate) roads: Bytes,
}

pub(crate) struct App {
    pub(super) shared: Arc<Shared>,
    pub(super) queue: Queue,
    pub(super) token: Option<Token>,
    pub(super) map: Option<LiveMap>,
    pub(super) subscribers: Arc<Semaphore>,
    pub(super) stopping: watch::Receiver<bool>,
    pub(super) schema: Bytes,
}

pub(super) type State = axum::extract::State<Arc<App>>;
