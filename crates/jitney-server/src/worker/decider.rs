//! The deciding thread. It works in terms: each starts from what is stored, and lasts until storage fails.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::committer::{self, Batch};
use super::queue::Job;
use super::shared::{Role, Shared};
use crate::commands::{self, Seed};
use crate::state::ServiceState;
use crate::storage::records::Setting;
use crate::storage::{Archive, Candidate, Claim, Location, Obstacle, Store};
use crate::{Error, Result};

/// How often an idle thread moves the vehicles on, and one without a term tries to begin one.
const TICK_INTERVAL: Duration = Duration::from_millis(250);

/// The most jobs whose ids are looked up together.
const MOST_JOBS: usize = 64;

/// While more jobs wait, answers are held back for this long, to share one commit and one wake of each thread.
const GROUP_COMMIT_WINDOW: Duration = Duration::from_millis(1);

struct Term {
    state: ServiceState,
    archive: Archive,
    store: Store,
}

pub(crate) struct Decider {
    pub(crate) shared: Arc<Shared>,
    pub(crate) location: Location,
    /// This and `adopt_network` hold for the first term only.
    pub(crate) seed: Option<Seed>,
    pub(crate) adopt_network: bool,
    pub(crate) jobs: Receiver<Job>,
    /// The connection on which a standby asks again.
    pub(crate) candidate: Option<Candidate>,
}

impl Decider {
    /// Works until the queue is dropped. `started` is called once the database has been reached; a failure
    /// before that is final, and so is a database that turns out not to be ours.
    pub(crate) fn run(mut self, started: impl FnOnce()) -> Result<()> {
        let mut opened = Ok(self.open()?);
        started();
        let mut last_logged = String::new();
        loop {
            let fault = match opened {
                Ok(None) => None,
                Ok(Some(term)) => {
                    last_logged.clear();
                    let Err(error) = self.serve(term) else { return Ok(()) };
                    self.shared.metrics.failures.inc();
                    Some(error.within(format_args!("the database {}", self.location)))
                }
                Err(error) if Error::is_bad_input(&error) => return Err(error),
                Err(error) => Some(error),
            };
            if let Some(error) = fault.map(|error| error.to_string()) {
                self.shared.storage_failed();
                if error != last_logged {
                    tracing::error!(error, "answering 503 until the state is restored from storage");
                    last_logged = error;
                }
            }
            if !self.refuse_for(TICK_INTERVAL) {
                return Ok(());
            }
            opened = self.open();
        }
    }

    /// Begins a term, or returns `None` while something else has the writer's lock.
    fn open(&mut self) -> Result<Option<Term>> {
        let database = self.location.to_string();
        self.claim(&database).map_err(|error| error.within(format_args!("the database {database}")))
    }

    fn claim(&mut self, database: &str) -> Result<Option<Term>> {
        let began = Instant::now();
        let expected = (!self.adopt_network).then_some(&self.shared.area.identity);
        let candidate = self.candidate.take().map_or_else(|| Candidate::connect(&self.location), Ok)?;
        let (store, is_new) = match candidate.claim(&self.location, expected)? {
            Claim::Won(store, is_new) => (store, is_new),
            Claim::Lost(candidate, obstacle) => {
                self.candidate = Some(candidate);
                self.wait_behind(&obstacle, database);
                return Ok(None);
            }
        };
        let term = self.restore(store)?;
        self.seed = None;
        self.adopt_network = false;
        self.update_gauges(&term.state);
        self.shared.take_role(Role::Writer);
        let vehicles = term.state.fleet.len();
        let open_bookings = term.state.requests.open_bookings();
        if is_new {
            tracing::warn!(database, vehicles, "made a new database, as this one was empty or missing");
        } else {
            tracing::info!(
                database,
                vehicles,
                open_bookings,
                seconds = began.elapsed().as_secs_f64(),
                "restored"
            );
        }
        Ok(Some(term))
    }

    fn wait_behind(&self, obstacle: &Obstacle, database: &str) {
        match obstacle {
            Obstacle::OtherWriter if self.shared.take_role(Role::Standby) => {
                tracing::info!(database, "another process is the writer; waiting as a standby");
            }
            Obstacle::StuckSession(session) if self.shared.take_role(Role::Blocked) => tracing::error!(
                database,
                session,
                "a session that serves nobody has the writer's lock; check the synchronous replicas, or end it \
                 with pg_terminate_backend"
            ),
            _ => {}
        }
    }

    fn restore(&self, mut store: Store) -> Result<Term> {
        let area = &self.shared.area;
        let mut archive = Archive::open(&self.location)?;
        let mut events = archive.events()?;
        let mut state = store.with_heartbeat(|| commands::restore(area, &mut archive, self.seed.as_ref()))?;
        state.finish_step();
        let mut changes = state.take_changes();
        // So there is always a write, which proves that a database that had failed takes them again.
        area.identity.store(&mut changes);
        events.extend(changes.events.iter().cloned());
        store.commit(vec![changes])?;
        store.fold()?;
        self.shared.feed.restore(events);
        Ok(Term { state, archive, store })
    }

    /// Drops the jobs that come meanwhile. Returns false once the queue is gone.
    fn refuse_for(&self, pause: Duration) -> bool {
        let until = Instant::now() + pause;
        loop {
            if let Err(end) = self.jobs.recv_timeout(until.saturating_duration_since(Instant::now())) {
                return end == RecvTimeoutError::Timeout;
            }
        }
    }

    fn serve(&self, Term { state, archive, store }: Term) -> Result<()> {
        let (sender, batches) = mpsc::channel();
        let archived = &AtomicU64::new(0);
        let shared = &*self.shared;
        thread::scope(|scope| {
            let committer = thread::Builder::new()
                .name("commit".into())
                .spawn_scoped(scope, move || committer::commit(store, batches, archived, shared))
                .map_err(Error::fault)?;
            // After a panic the state may be half changed. What is stored is whole, so the service goes on.
            let decided = catch_unwind(AssertUnwindSafe(|| self.decide(state, archive, sender, archived)));
            let panicked = |_| Err(Error::fault("an internal error interrupted a call"));
            committer.join().unwrap_or_else(panicked).and(decided.unwrap_or_else(panicked))
        })
    }

    /// Returns when the queue is gone or the committer has stopped.
    fn decide(
        &self,
        mut state: ServiceState,
        mut archive: Archive,
        batches: Sender<Batch>,
        archived: &AtomicU64,
    ) -> Result<()> {
        // The jobs whose requests are in memory.
        let mut ready = VecDeque::new();
        loop {
            if ready.is_empty() {
                let patience = if state.has_improvement_due() { Duration::ZERO } else { TICK_INTERVAL };
                match self.jobs.recv_timeout(patience) {
                    Err(RecvTimeoutError::Disconnected) => return Ok(()),
                    first => ready = self.take_jobs(first.ok(), &mut state, &mut archive, archived)?,
                }
            }
            let mut replies = Vec::new();
            state.tick();
            let mut last_step = state.finish_step();
            let until = Instant::now() + GROUP_COMMIT_WINDOW;
            // Plans are improved only while no call waits, so a call is held up by at most one step.
            while ready.is_empty() && state.has_improvement_due() && Instant::now() < until {
                let started = Instant::now();
                state.dispatcher.improve();
                last_step = state.finish_step();
                self.shared.metrics.improve_seconds.observe(started.elapsed().as_secs_f64());
                ready = self.take_jobs(None, &mut state, &mut archive, archived)?;
            }
            while let Some(job) = ready.pop_front() {
                let started = Instant::now();
                replies.push((job.run)(&mut state, &mut archive));
                last_step = state.finish_step();
                self.shared.metrics.job_seconds.observe(started.elapsed().as_secs_f64());
                if Instant::now() >= until {
                    break;
                } else if ready.is_empty() {
                    ready = self.take_jobs(None, &mut state, &mut archive, archived)?;
                }
            }
            if commands::erasure::erase_old(&mut state, &mut archive)
                .inspect_err(|_| self.shared.storage_failed())?
            {
                last_step = state.finish_step();
            }
            if batches.send(Batch { last_step, changes: state.take_changes(), replies }).is_err() {
                return Ok(());
            }
            self.update_gauges(&state);
        }
    }

    /// `first` and the jobs that wait behind it, with the requests that they ask for fetched.
    fn take_jobs(
        &self,
        first: Option<Job>,
        state: &mut ServiceState,
        archive: &mut Archive,
        archived: &AtomicU64,
    ) -> Result<VecDeque<Job>> {
        let jobs: VecDeque<Job> = first.into_iter().chain(self.jobs.try_iter()).take(MOST_JOBS).collect();
        let ids: Vec<&str> = jobs.iter().flat_map(|job| &job.requests).map(|id| &**id).collect();
        state
            .requests
            .prefetch(&ids, archive, archived.load(Ordering::Acquire))
            .inspect_err(|_| self.shared.storage_failed())?;
        Ok(jobs)
    }

    fn update_gauges(&self, state: &ServiceState) {
        self.shared.metrics.vehicles.set(state.fleet.len() as i64);
        self.shared.metrics.open_bookings.set(state.requests.open_bookings() as i64);
    }
}
