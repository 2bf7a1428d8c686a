//! `jitney size`.

use crate::project::{Project, Ran};

/// Six parties of four leave a at once, and may not wait. Each vehicle serves one.
fn six_parties() -> Project {
    let rows = "0,a,d,4\n".repeat(6);
    Project::street().with("requests.csv", format!("time,origin,destination,passengers\n{rows}"))
}

fn size(project: &Project, flags: &str) -> Ran {
    project.run(&format!("size --network net --requests requests.csv --max-wait 1m --out out {flags}"))
}

#[test]
fn the_smallest_fleet_meets_the_target_and_one_fewer_does_not() {
    let project = six_parties();
    for (target, fleet) in [("10%", 1), ("50%", 3), ("0.51", 4), ("100%", 6)] {
        size(&project, &format!("--target {target}"))
            .succeeds()
            .says(&[&format!("A fleet of {fleet} served")]);
        assert_eq!(project.summary()["fleet"], fleet, "{target}");
    }
    assert_eq!(project.summary()["rules"]["improve"], "on");
}

#[test]
fn each_size_has_a_row_for_each_seed_whatever_the_threads() {
    let project = six_parties();
    let flags = "--target 50% --seeds 2 --seed 7 --cost-per-km 2";
    size(&project, flags).succeeds();
    let rows = project.cells("out/sizes.csv", "fleet,seed,served_share,cost_per_ride");
    assert!(
        ["3,7,0.500000,6", "3,8,0.500000,6", "2,8,0.333333,6"]
            .iter()
            .all(|row| rows.contains(&row.to_string())),
        "{rows:?}"
    );
    let table = project.read("out/sizes.csv");
    size(&project, &format!("{flags} --threads 1")).succeeds();
    assert_eq!(project.read("out/sizes.csv"), table);
}

#[test]
fn a_target_out_of_reach_is_explained_and_leaves_earlier_results() {
    let project = six_parties();
    size(&project, "--target 50%").succeeds();
    let before = project.snapshot("out");
    let ran = size(&project, "--target 50% --capacity 3");
    ran.is_refused(&["no fleet can serve 50.00%", "6 too-many-passengers", "raise --capacity"]);
    assert!(!ran.stderr.contains("A fleet of"));
    size(&project, "--target 90% --largest 2").is_refused(&["a fleet of 2 serves 33.33%", "4 no-vehicle"]);
    assert_eq!(project.snapshot("out"), before);
}

#[test]
fn bad_flags_are_named() {
    let project = six_parties();
    size(&project, "--target 95").is_refused(&["--target", "95%"]);
    size(&project, "--target 0").is_refused(&["above 0"]);
    size(&project, "--target 95% --vehicles vehicles.csv").is_refused(&["takes no --vehicles"]);
}
