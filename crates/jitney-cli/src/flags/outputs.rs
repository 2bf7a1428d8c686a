//! Which results a simulation writes.

use jitney::Rules;
use jitney_io::internal::{Inputs, Run};

use super::CostFlags;
use crate::failure::Result;

#[derive(Debug, clap::Args)]
pub(crate) struct OutputFlags {
    /// Write tracks.csv, with every node that each vehicle visits
    #[arg(long, help_heading = "Results")]
    tracks: bool,

    /// Do not write report.html
    #[arg(long, help_heading = "Results")]
    pub(crate) no_report: bool,

    /// Show how the nearest vehicles fared with the request of this id; may be repeated
    #[arg(long, value_name = "ID", allow_negative_numbers = true, help_heading = "Results")]
    explain: Vec<String>,

    #[command(flatten)]
    costs: CostFlags,
}

impl OutputFlags {
    /// A run that records what these flags ask for.
    pub(crate) fn run(&self, inputs: Inputs, rules: Rules) -> Result<Run> {
        let run =
            Run::new(inputs, rules).tracks(self.tracks).report(!self.no_report).rates(self.costs.rates());
        Ok(self.explain.iter().try_fold(run, |run, id| run.explain(id))?)
    }
}
