//! What the files hold.

use serde_json::json;

use crate::project::Project;

#[test]
fn one_ride_in_every_file() {
    let project = Project::street();
    let ran = project.try_simulate("--tracks").succeeds();
    assert!(
        ran.stdout.contains("1 of 1 requests (100.0%)") && ran.stdout.contains("3.0 km, 33.3%"),
        "{ran:?}"
    );
    let header = "id,status,vehicle,pickup_time,dropoff_time,reason,time,origin,destination,passengers";
    assert!(project.read("out/requests.csv").starts_with(header));
    assert_eq!(project.outcomes(header), ["r,served,van,1100,1330,,1000,b,d,1"]);
    // The deadline is 1000 + 1.5 × 200 + 600.
    assert_eq!(
        project.outcomes("earliest_pickup,latest_pickup,deadline,max_ride_time_s"),
        ["1000,1600,1900,"]
    );
    assert_eq!(project.outcomes("direct_s,wait_s,ride_s,detour_s,late_s,pooled"), ["200,100,230,0,0,0"]);
    assert_eq!(
        project.read("out/stops.csv"),
        "vehicle,request,kind,node,arrival,start,departure\n\
         van,r,pickup,b,1100.000000,1100.000000,1130.000000\n\
         van,r,dropoff,d,1330.000000,1330.000000,1360.000000\n"
    );
    assert_eq!(
        project.cells("out/tracks.csv", "vehicle,node,departure"),
        ["van,a,1000", "van,b,1130", "van,c,1230", "van,d,"]
    );
    assert_eq!(
        project.cells("out/vehicle_totals.csv", "vehicle,capacity,served,distance_m,empty_m"),
        ["van,4,1,3000,1000"]
    );
    assert!(project.read("out/report.html").contains("<html"));
}

#[test]
fn the_summary_of_a_shared_ride() {
    // The van stops at b at 1100, at c at 1230 and at d at 1360 and 1390.
    let project = Project::street().requests("r,1000,b,d s,1000,c,d");
    let summary = project.simulate("--max-wait 5m").summary();
    let expected = json!({
        "version": env!("CARGO_PKG_VERSION"), "requests": 2, "served": 2, "rejected": 0, "late": 0, "pooled": 2,
        "pooled_share": 1.0, "vehicles_used": 1, "last_stop_time": 1420.0, "empty_share": 0.333333,
        "wait_s": {"mean": 165.0, "p50": 100.0, "p90": 230.0, "p99": 230.0, "max": 230.0},
        "distance_m": {"total": 3000.0, "empty": 1000.0, "repositioning": 0.0},
    });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&summary[field], value, "{field}");
    }
    assert_eq!(summary["detour_s"]["mean"], 30.0);
    assert_eq!(
        (&summary["rules"]["max_wait"], &summary["rules"]["max_trip_time"]),
        (&json!("5m"), &json!(null))
    );
    for field in
        ["/exact_queries", "/prepare_seconds", "/dispatch_seconds", "/response_us/p99", "/route_memory_bytes"]
    {
        assert!(summary.pointer(field).unwrap().as_f64().unwrap() > 0.0, "{field}");
    }
    assert_eq!(summary["peak_memory_bytes"].is_u64(), cfg!(target_os = "linux"));
}

#[test]
fn ids_come_out_as_they_went_in_unless_they_are_formulas() {
    let project = Project::street().requests("007,0,a,b -3,1,a,b Zoë,2,a,b =1+1,3,a,b \"x,y\",4,a,b");
    let table = project.simulate("").read("out/requests.csv");
    let ids: Vec<_> = table.lines().skip(1).map(|line| line.split(",served").next().unwrap()).collect();
    assert_eq!(ids, ["007", "-3", "Zoë", "'=1+1", "\"x,y\""]);
    assert!(project.read("out/stops.csv").contains("van,'=1+1,pickup"));
}

#[test]
fn clock_times_come_back_only_if_they_went_in() {
    assert!(!Project::street().simulate("").read("out/requests.csv").contains("clock"));
    let project = Project::street().requests("r,2025-03-14T23:59:00,b,d");
    assert_eq!(project.simulate("").outcomes("pickup_time,pickup_clock"), ["86440,2025-03-15 00:00:40"]);
    assert_eq!(project.cells("out/stops.csv", "start_clock")[0], "2025-03-15 00:00:40");
    assert_eq!(project.summary()["first_day"], "2025-03-14");
}

#[test]
fn an_explanation_tells_each_near_vehicles_verdict_and_changes_nothing() {
    let vehicles = "id,node,capacity\nsmall,a,1\nvan,a,4\nnext,b,4\nfar,d,4\n";
    let project = Project::street()
        .with("vehicles.csv", vehicles)
        .with("requests.csv", "id,time,origin,destination,passengers\nr,0,a,b,2\n");
    let plain = project.simulate("--max-wait 250").read("out/stops.csv");
    let ran = project.try_simulate("--max-wait 250 --explain r").succeeds();
    assert_eq!(project.read("out/stops.csv"), plain);
    assert_eq!(
        project.cells("out/explanations.csv", "vehicle,approach_s,verdict,cost,limit,excess"),
        [
            "small,0,ruled-out,,capacity,1",
            "van,0,chosen,160,,",
            "next,100,feasible,260,,",
            "far,300,ruled-out,,latest-pickup,50"
        ]
    );
    assert!(
        ran.stdout.contains("\"far\", 300 s away: would miss the latest pickup by 50.0 s"),
        "{}",
        ran.stdout
    );
    project.try_simulate("--explain nobody").is_refused(&["nobody"]);
}
