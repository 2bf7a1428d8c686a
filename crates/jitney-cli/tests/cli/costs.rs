//! Vehicle hours, passenger kilometres and costs, worked out by hand.

use serde_json::json;

use crate::project::Project;

#[test]
fn a_vehicle_with_no_shift_is_in_service_from_the_first_request_to_the_last_stop() {
    // From 1000 s to 1360 s the van drives 3 km, 2 of them with three riders. The other one stands.
    let project = Project::street()
        .with("requests.csv", "id,time,origin,destination,passengers\nr,1000,b,d,3\n")
        .with("vehicles.csv", "id,node,capacity\nvan,a,4\nspare,z,4\n");
    let summary = project.simulate("--cost-per-hour 40 --cost-per-km 0.5").summary();
    assert_eq!(summary["vehicle_hours"], json!({"in_service": 0.2, "busy": 0.1}));
    let figures =
        ["passenger_km", "rides_per_vehicle_hour", "cost", "cost_per_ride"].map(|name| &summary[name]);
    assert_eq!(figures, [6.0, 5.0, 9.5, 9.5]);
    assert_eq!(project.cells("out/vehicle_totals.csv", "in_service_s,busy_s"), ["360,360", "360,0"]);
}

#[test]
fn a_shift_counts_whole_and_without_rates_there_is_no_cost() {
    let project =
        Project::street().with("vehicles.csv", "id,node,capacity,shift_start,shift_end\nvan,a,4,900,8100\n");
    let summary = project.simulate("").summary();
    assert_eq!(summary["vehicle_hours"]["in_service"], 2.0);
    assert!(summary["cost"].is_null() && summary["cost_per_ride"].is_null());
    for flags in ["--cost-per-hour -1", "--cost-per-km 0,5", "--cost-per-hour NaN"] {
        project.try_simulate(flags).is_refused(&["--cost-per", "a number from 0 up"]);
    }
}

#[test]
fn a_vehicle_is_in_service_only_while_it_is_in_the_fleet() {
    let changes = "time,vehicle,event,node,capacity\n1100,extra,join,z,4\n1200,extra,leave,,\n";
    let project = Project::street().with("changes.csv", changes);
    project.simulate("--fleet-changes changes.csv");
    assert_eq!(project.cells("out/vehicle_totals.csv", "in_service_s"), ["360", "100"]);

    // With a rider on board from 1100 s, the van is still there when it is called back.
    let project = project
        .with("changes.csv", "time,vehicle,event,node,capacity\n1150,van,leave,,\n1160,van,join,b,4\n");
    let project = project.requests("r,1000,b,d s,2000,d,c");
    project.simulate("--fleet-changes changes.csv");
    assert_eq!(project.cells("out/vehicle_totals.csv", "in_service_s"), ["1160"]);
}

#[test]
fn service_is_told_by_the_hour_of_the_earliest_pickup() {
    let requests =
        "id,time,origin,destination,earliest_pickup\nr,1800,b,d,\nlost,1900,a,z,\nlater,2000,d,c,7200\n";
    let project = Project::street().with("requests.csv", requests);
    let hours = project
        .simulate("")
        .cells("out/service_by_hour.csv", "hour,requests,served,mean_wait_s,vehicle_hours");
    assert_eq!(hours, ["0,2,1,100,0.500000", "2,1,1,0,0.044444"]);
}
