//! A time that may mean two things stops the run in any table, and the message's advice gives the right result.

use crate::project::Project;

/// 06:00, 08:30 and 18:00 in each unit, with the flag's value.
const UNITS: [(&str, [&str; 3]); 5] = [
    ("hours", ["6", "8.5", "18"]),
    ("days", ["0.25", "0.354166667", "0.75"]),
    ("hh.mm", ["6.00", "8.30", "18.00"]),
    ("hh.mm", ["06.00", "08.30", "18.00"]),
    ("hhmm", ["0600", "0830", "1800"]),
];

/// Checks that the run stops and names the flag, and then runs with it.
#[track_caller]
fn follow_advice<'a>(project: &'a Project, flags: &str, table: &str, unit: &str) -> &'a Project {
    let advice = format!("--time-unit {table}.{unit}");
    project.try_simulate(flags).is_refused(&["ambiguous", &advice]);
    project.try_simulate(&format!("{flags} --skip-bad-rows")).is_refused(&[&advice]);
    project.simulate(&format!("{flags} {advice}"))
}

fn morning() -> Project {
    Project::street().requests("r,08:00,a,b s,09:00,a,b")
}

#[test]
fn in_requests() {
    for (unit, [early, middle, late]) in UNITS {
        let project = Project::street().requests(&format!("p,{early},a,b q,{middle},a,b r,{late},a,b"));
        assert_eq!(
            follow_advice(&project, "", "requests", unit).outcomes("time"),
            ["21600", "30600", "64800"]
        );
    }
}

#[test]
fn in_vehicles_and_shifts() {
    for (unit, [_, start, end]) in UNITS {
        let project = morning()
            .with("shifts.csv", format!("vehicle,start,end\nvan,{start},{end}\n"))
            .with("vehicles.csv", format!("id,node,capacity,shift_start,shift_end\nvan,a,4,{start},{end}\n"));
        assert_eq!(follow_advice(&project, "", "vehicles", unit).outcomes("status"), ["rejected", "served"]);
        let project = project.with("vehicles.csv", "id,node,capacity\nvan,a,4\n");
        let statuses = follow_advice(&project, "--shifts shifts.csv", "shifts", unit).outcomes("status");
        assert_eq!(statuses, ["rejected", "served"]);
    }
}

#[test]
fn in_incidents_and_changes() {
    for (unit, [_, start, end]) in UNITS {
        let project = morning()
            .with("incidents.csv", format!("from,to,start,end,travel_time_s\na,b,{start},{end},200\n"))
            .with("changes.csv", format!("time,vehicle,event\n{start},van,leave\n"));
        let rides =
            follow_advice(&project, "--incidents incidents.csv", "incidents", unit).outcomes("ride_s");
        assert_eq!(rides, ["130", "230"]);
        let project = follow_advice(&project, "--fleet-changes changes.csv", "fleet-changes", unit);
        assert_eq!(project.outcomes("status"), ["served", "rejected"]);
    }
}

#[test]
fn in_traffic_and_queries() {
    for (unit, [early, middle, _]) in UNITS {
        let traffic = format!("from,to,time,travel_time_s\na,b,{early},100\na,b,{middle},250\n");
        let project = Project::street().with("net/traffic.csv", traffic).requests("r,08:29:30,a,b");
        assert_eq!(follow_advice(&project, "", "traffic", unit).outcomes("ride_s"), ["280"]);

        let project =
            Project::street().with("queries.csv", format!("from,to,depart\na,b,{early}\na,b,{middle}\n"));
        let route = "route --network net --queries queries.csv";
        let advice = format!("--time-unit queries.{unit}");
        project.run(route).is_refused(&[&advice]);
        assert!(project.run(&format!("{route} {advice}")).stdout.contains("a,b,30600.000000,30700.000000"));
    }
}

#[test]
fn serial_dates_however_they_are_rounded_or_spread() {
    for serials in [["45726.33", "45726.58"], ["45726.5", "45727.25"], ["45726.333333", "46100.75"]] {
        let project = Project::street().requests(&format!("p,{},a,b q,{},a,b", serials[0], serials[1]));
        assert!(
            follow_advice(&project, "", "requests", "days").outcomes("time_clock")[0]
                .starts_with("2025-03-10")
        );
    }
}

#[test]
fn a_column_whose_name_gives_a_unit() {
    let project = Project::street().with("requests.csv", "hour,origin,destination\n0,a,b\n7,a,b\n");
    assert_eq!(
        follow_advice(&project, "--column time=hour", "requests", "hours").outcomes("time"),
        ["0", "25200"]
    );
}

#[test]
fn hours_beside_seconds_get_a_warning() {
    let project = Project::street().requests("r,28800,a,b");
    let project = project.with("vehicles.csv", "id,node,capacity,shift_start,shift_end\nvan,a,4,6,18\n");
    project.try_simulate("").succeeds().says(&["--time-unit vehicles.hours", "no vehicle is on shift"]);
}

#[test]
fn a_small_example_in_seconds_gets_no_warning() {
    let project = Project::street().requests("p,0,a,b q,0.5,a,b r,20,a,b");
    let project = project.with("vehicles.csv", "id,node,capacity,shift_start\nvan,a,4,10\n");
    let ran = project.try_simulate("").succeeds();
    assert!(!ran.stderr.contains("--time-unit"), "{}", ran.stderr);
}

#[test]
fn the_networks_zone_settles_an_abbreviation() {
    let project =
        Project::street().with("requests.csv", "time,origin,destination\n2025-06-10 08:00 CDT,a,b\n");
    project.try_simulate("").is_refused(&["CDT", "--time-zone America/Chicago"]);
    assert_eq!(project.simulate("--time-zone America/Chicago").outcomes("time"), ["28800"]);
}
