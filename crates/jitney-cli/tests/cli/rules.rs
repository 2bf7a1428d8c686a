//! Each rule's flag reaches the dispatcher.

use crate::project::Project;

#[test]
fn limits_are_inclusive() {
    // The wait is 100 s, the direct ride 200 s, and the ride with its dwell 230 s.
    let project = Project::street();
    for (flag, just_enough, too_little) in [
        ("--max-wait", "100", "99"),
        ("--max-trip-time", "330s", "329s"),
        ("--max-ride-time", "230", "229"),
        ("--detour-slack", "0.5m", "29"),
        ("--detour-slack 0 --detour-factor", "1.65", "1.64"),
    ] {
        assert_eq!(
            project.simulate(&format!("{flag} {just_enough}")).outcomes("status"),
            ["served"],
            "{flag}"
        );
        assert_eq!(
            project.simulate(&format!("{flag} {too_little}")).outcomes("status"),
            ["rejected"],
            "{flag}"
        );
    }
}

#[test]
fn the_preset_and_the_dwell() {
    let project =
        Project::street().with("requests.csv", "id,time,origin,destination,passengers\nr,1000,b,d,3\n");
    let limits = "dropoff_time,latest_pickup,deadline,detour_s";
    assert_eq!(project.simulate("--preset paper").outcomes(limits), ["1300,,1900,0"]);
    assert_eq!(
        project.simulate("--preset paper --dwell 1m --dwell-per-rider 5").outcomes(limits),
        ["1375,,1900,0"]
    );
    assert_eq!(project.simulate("--capacity 2").outcomes("reason"), ["too-many-passengers"]);
}

#[test]
fn the_objective_picks_the_vehicle() {
    // `later` adds 160 s and finishes at 460. `now` adds 260 s, and finishes then.
    let vehicles = "id,node,capacity,shift_start\nlater,a,4,300\nnow,b,4,0\n";
    let project = Project::street().with("vehicles.csv", vehicles).requests("r,0,a,b");
    for (flags, vehicle) in [
        ("added-time", "later"),
        ("finish-time", "now"),
        ("weighted", "now"),
        ("weighted --wait-weight 0.1 --ride-weight 0 --delay-weight 2", "later"),
        ("weighted --vehicle-weight 5", "later"),
    ] {
        assert_eq!(
            project.simulate(&format!("--objective {flags}")).outcomes("vehicle"),
            [vehicle],
            "{flags}"
        );
    }
}

#[test]
fn a_run_that_chose_an_operator_says_when_the_rules_overrule_it() {
    let project = Project::street().requests("r,1000,b,d s,1000,c,d");
    let is_told = |flags| project.simulate(flags).summary()["notes"].to_string().contains("operators");
    assert!(is_told("--max-ride-time 20m --prune off"));
    assert!(!is_told("--prune off"));
    assert!(!is_told("--max-ride-time 20m"));
}

#[test]
fn a_vehicle_that_never_diverts_passes_a_rider_by() {
    let project = Project::street().requests("first,0,c,d second,10,b,c");
    assert_eq!(project.simulate("--dwell 0").outcomes("pickup_time")[1], "100");
    assert_eq!(project.simulate("--dwell 0 --divert never").outcomes("pickup_time")[1], "300");
}

#[test]
fn static_plans_break_their_promises() {
    // At 1000 the road c-d takes 100 s, but by the van's entry at 1230 it takes 800 s: 130 s past 1900.
    let traffic =
        "from,to,time,travel_time_s\nc,d,1100,100\nc,d,1200,800\nc,d,2000,800\nc,d,3000,100\nc,d,5000,100\n";
    let requests = "id,time,origin,destination,deadline\nr,1000,b,d,1900\n";
    let project = Project::street().with("net/traffic.csv", traffic).with("requests.csv", requests);
    assert_eq!(project.simulate("--plan-with traffic").outcomes("status"), ["rejected"]);
    for planning in ["free-flow", "snapshot"] {
        let ran = project.try_simulate(&format!("--plan-with {planning}")).succeeds();
        assert_eq!(project.outcomes("dropoff_time,late_s"), ["2030,130"], "{planning}");
        assert_eq!(
            (&project.summary()["late"], &project.summary()["late_s"]["max"]),
            (&1.into(), &130.0.into())
        );
        assert!(ran.stdout.contains("Late"));
    }
}

#[test]
fn other_kinds_of_load_have_their_own_columns() {
    let project = Project::street()
        .with("vehicles.csv", "id,node,capacity,wheelchairs\nnear,b,4,0\nramp,a,4,1\n")
        .with("requests.csv", "id,time,origin,destination,wheelchairs\nr,0,b,d,1\n");
    assert_eq!(project.simulate("").outcomes("vehicle,wheelchairs"), ["ramp,1"]);
}

#[test]
fn the_recommended_preset_is_pointed_to_and_its_switches_turn_off() {
    let rows: Vec<_> = (0..12).map(|id| format!("{id},0,a,d")).collect();
    let project = Project::street().requests(&rows.join(" "));
    project.try_simulate("").succeeds().says(&["found no vehicle", "--preset recommended"]);
    assert_eq!(project.summary()["improve"], serde_json::json!({"searches": 0, "moved": 0, "rescued": 0}));

    assert!(!project.try_simulate("--preset recommended").succeeds().stderr.contains("--preset"));
    let switches = ["improve", "rebalance", "shared_dwell"];
    assert_eq!(switches.map(|name| project.summary()["rules"][name].clone()), ["on"; 3]);
    project.simulate("--preset recommended --improve off --rebalance off --shared-dwell off");
    assert_eq!(switches.map(|name| project.summary()["rules"][name].clone()), ["off"; 3]);
}

#[test]
fn improving_moves_a_booking_to_make_room_unless_it_is_frozen() {
    // `first` goes to the nearer vehicle, which alone can reach `second` in time.
    let requests = "id,time,origin,destination,earliest_pickup,latest_pickup\nfirst,0,b,c,1000,1000\nsecond,1,a,b,1000,1000\n";
    let vehicles = "id,node,capacity,shift_start\nnear,a,1,0\nfar,d,1,800\n";
    let project = Project::street().with("requests.csv", requests).with("vehicles.csv", vehicles);
    assert_eq!(project.simulate("--improve").outcomes("vehicle"), ["far", "near"]);
    let improve = &project.summary()["improve"];
    assert!(
        improve["moved"] == 1 && improve["rescued"] == 1 && improve["searches"].as_u64() > Some(0),
        "{improve}"
    );
    assert_eq!(project.simulate("--improve --freeze 30m").outcomes("vehicle"), ["near", ""]);
}
