//! Completions and bad flags.

use crate::project::Project;

#[test]
fn completions_know_the_rules() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(Project::empty().run(&format!("completions {shell}")).succeeds().stdout.contains("max-wait"));
    }
}

#[test]
fn bad_flags_are_named() {
    let project = Project::street();
    for flags in [
        "--max-wait soon",
        "--dwell -5",
        "--detour-factor NaN",
        "--divert always",
        "--preset fast",
        "--threads 0",
        "--capacity 0",
        "--max-snap NaN",
        "--column time",
        "--fleet 3",
        "--speed 3",
    ] {
        project.try_simulate(flags).is_refused(&[flags.split(' ').next().unwrap()]);
    }
    project
        .run("simulate --network net --requests requests.csv --out out")
        .is_refused(&["--vehicles", "--fleet"]);
    project.run("").is_refused(&["Usage"]);
}

#[test]
fn the_entry_can_be_called_again_in_one_process() {
    let project = Project::street().with("queries.csv", "from,to,depart\na,moon,0\n");
    for threads in ["1", "2"] {
        let [network, queries] = ["net", "queries.csv"].map(|name| project.path(name).display().to_string());
        let line = ["jitney", "route", "--network", &network, "--queries", &queries, "--threads", threads];
        assert_eq!(jitney_cli::run(line), 2);
    }
}

#[test]
fn a_bad_rule_gets_one_line_and_no_usage() {
    for flags in ["--max-wait x", "--max-wait -5m", "--detour-factor -1", "--rebalance maybe"] {
        for ran in [Project::empty().run(&format!("simulate {flags}")), Project::street().try_simulate(flags)]
        {
            ran.is_refused(&[&format!("error: {} is", flags.split(' ').next().unwrap()), "must be"]);
            assert_eq!(ran.stderr.lines().count(), 1, "{}", ran.stderr);
        }
    }
}

#[test]
fn help_starts_with_the_few_flags_that_most_people_need() {
    let flags = |line: &str| -> Vec<String> {
        let help = Project::empty().run(line).succeeds().stdout;
        let listed =
            help.split("Example").next().unwrap().lines().filter(|line| line.starts_with("      --"));
        listed.map(|line| line.split_whitespace().next().unwrap().into()).collect()
    };
    let few = flags("simulate -h");
    assert!(few.len() <= 12 && few.contains(&"--preset".into()), "{few:?}");
    assert_eq!(few[..2], ["--network", "--requests"]);
    assert_eq!(flags("simulate --help")[..few.len()], few);
}
