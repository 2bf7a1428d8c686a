//! Rides booked ahead, told times and shared stops, with times worked out by hand.

use crate::project::Project;

const TIMES: &str = "pickup_time,dropoff_time";

fn ahead(rows: &str) -> Project {
    let rows = rows.replace(' ', "\n");
    Project::street().with("requests.csv", format!("id,time,origin,destination,earliest_pickup\n{rows}\n"))
}

#[test]
fn a_vehicle_stays_until_it_must_leave_and_the_wait_counts_from_the_earliest_pickup() {
    // It needs 300 s to reach d, and is there 120 s early.
    let project = ahead("late,0,d,c,9000");
    assert_eq!(project.simulate("--tracks").outcomes("told_pickup,wait_s"), ["9000,0"]);
    assert_eq!(project.cells("out/tracks.csv", "node,departure")[0], "a,8580");
    assert_eq!(
        project.simulate("--tracks --arrive-early none").cells("out/tracks.csv", "node,departure")[0],
        "a,0"
    );
}

#[test]
fn work_before_a_late_booking_is_not_free() {
    let vehicles = "id,node,capacity\nbooked,a,4\nnear,d,4\n";
    let project = ahead("late,0,a,b,9000 now,10,d,c,").with("vehicles.csv", vehicles);
    assert_eq!(project.simulate("").outcomes("vehicle,wait_s"), ["booked,0", "near,0"]);
    let old = project.simulate("--objective added-time --arrive-early none");
    assert_eq!(old.outcomes("vehicle,wait_s"), ["booked,0", "booked,300"]);
}

#[test]
fn a_told_time_moves_by_no_more_than_the_window() {
    // Fetching `second` first would put the pickup of `first` off from 100 to 330.
    let vehicles = "id,node,capacity\nvan,b,4\n";
    let project = Project::street().with("vehicles.csv", vehicles).requests("first,0,c,d second,0,a,d");
    assert_eq!(project.simulate("").outcomes("told_pickup,pickup_time")[0], "100,330");
    let held = project.simulate("--pickup-window 3m").outcomes("told_pickup,latest_pickup,pickup_time");
    assert_eq!(held[0], "100,280,100");
}

#[test]
fn a_rejected_request_was_told_no_time() {
    let project = Project::street();
    assert_eq!(project.simulate("--max-wait 1").outcomes("status,told_pickup"), ["rejected,"]);
}

#[test]
fn riders_at_one_stop_share_its_dwell_unless_that_is_off() {
    let project = Project::street().requests("r,0,a,b s,0,a,b t,0,a,b");
    assert_eq!(
        project.simulate("--shared-dwell").outcomes("pickup_time,dropoff_time,detour_s"),
        ["0,130,0"; 3]
    );
    assert_eq!(project.summary()["vehicle_hours"]["busy"], 0.044444);
    assert_eq!(project.simulate("--shared-dwell off").outcomes("pickup_time"), ["0", "60", "30"]);
}

#[test]
fn a_ride_is_limited_by_its_direct_time() {
    // The direct ride takes 200 s, and 230 s with its dwell.
    let project = Project::street();
    let served = project.simulate("--max-ride-factor 1.1 --max-ride-slack 10");
    assert_eq!(served.outcomes("status,max_ride_time_s"), ["served,230"]);
    assert_eq!(project.simulate("--max-ride-factor 1.1 --max-ride-slack 9").outcomes("status"), ["rejected"]);
}

#[test]
fn nobody_is_accepted_only_to_sit_behind_a_closure() {
    let closure = "from,to,start,end,travel_time_s\nc,d,0,604800,closed\n";
    let project = Project::street().with("closure.csv", closure).requests("r,100,a,d next,400,a,b");
    assert_eq!(project.simulate("--incidents closure.csv").outcomes(TIMES), [",", "400,530"]);
    assert_eq!(project.simulate("--incidents closure.csv --live-direct").outcomes("status")[0], "served");
}

#[test]
fn a_rejection_for_tomorrow_draws_no_vehicle() {
    let requests =
        "id,time,origin,destination,earliest_pickup,passengers\nbig,0,a,b,86400,4\nalso,1,b,a,86400,4\n";
    let vehicles = "id,node,capacity\nbus,a,4\ncar,d,1\n";
    let project = Project::street().with("requests.csv", requests).with("vehicles.csv", vehicles);
    assert_eq!(project.simulate("--rebalance --max-wait 1m").outcomes("status"), ["served", "rejected"]);
    assert_eq!(project.summary()["distance_m"]["repositioning"], 0.0);
}

#[test]
fn a_vehicle_with_a_late_booking_is_rebalanced_meanwhile() {
    let project = ahead("late,0,a,b,72000 missed,1000,d,c, next,5000,d,c,");
    assert_eq!(
        project.simulate("--rebalance --max-wait 1m").outcomes("status"),
        ["served", "rejected", "served"]
    );
}

#[test]
fn an_explanation_gives_the_limits_the_told_time_and_who_is_off_shift() {
    let vehicles = "id,node,capacity,shift_end\nvan,a,4,\ndone,b,4,500\n";
    let project = ahead("r,0,b,d,1000").with("vehicles.csv", vehicles);
    let said = project.try_simulate("--explain r").succeeds().stdout;
    let limits = "from 1000 s to 1600 s, and its drop-off until 1900 s. It was told 1000 s.";
    assert!(said.contains(limits) && said.contains("\"done\", 0 s away and off shift"), "{said}");
    let said = ahead("r,07:00,b,d,08:00").try_simulate("--explain r").succeeds().stdout;
    assert!(said.contains("from 08:00:00 to 08:10:00") && said.contains("It was told 08:00:00."), "{said}");
}
