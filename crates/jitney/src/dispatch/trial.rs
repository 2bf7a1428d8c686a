//! Measures one operator on one request, for experiments.

use std::time::{Duration, Instant};

use super::answers::{Quote, Rejection};
use super::engine::Engine;
use super::quotes::quotes;
use crate::insertion::Searcher;
use crate::{Algorithm, Request, Work};

/// One operator's answer to one request, and what it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// The best quote.
    pub answer: Result<Quote, Rejection>,
    /// The work of this call. `route_memory_bytes` is what the routes and this operator's functions take now.
    pub work: Work,
    /// The wall time of the call, less `function_time`.
    pub search_time: Duration,
    /// The wall time of building functions for the routes that changed since this operator's last trial.
    pub function_time: Duration,
}

pub(super) fn trial(engine: &mut Engine, request: &Request, algorithm: Algorithm, prune: bool) -> Trial {
    let kept = engine.trial_searchers.iter().position(|searcher| searcher.operator.algorithm == algorithm);
    let mut searcher =
        kept.map_or_else(|| Searcher::new(algorithm), |index| engine.trial_searchers.swap_remove(index));
    searcher.operator.building = Duration::ZERO;
    let usual_searcher = std::mem::replace(&mut engine.searcher, searcher);
    let usual_prune = std::mem::replace(&mut engine.rules.prune, prune);

    let before = engine.work();
    let clock = Instant::now();
    let answer = quotes(engine, request, None, 1).map(|mut quotes| quotes.swap_remove(0));
    let elapsed = clock.elapsed();
    let mut work = engine.work().combine(before, u64::wrapping_sub);

    engine.rules.prune = usual_prune;
    let searcher = std::mem::replace(&mut engine.searcher, usual_searcher);
    // The pruned linear operator evaluates legs point by point, and needs none of the unpruned one's functions.
    let functions = if prune && algorithm == Algorithm::Linear { 0 } else { searcher.operator.bytes };
    work.route_memory_bytes = (engine.fleet.bytes + functions) as u64;
    let function_time = searcher.operator.building;
    engine.trial_searchers.push(searcher);
    Trial { answer, work, search_time: elapsed.saturating_sub(function_time), function_time }
}
