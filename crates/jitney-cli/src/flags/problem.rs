//! What `jitney plan` plans: a day on a network, or a benchmark instance.

use std::path::PathBuf;

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::DayFlags;

const INSTANCE: &str = "instance";

#[derive(Debug)]
pub(crate) enum ProblemFlags {
    Day(Box<DayFlags>),
    Instance { file: PathBuf, seed: u64 },
}

impl Args for ProblemFlags {
    fn augment_args(command: Command) -> Command {
        let instance = Arg::new(INSTANCE)
            .long(INSTANCE)
            .value_name("FILE")
            .value_parser(value_parser!(PathBuf))
            .help("In place of the day: a benchmark instance of Cordeau, of Li and Lim, or of Sartori and Buriol");
        let unless_instance = |flag: Arg| flag.required(false).required_unless_present(INSTANCE);
        DayFlags::augment_args(command.arg(instance))
            .mut_arg("network", unless_instance)
            .mut_arg("requests", unless_instance)
            .mut_group("some_fleet", |group| group.arg(INSTANCE))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ProblemFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        match matches.get_one::<PathBuf>(INSTANCE) {
            Some(file) => Ok(Self::Instance {
                file: file.clone(),
                seed: matches.get_one("seed").copied().unwrap_or_default(),
            }),
            None => Ok(Self::Day(DayFlags::from_arg_matches(matches)?.into())),
        }
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
