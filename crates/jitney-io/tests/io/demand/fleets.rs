//! Vehicles, kinds of load, incidents, changes to the fleet, and queries.

use jitney::{FleetChange, Incident, Load, NodeId, Time, Vehicle, VehicleId};
use jitney_io::internal::{read_queries, read_vehicles};

use super::*;

const REQUESTS: &str = "time,origin,destination\n2024-02-02 08:00,1,2";

fn node(name: &str) -> NodeId {
    city().network().node(name).unwrap()
}

fn time(seconds: f64) -> Time {
    Time::from_seconds(seconds)
}

fn with_fleet(requests: &str, vehicles: &str) -> Result<LoadedScenario, Error> {
    let sources =
        ScenarioSources::new(table("requests", requests), Fleet::Table(table("vehicles", vehicles)));
    sources.read(&city(), &InputOptions::default())
}

#[test]
fn shifts_depots_and_positions() {
    let text = "id,lon,lat,capacity,shift_start,shift_end,depot\n\
                night,11.011,48,8,22:00,06:00,4\nfree,11.03,48,4.0,,,\nearly,11.03,48,4,2024-02-01 22:00,06:00,";
    let mut expected = [(0, "1", 8), (1, "3", 4), (2, "3", 4)]
        .map(|(id, at, seats)| Vehicle::new(VehicleId(id), node(at), seats));
    expected[0].shift_start = time(79_200.0);
    expected[0].shift_end = time(108_000.0);
    expected[0].depot = Some(node("4"));
    expected[2].shift_end = time(21_600.0);
    let loaded = with_fleet(REQUESTS, text).unwrap();
    assert_eq!(loaded.scenario.vehicles, expected);
    assert_eq!(loaded.vehicle_ids.to_vec(), ["night", "free", "early"]);
}

#[test]
fn a_vehicle_that_makes_no_sense_stops_the_run() {
    let refused = |rows: &str, parts| {
        assert_refused(
            with_fleet(REQUESTS, &format!("id,node,capacity,shift_start,shift_end\n{rows}")),
            parts,
        )
    };
    refused("a,99,4", &["vehicles, row 1", "\"99\"", "no such node"]);
    refused("a,1,-4", &["\"capacity\"", "whole number"]);
    refused("a,1,4.5", &["\"capacity\"", "whole number"]);
    refused("a,1,4\na,2,4", &["row 2", "twice"]);
    refused("a,1,4,500,100", &["row 1", "\"shift_end\"", "\"100\"", "before"]);
    assert_refused(with_fleet(REQUESTS, "id,lon,lat,capacity\na,48,11.01,4"), &["row 1", "swapped"]);
    assert_refused(with_fleet(REQUESTS, "id,node\na,1"), &["--capacity"]);
}

#[test]
fn the_capacity_flag_overrides_the_file() {
    for text in ["id,node\na,1", "id,node,capacity\na,1,4"] {
        let fleet =
            read_vehicles(table("vehicles", text), &city(), &options(|options| options.capacity = Some(9)));
        assert_eq!(fleet.unwrap().vehicles[0].capacity, Load::seats(9));
    }
}

#[test]
fn only_named_kinds_of_load_count() {
    let loaded = with_fleet(
        "time,origin,destination,passengers,Wheelchair,load_pets,parcels,region,loaded\n0,1,2,0,yes,2,3,7,1",
        "id,node,capacity,wheelchairs,Load Pets,region,load_factor\na,1,4,1,5,7,0.5",
    )
    .unwrap();
    assert_eq!(loaded.load_kinds, ["load_pets", "parcels", "wheelchairs"]);
    assert_eq!(loaded.scenario.trips[0].request.load, Load::seats(0).with(1, 2).with(2, 3).with(3, 1));
    assert_eq!(loaded.scenario.vehicles[0].capacity, Load::seats(4).with(1, 5).with(3, 1));
    assert_warned(&loaded, "no vehicle takes parcels");
    assert_warned(&loaded, "load_region");

    let many: String = (0..8).map(|kind| format!(",load_{kind}")).collect();
    assert_refused(read_with(format!("time,origin,destination{many}\n"), |_| {}), &["8 kinds", "7"]);
    let mapped = read_with("time,origin,destination,Dogs\n0,1,2,3\n", |options| {
        options.table.columns.push(("load_pets".into(), "Dogs".into()));
    });
    assert_eq!(mapped.unwrap().scenario.trips[0].request.load, Load::seats(1).with(1, 3));
}

#[test]
fn incidents() {
    let read = |rows: &str| {
        let mut sources = with_one_van(table("requests", REQUESTS));
        sources.incidents = Some(table("incidents", &format!("from,to,start,end,travel_time_s\n{rows}")));
        sources.read(&city(), &InputOptions::default()).map(|loaded| loaded.scenario.incidents)
    };
    let expected = [
        Incident::closure(node("1"), node("2"), time(82_800.0), time(90_000.0)),
        Incident::new(node("3"), node("2"), Time::ZERO, time(3600.0), Duration::from_seconds(90.5)),
    ];
    assert_eq!(read("1,2,23:00,01:00,Closed\n3,2,2024-02-01 12:00,2024-02-02 01:00,90.5").unwrap(), expected);
    assert_refused(read("1,3,0,10,5"), &["incidents, row 1", "no edge"]);
    assert_refused(read("1,2,9000,0,5"), &["\"end\"", "before"]);
    assert_refused(read("1,2,0,10,-5"), &["\"-5\"", "or closed"]);
}

#[test]
fn changes_to_the_fleet() {
    let read = |rows: &str| {
        let mut sources = with_one_van(table("requests", REQUESTS));
        sources.changes = Some(table("changes", &format!("time,vehicle,event,node,capacity\n{rows}")));
        sources.read(&city(), &InputOptions::default())
    };
    let loaded = read("300,bus,position,4\n100,bus,Join,2,9\n200,van,leave\n400,van,join,1,4").unwrap();
    let join = |id, at, seats, start| {
        let mut vehicle = Vehicle::new(VehicleId(id), node(at), seats);
        vehicle.shift_start = time(start);
        (time(start), FleetChange::Join(vehicle))
    };
    let expected = [
        join(1, "2", 9, 100.0),
        (time(200.0), FleetChange::Leave(VehicleId(0))),
        (time(300.0), FleetChange::Position(VehicleId(1), node("4"))),
        join(0, "1", 4, 400.0),
    ];
    assert_eq!(loaded.scenario.changes, expected);
    assert_eq!(loaded.vehicle_ids.to_vec(), ["van", "bus"]);
    assert_refused(read("0,van,join,1,4"), &["row 1", "\"van\"", "already"]);
    assert_refused(read("9000,van,position,1\n5000,van,leave"), &["row 1", "not in the fleet"]);
    assert_refused(read("0,van,vanish"), &["join, leave or position"]);
    assert_refused(read("0,van,position"), &["\"node\""]);
}

#[test]
fn queries() {
    let read = |rows| {
        read_queries(table("queries", &format!("from,to,depart\n{rows}")), &city(), &InputOptions::default())
    };
    assert_eq!(read("1,2.0,8:00").unwrap().queries, [(node("1"), node("2"), time(28_800.0))]);
    assert_refused(read("1,99,0"), &["row 1", "\"to\"", "no such node"]);
}
