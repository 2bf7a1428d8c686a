//! Cases that dispatchers are known to get wrong, with times worked out by hand.

use crate::project::Project;

const TIMES: &str = "pickup_time,dropoff_time";

#[test]
fn origin_may_equal_destination() {
    let project = Project::street().requests("r,1000,b,b");
    assert_eq!(project.simulate("").cells("out/stops.csv", "kind,start"), ["pickup,1100", "dropoff,1130"]);
}

#[test]
fn edges_of_zero_duration_are_driven() {
    let edges = "from,to,length_m,travel_time_s\na,b,0,0\nb,a,0,0\nb,b,0,0\nb,c,0,0\nc,d,1000,100\n";
    let project = Project::street().with("net/edges.csv", edges);
    assert_eq!(project.simulate("--tracks").outcomes(TIMES), ["1000,1130"]);
    assert_eq!(project.cells("out/tracks.csv", "node"), ["a", "b", "c", "d"]);
}

#[test]
fn traffic_repeats_after_midnight() {
    // From 300 s at 86,000 to 100 s at 86,800 (400 on the next day): 150 s for an entry at 86,600.
    let traffic = "from,to,time,travel_time_s\na,b,400,100\na,b,86000,300\n";
    let project = Project::street().with("net/traffic.csv", traffic).requests("r,86600,b,c");
    assert_eq!(project.simulate("").outcomes(TIMES), ["86750,86880"]);
}

#[test]
fn each_edge_is_timed_when_it_is_entered() {
    // The jam on c-d builds after the request, and is at its height when the van gets there at 1230.
    let traffic = "from,to,time,travel_time_s\nc,d,1100,100\nc,d,1200,400\nc,d,2000,400\nc,d,3000,100\n";
    let project = Project::street().with("net/traffic.csv", traffic);
    assert_eq!(project.simulate("").outcomes(TIMES), ["1100,1630"]);
}

#[test]
fn a_later_wait_absorbs_a_delay() {
    // The van has 1000 s in hand before the first request's pickup, which allows no delay at all.
    let requests =
        "id,time,origin,destination,earliest_pickup,latest_pickup\nahead,0,c,d,1200,1200\nnow,10,a,b,,\n";
    let project = Project::street().with("requests.csv", requests);
    assert_eq!(project.simulate("--arrive-early none").outcomes(TIMES), ["1200,1330", "200,330"]);
    // A van that stays where it is until it must leave is still at the second rider's door.
    assert_eq!(project.simulate("").outcomes(TIMES), ["1200,1330", "10,140"]);
}

#[test]
fn a_vehicle_diverted_twice_on_one_edge_keeps_to_its_track() {
    // The van is between a and b for all three, so it reaches b at 100 whatever it is told.
    let project = Project::street().requests("first,0,d,c second,10,c,d third,20,b,c");
    project.simulate("--dwell 0 --tracks");
    assert_eq!(project.outcomes(TIMES), ["300,400", "200,300", "100,200"]);
    assert_eq!(project.cells("out/tracks.csv", "node,departure"), ["a,0", "b,100", "c,200", "d,300", "c,"]);
}
