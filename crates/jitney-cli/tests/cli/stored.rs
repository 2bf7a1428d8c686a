//! Files as release 0.2.0 wrote them. They must never be written again.
//!
//! In `network`, West Road leads from node 1 to node 2, and a tunnel on to the dead end 3, each in 75.8349 s. The left
//! turn into Hill Lane is banned, so a van turns round at 3 in 30 s. Hill Lane ends at node 4 after 111.1951 s, or twice
//! that on the mornings of Monday to Friday. `run` is a Monday on it, with stops at 1 and 4, a break and a cost.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::project::Project;
use crate::report::facts;

fn with_sample(folder: &str) -> Project {
    let files = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/0.2.0").join(folder));
    files.unwrap().map(Result::unwrap).fold(Project::empty(), |project, file| {
        project.with(&format!("{folder}/{}", file.file_name().display()), fs::read(file.path()).unwrap())
    })
}

#[test]
fn a_network_of_format_2_keeps_its_days_its_bans_and_its_names() {
    let requests = "time,origin,destination\n2025-03-10 08:00,1,4\n2025-03-15 08:00,1,4\n";
    let project = with_sample("network").with("requests.csv", requests);
    project.run("simulate --network network --requests requests.csv --fleet 1 --out out").succeeds();
    assert_eq!(project.outcomes("direct_s"), ["479.894900", "368.699800"]);
    project
        .run("plan --network network --requests requests.csv --fleet 1 --iterations 1 --out out")
        .succeeds();
    assert!(project.read("out/run_sheets.html").contains("Hill Lane, Millbrook"));
}

#[test]
fn a_report_keeps_its_rides_its_tracks_and_its_costs() {
    let project = with_sample("run");
    project.run("report run --geojson").succeeds();
    let facts = facts(&project.read("run/report.html"));
    assert_eq!(facts["shown"], json!({"vehicles": [1, 1], "requests": [2, 2], "nodes": [9, 9]}));
    assert_eq!(facts["about"]["summary"]["cost"], 60.0);
    assert_eq!(facts["about"]["breakdown"]["hours"]["served"], json!([0, 1]));

    let features = |name| serde_json::from_str::<Value>(&project.read(name)).unwrap()["features"].take();
    let requests = features("run/requests.geojson");
    // Ann walks 151.67 m from 08:00 on, boards in 30 s, and rides for 479.9 s.
    assert_eq!(requests[0]["properties"]["dropoff_time"], 29_436.3);
    assert_eq!(requests[1]["properties"]["reason"], "no-stop");
    assert_eq!(features("run/routes.geojson")[0]["geometry"]["coordinates"][2], json!([9.02, 47.0]));
}
