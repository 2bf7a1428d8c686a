//! Stops, walks and areas.

use std::io::{Cursor, Write};

use crate::project::{DAY, Project};
use crate::town::{district, town};

const WALKS: &str = "pickup_stop,dropoff_stop,walk_to_s,walk_from_s";
const TOWN: &str = "simulate --network town.osm --requests requests.csv --vehicles vehicles.csv --out out";
/// A walk of one block of the street takes 100 s.
const BRISK: &str = "--max-walk 1000 --walk-speed 10";

fn in_town(requests: &str) -> Project {
    town().with("vehicles.csv", "id,node,capacity\nvan,1,4\n").requests(requests)
}

fn zipped(name: &str, text: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(text.as_bytes()).unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn limits_count_from_door_to_door() {
    let project = Project::street().with("stops.csv", "id,node\nmill,b\nquay,c\n");
    let until = |deadline| format!("id,time,origin,destination,deadline\nr,1000,a,d,{deadline}\n");
    // The riders reach b at 1100, board until 1130, alight at c at 1230, and are at d at 1330.
    let project = project.with("requests.csv", until(1330));
    project.simulate(&format!("--stops stops.csv {BRISK}"));
    assert_eq!(project.outcomes(WALKS), ["mill,quay,100,100"]);
    let times = project.outcomes("origin,earliest_pickup,pickup_time,dropoff_time,deadline,wait_s");
    assert_eq!(times, ["a,1000,1100,1230,1330,0"]);
    assert_eq!(project.summary()["rules"]["shared_dwell"], "on");

    project.run(&format!("plan {DAY} --out out --iterations 5 --stops stops.csv {BRISK}")).succeeds();
    assert_eq!(project.outcomes(&format!("status,{WALKS}")), ["served,mill,quay,100,100"]);

    let project = project.with("requests.csv", until(1329));
    project.simulate(&format!("--stops stops.csv {BRISK} --shared-dwell off"));
    assert_eq!(project.outcomes("reason,pickup_stop"), ["impossible-deadline,"]);
    assert_eq!(project.summary()["rules"]["shared_dwell"], "off");
}

#[test]
fn riders_walk_where_that_costs_less_than_driving() {
    // Each block that they walk saves the van 100 s.
    let project = Project::street().requests("r,1000,a,d");
    for command in ["simulate", "plan --iterations 20"] {
        let walks = |weight| {
            project
                .run(&format!("{command} {DAY} --out out --stops any {BRISK} --walk-weight {weight}"))
                .succeeds();
            project.outcomes(WALKS)
        };
        assert_eq!(walks(1.1), ["a,d,0,0"], "{command}");
        assert_eq!(walks(0.9), ["a,c,0,100"], "{command}");
    }
}

#[test]
fn a_closure_gives_waiting_riders_other_stops() {
    let project =
        Project::street().with("closed.csv", "from,to,start,end,travel_time_s\nc,d,1010,9000,closed\n");
    let flags = format!("--stops any {BRISK} --walk-weight 3 --incidents closed.csv");
    assert_eq!(project.simulate(&flags).outcomes(WALKS), ["b,c,0,100"]);
    assert_eq!(project.outcomes("dropoff_time,late_s"), ["1230,0"]);

    // Only riders who have not set out yet are sent to another pickup.
    let from_d = |earliest| format!("id,time,origin,destination,earliest_pickup\nr,1000,d,a,{earliest}\n");
    let project = project.with("requests.csv", from_d(3000));
    assert_eq!(project.simulate(&flags).outcomes(WALKS), ["c,a,100,0"]);
    let project = project.with("requests.csv", from_d(1000));
    assert_eq!(project.simulate(&flags).outcomes(WALKS), ["d,a,0,0"]);
}

#[test]
fn a_request_needs_two_stops() {
    let project = Project::street().with("stops.csv", "id,node\nmill,a\n").requests("near,0,a,b far,0,a,d");
    project.simulate(&format!("--stops stops.csv {BRISK}"));
    assert_eq!(project.outcomes("reason"), ["walkable", "no-stop"]);
}

#[test]
fn nobody_walks_along_a_motorway() {
    let project = in_town("street,0,5,1 motorway,0,7,1").with("stops.csv", "id,node\nwest,1\neast,6\n");
    project.run(&format!("{TOWN} --stops stops.csv {BRISK}")).succeeds();
    assert_eq!(project.outcomes("pickup_stop,reason"), ["east,", ",no-stop"]);
}

#[test]
fn stops_come_from_gtfs_and_matsim() {
    let gtfs = "\u{feff}stop_id,stop_name,stop_lat,stop_lon,location_type\n\
        hall,Station,51,11,1\nwest,\"Mill, west\",50,10.01,0\neast,Hospital,50,10.06,\n";
    let matsim = "<transitSchedule><transitStops><stopFacility id='west' x='10.01' y='50'/>\
        <stopFacility id='east' x='10.06' y='50'/></transitStops></transitSchedule>";
    let project = in_town("r,0,1,6")
        .with("feed/stops.txt", gtfs)
        .with("feed.zip", zipped("feed/stops.txt", gtfs))
        .with("stops.xml", matsim);
    for source in ["feed", "feed/stops.txt", "feed.zip", "stops.xml"] {
        project.run(&format!("{TOWN} --stops {source}")).succeeds();
        assert_eq!(project.outcomes(WALKS), ["west,east,0,0"], "{source}");
    }
}

#[test]
fn bad_stops_are_refused() {
    let project = in_town("r,0,1,6")
        .with("far.csv", "id,lon,lat\nmoor,10.03,50.5\n")
        .with("twice.csv", "id,node\nmill,1\nmill,2\n")
        .with("none.csv", "id,node\n")
        .with("feed/agency.txt", "agency_name\nVans\n")
        .with("feed.zip", zipped("agency.txt", "agency_name\nVans\n"));
    for (flags, words) in [
        ("far.csv", "from the network"),
        ("twice.csv", "mill"),
        ("none.csv", "no stops"),
        ("feed", "no stops.txt"),
        ("feed.zip", "no stops.txt"),
        ("any --walk-speed 0", "metres a second"),
        ("any --max-walk -1", "distance in metres"),
    ] {
        project.run(&format!("{TOWN} --stops {flags}")).is_refused(&[words]);
    }
}

#[test]
fn a_ride_and_its_vehicle_keep_to_one_area() {
    // Each van stands nearer to the other's riders.
    let project = in_town("west,0,3,2 east,0,4,5 across,0,3,4")
        .with("vehicles.csv", "id,node,capacity,area\nw,4,4,1\ne,3,4,2\n");
    let plan = TOWN.replace("simulate", "plan --iterations 20");
    for command in [TOWN, &format!("{TOWN} --prune off"), &format!("{TOWN} --preset recommended"), &plan] {
        project.run(&format!("{command} --area districts.geojson")).succeeds();
        assert_eq!(project.outcomes("vehicle,reason"), ["w,", "e,", ",outside-area"], "{command}");
    }
    let project = project.with("vehicles.csv", "id,node,capacity,area\nw,4,4,3\n");
    project.run(&format!("{TOWN} --area districts.geojson")).is_refused(&["no such polygon"]);
}

#[test]
fn bad_areas_are_refused() {
    let polygon = |ring| format!(r#"{{"type":"Polygon","coordinates":[{ring}]}}"#);
    let twice = [district(r#""id":1"#, 1, 3), district(r#""id":1"#, 4, 6)].join(",");
    for (area, words) in [
        (polygon("[[10,49],[11,51],[11,49],[10,51],[10,49]]"), "crosses itself"),
        (polygon("[[10,49],[11,51],[10,49]]"), "encloses nothing"),
        (polygon("[[49,9],[51,9],[51,11],[49,11],[49,9]]"), "longitude first"),
        (polygon("[[5e5,5e6],[6e5,5e6],[6e5,6e6],[5e5,5e6]]"), "WGS 84"),
        (format!(r#"{{"type":"FeatureCollection","features":[{twice}]}}"#), "its own id"),
    ] {
        in_town("r,0,1,6")
            .with("area.json", area)
            .run(&format!("{TOWN} --area area.json"))
            .is_refused(&[words]);
    }
}
