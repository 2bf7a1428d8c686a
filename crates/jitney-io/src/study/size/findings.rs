//! The files of a finished search: `sizes.csv`, `summary.json` and `report.html`.

use jitney_report::PAGE_FILE;
use serde::Serialize;

use super::sizing::{RunFigures, Sizing};
use crate::file::OutputFolder;
use crate::study::GivenSettings;
use crate::table::write::{Layout, Table};
use crate::{Error, Result};

const SIZES: &str = "sizes.csv";
const SUMMARY: &str = "summary.json";
/// The settings that name the inputs, whose folders the page leaves out of its warnings.
const FILE_FLAGS: [&str; 4] = ["network", "requests", "incidents", "zones"];

/// A figure over the seeds.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Spread {
    /// Its mean.
    pub mean: f64,
    /// Its least.
    pub min: f64,
    /// Its greatest.
    pub max: f64,
}

/// One size of fleet, over the seeds. A figure is `None` if no run has it, as for a cost with no rates.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct SizeFigures {
    /// How many vehicles.
    pub fleet: usize,
    /// The share of the requests that were served.
    pub served_share: Option<Spread>,
    /// The mean wait of a ride.
    pub wait_s: Option<Spread>,
    /// The fleet's time in service, for each ride.
    pub vehicle_minutes_per_ride: Option<Spread>,
    /// The cost of the day.
    pub cost: Option<Spread>,
    /// That for each ride.
    pub cost_per_ride: Option<Spread>,
}

impl Sizing {
    /// Checks, before the work is done, that [`Self::write`] would overwrite nothing that it must not.
    pub fn check(folder: &OutputFolder) -> Result<()> {
        [SIZES, PAGE_FILE, SUMMARY].into_iter().try_for_each(|name| folder.check(name))
    }

    /// Each size that was tried, the smallest first.
    pub fn sizes(&self) -> Vec<SizeFigures> {
        let figures = |&fleet: &usize| {
            let spread = |figure: fn(&RunFigures) -> Option<f64>| {
                let values = self.runs_of(fleet).filter_map(figure);
                Some(Spread {
                    mean: self.mean(fleet, figure)?,
                    min: values.clone().reduce(f64::min)?,
                    max: values.reduce(f64::max)?,
                })
            };
            SizeFigures {
                fleet,
                served_share: spread(|run| Some(run.served_share())),
                wait_s: spread(|run| (run.served > 0).then(|| run.wait_s["mean"])),
                vehicle_minutes_per_ride: spread(|run| {
                    Some(60.0 / run.rides_per_vehicle_hour).filter(|minutes| minutes.is_finite())
                }),
                cost: spread(|run| run.cost),
                cost_per_ride: spread(|run| run.cost_per_ride),
            }
        };
        self.search.shares.keys().map(figures).collect()
    }

    /// What may be wrong with the inputs and the rules, as the run with the fleet that was found tells it.
    pub fn warnings(&self) -> &[String] {
        let run = self.fleet().ok().and_then(|fleet| self.runs_of(fleet).next());
        run.map_or(&[], |run| &run.warnings)
    }

    /// Writes the three files, and commits them. `settings` are the flags of the search.
    pub fn write(&self, title: &str, settings: &GivenSettings, folder: &mut OutputFolder) -> Result<()> {
        let fleet = self.fleet()?;
        let run = self.runs_of(fleet).next();
        let inputs: Vec<_> = FILE_FLAGS.iter().filter_map(|&flag| settings.get(flag)).collect();
        let summary = serde_json::json!({
            "fleet": fleet,
            "target": self.search.target,
            "served_share": self.served_share(fleet),
            "cost": self.mean(fleet, |run| run.cost),
            "cost_per_ride": self.mean(fleet, |run| run.cost_per_ride),
            "requests": run.map(|run| run.requests),
            "seeds": self.seeds,
            "sizes": self.sizes(),
            "rules": run.map(|run| &run.rules),
            "settings": settings,
            "inputs": inputs,
            "warnings": self.warnings(),
            "version": env!("CARGO_PKG_VERSION"),
        });
        let page = jitney_report::sizes_html(title, &summary.to_string()).map_err(Error::failure)?;
        folder.write(SIZES, |out| self.table().write_csv(out))?;
        folder.write(PAGE_FILE, |out| out.write_all(page.as_bytes()))?;
        folder.write(SUMMARY, |out| writeln!(out, "{summary:#}"))?;
        folder.commit()
    }

    fn table(&self) -> Table<'_> {
        Layout::<(&(usize, u64), &RunFigures)>::new()
            .count("fleet", |((fleet, _), _)| *fleet as u64)
            .count("seed", |((_, seed), _)| *seed)
            .number("served_share", |(_, run)| run.served_share())
            .count("requests", |(_, run)| run.requests)
            .count("served", |(_, run)| run.served)
            .number("mean_wait_s", |(_, run)| run.wait_s["mean"])
            .number("p90_wait_s", |(_, run)| run.wait_s["p90"])
            .number("pooled_share", |(_, run)| run.pooled_share)
            .number("distance_m", |(_, run)| run.distance_m["total"])
            .number("vehicle_hours", |(_, run)| run.vehicle_hours["in_service"])
            .number("rides_per_vehicle_hour", |(_, run)| run.rides_per_vehicle_hour)
            .number("cost", |(_, run)| run.cost)
            .number("cost_per_ride", |(_, run)| run.cost_per_ride)
            .of(self.runs.iter())
    }
}
