//! `--preset`, and a flag for each of the engine's rules.

use std::ffi::OsStr;

use clap::builder::{ArgPredicate, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use jitney::{Rule, RuleKind, Rules};

const HEADING: &str = "Rules";

/// The presets that a command can start from, as places in `NAMES`.
pub(crate) mod presets {
    pub(super) const NAMES: [&str; 3] = ["default", "paper", "recommended"];
    pub(crate) const DEFAULT: usize = 0;
    pub(crate) const PAPER: usize = 1;
    pub(crate) const RECOMMENDED: usize = 2;
}

/// The preset, with each rule that a flag names set over it.
///
/// An experiment starts from the paper's rules, and has no flags for those that it sets itself.
#[derive(Clone, Debug)]
pub(crate) struct RuleFlags<const PRESET: usize = { presets::DEFAULT }> {
    pub(crate) rules: Rules,
}

impl<const PRESET: usize> RuleFlags<PRESET> {
    fn offered() -> impl Iterator<Item = &'static Rule> {
        let is_its_own = |rule: &Rule| {
            PRESET == presets::PAPER && ["algorithm", "prune", "plan-with"].contains(&rule.name)
        };
        Rule::ALL.iter().filter(move |rule| !is_its_own(rule))
    }
}

impl<const PRESET: usize> Args for RuleFlags<PRESET> {
    fn augment_args(command: Command) -> Command {
        let preset = Arg::new("preset")
            .long("preset")
            .value_name("NAME")
            .value_parser(presets::NAMES)
            .default_value(presets::NAMES[PRESET])
            .help("The rules to start from, of which recommended serves the most riders; other flags override it")
            .help_heading(HEADING);
        let takes_stops = command.get_arguments().any(|flag| flag.get_id() == "stops");
        let flags = Self::offered().map(|rule| match rule.name {
            // Riders at a stop board together, unless the flag says otherwise.
            "shared-dwell" if takes_stops => {
                flag(rule, PRESET).default_value_if("stops", ArgPredicate::IsPresent, "on")
            }
            _ => flag(rule, PRESET),
        });
        command.arg(preset).args(flags)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

fn flag(rule: &'static Rule, preset: usize) -> Arg {
    let values = presets::NAMES.map(|name| {
        Rules::preset(name).ok().and_then(|rules| rule.value(&rules)).unwrap_or_else(|| "unset".into())
    });
    let others = presets::NAMES
        .iter()
        .zip(&values)
        .filter(|&(_, value)| preset == presets::DEFAULT && *value != values[preset]);
    let others: String = others.map(|(name, value)| format!("; {name}: {value}")).collect();
    let flag = Arg::new(rule.name)
        .long(rule.name)
        .value_name(rule.syntax)
        .help(format!("{} [default: {}{others}]", rule.help, values[preset]))
        .help_heading(HEADING)
        .value_parser(RuleValue(rule));
    // A switch that is off by default is turned on by its name alone.
    if rule.kind == RuleKind::Switch && values[presets::DEFAULT] == "off" {
        flag.num_args(0..=1).default_missing_value("on")
    } else {
        // So that `--dwell -5s` is told what a dwell must be, and not that there is no flag `-5`.
        flag.allow_hyphen_values(true)
    }
}

/// Refuses a bad value as soon as it is read, in the engine's words.
#[derive(Clone)]
struct RuleValue(&'static Rule);

impl TypedValueParser for RuleValue {
    type Value = String;

    fn parse_ref(&self, _: &Command, _: Option<&Arg>, value: &OsStr) -> Result<String, clap::Error> {
        let value = value.to_string_lossy();
        Rules::default().set(self.0.name, &value).map(|()| value.into()).map_err(refuse)
    }
}

fn refuse(error: jitney::Error) -> clap::Error {
    clap::Error::raw(ErrorKind::InvalidValue, format!("--{error}\n"))
}

impl<const PRESET: usize> FromArgMatches for RuleFlags<PRESET> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |name| matches.get_one::<String>(name).map(String::as_str);

        let mut rules = Rules::preset(given("preset").unwrap_or("default")).map_err(refuse)?;
        for rule in Self::offered() {
            if let Some(value) = given(rule.name) {
                rules.set(rule.name, value).map_err(refuse)?;
            }
        }
        Ok(Self { rules })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<Rules, clap::Error> {
        let matches = <RuleFlags>::augment_args(Command::new("x")).try_get_matches_from(line.split(' '))?;
        Ok(<RuleFlags>::from_arg_matches(&matches)?.rules)
    }

    #[test]
    fn a_flag_overrides_the_preset_wherever_it_stands() {
        let mut expected = Rules::paper();
        expected.dwell = jitney::Duration::from_seconds(45.0);
        assert_eq!(parse("x --dwell 45 --preset paper").unwrap(), expected);
    }

    #[test]
    fn rebalance_needs_no_value_and_prune_needs_one() {
        let rules = parse("x --rebalance --prune off").unwrap();
        assert!(rules.rebalance && !rules.prune);
        assert!(!parse("x --rebalance off").unwrap().rebalance);
        assert!(parse("x --prune").is_err());
    }
}
