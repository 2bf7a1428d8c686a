//! Accepts connections, and bounds what each can hold on to.

use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Semaphore, watch};

use crate::api::Problem;

const MOST_CONNECTIONS: u64 = 4096;

/// Descriptors left over, so that a crowd of clients cannot keep the database from being opened.
const SPARE_FILES: u64 = 128;

/// How long a request's head may take, and so how long an idle connection stays open.
const HEAD_TIME: Duration = Duration::from_secs(10);
const MOST_HEAD_BYTES: usize = 32 << 10;

/// How long the work in hand may take once the service is told to stop.
const GRACE: Duration = Duration::from_secs(10);

/// Serves until `stopping` is set, and then until the calls in hand are answered.
pub(crate) async fn accept(listener: TcpListener, router: axum::Router, mut stopping: watch::Receiver<bool>) {
    let files = rlimit::increase_nofile_limit(MOST_CONNECTIONS + SPARE_FILES).unwrap_or(1024);
    let places =
        Arc::new(Semaphore::new(files.saturating_sub(SPARE_FILES).clamp(8, MOST_CONNECTIONS) as usize));
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(HEAD_TIME).max_header_size(MOST_HEAD_BYTES);
    let graceful = GracefulShutdown::new();
    loop {
        let accepted = tokio::select! {
            accepted = listener.accept() => accepted,
            _ = stopping.wait_for(|stop| *stop) => break,
        };
        let stream = match accepted {
            Ok((stream, _)) => stream,
            Err(error) => {
                tracing::warn!(%error, "cannot accept a connection");
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            }
        };
        let Ok(place) = places.clone().try_acquire_owned() else {
            refuse(stream).await;
            continue;
        };
        tune(&stream);
        let service = TowerToHyperService::new(router.clone());
        let connection = graceful.watch(http.serve_connection(TokioIo::new(stream), service));
        tokio::spawn(async move {
            if let Err(error) = connection.await {
                tracing::debug!(%error, "a connection ended early");
            }
            drop(place);
        });
    }
    drop(listener);
    if tokio::time::timeout(GRACE, graceful.shutdown()).await.is_err() {
        tracing::warn!("closing connections that did not finish in time");
    }
}

/// These only improve matters, so a system that refuses them is served all the same.
fn tune(stream: &TcpStream) {
    let _ = stream.set_nodelay(true);
    // Drops a client that has stopped reading or has vanished, which would else keep its place for good.
    #[cfg(target_os = "linux")]
    let _ = socket2::SockRef::from(stream).set_tcp_user_timeout(Some(Duration::from_secs(30)));
}

/// The answer is far smaller than a new socket's buffer, so this never waits for the client.
async fn refuse(mut stream: TcpStream) {
    let problem = Problem::unavailable("too many connections are open; try again shortly");
    let body = serde_json::to_string(&problem).unwrap_or_default();
    let answer = format!(
        "HTTP/1.1 503 Service Unavailable\r\ncontent-type: {}\r\ncontent-length: {}\r\n\
         retry-after: 1\r\nconnection: close\r\n\r\n{body}",
        Problem::MEDIA_TYPE,
        body.len()
    );
    let _ = stream.write_all(answer.as_bytes()).await;
}
