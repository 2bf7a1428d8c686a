//! The paper's experiment: the insertion operators compared over four sweeps.
//!
//! Whole days without pruning would take hours. So each day is driven on the tuned path, and at a sample of its
//! requests every operator decides from the same state of the fleet.

mod findings;
mod measure;
mod sweep;

use std::ops::ControlFlow;

use fastrand::Rng;
use jitney::{Algorithm, Duration, Rule, Rules, Scenario, Simulation};

pub use findings::Findings;
use measure::{BURST, Measurements};
pub use sweep::Sweep;

use crate::Result;
use crate::file::OutputFolder;
use crate::study::progress::Progress;
use crate::study::{Inputs, Prepared};

/// The names of the table and the page.
const FILES: [&str; 2] = ["results.csv", "report.html"];
/// Their names while an unfinished experiment must not replace earlier results.
const PARTIAL_FILES: [&str; 2] = ["results.partial.csv", "report.partial.html"];

/// What to measure. Start from [`Experiment::default`], which is the paper's, and set the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Experiment {
    /// The rules. Their choice of operator and of pruning is not used.
    pub rules: Rules,
    /// The sweeps, each with its values. No values means the paper's, scaled down to a smaller input.
    pub sweeps: Vec<(Sweep, Vec<usize>)>,
    /// Values that hold while another parameter is swept. Without them there are up to 40,000 requests and
    /// 300 vehicles, with the capacities that they have and the deadline that the rules give.
    pub held: Vec<(Sweep, usize)>,
    /// How many requests of each day are measured.
    pub trials: usize,
    /// How many days are driven at each value, each with its own draw of requests, vehicles and trials.
    pub repeats: usize,
    /// The seed of those draws.
    pub seed: u64,
}

impl Default for Experiment {
    fn default() -> Self {
        let sweeps = Sweep::ALL.iter().map(|&sweep| (sweep, Vec::new())).collect();
        Self { rules: Rules::paper(), sweeps, held: Vec::new(), trials: 100, repeats: 1, seed: 0 }
    }
}

impl Experiment {
    /// Runs it, and writes `results.csv` and `report.html` anew after each value.
    ///
    /// If the folder has those already, they stay until the end, and the results so far are called
    /// `results.partial.csv` and `report.partial.html`. `listener` counts trials, and may stop the run.
    pub fn run(
        &self,
        inputs: &Inputs,
        prepared: &Prepared,
        folder: &mut OutputFolder,
        mut listener: impl FnMut(usize, usize) -> ControlFlow<()>,
    ) -> Result<Findings> {
        let settings = self.settings(&inputs.day.scenario)?;
        let so_far = if FILES.iter().any(|name| folder.holds(name)) { PARTIAL_FILES } else { FILES };
        FILES.iter().chain(&so_far).try_for_each(|name| folder.check(name))?;

        let trials =
            |&setting| self.trials.min(self.size(Sweep::Requests, Some(setting), &inputs.day.scenario));
        let mut progress =
            Progress::new(settings.iter().map(trials).sum::<usize>() * self.repeats, &mut listener);
        let mut findings = Findings {
            title: inputs.title.clone(),
            notes: self.notes(&inputs.day.scenario),
            settings: Vec::new(),
            planned: settings.len(),
        };
        for (sweep, value) in settings {
            let mut measured = Measurements::default();
            for repeat in 0..self.repeats as u64 {
                let mut rng = Rng::with_seed(self.seed.wrapping_add(repeat));
                let (mut rules, scenario) = self.day((sweep, value), &inputs.day.scenario, &mut rng);
                rules.coverage = inputs.day.coverage.clone();
                let size = (scenario.trips.len(), self.trials);
                let simulation = Simulation::new(prepared.router(), rules, scenario)?;
                measured.add_day(simulation, size, inputs, &mut rng, &mut progress)?;
            }
            findings.settings.push((sweep, value, measured));
            let [table, page] = if findings.is_complete() { FILES } else { so_far };
            folder.write(page, |out| out.write_all(findings.html().as_bytes()))?;
            folder.write(table, |out| findings.table().write_csv(out))?;
            folder.keep_earlier(!findings.is_complete());
            folder.commit()?;
        }
        Ok(findings)
    }

    /// Every sweep with each of its values, checked against the input.
    fn settings(&self, all: &Scenario) -> Result<Vec<(Sweep, usize)>> {
        let mut settings = Vec::new();
        for (sweep, values) in &self.sweeps {
            for value in if values.is_empty() { sweep.values(all) } else { values.clone() } {
                if !settings.contains(&(*sweep, value)) {
                    settings.push((*sweep, value));
                }
            }
        }
        let needed = [(Sweep::Requests, 1), (Sweep::Vehicles, 1)];
        needed
            .iter()
            .chain(&self.held)
            .chain(&settings)
            .try_for_each(|&(sweep, value)| sweep.check(value, all))?;
        Ok(settings)
    }

    /// A parameter's value if it is swept in `setting`, or held.
    fn chosen(&self, parameter: Sweep, setting: Option<(Sweep, usize)>) -> Option<usize> {
        self.held.iter().chain(&setting).rfind(|(sweep, _)| *sweep == parameter).map(|&(_, value)| value)
    }

    /// How many requests or vehicles a day has.
    fn size(&self, parameter: Sweep, setting: Option<(Sweep, usize)>, all: &Scenario) -> usize {
        self.chosen(parameter, setting).unwrap_or(match parameter {
            Sweep::Requests => all.trips.len().min(40_000),
            _ => all.vehicles.len().min(300),
        })
    }

    fn day(&self, setting: (Sweep, usize), all: &Scenario, rng: &mut Rng) -> (Rules, Scenario) {
        let mut rules = self.rules.clone();
        rules.algorithm = Algorithm::Linear;
        rules.prune = true;
        let mut day = Scenario::default();
        day.trips = draw(&all.trips, self.size(Sweep::Requests, Some(setting), all), rng);
        day.vehicles = draw(&all.vehicles, self.size(Sweep::Vehicles, Some(setting), all), rng);
        let drawn: std::collections::HashSet<_> = day.vehicles.iter().map(|vehicle| vehicle.id).collect();
        day.shifts = all.shifts.iter().filter(|(vehicle, _)| drawn.contains(vehicle)).copied().collect();
        day.incidents.clone_from(&all.incidents);
        if let Some(seats) = self.chosen(Sweep::Capacity, Some(setting)) {
            day.vehicles
                .iter_mut()
                .for_each(|vehicle| vehicle.capacity = vehicle.capacity.with(0, seats as u32));
        }
        if let Some(minutes) = self.chosen(Sweep::Deadline, Some(setting)) {
            rules.max_trip_time = Some(Duration::from_minutes(minutes as f64));
            day.trips.iter_mut().for_each(|trip| trip.request.deadline = None);
        }
        (rules, day)
    }

    fn notes(&self, all: &Scenario) -> Vec<String> {
        let [requests, vehicles] = [Sweep::Requests, Sweep::Vehicles].map(|size| self.size(size, None, all));
        let held = [Sweep::Capacity, Sweep::Deadline]
            .into_iter()
            .filter_map(|sweep| Some(format!(", {sweep} {}", self.chosen(sweep, None)?)));
        let changed = Rule::ALL
            .iter()
            .filter(|rule| rule.value(&self.rules) != rule.value(&Rules::paper()))
            .map(|rule| format!(", {} {}", rule.name, rule.value(&self.rules).as_deref().unwrap_or("unset")));
        vec![
            format!(
                "Unless swept: {requests} requests, {vehicles} vehicles and the paper's rules{}.",
                held.chain(changed).collect::<String>()
            ),
            format!(
                "Each point is the mean over up to {} requests, in bursts of {BURST} through the day. All four \
                 operators decided each from the same state of the fleet, and agreed. A band is one standard \
                 error either way.",
                self.trials * self.repeats
            ),
        ]
    }
}

/// A random `count` of the items, in their order. From one seed, a larger draw contains a smaller one.
fn draw<T: Copy>(items: &[T], count: usize, rng: &mut Rng) -> Vec<T> {
    let mut ranks: Vec<usize> = (0..items.len()).collect();
    rng.shuffle(&mut ranks);
    items.iter().zip(ranks).filter(|&(_, rank)| rank < count).map(|(&item, _)| item).collect()
}
