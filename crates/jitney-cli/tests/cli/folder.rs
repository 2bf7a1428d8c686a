//! Earlier results and inputs are never lost.

use crate::project::{DAY, Project};

#[test]
fn a_failed_run_leaves_the_earlier_results() {
    let project = Project::street();
    let before = project.simulate("--tracks").snapshot("out");
    let project = project.requests("r,soon,b,d");
    project.try_simulate("").is_refused(&["soon"]);
    assert_eq!(project.snapshot("out"), before);
}

#[test]
fn files_that_a_later_run_does_not_write_are_removed_and_the_users_stay() {
    let project = Project::street().with("out/notes.txt", "mine");
    project.simulate("--tracks --explain r").simulate("--no-report");
    let names: Vec<_> = project.snapshot("out").into_keys().filter(|name| !name.starts_with('.')).collect();
    assert_eq!(
        names,
        [
            "notes.txt",
            "requests.csv",
            "service_by_hour.csv",
            "stops.csv",
            "summary.json",
            "vehicle_totals.csv"
        ]
    );
}

#[test]
fn results_never_overwrite_an_input() {
    let project = Project::street();
    let before = project.snapshot(".");
    for out in [".", "net/.."] {
        project.run(&format!("simulate {DAY} --out {out}")).is_refused(&["requests.csv", "input", "--out"]);
    }
    project.run(&format!("simulate {DAY} --out vehicles.csv")).is_refused(&["vehicles.csv", "a file"]);
    assert_eq!(project.snapshot("."), before);
}

#[test]
fn nor_the_input_of_another_run() {
    let project = Project::street().with("out/vehicles.csv", "id,node,capacity\nmine,a,8\n");
    let before = project.snapshot("out");
    project
        .run("simulate --network net --requests requests.csv --fleet 1 --out out")
        .is_refused(&["vehicles.csv"]);
    assert_eq!(project.snapshot("out"), before);
}

#[cfg(unix)]
#[test]
fn an_input_is_known_through_a_link() {
    let project = Project::street();
    std::os::unix::fs::symlink(".", project.path("out")).unwrap();
    project.try_simulate("").is_refused(&["is an input"]);
}
