//! A search for the smallest fleet, apart from how and where its runs are made.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::search::FleetSearch;
use crate::{Error, Result};

const LARGEST_FLEET: usize = 1_000_000;
/// Once the answer is known, sizes near these multiples of it are tried too, to show what more or fewer would do.
const AROUND: [f64; 3] = [0.6, 0.8, 1.25];

/// Requests that are rejected for these reasons are so with any fleet. Each comes with what may mend it.
const HOPELESS: [(&str, &str); 8] = [
    ("off-network", "check that the requests lie on this map, or raise --max-snap"),
    ("unreachable", "use a map whose roads join those places"),
    ("invalid", "correct those requests"),
    ("too-many-passengers", "raise --capacity"),
    ("impossible-deadline", "allow more time for a trip"),
    ("outside-area", "widen --area"),
    ("no-stop", "add stops, or raise --max-walk"),
    ("walkable", "leave out trips that short"),
];

/// What a study keeps of one run's summary.
#[derive(Clone, Debug, Deserialize)]
pub(super) struct RunFigures {
    pub(super) requests: u64,
    pub(super) served: u64,
    pub(super) rejected_by_reason: BTreeMap<String, u64>,
    pub(super) pooled_share: f64,
    pub(super) wait_s: BTreeMap<String, f64>,
    pub(super) distance_m: BTreeMap<String, f64>,
    pub(super) vehicle_hours: BTreeMap<String, f64>,
    pub(super) rides_per_vehicle_hour: f64,
    pub(super) cost: Option<f64>,
    pub(super) cost_per_ride: Option<f64>,
    pub(super) rules: BTreeMap<String, Option<String>>,
    pub(super) warnings: Vec<String>,
}

impl RunFigures {
    pub(super) fn served_share(&self) -> f64 {
        self.served as f64 / self.requests.max(1) as f64
    }
}

/// Says which runs to make, and learns from their summaries.
#[derive(Clone, Debug)]
pub struct Sizing {
    pub(super) search: FleetSearch,
    pub(super) seeds: Vec<u64>,
    /// By the size of the fleet, and then the seed.
    pub(super) runs: BTreeMap<(usize, u64), RunFigures>,
    pub(super) tries_around: bool,
}

impl Sizing {
    /// A search for the fleet whose mean share served over `seeds` reaches `target`. It tries no more vehicles than
    /// `largest`, or than there are requests.
    pub fn new(target: f64, mut seeds: Vec<u64>, largest: Option<usize>) -> Result<Self> {
        if !(target > 0.0 && target <= 1.0) {
            return Err(Error::input(format_args!(
                "the target is {target}, but must be a share above 0 and at most 1"
            )));
        }
        seeds.sort_unstable();
        seeds.dedup();
        if seeds.is_empty() {
            return Err(Error::input("there are no seeds").with_remedy("Give at least one"));
        }
        let largest = largest.unwrap_or(LARGEST_FLEET).clamp(1, LARGEST_FLEET);
        let search = FleetSearch { target, first_guess: 1, largest, shares: BTreeMap::new() };
        Ok(Self { search, seeds, runs: BTreeMap::new(), tries_around: true })
    }

    /// The size and the seed of each run to make next. There are none when the search is over.
    ///
    /// # Errors
    /// If no fleet can meet the target.
    pub fn wanted(&self) -> Result<Vec<(usize, u64)>> {
        self.check_ceiling()?;
        let mut sizes = self.search.next_sizes();
        if sizes.is_empty() {
            sizes = self.sizes_around(self.fleet()?);
        }
        Ok(sizes.into_iter().flat_map(|size| self.seeds.iter().map(move |&seed| (size, seed))).collect())
    }

    /// Takes in the `summary.json` of a run that was wanted.
    pub fn add(&mut self, fleet: usize, seed: u64, summary: &str) -> Result<()> {
        let run: RunFigures = serde_json::from_str(summary).map_err(Error::failure)?;
        self.search.largest = self.search.largest.min(run.requests as usize).max(fleet);
        self.runs.insert((fleet, seed), run);
        let share = self.mean(fleet, |run| Some(run.served_share())).unwrap_or_default();
        self.search.shares.insert(fleet, share);
        Ok(())
    }

    /// The answer, once no more runs are wanted.
    pub fn fleet(&self) -> Result<usize> {
        self.search.enough().ok_or_else(|| self.shortfall())
    }

    /// The mean share served by a size that was tried.
    pub fn served_share(&self, fleet: usize) -> f64 {
        self.search.shares.get(&fleet).copied().unwrap_or_default()
    }

    pub(super) fn runs_of(&self, fleet: usize) -> impl Iterator<Item = &RunFigures> + Clone {
        self.runs.range((fleet, 0)..=(fleet, u64::MAX)).map(|(_, run)| run)
    }

    /// Over the seeds whose runs have this figure.
    pub(super) fn mean(&self, fleet: usize, figure: impl Fn(&RunFigures) -> Option<f64>) -> Option<f64> {
        let values: Vec<f64> = self.runs_of(fleet).filter_map(figure).collect();
        (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
    }

    fn sizes_around(&self, fleet: usize) -> Vec<usize> {
        let near = fleet / 10;
        let is_new =
            |size: &usize| self.search.shares.range(size.saturating_sub(near)..=size + near).next().is_none();
        let mut sizes =
            AROUND.map(|part| ((fleet as f64 * part).ceil() as usize).min(self.search.largest)).to_vec();
        sizes.dedup();
        sizes.retain(|size| self.tries_around && is_new(size));
        sizes
    }

    /// Fails if too many requests cannot be served by any fleet, which the first runs already show.
    pub(super) fn check_ceiling(&self) -> Result<()> {
        let Some((&(fleet, _), first)) = self.runs.first_key_value() else { return Ok(()) };
        let rejected =
            |run: &RunFigures, reason: &str| run.rejected_by_reason.get(reason).copied().unwrap_or(0);
        let hopeless =
            |run: &RunFigures| HOPELESS.iter().map(|(reason, _)| rejected(run, reason)).sum::<u64>();
        let ceiling = self
            .mean(fleet, |run| Some(1.0 - hopeless(run) as f64 / run.requests.max(1) as f64))
            .unwrap_or(1.0);
        if self.search.meets_target(ceiling) {
            return Ok(());
        }
        let causes = || HOPELESS.iter().filter(|(reason, _)| rejected(first, reason) > 0);
        let counts: Vec<_> =
            causes().map(|(reason, _)| format!("{} {reason}", rejected(first, reason))).collect();
        let remedies: Vec<_> = causes().map(|&(_, remedy)| remedy).collect();
        Err(Error::input(format_args!(
            "no fleet can serve {:.2}%: at most {:.2}% can be served, since {} of the {} requests are rejected with any fleet ({})",
            100.0 * self.search.target,
            100.0 * ceiling,
            hopeless(first),
            first.requests,
            counts.join(", ")
        ))
        .with_remedy(format_args!("Ask for less, or {}", remedies.join(", or "))))
    }

    fn shortfall(&self) -> Error {
        let largest = self.search.largest;
        let run = self.runs_of(largest).next();
        let reasons = run
            .iter()
            .flat_map(|run| &run.rejected_by_reason)
            .map(|(reason, count)| format!("{count} {reason}"));
        Error::input(format_args!(
            "a fleet of {largest} serves {:.2}%, which is short of {:.2}% (rejected: {})",
            100.0 * self.served_share(largest),
            100.0 * self.search.target,
            reasons
                .reduce(|all, next| format!("{all}, {next}"))
                .unwrap_or_else(|| "none, but some cancel".into())
        ))
        .with_remedy("Ask for less, loosen the rules, or allow a larger fleet")
    }
}
