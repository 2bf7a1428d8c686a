//! Rules and options, from their names and the text that the command line would be given.

use std::fmt::Display;
use std::str::FromStr;

use jitney::{Rule, Rules};
use jitney_io::NetworkOptions;
use jitney_io::internal::{InputOptions, Rates};
use pyo3::prelude::*;

use crate::errors::{Failure, Result};

/// The rules of a run, and how its tables are read.
#[pyclass(frozen, from_py_object, module = "jitney._native")]
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) rules: Rules,
    pub(crate) options: InputOptions,
    /// The choices in reading a map.
    pub(crate) network: NetworkOptions,
    pub(crate) fleet: Option<usize>,
    pub(crate) rates: Rates,
}

#[pymethods]
impl Settings {
    #[new]
    fn new(values: Vec<(String, Option<String>)>, columns: Vec<(String, String)>) -> Result<Self> {
        let preset = values.iter().find(|(name, _)| name == "preset").and_then(|(_, text)| text.as_deref());
        let rules = Rules::preset(preset.unwrap_or("default"))?;
        let mut made = Self {
            rules,
            options: InputOptions::default(),
            network: NetworkOptions::default(),
            fleet: None,
            rates: Rates::default(),
        };
        made.options.table.columns = columns;
        for (name, text) in &values {
            match (Rule::named(name), text) {
                // A summary shows an unset rule as None, which must read back as unset.
                (Ok(rule), None) if rule.value(&made.rules).is_none() => {}
                (Ok(_), text) => made.rules.set(name, text.as_deref().unwrap_or("none"))?,
                (Err(_), Some(text)) => made.set_option(name, text)?,
                (Err(_), None) => {}
            }
        }
        Ok(made)
    }

    /// Text that is the same for settings that mean the same, within one release.
    fn canonical(&self) -> String {
        format!("{self:?}")
    }
}

impl Settings {
    fn set_option(&mut self, name: &str, text: &str) -> Result<()> {
        let options = &mut self.options;
        let given = Given { name, text };
        match name {
            "preset" => {}
            "fleet" => self.fleet = Some(given.parse("a whole number from 1 up")?),
            "capacity" => {
                options.capacity =
                    Some(given.parse::<std::num::NonZeroU32>("a whole number from 1 up")?.get())
            }
            "cost_per_hour" => self.rates.per_hour = Some(given.rate()?),
            "cost_per_km" => self.rates.per_km = Some(given.rate()?),
            "seed" => options.seed = given.parse("a whole number from 0 up")?,
            "sample" => options.sample = Some(given.word()?),
            "from_" => options.from = Some(text.into()),
            "until" => options.until = Some(text.into()),
            "max_snap" => options.max_snap = given.parse("a distance in metres")?,
            "allow_off_network" => options.allow_off_network = given.switch()?,
            "mode" => options.mode = Some(text.into()),
            "profile" => self.network.profile = Some(text.into()),
            "osm" => self.network.osm = Some(text.into()),
            "snap_to_nodes" => self.network.snap_to_nodes = given.switch()?,
            "time_zone" => options.time_zone = Some(text.into()),
            "time_unit" => {
                let units = text.split(',').map(|text| Given { name, text }.word());
                options.table.time_units = units.collect::<Result<_>>()?;
            }
            "shifts_once" => options.shifts_once = given.switch()?,
            "first_day" => options.first_day = Some(text.into()),
            "date_order" => options.date_order = Some(given.word()?),
            "decimal" => options.table.decimal = Some(given.word()?),
            "encoding" => options.table.encoding = Some(text.into()),
            "sheet" => options.sheets = vec![text.into()],
            "skip_bad_rows" => options.table.skip_bad_rows = given.switch()?,
            _ => return Err(jitney::Error::UnknownRule(name.into()).into()),
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Given<'a> {
    name: &'a str,
    text: &'a str,
}

impl Given<'_> {
    fn parse<T: FromStr>(self, expected: &str) -> Result<T> {
        // A count that passed through a data frame may have become a float.
        let parsed = self.text.strip_suffix(".0").unwrap_or(self.text).parse();
        parsed.map_err(|_| self.refuse(expected))
    }

    fn word<T: FromStr<Err: Display>>(self) -> Result<T> {
        self.text
            .parse()
            .map_err(|why| Failure::input(format_args!("{} is {:?}: {why}", self.name, self.text)))
    }

    fn rate(self) -> Result<f64> {
        Rates::parse(self.text).map_err(|_| self.refuse("a number from 0 up"))
    }

    fn switch(self) -> Result<bool> {
        match self.text {
            "on" => Ok(true),
            "off" => Ok(false),
            _ => Err(self.refuse("True or False")),
        }
    }

    fn refuse(self, expected: &str) -> Failure {
        Failure::input(format_args!("{} is {:?}, but must be {expected}", self.name, self.text))
    }
}

/// The seconds in `90`, `15m` or `none`.
#[pyfunction]
pub(crate) fn duration(text: &str) -> Result<f64> {
    Ok(text.parse::<jitney::Duration>()?.seconds())
}

type Described = (String, Option<String>, Option<String>, &'static str, &'static str);

/// Each rule's keyword, default, value in the paper's preset, syntax and meaning.
#[pyfunction]
pub(crate) fn rules() -> Vec<Described> {
    let usual = Rules::default();
    let paper = Rules::paper();
    let describe = |rule: &Rule| {
        (rule.name.replace('-', "_"), rule.value(&usual), rule.value(&paper), rule.syntax, rule.help)
    };
    Rule::ALL.iter().map(describe).collect()
}
