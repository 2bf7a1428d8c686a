//! Runs a day through the engine, and keeps what came of it.

use std::collections::HashMap;
use std::ops::ControlFlow;

use jitney::{Ending, Outcome, Planner, PlannerProgress, Simulation, VehicleHistory, VehicleId};

use super::duty::Duties;
use super::explanation::Explanation;
use super::outcome::{RequestOutcome, Ride, request_outcomes, rides};
use super::settings::Run;
use super::summary::Summary;
use crate::Result;
use crate::study::planning::PlanSearch;
use crate::study::progress::Progress;
use crate::study::{Inputs, Prepared};

/// A finished [`Run`].
#[derive(Debug)]
pub struct Results {
    pub(super) run: Run,
    pub(super) outcome: Outcome,
    rides: Vec<Option<Ride>>,
    pub(super) duties: Duties,
    pub(super) explanations: Vec<Explanation>,
    pub(super) summary: Summary,
}

impl Results {
    pub(super) fn new(
        run: Run,
        outcome: Outcome,
        explanations: Vec<Explanation>,
        prepared: &Prepared,
    ) -> Self {
        let rides = rides(&outcome);
        let duties = Duties::new(&run.inputs.day.scenario, &outcome);
        let summary = Summary::new(&run, &outcome, &rides, &duties, prepared.elapsed());
        Self { run, outcome, rides, duties, explanations, summary }
    }

    /// Each request with what became of it, in the order of their file.
    pub(super) fn rows(&self) -> impl Iterator<Item = RequestOutcome<'_>> + Clone {
        request_outcomes(&self.inputs().day.scenario, &self.outcome, &self.rides)
    }

    /// What was simulated.
    pub fn inputs(&self) -> &Inputs {
        &self.run.inputs
    }

    /// The figures of `summary.json`.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The decisions that [`Run::explain`] asked about, in the order in which they were made.
    pub fn explanations(&self) -> &[Explanation] {
        &self.explanations
    }
}

impl Run {
    /// Simulates the day on `prepared`, which must be of the inputs' network.
    ///
    /// `listener` is told how many requests are decided, and of how many, at the start and then about twenty
    /// times a second. If it breaks, the run stops with an error.
    pub fn simulate(
        mut self,
        prepared: &Prepared,
        mut listener: impl FnMut(usize, usize) -> ControlFlow<()>,
    ) -> Result<Results> {
        let mut progress = Progress::new(self.inputs.day.scenario.trips.len(), &mut listener);
        let tracked = self.tracked();
        // The trips are most of a day's memory, so the simulation borrows them and makes no copy.
        let trips = std::mem::take(&mut self.inputs.day.scenario.trips);
        let mut scenario = self.inputs.day.scenario.clone();
        scenario.trips = trips;
        let mut simulation = Simulation::new(prepared.router(), self.rules.clone(), scenario)?;
        simulation.record_tracks(&tracked);
        let mut explanations = Vec::new();
        loop {
            progress.report()?;
            if !self.explained.is_empty()
                && let Some(trip) = simulation.peek().filter(|trip| self.explained.contains(&trip.request.id))
            {
                explanations.push(Explanation::new(simulation.dispatcher(), &trip.request));
            }
            if !simulation.step() {
                break;
            }
            progress.done += 1;
        }
        let (outcome, trips) = simulation.finish_with_trips();
        self.inputs.day.scenario.trips = trips;
        Ok(Results::new(self, outcome, explanations, prepared))
    }

    /// Plans the day with every request known from the start, and then plays the plan.
    ///
    /// `listener` is told of the best plan so far several times a second. If it breaks, that plan is the result.
    pub fn plan(
        self,
        planner: &Planner,
        prepared: &Prepared,
        mut listener: impl FnMut(&PlannerProgress) -> ControlFlow<()>,
    ) -> Result<Results> {
        let mut search = PlanSearch::new(planner);
        let outcome =
            planner.plan(self.start(prepared)?, |progress| search.note(progress, listener(progress)));
        let mut results = Results::new(Self { is_planned: true, ..self }, outcome, Vec::new(), prepared);
        results.summary.plan = Some(search);
        Ok(results)
    }

    /// The results of a day that really took place: each trip ended as `endings` says.
    pub fn recorded(
        self,
        endings: &[Ending],
        histories: &HashMap<VehicleId, VehicleHistory>,
        prepared: &Prepared,
    ) -> Result<Results> {
        let outcome =
            Outcome::recorded(prepared.router(), &self.rules, &self.inputs.day.scenario, endings, histories)?;
        let mut results = Results::new(self, outcome, Vec::new(), prepared);
        results.summary.recorded = true;
        Ok(results)
    }

    /// The results of a day that a policy of the caller's own has decided.
    pub fn decided_by_policy(mut self, outcome: Outcome, prepared: &Prepared) -> Results {
        let note = "a policy of your own made the decisions, so the settings alone do not repeat this run";
        self.inputs.day.notes.push(note.into());
        Results::new(self, outcome, Vec::new(), prepared)
    }

    /// The day's simulation, before its first request.
    pub fn start(&self, prepared: &Prepared) -> Result<Simulation> {
        let mut simulation =
            Simulation::new(prepared.router(), self.rules.clone(), self.inputs.day.scenario.clone())?;
        simulation.record_tracks(&self.tracked());
        Ok(simulation)
    }
}
