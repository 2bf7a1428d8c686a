//! Traffic that differs between the days of the week.

use crate::project::{DAY, Project};

const HEADER: &str = "from,to,time,travel_time_s,days\n";

/// From a to b, working days have a peak of 500 s at 08:00. 6 June 2025 is a Friday.
fn street() -> Project {
    let rows = "a,b,07:00,100,mon-fri\na,b,08:00,500,mon-fri\na,b,09:00,100,mon-fri\n";
    let requests = ["06", "08", "09"].map(|day| format!("{day},2025-06-{day}T08:00,a,b")).join(" ");
    Project::street()
        .with("net/traffic.csv", format!("{HEADER}{rows}"))
        .with("vehicles.csv", "id,node,capacity\n1,a,4\n2,a,4\n3,a,4\n")
        .requests(&requests)
}

/// The travel times from a to b for these departures in June 2025.
fn travel_times<const N: usize>(project: Project, network: &str, departures: [&str; N]) -> Vec<f64> {
    let rows = departures.map(|time| format!("a,b,2025-06-{time}\n")).concat();
    let project = project.with("queries.csv", format!("from,to,depart\n{rows}"));
    let answers = project.run(&format!("route --network {network} --queries queries.csv")).succeeds().stdout;
    let seconds = |row: &str, column| row.split(',').nth(column).unwrap().parse::<f64>().unwrap();
    answers.lines().skip(1).map(|row| seconds(row, 3) - seconds(row, 2)).collect()
}

#[test]
fn a_run_meets_the_traffic_of_each_of_its_days() {
    let project = street();
    assert_eq!(project.simulate("--dwell 0 --max-wait 0").outcomes("ride_s"), ["500", "100", "500"]);
    project.run(&format!("plan {DAY} --out out --dwell 0 --max-wait 0 --iterations 5")).succeeds();
    assert_eq!(project.outcomes("ride_s"), ["500", "100", "500"]);
}

#[test]
fn times_with_no_dates_need_a_first_day() {
    let project = street().requests("r,28800,a,b");
    project.try_simulate("").is_refused(&["day of the week", "--first-day"]);
    project.try_simulate("--first-day sunday").is_refused(&["not a date"]);
    assert_eq!(project.simulate("--dwell 0 --first-day 2025-06-06").outcomes("ride_s"), ["500"]);
    assert_eq!(project.simulate("--dwell 0 --first-day 2025-06-07").outcomes("ride_s"), ["100"]);

    let daily = project.with("net/traffic.csv", format!("{HEADER}a,b,0,70,mon-fri\na,b,0,70,\n"));
    assert_eq!(daily.simulate("--dwell 0").outcomes("ride_s"), ["70"]);
}

#[test]
fn each_day_has_its_own_rows_and_nobody_overtakes_at_midnight() {
    let rows = "a,b,12:00,400,fri\na,b,00:00,200,sun\na,b,24:00,440,sun\na,b,12:00,300,\n";
    let project = Project::street().with("net/traffic.csv", format!("{HEADER}{rows}"));
    project.run("import net --out copy").succeeds();
    assert!(project.read("copy/network.json").contains("\"format\": 2"));
    // At 23:59 on Friday it is faster to wait a minute for Saturday's 300 s.
    let departures = ["05T23:59:59", "06T00:00", "06T23:00", "06T23:59", "07T12:00", "08T06:00", "16T01:00"];
    assert_eq!(travel_times(project, "copy", departures), [300.0, 400.0, 400.0, 360.0, 300.0, 260.0, 300.0]);
}

#[test]
fn files_of_speeds_may_have_days_too() {
    let hourly = "from,to,hour,speed_kmh,days\na,b,8,18,sat\na,b,8,9,\n";
    let project = Project::street().with("hourly.csv", hourly);
    assert_eq!(travel_times(project, "net --speeds hourly.csv", ["06T08:30", "07T08:30"]), [400.0, 200.0]);
    let project = Project::street().with("factors.csv", "hour,factor,days\n8,3,weekdays\n");
    assert_eq!(travel_times(project, "net --speeds factors.csv", ["06T08:30", "07T08:30"]), [300.0, 100.0]);
    let project = Project::street().with("hourly.csv", hourly.replace("days", "day"));
    project.try_simulate("--speeds hourly.csv").succeeds().says(&["\"day\" is ignored"]);
    // The hours that a file leaves out keep the network's own traffic of that day.
    let project = street().with("hourly.csv", "from,to,hour,speed_kmh\na,b,20,18\n");
    let departures = ["06T08:30", "07T08:30", "07T20:30"];
    assert_eq!(travel_times(project, "net --speeds hourly.csv", departures), [300.0, 100.0, 200.0]);
}

#[test]
fn rows_that_are_unclear_are_refused() {
    for (rows, words) in [
        ("a,b,08:00,1,mon-fri\na,b,08:00,2,fri sat\n", ["line 3", "overlap"]),
        ("a,b,25:00,1,fri\n", ["line 2", "24:00"]),
        ("a,b,08:00,1,1-5\n", ["1-5", "mon-fri"]),
    ] {
        street().with("net/traffic.csv", format!("{HEADER}{rows}")).try_simulate("").is_refused(&words);
    }
}
