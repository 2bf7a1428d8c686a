//! Incidents, cancellations and changes to the fleet.

use crate::project::Project;

#[test]
fn a_closure_makes_a_rider_on_board_late() {
    let project =
        Project::street().with("incidents.csv", "from,to,start,end,travel_time_s\nc,d,1200,2000,closed\n");
    assert_eq!(
        project.simulate("--incidents incidents.csv").outcomes("status,dropoff_time,late_s"),
        ["served,2100,200"]
    );
    assert_eq!(project.summary()["late"], 1);
}

#[test]
fn cancellations_and_no_shows() {
    let requests = "id,time,origin,destination,cancel_time,no_show\n\
                    early,0,d,c,50,\nabsent,1000,b,c,,1\naboard,2000,b,d,2100,\n";
    let project = Project::street().with("requests.csv", requests);
    project.try_simulate("").succeeds().says(&["warning", "\"aboard\" is already on board"]);
    assert_eq!(project.outcomes("status,reason"), ["cancelled,", "cancelled,no-show", "served,"]);
    let summary = project.summary();
    assert_eq!([&summary["cancelled"], &summary["no_shows"], &summary["rejected"]], [2, 1, 0]);
}

#[test]
fn a_leaving_vehicle_hands_on_its_rider_or_strands_them() {
    let leave = "time,change,vehicle,node,capacity\n1050,leave,van,,\n";
    let project = Project::street().with("changes.csv", leave);
    assert_eq!(
        project.simulate("--fleet-changes changes.csv").outcomes("status,reason"),
        ["rejected,stranded"]
    );
    assert_eq!([&project.summary()["stranded"], &project.summary()["rejected"]], [1, 1]);

    let project = project.with("changes.csv", format!("{leave}1020,join,relief,c,6\n"));
    assert_eq!(
        project.simulate("--fleet-changes changes.csv").outcomes("vehicle,pickup_time"),
        ["relief,1150"]
    );
    assert_eq!(project.cells("out/vehicle_totals.csv", "vehicle,capacity,served"), ["van,4,0", "relief,6,1"]);
}

#[test]
fn a_column_of_the_changes_is_named_after_their_flag() {
    let project = Project::street().with("changes.csv", "time,what,vehicle\n500,leave,van\n");
    let flag = "--fleet-changes changes.csv";
    project.try_simulate(flag).is_refused(&["--column fleet-changes.event="]);
    assert_eq!(
        project.simulate(&format!("{flag} --column fleet-changes.event=what")).outcomes("status"),
        ["rejected"]
    );
}
