//! Which files a run writes.

use jitney_report::{DATA_FILE, PAGE_FILE, Report, SimulatedDay};

use super::scenery::scenery;
use super::{Results, Run, breakdown};
use crate::file::OutputFolder;
use crate::scenario::fleet_table;
use crate::{Error, Result};

const REQUESTS: &str = "requests.csv";
const STOPS: &str = "stops.csv";
const TOTALS: &str = "vehicle_totals.csv";
const BY_HOUR: &str = "service_by_hour.csv";
const BY_ZONE: &str = "service_by_zone.csv";
const BREAKS: &str = "breaks.csv";
const TRACKS: &str = "tracks.csv";
const FLEET: &str = "vehicles.csv";
const EXPLANATIONS: &str = "explanations.csv";
const RUN_SHEETS: &str = "run_sheets.html";
const SUMMARY: &str = "summary.json";

impl Run {
    /// Checks, before the work is done, that [`Results::write`] would overwrite nothing that it must not.
    pub fn check(&self, folder: &OutputFolder) -> Result<()> {
        let optional = [
            (BREAKS, self.inputs.has_shifts()),
            (TRACKS, self.tracks),
            (FLEET, self.inputs.fleet_is_placed),
            (EXPLANATIONS, !self.explained.is_empty()),
            (PAGE_FILE, self.report),
            (DATA_FILE, self.report),
        ];
        let wanted = optional.into_iter().filter_map(|(name, wanted)| wanted.then_some(name));
        [REQUESTS, STOPS, TOTALS, BY_HOUR, BY_ZONE, SUMMARY]
            .into_iter()
            .chain(wanted)
            .try_for_each(|name| folder.check(name))
    }
}

impl Results {
    /// The data of the report. It replays the vehicles whose tracks were recorded.
    pub fn report(&self) -> Result<Report> {
        let inputs = self.inputs();
        Report::from_outcome(SimulatedDay {
            title: &inputs.title,
            network: &inputs.network,
            credit: inputs.credit.as_deref(),
            crs: inputs.crs.as_deref(),
            scenario: &inputs.day.scenario,
            request_ids: &inputs.day.request_ids.to_vec(),
            vehicle_ids: &inputs.day.vehicle_ids.to_vec(),
            outcome: &self.outcome,
            shifts: &self.duties.shifts,
            scenery: &scenery(inputs),
            breakdown: &serde_json::json!({
                "hours": breakdown::to_json(&self.service_by_hour()),
                "zones": self.service_by_zone().as_ref().map(breakdown::to_json),
            }),
            summary_json: &self.summary.to_json(),
        })
        .map_err(Error::failure)
    }

    /// Writes every file of the run, and commits them.
    pub fn write(&self, folder: &mut OutputFolder) -> Result<()> {
        let inputs = self.inputs();
        let day = &self.inputs().day;
        let fleet = || fleet_table(&inputs.network, &day.scenario.vehicles, &day.load_kinds);
        let tables = [
            (REQUESTS, Some(self.requests())),
            (STOPS, Some(self.stops())),
            (TOTALS, Some(self.vehicle_totals())),
            (BY_HOUR, Some(self.service_by_hour())),
            (BY_ZONE, self.service_by_zone()),
            (BREAKS, inputs.has_shifts().then(|| self.breaks())),
            (TRACKS, self.tracks()),
            (FLEET, inputs.fleet_is_placed.then(fleet)),
            (EXPLANATIONS, (!self.explanations.is_empty()).then(|| self.verdicts())),
        ];
        for (name, table) in tables {
            table.map_or(Ok(()), |table| folder.write(name, |out| table.write_csv(out)))?;
        }
        if self.run.report {
            let report = self.report()?;
            folder.write(DATA_FILE, |out| out.write_all(report.as_bytes()))?;
            folder.write(PAGE_FILE, |out| out.write_all(report.html().as_bytes()))?;
        }
        if self.run.is_planned {
            folder.write(RUN_SHEETS, |out| out.write_all(self.run_sheets().as_bytes()))?;
        }
        // It comes last, so a folder that has a summary has all the rest.
        folder.write(SUMMARY, |out| out.write_all(self.summary.to_json().as_bytes()))?;
        folder.commit()
    }
}
