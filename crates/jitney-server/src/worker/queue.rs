//! The bounded way from the routes to the deciding thread.

use std::sync::{Arc, mpsc};
use std::time::Duration;

use axum::http::StatusCode;
use tokio::sync::{Semaphore, oneshot};

use super::shared::{Role, Shared};
use crate::api::{Answer, Problem};
use crate::state::ServiceState;
use crate::storage::Archive;

/// The most calls that may wait to be decided or committed.
const CAPACITY: usize = 1024;

/// How long a call waits if storage hangs without failing.
const TIMEOUT: Duration = Duration::from_secs(15);

/// Sends an answer. Dropping it instead makes the answer a 503.
pub(super) type Reply = Box<dyn FnOnce() + Send>;

type Work = Box<dyn FnOnce(&mut ServiceState, &mut Archive) -> Reply + Send>;

pub(crate) struct Job {
    /// The ids of the requests that it will look at.
    pub(super) requests: Vec<Arc<str>>,
    pub(super) run: Work,
}

pub(crate) struct Queue {
    jobs: mpsc::Sender<Job>,
    permits: Arc<Semaphore>,
    shared: Arc<Shared>,
}

impl Queue {
    pub(crate) fn new(shared: Arc<Shared>) -> (Self, mpsc::Receiver<Job>) {
        let (jobs, receiver) = mpsc::channel();
        (Self { jobs, permits: Arc::new(Semaphore::new(CAPACITY)), shared }, receiver)
    }

    pub(crate) fn len(&self) -> usize {
        CAPACITY - self.permits.available_permits()
    }

    /// Runs `work` on the state, and answers once all that it changed or saw is durable.
    pub(crate) async fn call<T: Send + 'static>(
        &self,
        requests: Vec<Arc<str>>,
        work: impl FnOnce(&mut ServiceState) -> Answer<T> + Send + 'static,
    ) -> Answer<T> {
        self.call_with_archive(requests, |state, _| work(state)).await
    }

    /// As `call`, for work that searches the stored requests.
    pub(crate) async fn call_with_archive<T: Send + 'static>(
        &self,
        requests: Vec<Arc<str>>,
        work: impl FnOnce(&mut ServiceState, &mut Archive) -> Answer<T> + Send + 'static,
    ) -> Answer<T> {
        let unavailable = || Problem::unavailable(self.shared.role().unavailable_reason());
        if self.shared.role() != Role::Writer {
            return Err(unavailable());
        }
        let Ok(permit) = self.permits.clone().try_acquire_owned() else {
            let detail = format!("{CAPACITY} calls are already waiting; try again shortly");
            return Err(Problem::new(StatusCode::TOO_MANY_REQUESTS, detail));
        };
        let (sender, answer) = oneshot::channel();
        // The permit goes with the job, so that a client that hangs up does not free it early.
        let run = Box::new(move |state: &mut ServiceState, archive: &mut Archive| -> Reply {
            let result = work(state, archive);
            Box::new(move || drop((permit, sender.send(result))))
        });
        self.jobs.send(Job { requests, run }).map_err(|_| unavailable())?;
        match tokio::time::timeout(TIMEOUT, answer).await {
            Ok(Ok(result)) => result,
            _ => Err(unavailable()),
        }
    }
}
