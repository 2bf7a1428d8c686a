//! Measures the operators side by side, from the same states of the fleet.

use std::time::Instant;

use fastrand::Rng;
use jitney::{Algorithm, Quote, Rejection, Request, Simulation, Status};

use crate::study::Inputs;
use crate::study::progress::Progress;
use crate::{Error, Result};

/// Each one's name, its operator, and whether it prunes.
pub(super) const OPERATORS: [(&str, Algorithm, bool); 4] = [
    ("cubic", Algorithm::Cubic, false),
    ("quadratic", Algorithm::Quadratic, false),
    ("linear", Algorithm::Linear, false),
    ("tuned", Algorithm::Linear, true),
];

/// How many requests in a row are measured.
///
/// In a whole run, an operator keeps its functions from one request to the next. So an unmeasured request
/// first brings them up to date, and those after it pay only for the routes that have changed.
pub(super) const BURST: usize = 5;

/// Costs that differ by more than this many seconds are a disagreement.
const COST_TOLERANCE: f64 = 0.005;

/// One operator's sums over one burst.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Burst {
    pub(super) requests: f64,
    pub(super) queries: f64,
    pub(super) insertions: f64,
    pub(super) leg_functions: f64,
    pub(super) memory_bytes: f64,
    pub(super) function_bytes: f64,
    pub(super) response_us: f64,
    pub(super) search_us: f64,
    pub(super) function_us: f64,
}

/// What was measured at one value of a sweep, over all its repeats.
#[derive(Clone, Debug, Default)]
pub(super) struct Measurements {
    /// For each burst, every operator's sums.
    pub(super) bursts: Vec<[Burst; OPERATORS.len()]>,
    pub(super) requests: usize,
    pub(super) served: usize,
}

impl Measurements {
    /// Drives a day of `requests` on the tuned path, and measures `trials` of them, or all if they are fewer.
    pub(super) fn add_day(
        &mut self,
        mut simulation: Simulation,
        (requests, trials): (usize, usize),
        inputs: &Inputs,
        rng: &mut Rng,
        progress: &mut Progress<'_>,
    ) -> Result<()> {
        let trials = trials.min(requests);
        let bursts = trials.div_ceil(BURST);
        // The bursts are evenly spaced through the day, from a random start.
        let unmeasured = (requests - trials) as f64;
        let phase = rng.f64();
        let mut passed = 0;
        for burst in 0..bursts {
            let before = (unmeasured * (burst as f64 + phase) / bursts as f64) as usize;
            while passed < before {
                passed += 1;
                if passed == before {
                    try_all(&mut simulation, &mut Default::default(), inputs, progress)?;
                }
                simulation.step();
                progress.report()?;
            }
            let mut sums = Default::default();
            for _ in 0..BURST.min(trials - burst * BURST) {
                try_all(&mut simulation, &mut sums, inputs, progress)?;
                simulation.step();
                progress.done += 1;
            }
            self.bursts.push(sums);
        }
        while simulation.step() {
            progress.report()?;
        }
        let trips = simulation.finish().trips;
        self.requests += trips.len();
        self.served += trips.iter().filter(|trip| matches!(trip.status, Status::Served { .. })).count();
        Ok(())
    }
}

/// Lets each operator decide the next request, adds what it spent to its sums, and checks that all agree.
fn try_all(
    simulation: &mut Simulation,
    sums: &mut [Burst; OPERATORS.len()],
    inputs: &Inputs,
    progress: &mut Progress<'_>,
) -> Result<()> {
    let Some(trip) = simulation.peek() else { return Ok(()) };
    let microseconds = |elapsed: std::time::Duration| elapsed.as_secs_f64() * 1e6;
    let mut tuned = None;
    // The tuned path goes first, so that it gains nothing from what the others have worked out.
    for (&(name, algorithm, prune), sum) in OPERATORS.iter().zip(sums).rev() {
        let start = Instant::now();
        let trial = simulation.dispatcher().trial(&trip.request, algorithm, prune);
        sum.response_us += microseconds(start.elapsed());
        sum.search_us += microseconds(trial.search_time);
        sum.function_us += microseconds(trial.function_time);
        sum.requests += 1.0;
        sum.queries += trial.work.exact_queries as f64;
        sum.insertions += trial.work.insertions as f64;
        sum.leg_functions += trial.work.leg_functions as f64;
        sum.memory_bytes += trial.work.route_memory_bytes as f64;
        // The tuned path keeps no functions, so its memory is that of the routes alone.
        let tuned = tuned.get_or_insert_with(|| trial.clone());
        sum.function_bytes +=
            trial.work.route_memory_bytes.saturating_sub(tuned.work.route_memory_bytes) as f64;
        agree(&trip.request, &tuned.answer, (name, &trial.answer), inputs)?;
        progress.report()?;
    }
    Ok(())
}

type Answer = Result<Quote, Rejection>;

fn agree(request: &Request, tuned: &Answer, (name, other): (&str, &Answer), inputs: &Inputs) -> Result<()> {
    let same = match (tuned, other) {
        (Ok(tuned), Ok(other)) => (tuned.cost - other.cost).abs() <= COST_TOLERANCE,
        (Err(tuned), Err(other)) => tuned.reason == other.reason,
        _ => false,
    };
    if same {
        return Ok(());
    }
    let [tuned, other] = [tuned, other].map(|answer| match answer {
        Ok(quote) => format!("vehicle {:?} at a cost of {:.6}", inputs.vehicle_id(quote.vehicle), quote.cost),
        Err(rejection) => rejection.reason.to_string(),
    });
    let id = inputs.request_id(request.id);
    Err(Error::failure(format_args!(
        "the operators disagree on request {id:?}: tuned gives {tuned}, and {name} gives {other}"
    ))
    .with_remedy("This is a fault in jitney, so please report it with these inputs"))
}
