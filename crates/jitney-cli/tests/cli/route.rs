//! `jitney route`.

use std::process::Stdio;

use crate::project::Project;

const ROUTE: &str = "route --network net --queries queries.csv";

#[test]
fn answers_come_in_order_with_none_for_no_path() {
    let project = Project::street().with("queries.csv", "from,to,depart\na,d,0.5\na,z,0\nb,b,90000\n");
    let ran = project.run(&format!("{ROUTE} --threads 2 --stats stats.json")).succeeds();
    let answers =
        "from,to,depart,arrive\na,d,0.500000,300.500000\na,z,0.000000,\nb,b,90000.000000,90000.000000\n";
    assert_eq!(ran.stdout, answers);
    let stats: serde_json::Value = serde_json::from_str(&project.read("stats.json")).unwrap();
    assert!(stats["prepare_seconds"].is_f64() && stats["query_seconds"].is_f64());
}

#[test]
fn clock_times_are_answered_in_kind() {
    let project = Project::street().with("queries.csv", "from,to,depart\na,d,08:00\n");
    assert!(project.run(ROUTE).succeeds().stdout.ends_with(",29100.000000,08:00:00,08:05:00\n"));
}

#[test]
fn an_unknown_node_is_named() {
    let project = Project::street().with("queries.csv", "from,to,depart\na,moon,0\n");
    project.run(ROUTE).is_refused(&["queries.csv", "line 2", "moon"]);
}

#[test]
fn stats_never_overwrite_an_input() {
    let project = Project::street().with("queries.csv", "from,to,depart\na,b,0\n");
    for input in ["./queries.csv", "net/edges.csv"] {
        let before = project.read(input);
        project.run(&format!("{ROUTE} --stats {input}")).is_refused(&["is an input"]);
        assert_eq!(project.read(input), before);
    }
}

#[test]
fn a_reader_may_stop_early() {
    let project =
        Project::street().with("queries.csv", format!("from,to,depart\n{}", "a,d,0\n".repeat(10_000)));
    let mut child = project.command(ROUTE).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(0));
}
