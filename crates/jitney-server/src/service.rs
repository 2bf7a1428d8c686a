//! Starts the threads, and stops them in order.

use std::net::{SocketAddr, TcpListener};
use std::sync::{Arc, mpsc};
use std::thread::{self, JoinHandle};

use tokio::runtime::{Builder, Runtime};
use tokio::sync::{oneshot, watch};

use crate::access::Tokens;
use crate::area::Area;
use crate::commands::Seed;
use crate::http::{self, LiveMap};
use crate::storage::Location;
use crate::worker::{Decider, Queue, Shared};
use crate::{Error, Result};

/// Settings that have been checked.
pub(crate) struct CheckedSettings {
    pub(crate) area: Area,
    pub(crate) location: Location,
    pub(crate) seed: Option<Seed>,
    pub(crate) adopt_network: bool,
    pub(crate) listener: TcpListener,
    pub(crate) tokens: Tokens,
    pub(crate) map: Option<LiveMap>,
}

/// A running service, from [`Settings::start`](crate::Settings::start). Dropping it stops it.
///
/// It has a runtime of its own, so start and stop it outside any asynchronous task.
pub struct Service {
    address: SocketAddr,
    running: Option<Running>,
}

struct Running {
    runtime: Runtime,
    accepting: tokio::task::JoinHandle<()>,
    stopping: watch::Sender<bool>,
    decider: JoinHandle<Result<()>>,
    decider_ended: oneshot::Receiver<()>,
}

impl Service {
    pub(crate) fn start(
        CheckedSettings { area, location, seed, adopt_network, listener, tokens, map }: CheckedSettings,
    ) -> Result<Self> {
        let address = listener.local_addr().map_err(Error::fault)?;
        let shared = Arc::new(Shared::new(area));
        let (queue, jobs) = Queue::new(shared.clone());
        let decider =
            Decider { shared: shared.clone(), location, seed, adopt_network, jobs, candidate: None };
        let (started, has_started) = mpsc::channel();
        let (ended, decider_ended) = oneshot::channel();
        let decide = move || {
            let _dropped_at_the_end = ended;
            decider.run(move || started.send(()).unwrap_or_default())
        };
        let decider = thread::Builder::new()
            .name("decide".into())
            .stack_size(8 << 20)
            .spawn(decide)
            .map_err(Error::fault)?;
        if has_started.recv().is_err() {
            return Err(join(decider).err().unwrap_or_else(|| Error::fault("the service did not start")));
        }

        // HTTP is the lesser part of the work, and more threads would only take cores from the decisions.
        let threads = thread::available_parallelism().map_or(1, |cores| (cores.get() / 4).clamp(1, 4));
        let runtime = Builder::new_multi_thread()
            .worker_threads(threads)
            .max_blocking_threads(threads)
            .thread_name("http")
            .enable_all()
            .build()
            .map_err(Error::fault)?;
        listener.set_nonblocking(true).map_err(Error::fault)?;
        // The standard library's backlog of 128 would make a burst of new clients wait a second to retry.
        socket2::SockRef::from(&listener).listen(4096).map_err(Error::fault)?;
        let listener =
            runtime.block_on(async { tokio::net::TcpListener::from_std(listener) }).map_err(Error::fault)?;
        let stopping = watch::Sender::new(false);
        let router = http::router(shared, queue, tokens, map, stopping.subscribe());
        let accepting = runtime.spawn(http::accept(listener, router, stopping.subscribe()));
        tracing::info!(%address, version = env!("CARGO_PKG_VERSION"), "listening");
        Ok(Self { address, running: Some(Running { runtime, accepting, stopping, decider, decider_ended }) })
    }

    /// Where it listens. This has the real port if port 0 was asked for.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Serves until SIGTERM or Ctrl-C, and then stops. `ready` is called once those signals are caught.
    pub fn run_until_signal(mut self, ready: impl FnOnce(SocketAddr)) -> Result<()> {
        if let Some(running) = &mut self.running {
            running.runtime.block_on(async {
                let signal = stop_signal().map_err(Error::fault)?;
                ready(self.address);
                tokio::select! {
                    () = signal => tracing::info!("stopping once the work in hand is done"),
                    _ = &mut running.decider_ended => {}
                }
                Ok::<_, Error>(())
            })?;
        }
        self.stop()
    }

    /// Takes no more connections, answers the calls in hand, and closes the database.
    pub fn stop(mut self) -> Result<()> {
        self.running.take().map_or(Ok(()), Running::stop)
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        if let Some(Err(error)) = self.running.take().map(Running::stop) {
            tracing::error!(%error, "the service ended with an error");
        }
    }
}

impl Running {
    fn stop(self) -> Result<()> {
        self.stopping.send_replace(true);
        let accepted = self.runtime.block_on(self.accepting);
        // The queue goes with the last route, which tells the deciding thread to finish.
        drop(self.runtime);
        join(self.decider).and(accepted.map_err(Error::fault))
    }
}

fn join(decider: JoinHandle<Result<()>>) -> Result<()> {
    decider.join().unwrap_or_else(|_| Err(Error::fault("an internal error stopped the dispatcher")))
}

#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { tokio::signal::ctrl_c().await.unwrap_or_default() })
}
