//! The flags that say how to read the inputs, and which rows to use.

use crate::project::Project;

#[test]
fn a_time_range_and_a_sample() {
    let project = Project::street().requests("p,0,a,b q,600,a,b r,1200,a,b s,1800,a,b");
    assert_eq!(project.simulate("--from 00:10 --until 1800").outcomes("id"), ["q", "r"]);
    assert_eq!(project.summary()["unselected_rows"], 2);
    let sample = |seed| project.simulate(&format!("--sample 2 --seed {seed} --no-report")).outcomes("id");
    assert_eq!((sample(1).len(), sample(1)), (2, sample(1)));
    assert!((2..8).any(|seed| sample(seed) != sample(1)));
}

#[test]
fn a_placed_fleet_is_written_and_gives_the_same_day_again() {
    let project = Project::street().requests("p,0,b,a q,5,c,d");
    let day = "simulate --network net --requests requests.csv --out out";
    project.run(&format!("{day} --fleet 2 --seed 3")).succeeds();
    let mut fleet = project.cells("out/vehicles.csv", "node,capacity");
    fleet.sort();
    assert_eq!(fleet, ["b,4", "c,4"]);
    let stops = project.read("out/stops.csv");
    project.run(&format!("{day} --vehicles out/vehicles.csv")).succeeds();
    assert_eq!(project.read("out/stops.csv"), stops);
    assert!(project.path("out/vehicles.csv").exists());
}

#[test]
fn columns_encodings_decimals_and_dates_can_be_named() {
    let requests = b"id;Wann;origin_x;origin_y;destination_x;destination_y\n\xe9;03/04/2025 08:00;1000,000;0;3000,000;0\n";
    let project = Project::street().with("requests.csv", requests);
    let flags = "--column time=Wann --encoding windows-1251 --decimal comma";
    project.try_simulate(flags).is_refused(&["--date-order"]);
    project.simulate(&format!("{flags} --date-order dmy"));
    assert_eq!(project.outcomes("id,origin,time_clock"), ["й,b,2025-04-03 08:00:00"]);
}

#[test]
fn zoned_times_follow_the_networks_clock() {
    let project = Project::street().requests("r,2025-07-01T10:00:00Z,b,d");
    assert_eq!(project.simulate("--time-zone Europe/Vienna").outcomes("time"), ["43200"]);
}

#[test]
fn points_and_zones_snap_within_the_limit() {
    let points = "id,time,origin_x,origin_y,destination_x,destination_y\np,0,0,9,1000,0\nq,0,0,0,2000,0\nr,0,1000,300,0,0\n";
    let project = Project::street().with("requests.csv", points);
    assert_eq!(project.simulate("").outcomes("origin,reason"), ["a,", "a,", ",off-network"]);
    assert_eq!(project.simulate("--max-snap 400").outcomes("origin")[2], "b");

    let project = project
        .with("zones.csv", "zone,x,y\nwest,10,0\neast,2990,0\n")
        .with("requests.csv", "id,time,origin_zone,destination_zone\nr,0,west,east\n");
    assert_eq!(project.simulate("--zones zones.csv").outcomes("origin,destination"), ["a,d"]);
}

#[test]
fn a_placed_fleet_is_read_back_at_a_node_that_looks_like_a_formula() {
    let project = Project::street()
        .with("net/nodes.csv", "id,x,y\na,,\nb,,\nc,,\nd,,\n@depot,,\n")
        .requests("r,0,@depot,@depot");
    let day = "simulate --network net --requests requests.csv --out out";
    project.run(&format!("{day} --fleet 1")).succeeds();
    assert_eq!(project.cells("out/vehicles.csv", "node"), ["'@depot"]);
    project.run(&format!("{day} --vehicles out/vehicles.csv")).succeeds();
    assert_eq!(project.outcomes("status"), ["served"]);
}

#[test]
fn the_time_unit_settles_serial_dates_and_padded_numbers() {
    let project = Project::street().requests("p,45726.333333,a,b q,45726.416667,a,b");
    project.try_simulate("").is_refused(&["--time-unit"]);
    assert_eq!(project.simulate("--time-unit days").outcomes("time_clock")[0], "2025-03-10 08:00:00");
    assert_eq!(project.simulate("--time-unit days --from 45726.375").outcomes("id"), ["q"]);

    let project = project.requests("r,0830,a,b");
    project.try_simulate("").is_refused(&["0830", "--time-unit"]);
    assert_eq!(project.simulate("--time-unit seconds").outcomes("time"), ["830"]);
    project.requests("r,1000,a,b").try_simulate("--from 0830").is_refused(&["--from", "HH:MM"]);
}

#[test]
fn most_points_may_miss_the_network_only_if_that_is_allowed() {
    let points = "id,time,origin_x,origin_y,destination_x,destination_y\n\
              p,0,0,9,1000,0\nq,0,0,900,2000,900\nr,0,1000,900,0,900\n";
    let project = Project::street().with("requests.csv", points);
    project.try_simulate("").is_refused(&["4 of 6 points", "--allow-off-network"]);
    assert_eq!(
        project.simulate("--allow-off-network").outcomes("reason"),
        ["", "off-network", "off-network"]
    );
}

#[test]
fn the_mode_chooses_the_legs_of_matsim_plans() {
    let plans = "<population><person id='ada'><plan>
            <activity x='1000' y='0' end_time='08:00'/><leg mode='drt'/>
            <activity x='3000' y='0' end_time='17:00'/><leg mode='car'/>
            <activity x='1000' y='0'/></plan></person></population>";
    let project = Project::street().with("requests.csv", plans);
    assert_eq!(project.simulate("").outcomes("time,origin,destination"), ["28800,b,d"]);
    assert_eq!(project.simulate("--mode car").outcomes("time,origin,destination"), ["61200,d,b"]);
    project.try_simulate("--mode bike").is_refused(&["bike", "drt", "--mode"]);
}

#[test]
fn sheets_are_chosen_for_each_table() {
    // `Mon.` and `Tue.` hold the requests m and t, and `Day` and `Night` the vehicles van and owl.
    let project = Project::street().with("week.xlsx", include_bytes!("week.xlsx"));
    let run = |flags| {
        project.run(&format!(
            "simulate --network net --requests week.xlsx --vehicles week.xlsx --out out {flags}"
        ))
    };
    run("").is_refused(&["Mon.", "Tue.", "--sheet"]);
    run("--sheet Tue.").is_refused(&["Day", "Night", "--sheet vehicles."]);
    run("--sheet Tue. --sheet vehicles.Night").succeeds();
    assert_eq!(project.outcomes("id,vehicle"), ["t,owl"]);
}
