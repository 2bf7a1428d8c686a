//! Clients that each send a request as soon as the last is answered. They share one thread and speak only as
//! much HTTP as they need, so that they take little from the service on a small machine.

use std::cell::Cell;
use std::time::Instant;

use futures_util::future::try_join_all;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpStream;

use crate::Result;

pub(crate) struct Run {
    pub(crate) seconds: f64,
    /// In seconds, sorted.
    pub(crate) latencies: Vec<f64>,
    metrics: String,
}

impl Run {
    pub(crate) fn metric(&self, name: &str) -> f64 {
        let value = self.metrics.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok());
        value.unwrap_or(f64::NAN)
    }
}

pub(crate) fn replay(address: &str, bodies: &[String], clients: usize) -> Result<Run> {
    let head = "POST /v1/requests HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json";
    let calls: Vec<_> =
        bodies.iter().map(|body| format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len())).collect();
    let next = Cell::new(0);
    let client = async || -> Result<Vec<f64>> {
        let mut connection = connect(address).await?;
        let mut latencies = Vec::new();
        while let Some(call) = calls.get(next.replace(next.get() + 1)) {
            let sent = Instant::now();
            exchange(&mut connection, call, "201").await?;
            latencies.push(sent.elapsed().as_secs_f64());
        }
        Ok(latencies)
    };
    tokio::runtime::Builder::new_current_thread().enable_io().build()?.block_on(async {
        let started = Instant::now();
        let mut latencies = try_join_all((0..clients).map(|_| client())).await?.concat();
        let seconds = started.elapsed().as_secs_f64();
        latencies.sort_by(f64::total_cmp);
        let scrape = "GET /metrics HTTP/1.1\r\nHost: localhost\r\n\r\n";
        let metrics = exchange(&mut connect(address).await?, scrape, "200").await?;
        Ok(Run { seconds, latencies, metrics })
    })
}

async fn connect(address: &str) -> Result<BufReader<TcpStream>> {
    let stream = TcpStream::connect(address).await?;
    stream.set_nodelay(true)?;
    Ok(BufReader::new(stream))
}

/// Returns the answer's body. Any other status than the expected one ends the benchmark.
async fn exchange(connection: &mut BufReader<TcpStream>, call: &str, status: &str) -> Result<String> {
    connection.write_all(call.as_bytes()).await?;
    let mut head = String::with_capacity(256);
    while connection.read_line(&mut head).await? > "\r\n".len() {}
    let length = head.lines().find_map(|line| line.strip_prefix("content-length: ")).ok_or("no answer")?;
    let mut body = vec![0; length.parse()?];
    connection.read_exact(&mut body).await?;
    let body = String::from_utf8(body)?;
    if head.get(9..12) == Some(status) { Ok(body) } else { Err((head + &body).into()) }
}
