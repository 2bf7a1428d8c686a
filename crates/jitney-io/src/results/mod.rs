//! A simulated day, from its inputs to its results in memory and in files.
//!
//! ```no_run
//! # use std::ops::ControlFlow;
//! # use jitney_io::{City, Fleet, InputOptions, NetworkOptions, OutputFolder, ScenarioSources};
//! use jitney_io::results::{Inputs, Prepared, Run};
//!
//! let city = City::load("network", &NetworkOptions::default())?;
//! let sources = ScenarioSources::new("trips.csv", Fleet::Placed(50));
//! let inputs = Inputs::read(&city, &sources, &InputOptions::default())?;
//! let mut folder = OutputFolder::replace("out", &inputs.files())?;
//! let run = Run::new(inputs, jitney::Rules::default());
//! let results = run.simulate(&Prepared::new(city.network()), |_, _| ControlFlow::Continue(()))?;
//! println!("{} served", results.summary().served);
//! results.write(&mut folder)?;
//! # Ok::<(), jitney_io::Error>(())
//! ```

mod distribution;
mod explanation;
mod files;
mod inputs;
mod ride;
mod run;
mod summary;
mod tables;

pub use distribution::{Bin, Distribution};
pub use explanation::Explanation;
pub use inputs::Inputs;
pub(crate) use run::Pace;
pub use run::{Prepared, Run};
pub use summary::{Distances, Summary};
pub use tables::answers_table;
pub(crate) use tables::fleet_table;

use jitney::Outcome;

pub use crate::output::{Column, Table};

/// A finished [`Run`].
#[derive(Debug)]
pub struct Results {
    run: Run,
    outcome: Outcome,
    explanations: Vec<Explanation>,
    summary: Summary,
}

impl Results {
    /// What was simulated.
    pub fn inputs(&self) -> &Inputs {
        &self.run.inputs
    }

    /// The engine's own records.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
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
