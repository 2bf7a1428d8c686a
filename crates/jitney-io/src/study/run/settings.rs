//! What to simulate, and what to record.

use jitney::{RequestId, Rules, VehicleId};

use crate::study::Inputs;
use crate::{Error, Result};

/// A day to simulate, and what to record of it.
#[derive(Clone, Debug)]
pub struct Run {
    pub(super) inputs: Inputs,
    pub(super) rules: Rules,
    pub(super) tracks: bool,
    pub(super) report: bool,
    pub(super) explained: Vec<RequestId>,
}

impl Run {
    /// A run with a report, and without tracks.
    pub fn new(inputs: Inputs, rules: Rules) -> Self {
        Self { inputs, rules, tracks: false, report: true, explained: Vec::new() }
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
