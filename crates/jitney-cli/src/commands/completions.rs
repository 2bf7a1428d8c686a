//! `jitney completions`.

use std::io::{self, Write};

use crate::failure::Result;
use crate::terminal::printed;

/// Print a script that lets a shell complete jitney's commands and flags
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  jitney completions bash > ~/.local/share/bash-completion/completions/jitney"
)]
pub(crate) struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

pub(crate) fn run(args: Args, mut parser: clap::Command) -> Result {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut parser, "jitney", &mut script);
    printed(io::stdout().write_all(&script))
}
