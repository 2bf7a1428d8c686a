//! Durable decisions a second over HTTP on SQLite, against `jitney simulate` on one thread in the same run.
//!
//! ```text
//! cargo build --release
//! cargo run --release --example benchmark -- target/release/jitney NETWORK REQUESTS VEHICLES
//! ```
//!
//! `REQUESTS` is plain CSV with the columns `id,time,origin,destination,passengers`. The database goes into
//! the current folder, since the folder for temporary files may be in memory.

mod clients;

use std::error::Error;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const CLIENTS: usize = 32;
const ROUNDS: usize = 7;

struct Day {
    jitney: String,
    network: String,
    requests: String,
    vehicles: String,
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [jitney, network, requests, vehicles] =
        arguments.try_into().map_err(|_| "usage: benchmark JITNEY NETWORK REQUESTS VEHICLES")?;
    let day = Day { jitney, network, requests, vehicles };
    let bodies = day.bodies()?;
    println!("{} requests, {CLIENTS} clients", bodies.len());
    println!(
        "simulate/s  service/s  ratio  p50 ms  p99 ms  calls/commit  fsync ms  stolen  served: simulate  service"
    );
    let mut ratios = Vec::new();
    for _ in 0..ROUNDS {
        let folder = tempfile::tempdir_in(".")?;
        let (simulated, served) = day.simulate(folder.path())?;
        let fsync = fsync_milliseconds(folder.path())?;
        let (_service, address) = day.serve(folder.path())?;
        let before = stolen_seconds();
        let run = clients::replay(&address, &bodies, CLIENTS)?;
        let stolen = (stolen_seconds() - before) / run.seconds;
        let rate = bodies.len() as f64 / run.seconds;
        let percentile =
            |share: f64| run.latencies[((run.latencies.len() - 1) as f64 * share) as usize] * 1e3;
        ratios.push(rate / simulated);
        println!(
            "{simulated:10.0} {rate:10.0} {:6.2} {:7.2} {:7.2} {:13.1} {fsync:9.2} {stolen:7.2} {served:17} {:8}",
            rate / simulated,
            percentile(0.5),
            percentile(0.99),
            run.metric("jitney_commit_calls_sum") / run.metric("jitney_commit_calls_count"),
            run.metric("jitney_decisions_total{outcome=\"accepted\"}"),
        );
    }
    ratios.sort_by(f64::total_cmp);
    println!("median ratio {:.2}; the target is at least 0.50", ratios[ROUNDS / 2]);
    Ok(())
}

impl Day {
    fn bodies(&self) -> Result<Vec<String>> {
        let text = std::fs::read_to_string(&self.requests)?;
        let body = |line: &str| {
            let [id, time, origin, destination, passengers] = line.split(',').collect::<Vec<_>>()[..] else {
                return Err("expected the columns id,time,origin,destination,passengers".into());
            };
            let time = time.parse::<f64>()?;
            let passengers = passengers.parse::<u16>()?;
            Ok(json!({"id": id, "time": time, "origin": origin, "destination": destination, "passengers": passengers})
                .to_string())
        };
        text.lines().skip(1).map(body).collect()
    }

    fn command(&self, name: &str) -> Command {
        let mut command = Command::new(&self.jitney);
        command
            .args([name, "--network", &self.network, "--vehicles", &self.vehicles])
            .env_remove("JITNEY_TOKEN");
        command
    }

    /// Decisions a second, and how many requests were served.
    fn simulate(&self, folder: &Path) -> Result<(f64, f64)> {
        let out = folder.join("run");
        let mut command = self.command("simulate");
        command.args(["--requests", &self.requests, "--threads", "1", "--no-report", "--out"]).arg(&out);
        let done = command.output()?;
        if !done.status.success() {
            return Err(String::from_utf8_lossy(&done.stderr).into());
        }
        let summary: Value = serde_json::from_slice(&std::fs::read(out.join("summary.json"))?)?;
        let figure = |name: &str| summary[name].as_f64().ok_or("summary.json lacks a figure");
        Ok((figure("requests")? / figure("dispatch_seconds")?, figure("served")?))
    }

    fn serve(&self, folder: &Path) -> Result<(Running, String)> {
        let mut command = self.command("serve");
        command.args(["--clock", "manual", "--listen", "127.0.0.1:0", "--log-level", "warn", "--database"]);
        let mut service = Running(command.arg(folder.join("rides.db")).stdout(Stdio::piped()).spawn()?);
        let mut line = String::new();
        BufReader::new(service.0.stdout.take().ok_or("no output")?).read_line(&mut line)?;
        Ok((service, line.split('/').nth(2).ok_or("the service did not start")?.into()))
    }
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// How long the host of a virtual Linux machine has kept its cores waiting. That slows threads that wake each other
/// far more than one that runs alone, so each round shows it as a number of cores.
fn stolen_seconds() -> f64 {
    let counts = std::fs::read_to_string("/proc/stat").unwrap_or_default();
    counts.split_whitespace().nth(8).and_then(|ticks| ticks.parse().ok()).unwrap_or(f64::NAN) / 100.0
}

/// The disk sets a ceiling: clients that wait for their answers get at most one each for every sync.
fn fsync_milliseconds(folder: &Path) -> Result<f64> {
    let mut file = std::fs::File::create(folder.join("probe"))?;
    let started = Instant::now();
    for _ in 0..200 {
        file.write_all(&[0; 4096])?;
        file.sync_all()?;
    }
    Ok(started.elapsed().as_secs_f64() * 1e3 / 200.0)
}
