//! The subcommands, one to a file.

mod completions;
mod import;

use crate::failure::Result;

#[derive(Debug, clap::Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is only ever one")]
pub(crate) enum Command {
    Import(import::Args),
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self) -> Result {
        match self {
            Self::Import(args) => import::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}
