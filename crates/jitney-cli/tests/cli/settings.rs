//! A summary's settings repeat its run.

use crate::project::Project;

fn first_run() -> Project {
    let project =
        Project::street().with("trips.csv", "id,Booked,origin,destination\nr,1000,b,d\ns,1010,a,c\n");
    let flags = "--fleet 1 --seed 3 --column time=Booked --preset paper --dwell 7 --rebalance --tracks";
    project.run(&format!("simulate --network net --requests trips.csv {flags} --out out")).succeeds();
    project
}

#[test]
fn the_same_settings_give_the_same_tables() {
    let project = first_run();
    project.run("simulate --settings out/summary.json --out again").succeeds();
    for name in ["requests.csv", "stops.csv", "tracks.csv", "vehicles.csv"] {
        assert_eq!(project.read(&format!("again/{name}")), project.read(&format!("out/{name}")), "{name}");
    }
}

#[test]
fn other_flags_override_them() {
    let project = first_run();
    project.run("simulate --settings=out --vehicles vehicles.csv --dwell 0 --out out").succeeds();
    let settings = &project.summary()["settings"];
    assert_eq!(
        [&settings["dwell"], &settings["divert"], &settings["vehicles"]],
        ["0s", "never", "vehicles.csv"]
    );
    assert!(settings["fleet"].is_null());
}

#[test]
fn another_file_is_refused() {
    Project::street()
        .run("simulate --settings requests.csv --out out")
        .is_refused(&["requests.csv", "no settings"]);
}
