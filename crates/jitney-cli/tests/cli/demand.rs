//! `jitney demand`, and results by zone.

use std::collections::BTreeMap;

use crate::project::{Project, Ran};
use crate::town::{district, town};

fn demand(project: &Project, flags: &str) -> Ran {
    project.run(&format!("demand --network town.osm --out trips.csv {flags}"))
}

fn from_flows(flows: &str) -> (Project, Ran) {
    let project = town().with("flows.csv", flows);
    let ran = demand(&project, "--flows flows.csv --zones districts.geojson");
    (project, ran)
}

/// How often each combination of these columns occurs, with times as hours.
fn counts(project: &Project, columns: &str) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    for row in project.cells("trips.csv", &format!("time,{columns}")) {
        let (time, rest) = row.split_once(',').unwrap();
        let hour = time.parse::<u32>().unwrap() / 3600;
        *counts
            .entry(if columns.starts_with("time") {
                format!("{hour}{}", &rest[time.len()..])
            } else {
                rest.into()
            })
            .or_default() += 1;
    }
    counts
}

#[test]
fn people_go_from_the_flats_to_the_hospital_in_the_morning_and_back_in_the_evening() {
    let project = town();
    demand(&project, "--trips 3000").succeeds().says(&["assumption", "buildings"]);
    let trips = counts(&project, "time,origin,destination");
    assert!(trips["8,1,6"] > 5 * trips["8,6,1"] && trips["17,6,1"] > 3 * trips["17,1,6"], "{trips:?}");
    let hours = counts(&project, "time");
    assert!(hours["8"].min(hours["17"]) * 2 > 3 * hours["11"] && hours.len() == 16, "{hours:?}");
    let ends = counts(&project, "origin,destination");
    assert_eq!(ends.values().sum::<usize>(), 3000);
    assert!(ends.keys().all(|ends| !ends.contains(['7', '8', '9']) && ends[..1] != ends[2..]), "{ends:?}");
}

#[test]
fn a_seed_repeats_the_trips_also_from_an_imported_map() {
    let project = town();
    let drawn = |flags: &str| {
        project.run(&format!("demand --trips 50 --out trips.csv {flags}")).succeeds();
        project.read("trips.csv")
    };
    project.run("import town.osm --out imported").succeeds();
    assert_eq!(drawn("--network town.osm --seed 5"), drawn("--network imported --seed 5"));
    assert_ne!(drawn("--network town.osm --seed 5"), drawn("--network town.osm --seed 6"));
}

#[test]
fn a_network_with_no_land_use_is_weighed_by_its_streets() {
    let project = Project::street();
    project.run("demand --network net --trips 200 --out trips.csv").succeeds().says(&["follow the streets"]);
    assert_eq!(counts(&project, "origin").into_keys().collect::<String>(), "abcd");
}

#[test]
fn trips_keep_to_the_area_and_a_share_is_booked_ahead() {
    let project = town().with("area.geojson", district("", 2, 3)).with("far.geojson", district("", 30, 40));
    demand(&project, "--trips 200 --area area.geojson --booked-ahead 30%").succeeds();
    assert_eq!(counts(&project, "origin,destination").into_keys().collect::<Vec<_>>(), ["2,3", "3,2"]);
    let rows = project.cells("trips.csv", "time,earliest_pickup");
    let notice = |row: &String| {
        row.split_once(',')
            .and_then(|(time, pickup)| Some(pickup.parse::<i32>().ok()? - time.parse::<i32>().ok()?))
    };
    assert_eq!(rows.iter().filter_map(notice).filter(|notice| (0..=14_400).contains(notice)).count(), 60);
    demand(&project, "--trips 5 --area far.geojson").is_refused(&["within --area"]);
}

#[test]
fn whole_flows_come_out_exactly_in_their_hours_and_spread_within_their_zones() {
    let (project, ran) =
        from_flows("origin,destination,trips,hour\n1,East,400,7\nEast,West,3,17:00\n2,2,5,0\n1,1,0,9\n");
    ran.succeeds();
    let expected = [("0,2,2", 5), ("17,2,1", 3), ("7,1,2", 400)].map(|(key, count)| (key.to_string(), count));
    assert_eq!(counts(&project, "time,origin_zone,destination_zone"), expected.into());
    let places = counts(&project, "origin_zone,origin");
    assert!(
        ["1,1", "1,2", "1,3"].iter().all(|place| places.contains_key(*place)) && !places.contains_key("1,4"),
        "{places:?}"
    );
}

#[test]
fn a_matrix_has_its_origins_in_its_rows_and_fractions_keep_their_total() {
    let (project, ran) = from_flows(",East,West\nWest,7,0.5\nEast,1.5,\n");
    ran.succeeds();
    let trips = counts(&project, "origin_zone,destination_zone");
    assert_eq!((trips["1,2"], trips.get("2,1"), trips.values().sum::<usize>()), (7, None, 9));
}

#[test]
fn zones_may_be_nodes_or_centroids() {
    let project = town().with("flows.csv", "from,to,trips\nMill,High,2\nMill,Mill,1\n");
    for zones in ["name,node\nMill,2\nHigh,5\n", "id,name,lon,lat\na,Mill,10.02,50.005\nb,High,10.051,50\n"] {
        std::fs::write(project.path("zones.csv"), zones).unwrap();
        demand(&project, "--flows flows.csv --zones zones.csv")
            .succeeds()
            .says(&["end at the node where they start"]);
        assert_eq!(counts(&project, "origin,destination"), [("2,2".into(), 1), ("2,5".into(), 2)].into());
    }
}

#[test]
fn bad_flows_are_named_and_write_nothing() {
    for (flows, words) in [
        ("origin,destination,trips\n1,North,4\n", &["flows.csv, line 2", "North", "no such zone"][..]),
        ("origin,destination,trips\n1,2,-4\n", &["line 2", "-4", "negative"]),
        ("origin,destination,trips,hour\n1,2,4,7.5\n", &["7.5", "whole hour"]),
        ("origin,destination,people\n1,2,4\n", &["trips"]),
        ("origin,destination,trips\n1,2,1e12\n", &["from 1 to 10000000"]),
        ("origin,destination,trips\n1,2,0\n", &["0 trips"]),
        ("zone,1,2\n1,0,4\n", &["not square", "1 rows and 2 columns"]),
        ("zone,1,2,\n1,0,4,\n2,3,0,7\n", &["line 3", "no zone above"]),
        ("zone,1,2,\n1,0,0,\n2,0,0,\n", &["there would be 0 trips"]),
        ("origin,destination,trips\n", &["there would be 0 trips"]),
        ("zone,1,2\n1,0,4\n1,3,0\n", &["not square"]),
        ("zone,1,2,Total\n1,0,4,4\n2,1,0,1\n", &["Total", "leave out any totals"]),
    ] {
        let (project, ran) = from_flows(flows);
        ran.is_refused(words);
        assert!(!project.path("trips.csv").exists());
    }
}

#[test]
fn an_input_is_never_overwritten() {
    let project = town();
    let before = project.snapshot(".");
    project.run("demand --network town.osm --trips 5 --out town.osm").is_refused(&["is an input"]);
    project.run("demand --network town.osm --trips 5 --out .").is_refused(&["a folder"]);
    assert_eq!(project.snapshot("."), before);
}

#[test]
fn service_is_told_by_the_zones_given_or_else_by_the_maps_towns() {
    let project = town().requests("a,30000,1,6 b,40000,5,2 c,50000,6,1 d,60000,8,9");
    let by_zone = |flags: &str| {
        project
            .run(&format!("simulate --network town.osm --requests requests.csv --fleet 4 --out out {flags}"))
            .succeeds();
        project.cells("out/service_by_zone.csv", "zone,name,requests")
    };
    assert_eq!(by_zone("--zones districts.geojson"), ["1,West,1", "2,East,2", ",,1"]);
    assert_eq!(by_zone(""), ["Millford,Millford,1", "<b>Highbury,<b>Highbury,3"]);
    assert!(!project.read("out/report.html").contains("<b>Highbury"));
}

#[test]
fn zones_of_another_map_are_not_passed_over() {
    let far = district(r#""name":"Far""#, 30, 40);
    let project = town().requests("a,30000,1,6").with("far.geojson", &far);
    let line = "simulate --network town.osm --requests requests.csv --fleet 1 --zones far.geojson --out out";
    project.run(line).succeeds().says(&["no request starts in any of the zones"]);
    Project::street()
        .with("far.geojson", far)
        .try_simulate("--zones far.geojson")
        .is_refused(&["far.geojson", "--crs"]);
}
