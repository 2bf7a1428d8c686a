//! `--threads`.

use crate::failure::{Failure, Result};

#[derive(Clone, Copy, Debug, clap::Args)]
pub(crate) struct ThreadFlags {
    /// How many threads to use; results are the same with any number [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl ThreadFlags {
    /// Runs `work` on a pool of its own, since the global pool can be sized only once in a process.
    pub(crate) fn install<T: Send>(self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .stack_size(8 << 20)
            .build();
        pool.map_err(|error| Failure::other(format_args!("cannot start threads: {error}")))?.install(work)
    }
}
