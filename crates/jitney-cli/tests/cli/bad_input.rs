//! Unreadable input stops the run and says where; a readable request that cannot be served is rejected.

use crate::project::Project;

const REQUESTS: &str = "id,time,origin,destination";
const EDGES: &str = "from,to,length_m,travel_time_s";

#[track_caller]
fn refused(file: &str, content: &str, words: &[&str]) {
    let project = Project::street().with(file, content);
    project.try_simulate("").is_refused(&[words, &[file.rsplit('/').next().unwrap()]].concat());
    assert!(!project.path("out").exists());
}

#[test]
fn unknown_ids() {
    refused("vehicles.csv", "id,node,capacity\nvan,nowhere,4\n", &["line 2", "node", "nowhere"]);
    refused("net/edges.csv", &format!("{EDGES}\na,nowhere,1,1\n"), &["line 2", "to", "nowhere"]);
    refused("net/traffic.csv", "from,to,time,travel_time_s\na,nowhere,0,1\n", &["line 2", "nowhere"]);
}

#[test]
fn repeated_ids() {
    refused("requests.csv", &format!("{REQUESTS}\ntwin,0,a,b\ntwin,1,a,c\n"), &["line 3", "twin"]);
    refused("vehicles.csv", "id,node,capacity\ntwin,a,4\ntwin,b,4\n", &["line 3", "twin"]);
    refused("net/nodes.csv", "id,x,y\ntwin,0,0\ntwin,1,1\n", &["line 3", "twin"]);
}

#[test]
fn negative_huge_and_meaningless_numbers() {
    for number in ["-5", "NaN", "inf", "1e300", "soon"] {
        refused(
            "requests.csv",
            &format!("{REQUESTS}\nq,0,a,b\nr,{number},a,b\n"),
            &["line 3", "time", number],
        );
        refused(
            "vehicles.csv",
            &format!("id,node,capacity\nvan,a,{number}\n"),
            &["line 2", "capacity", number],
        );
        refused("net/edges.csv", &format!("{EDGES}\na,b,1,{number}\n"), &["line 2", "travel_time_s", number]);
    }
}

#[test]
fn missing_columns() {
    refused("requests.csv", "id,time,origin\nr,0,a\n", &["destination"]);
    refused("vehicles.csv", "id,capacity\nvan,4\n", &["node"]);
    refused("net/edges.csv", "from,length_m,travel_time_s\na,1,1\n", &["to"]);
}

#[test]
fn empty_and_missing_files() {
    for file in ["requests.csv", "vehicles.csv", "net/nodes.csv", "net/edges.csv"] {
        refused(file, "", &["empty"]);
    }
    Project::street().try_simulate("--incidents absent.csv").is_refused(&["absent.csv", "no such file"]);
}

#[test]
fn a_day_with_no_requests_has_results_all_the_same() {
    let project = Project::street().requests("");
    assert!(project.simulate("").outcomes("id").is_empty());
    assert_eq!(
        (&project.summary()["requests"], &project.summary()["served_share"]),
        (&0.into(), &0.0.into())
    );
}

#[test]
fn skipped_rows_are_counted_and_explained() {
    let project = Project::street().requests("q,soon,a,b r,1000,b,d");
    project.try_simulate("--skip-bad-rows").succeeds().says(&["skipped 1 of 2", "soon"]);
    assert_eq!(project.outcomes("id,status"), ["r,served"]);
    assert_eq!(project.summary()["skipped_rows"], 1);
}

#[test]
fn each_reason_rejects_one_request_and_no_other() {
    let rows = "off,0,a,moon,1,\nisland,0,a,z,1,\nnobody,0,a,b,0,\ncrowd,0,a,b,5,\nhurry,0,a,d,1,10\n\
                far,0,d,c,1,200\nfine,0,a,b,1,\n";
    let project = Project::street().with("requests.csv", format!("{REQUESTS},passengers,deadline\n{rows}"));
    let reasons = [
        "off-network",
        "unreachable",
        "invalid",
        "too-many-passengers",
        "impossible-deadline",
        "no-vehicle",
        "",
    ];
    assert_eq!(project.simulate("").outcomes("reason"), reasons);
    assert_eq!(project.outcomes("destination")[0], "moon");
    let summary = project.summary();
    assert_eq!(
        [&summary["served"], &summary["rejected"], &summary["rejected_by_reason"]["invalid"]],
        [1, 6, 1]
    );
}

#[test]
fn a_profile_that_lets_a_later_start_arrive_sooner_is_repaired() {
    // Entering at 1000 would take 500 s, but waiting until 1010 gets there at 1110.
    let project =
        Project::street().with("net/traffic.csv", "from,to,time,travel_time_s\na,b,1000,500\na,b,1010,100\n");
    project.try_simulate("").succeeds().says(&["warning", "wait"]);
    assert_eq!(project.outcomes("pickup_time"), ["1110"]);
}
