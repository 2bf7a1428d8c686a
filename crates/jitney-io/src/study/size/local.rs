//! Makes a search's runs on this machine's cores.

use std::ops::ControlFlow;
use std::sync::Mutex;

use jitney::Rules;

use super::sizing::Sizing;
use crate::study::{Inputs, Prepared, Rates, Run};
use crate::{Error, Result};

/// Reworking plans saves about this part of the fleet, as a first guess.
const SAVED_BY_IMPROVING: f64 = 0.05;

/// The day that is run with each fleet.
#[derive(Clone, Copy, Debug)]
pub struct SizedDay<'a> {
    /// Its vehicles are replaced by others like the first.
    pub inputs: &'a Inputs,
    /// Its network's index.
    pub prepared: &'a Prepared,
    /// The rules of every run.
    pub rules: &'a Rules,
    /// What the fleet costs.
    pub rates: Rates,
}

impl Sizing {
    /// Makes every run that is wanted, as many at once as the current pool has threads.
    ///
    /// `listener` is told the size and the share served of each run as it ends.
    pub fn run(&mut self, day: SizedDay<'_>, listener: &(dyn Fn(usize, f64) + Sync)) -> Result<()> {
        if day.rules.improve {
            // Plain insertion is many times as fast, and comes near the answer.
            let mut plain = day.rules.clone();
            plain.improve = false;
            let mut pilot = Self { seeds: self.seeds[..1].to_vec(), tries_around: false, ..self.clone() };
            if pilot.run(SizedDay { rules: &plain, ..day }, &|_, _| {}).is_ok() {
                self.search.first_guess =
                    (pilot.fleet()? as f64 * (1.0 - SAVED_BY_IMPROVING)).ceil() as usize;
            } else {
                pilot.check_ceiling()?;
                self.search.first_guess = pilot.search.largest;
            }
        }
        while let wanted = self.wanted()?
            && !wanted.is_empty()
        {
            for ((fleet, seed), summary) in run_all(day, wanted, listener)? {
                self.add(fleet, seed, &summary)?;
            }
        }
        Ok(())
    }
}

type Point = (usize, u64);

/// Each run has a pool of its own, so that one which waits for its own parallel work never takes up another run.
fn run_all(
    day: SizedDay<'_>,
    wanted: Vec<Point>,
    listener: &(dyn Fn(usize, f64) + Sync),
) -> Result<Vec<(Point, String)>> {
    let workers = rayon::current_num_threads().min(wanted.len());
    let queue = Mutex::new(wanted.into_iter());
    let next = || queue.lock().ok()?.next();
    let work = || -> Result<Vec<_>> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .stack_size(8 << 20)
            .build()
            .map_err(Error::failure)?;
        std::iter::from_fn(next)
            .map(|point| Ok((point, pool.install(|| run_one(day, point, listener))?)))
            .collect()
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..workers).map(|_| scope.spawn(work)).collect();
        let ended = threads
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        Ok(ended.collect::<Result<Vec<_>>>()?.concat())
    })
}

fn run_one(
    day: SizedDay<'_>,
    (fleet, seed): Point,
    listener: &(dyn Fn(usize, f64) + Sync),
) -> Result<String> {
    let mut inputs = day.inputs.clone();
    inputs.day.place_fleet(fleet, seed)?;
    let run = Run::new(inputs, day.rules.clone()).report(false).rates(day.rates);
    let results = run.simulate(day.prepared, |_, _| ControlFlow::Continue(()))?;
    listener(fleet, results.summary().served_share);
    Ok(results.summary().to_json())
}
