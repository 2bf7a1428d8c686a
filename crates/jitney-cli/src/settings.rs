//! `settings` in `summary.json`: the flags of a run, recorded and read back.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{ArgAction, ArgMatches, Command};
use jitney::Rule;
use jitney_io::Error;
use jitney_io::internal::GivenSettings;
use serde_json::Value;

use crate::failure::Result;

/// Flags that change no result.
const NOT_RECORDED: [&str; 3] = ["out", "threads", "settings"];
/// Flags that stand in for one another.
const ALTERNATIVES: [[&str; 2]; 2] = [["vehicles", "fleet"], ["time-limit", "iterations"]];

/// The flags that a subcommand was given.
pub(crate) fn record(command: &Command, matches: &ArgMatches) -> GivenSettings {
    let mut settings = GivenSettings::new();
    for flag in command.get_arguments() {
        let id = flag.get_id().as_str();
        let Some(name) = flag.get_long().filter(|name| !NOT_RECORDED.contains(name)) else { continue };
        if matches.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        let mut texts = matches.get_raw(id).into_iter().flatten().map(|text| text.to_string_lossy());
        let value = match flag.get_action() {
            ArgAction::SetTrue => true.into(),
            ArgAction::Append => texts.collect(),
            _ => texts.next().into(),
        };
        settings.insert(name.replace('-', "_"), value);
    }
    settings
}

/// The command line with the flags of the summary that `--settings` names, but for those that it gives itself.
pub(crate) fn expand(mut args: Vec<OsString>) -> Result<Vec<OsString>> {
    let Some(path) = value_of(&args, "settings") else { return Ok(args) };
    let is_given = |name: &str| position(&args, name).is_some();
    let is_replaced = |name: &str| {
        is_given(name)
            || (Rule::named(name).is_ok() && is_given("preset"))
            || ALTERNATIVES
                .iter()
                .any(|pair| pair.contains(&name) && pair.iter().any(|other| is_given(other)))
    };
    let mut added = Vec::new();
    for (name, value) in read(&path)? {
        let name = name.replace('_', "-");
        if !is_replaced(&name) && !NOT_RECORDED.contains(&name.as_str()) {
            spell(&name, &value, &mut added);
        }
    }
    args.extend(added);
    Ok(args)
}

fn spell(name: &str, value: &Value, args: &mut Vec<OsString>) {
    match value {
        Value::Null | Value::Bool(false) => {}
        Value::Bool(true) => args.push(format!("--{name}").into()),
        Value::Array(values) => values.iter().for_each(|value| spell(name, value, args)),
        Value::String(text) => args.push(format!("--{name}={text}").into()),
        other => args.push(format!("--{name}={other}").into()),
    }
}

fn position(args: &[OsString], name: &str) -> Option<usize> {
    args.iter().position(|arg| {
        arg.to_string_lossy().strip_prefix("--").and_then(|flag| flag.split('=').next()) == Some(name)
    })
}

fn value_of(args: &[OsString], name: &str) -> Option<PathBuf> {
    let index = position(args, name)?;
    let attached = args[index].to_str().and_then(|arg| arg.split_once('='));
    attached.map(|(_, value)| value.into()).or_else(|| args.get(index + 1).map(PathBuf::from))
}

fn read(path: &Path) -> Result<serde_json::Map<String, Value>> {
    let path = if path.is_dir() { &path.join("summary.json") } else { path };
    let bytes = std::fs::read(path).map_err(|error| Error::reading(path, &error))?;
    match serde_json::from_slice::<Value>(&bytes)
        .ok()
        .and_then(|mut summary| summary.get_mut("settings").map(Value::take))
    {
        Some(Value::Object(settings)) => Ok(settings),
        _ => Err(Error::input("it holds no settings")
            .in_file(path)
            .with_remedy("Give --settings the summary.json of a run of this release or a later one")
            .into()),
    }
}
