//! What to simulate, and what to record.

use std::collections::BTreeMap;

use jitney::{RequestId, Rules, VehicleId};

use super::Rates;
use crate::study::Inputs;
use crate::{Error, Result};

/// The flags that a run was given, with underscores in their names. A value is text, a list of texts for a flag
/// that may be repeated, or `true` for one that takes no value.
pub type GivenSettings = BTreeMap<String, serde_json::Value>;

/// A day to simulate, and what to record of it.
#[derive(Clone, Debug)]
pub struct Run {
    pub(super) inputs: Inputs,
    pub(super) rules: Rules,
    pub(super) tracks: bool,
    pub(super) report: bool,
    pub(super) explained: Vec<RequestId>,
    /// Whether the day was planned in advance, and not decided one request at a time.
    pub(super) is_planned: bool,
    pub(super) rates: Rates,
    pub(super) given: GivenSettings,
}

impl Run {
    /// The date from which its times count, if it is known.
    pub fn first_day(&self) -> Option<jiff::civil::Date> {
        self.inputs.day.first_day()
    }

    /// A run with a report, and without tracks.
    pub fn new(inputs: Inputs, mut rules: Rules) -> Self {
        rules.coverage = inputs.day.coverage.clone();
        Self {
            inputs,
            rules,
            tracks: false,
            report: true,
            explained: Vec::new(),
            is_planned: false,
            rates: Rates::default(),
            given: GivenSettings::new(),
        }
    }

    /// What is to be simulated.
    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    /// The rules, with the inputs' stops and areas.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// A run of other inputs, under the same rules, rates and flags.
    #[must_use]
    pub fn with_inputs(&self, inputs: Inputs) -> Self {
        Self::new(inputs, self.rules.clone()).rates(self.rates).given(self.given.clone())
    }

    /// What the fleet costs.
    #[must_use]
    pub fn rates(self, rates: Rates) -> Self {
        Self { rates, ..self }
    }

    /// What the summary needs, besides the rules, to tell how to repeat the run.
    #[must_use]
    pub fn given(self, given: GivenSettings) -> Self {
        Self { given, ..self }
    }

    /// Whether to record every node that every vehicle visits.
    #[must_use]
    pub fn tracks(self, tracks: bool) -> Self {
        Self { tracks, ..self }
    }

    /// Whether to record the tracks that the report replays, and to write it with the other files.
    #[must_use]
    pub fn report(self, report: bool) -> Self {
        Self { report, ..self }
    }

    /// Asks why the request with this id is decided as it is. That changes no decision.
    pub fn explain(mut self, id: &str) -> Result<Self> {
        let Some(request) = self.inputs.day.request_ids.number(id) else {
            let error = Error::input(format_args!("there is no request {id:?} to explain"));
            return Err(error.with_remedy("Give an id as the requests file has it, from the rows selected"));
        };
        self.explained.push(request);
        Ok(self)
    }

    pub(super) fn tracked(&self) -> Vec<VehicleId> {
        if self.tracks {
            self.inputs.day.vehicle_ids.iter().map(|(vehicle, _)| vehicle).collect()
        } else if self.report {
            jitney_report::vehicles_to_track(&self.inputs.day.scenario)
        } else {
            Vec::new()
        }
    }
}
