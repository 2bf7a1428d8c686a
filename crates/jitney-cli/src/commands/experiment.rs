//! `jitney experiment`.

use std::path::PathBuf;

use indicatif::HumanBytes;
use jitney_io::internal::{Experiment, Findings, OutputFolder, Prepared, Sweep};

use crate::failure::Result;
use crate::figures::span;
use crate::flags::{DayFlags, RuleFlags, ThreadFlags, presets};
use crate::{progress, terminal};

const HEADING: &str = "Experiment";

/// Compare the insertion operators over the sweeps of Gong, Zeng and Chen's paper
#[derive(Debug, clap::Args)]
#[command(after_help = r"Examples:
  jitney experiment --network city --requests trips.csv --vehicles vans.csv \
    --out study
  jitney experiment --network city --requests trips.csv --fleet 300 \
    --sweep capacity=4,8 --repeats 3 --out study")]
pub(crate) struct Args {
    /// The folder for results.csv and report.html
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// Run this sweep: capacity, deadline (in minutes), requests or vehicles; may be repeated [default: all
    /// four, with the paper's values scaled down to the input]
    #[arg(long, value_name = "NAME[=VALUE,...]", value_parser = sweep, help_heading = HEADING)]
    sweep: Vec<(Sweep, Vec<usize>)>,

    /// Keep a parameter at this value while another is swept; may be repeated [default: up to requests=40000
    /// and vehicles=300]
    #[arg(long, value_name = "NAME=VALUE", value_parser = held, help_heading = HEADING)]
    hold: Vec<(Sweep, usize)>,

    /// How many requests of each day every operator is measured on
    #[arg(long, value_name = "COUNT", default_value_t = Experiment::default().trials as u32)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..), help_heading = HEADING)]
    trials: u32,

    /// How many days to drive at each value, each with its own draw of requests, vehicles and trials
    #[arg(long, value_name = "COUNT", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..), help_heading = HEADING)]
    repeats: u16,

    #[command(flatten)]
    day: DayFlags,

    #[command(flatten)]
    threads: ThreadFlags,

    #[command(flatten)]
    rules: RuleFlags<{ presets::PAPER }>,
}

pub(crate) fn run(args: Args) -> Result {
    let mut experiment = Experiment::default();
    if !args.sweep.is_empty() {
        experiment.sweeps = args.sweep;
    }
    experiment.held = args.hold;
    experiment.rules = args.rules.rules;
    experiment.trials = args.trials as usize;
    experiment.repeats = args.repeats.into();
    experiment.seed = args.day.seed;
    args.threads.install(|| {
        let inputs = args.day.read(None, &args.out)?;
        let mut folder = OutputFolder::replace(&args.out, &inputs.files())?;
        let prepared = progress::prepare(&inputs.network, Prepared::new);
        let findings = experiment.run(&inputs, &prepared, &mut folder, progress::bar("trials"))?;
        let out = args.out.display();
        terminal::print(format_args!(
            "{}\nThe results are in {out}. Open report.html there for the plots.",
            table(&findings)
        ))
    })
}

fn table(findings: &Findings) -> String {
    let line = |[name, queries, insertion, response, memory]: [&str; 5]| {
        format!("{name:<12}{queries:>10}{insertion:>12}{response:>12}{memory:>14}\n")
    };
    let [queries, insertion, response, memory] =
        ["queries_per_request", "insertion_us", "response_us", "memory_bytes"]
            .map(|column| findings.means(column));
    let mut text = line(["On average", "Queries", "Insertion", "Response", "Route memory"]);
    for (row, (name, queries)) in queries.into_iter().enumerate() {
        let [insertion, response] =
            [&insertion, &response].map(|microseconds| span(microseconds[row].1 / 1e6));
        let memory = HumanBytes(memory[row].1 as u64).to_string();
        text += &line([name, &format!("{queries:.1}"), &insertion, &response, &memory]);
    }
    text
}

fn sweep(text: &str) -> Result<(Sweep, Vec<usize>), String> {
    let (name, values) = text.split_once('=').map_or((text, None), |(name, values)| (name, Some(values)));
    let number = |value: &str| value.trim().parse().map_err(|_| format!("{value:?} is not a whole number"));
    let values =
        values.into_iter().flat_map(|values| values.split(',')).map(number).collect::<Result<_, _>>()?;
    Ok((name.parse().map_err(|error: jitney_io::Error| error.to_string())?, values))
}

fn held(text: &str) -> Result<(Sweep, usize), String> {
    match sweep(text)? {
        (parameter, values) if values.len() == 1 => Ok((parameter, values[0])),
        _ => Err("give one value, such as vehicles=2000".into()),
    }
}
