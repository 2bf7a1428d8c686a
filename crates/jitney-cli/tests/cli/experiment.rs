//! `jitney experiment`.

use std::process::Stdio;
use std::time::Duration;

use crate::project::{DAY, Project};

/// Twenty requests and two vehicles on the street.
fn busy_street() -> Project {
    let trips = ["a,d", "b,c", "d,b", "c,a", "b,d"];
    let requests: Vec<_> = (0..20).map(|id| format!("{id},{},{}", 40 * id, trips[id % 5])).collect();
    Project::street()
        .requests(&requests.join(" "))
        .with("vehicles.csv", "id,node,capacity\nvan,a,5\ncar,d,5\n")
}

fn experiment(flags: &str) -> String {
    format!("experiment {DAY} --out out {flags}")
}

#[test]
fn the_papers_sweeps_scale_down_to_the_input() {
    let project = busy_street();
    assert!(project.run(&experiment("")).succeeds().stdout.contains("quadratic"));
    let header = "sweep,value,algorithm,queries_per_request,insertion_us,response_us,memory_bytes,";
    assert!(project.read("out/results.csv").starts_with(header));
    let mut settings = project.cells("out/results.csv", "sweep,value");
    assert_eq!(settings.len(), 4 * 17);
    settings.dedup();
    assert_eq!(
        settings.join(" "),
        "capacity,3 capacity,5 capacity,10 capacity,15 capacity,20 \
         deadline,10 deadline,15 deadline,20 deadline,25 deadline,30 \
         requests,4 requests,8 requests,12 requests,16 requests,20 vehicles,1 vehicles,2"
    );
    assert!(project.read("out/report.html").contains("<html"));
}

#[test]
fn flags_choose_the_sweeps_and_the_baseline_makes_the_most_queries() {
    let project = busy_street();
    project
        .run(&experiment("--sweep capacity=8 --hold vehicles=1 --trials 7 --repeats 2 --dwell 5"))
        .succeeds();
    let rows = project.cells("out/results.csv", "value,algorithm,trials");
    assert_eq!(rows, ["8,cubic,14", "8,quadratic,14", "8,linear,14", "8,tuned,14"]);
    let queries: Vec<f64> = project
        .cells("out/results.csv", "queries_per_request")
        .iter()
        .map(|cell| cell.parse().unwrap())
        .collect();
    assert!(queries[1..].iter().all(|&fewer| 0.0 < fewer && fewer < queries[0]), "{queries:?}");

    project.run(&experiment("--sweep requests=21")).is_refused(&["21", "20"]);
    project.run(&experiment("--sweep speed")).is_refused(&["speed", "capacity"]);
    project.run(&experiment("--hold vehicles")).is_refused(&["one value"]);
}

#[test]
fn an_interruption_keeps_the_results_so_far_and_the_earlier_ones() {
    let project = busy_street();
    project.run(&experiment("--sweep capacity=2")).succeeds();
    let earlier = project.read("out/results.csv");

    let endless: Vec<_> = (1..5000).map(|minutes| minutes.to_string()).collect();
    let line = experiment(&format!("--sweep deadline={} --repeats 20", endless.join(",")));
    let mut child = project.command(&line).stderr(Stdio::null()).spawn().unwrap();
    let so_far = loop {
        assert!(child.try_wait().unwrap().is_none());
        match std::fs::read_to_string(project.path("out/results.partial.csv")) {
            Ok(text) => break text,
            Err(_) => std::thread::sleep(Duration::from_millis(5)),
        }
    };
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(so_far.contains("deadline,1,tuned"));
    assert_eq!(project.read("out/results.csv"), earlier);

    project.run(&experiment("--sweep capacity=2,3")).succeeds();
    assert_eq!(
        Vec::from_iter(project.snapshot("out").into_keys()),
        [".jitney-files", "report.html", "results.csv"]
    );
}
