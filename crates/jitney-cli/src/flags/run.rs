//! What `jitney simulate` and `jitney plan` take besides their day and their folder.

use std::path::PathBuf;

use super::{OutputFlags, RuleFlags, ThreadFlags};

#[derive(Debug, clap::Args)]
pub(crate) struct RunFlags {
    /// Vehicles that join, leave or report where they are as the day is driven
    #[arg(long, value_name = "FILE")]
    pub(crate) fleet_changes: Option<PathBuf>,

    /// Repeat the run that wrote this summary.json; other flags override its own
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,

    #[command(flatten)]
    pub(crate) threads: ThreadFlags,

    #[command(flatten)]
    pub(crate) outputs: OutputFlags,

    #[command(flatten)]
    pub(crate) rules: RuleFlags,
}
