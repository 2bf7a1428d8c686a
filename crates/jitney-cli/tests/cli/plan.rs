//! `jitney plan` on a network.

use crate::project::{DAY, Project, Ran};

fn plan(project: &Project, flags: &str) -> Ran {
    project.run(&format!("plan {DAY} --out out {flags}"))
}

/// `short` is asked first, and fits either vehicle. Only `near` can reach `urgent` in time, and not with both.
fn two_riders() -> Project {
    let requests = "id,time,origin,destination,latest_pickup\nshort,0,b,c,200\nurgent,1,a,b,50\n";
    let vehicles = "id,node,capacity\nnear,a,1\nfar,d,1\n";
    Project::street().with("requests.csv", requests).with("vehicles.csv", vehicles)
}

#[test]
fn a_plan_serves_a_rider_whom_deciding_in_turn_turns_away() {
    let project = two_riders();
    assert_eq!(project.simulate("").outcomes("vehicle"), ["near", ""]);
    plan(&project, "--iterations 50").succeeds().says(&["served by"]);
    assert_eq!(project.outcomes("status"), ["served"; 2]);
    assert!(project.path("out/report.html").exists());
}

#[test]
fn fewest_vehicles_ranks_before_the_cost() {
    let vehicles = "id,node,capacity\nwest,a,4\neast,d,4\n";
    let project = Project::street().with("vehicles.csv", vehicles).requests("r,0,a,b s,2000,d,c");
    plan(&project, "--iterations 200").succeeds();
    assert_eq!(project.outcomes("vehicle"), ["west", "east"]);
    plan(&project, "--iterations 200 --fewest-vehicles").succeeds();
    assert_eq!(project.outcomes("vehicle"), ["west", "west"]);
}

#[test]
fn each_trip_that_is_left_out_has_a_reason() {
    let requests = "id,time,origin,destination,passengers,latest_pickup\nok,0,a,b,1,\nisland,0,a,z,1,\ncrowd,0,a,b,9,\nfar,0,d,c,1,10\n";
    let project = Project::street().with("requests.csv", requests);
    let said = plan(&project, "--iterations 20").succeeds().stdout;
    assert_eq!(project.outcomes("reason"), ["", "unreachable", "too-many-passengers", "no-vehicle"]);
    assert!(said.contains("1 too-many-passengers"), "{said}");
}

#[test]
fn iterations_and_settings_repeat_a_plan() {
    let project = Project::empty();
    project.run("demo --trips 40 --fleet 3 --no-report --out demo").succeeds();
    let day = "--network demo/inputs/network --requests demo/inputs/requests.csv --fleet 2 --no-report";
    project.run(&format!("plan {day} --iterations 60 --seed 4 --threads 2 --out first")).succeeds();
    project.run("plan --settings first --threads 1 --out again").succeeds();
    assert_eq!(project.read("first/stops.csv"), project.read("again/stops.csv"));
}

#[test]
fn a_run_sheet_lists_stops_and_breaks_and_keeps_text_as_text() {
    let shifts =
        "vehicle,start,end,break_earliest,break_latest,break_duration\nvan,07:00,12:00,09:00,09:00,30m\n";
    let requests = "id,time,origin,destination,passengers,latest_pickup\n<i>Ann,08:00,b,d,2,08:00\nBo,10:00,d,c,1,10:00\n";
    let project = Project::street().with("shifts.csv", shifts).with("requests.csv", requests);
    plan(&project, "--iterations 20 --shifts shifts.csv").succeeds();
    let page = project.read("out/run_sheets.html");
    let cells = |row: &str| row.split("<td><span").next().unwrap().replace("</td>", "|").replace("<td>", "");
    let rows: Vec<_> = page.lines().filter_map(|line| line.strip_prefix("<tr>")).map(cells).collect();
    let expected = [
        "08:00|Pick up|&lt;i>Ann|2|node b|2|",
        "08:03|Drop off|&lt;i>Ann|2|node d|0|",
        "09:00|Break until 09:30|||node d||",
        "10:00|Pick up|Bo|1|node d|1|",
        "10:02|Drop off|Bo|1|node c|0|",
    ];
    assert_eq!(rows, expected);
    assert!(
        page.contains("2 rides, 4.0 km. On duty from 07:00 to 12:00. Start from node a at 07:56."),
        "{page}"
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_best_plan_so_far() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let project = two_riders();
    let mut child = project
        .command(&format!("plan {DAY} --out out --time-limit 10h"))
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().contains("2 of 2 served")));
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    assert!(child.wait().unwrap().success());
    assert_eq!(
        (&project.summary()["served"], &project.summary()["plan"]["interrupted"]),
        (&2.into(), &true.into())
    );
}

#[test]
fn bad_flags_are_named() {
    let project = Project::street();
    plan(&project, "--time-limit none").is_refused(&["--time-limit", "above zero"]);
    plan(&project, "--time-limit 1 --iterations 1").is_refused(&["--time-limit", "--iterations"]);
    plan(&project, "--explain r").is_refused(&["--explain", "requests.csv"]);
    project.run("plan --out out").is_refused(&["--network", "--instance"]);
}
