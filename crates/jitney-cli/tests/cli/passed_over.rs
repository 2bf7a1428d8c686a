//! Nothing that matters is passed over in silence, and inputs that cannot go together are noticed.

use crate::project::Project;

fn with_requests(text: &str) -> Project {
    Project::street().with("requests.csv", text)
}

fn three_days() -> Project {
    with_requests(
        "time,origin,destination\n2025-03-10 08:00,a,b\n2025-03-11 08:00,a,b\n2025-03-12 08:00,a,b\n",
    )
}

#[test]
fn beside_a_booking_time_a_pickup_time_is_the_earliest_pickup() {
    for (columns, cells) in [
        ("booking_time,pickup_time", "2025-03-09 17:00,2025-03-11 08:00"),
        ("booking_date,booking_time,pickup_date,pickup_time", "2025-03-09,17:00,2025-03-11,08:00"),
        ("Request date,Request time,Service date,Departure time", "2025-03-09,17:00,2025-03-11,08:00"),
        ("booked_at,date,earliest_pickup", "2025-03-09 17:00,2025-03-11,08:00"),
    ] {
        let project = with_requests(&format!("{columns},origin,destination\n{cells},a,b\n"));
        assert_eq!(project.simulate("").outcomes("time,pickup_time"), ["61200,201600"], "{columns}");
    }
    let recorded =
        with_requests("request_datetime,pickup_datetime,origin,destination\n08:00:10,08:04:27,a,b\n");
    recorded.try_simulate("").succeeds().says(&["--column earliest_pickup=none"]);
    assert_eq!(recorded.simulate("--column earliest_pickup=none").outcomes("pickup_time"), ["28810"]);
    let undated = with_requests("booking_time,pickup_time,origin,destination\n17:00,08:00,a,b\n");
    undated.try_simulate("").succeeds().says(&["booked on an earlier day"]);
}

#[test]
fn an_incident_is_on_the_day_of_its_date_column() {
    for (columns, cells, rides) in [
        ("date,start,end", "2025-03-12,07:30,09:00", ["130", "130", "330"]),
        ("date,start,end", "2025-03-10,23:00,09:00", ["130", "330", "130"]),
        (
            "Start date,Start time,End date,End time",
            "2025-03-11,07:30,2025-03-12,09:00",
            ["130", "330", "330"],
        ),
    ] {
        let project =
            three_days().with("incidents.csv", format!("from,to,{columns},travel_time_s\na,b,{cells},300\n"));
        assert_eq!(project.simulate("--incidents incidents.csv").outcomes("ride_s"), rides, "{cells}");
    }
}

#[test]
fn incidents_that_miss_the_requests_get_a_warning() {
    let warns = |project: Project, times: &str, words| {
        let project =
            project.with("incidents.csv", format!("from,to,start,end,travel_time_s\na,b,{times},300\n"));
        project.try_simulate("--incidents incidents.csv").succeeds().says(words);
    };
    warns(three_days(), "00:30,01:30", &["1 incident will touch no ride", "line 2"]);
    warns(three_days(), "2024-03-10 07:00,09:00", &["touch no ride"]);
    warns(three_days(), "07:30,09:00", &["first day only", "date"]);
    warns(Project::street(), "20:00,21:00", &["touch no ride"]);
}

#[test]
fn a_column_that_may_matter_gets_a_warning() {
    for (name, cell, advice) in [
        ("pasengers", "3", "--column passengers=pasengers"),
        ("No. of riders", "3", "--column \"passengers=No. of riders\""),
        ("Appointment", "11:00", "--column arrive_by=Appointment"),
        ("Fahrtag_Datum", "10.03.2025", "--column date=Fahrtag_Datum"),
        ("time.1", "09:00", "\"time.1\" is ignored"),
        ("request_time", "09:00", "--column time=request_time"),
    ] {
        let project = with_requests(&format!("time,origin,destination,{name}\n08:00,a,b,{cell}\n"));
        project.try_simulate("").succeeds().says(&[advice]);
    }
    let harmless = with_requests(
        "time,origin,destination,rider_id,passenger_name,load_timestamp\n08:00,a,b,7,Al,2025-03-11\n",
    );
    assert_eq!(harmless.simulate("").outcomes("status"), ["served"]);
    assert_eq!(harmless.summary()["warnings"].as_array().unwrap().len(), 1, "only that there is no traffic");
}

#[test]
fn a_repeated_name_is_chosen_by_number() {
    let project = with_requests("time,x,y,x,y\n0,0,0,2000,0\n");
    let map = |names: [&str; 4]| {
        let fields = ["origin_x", "origin_y", "destination_x", "destination_y"].into_iter().zip(names);
        fields.map(|(field, name)| format!("--column {field}={name} ")).collect::<String>()
    };
    project.try_simulate(&map(["x", "y", "x", "y"])).is_refused(&["columns 2 and 4", "origin_x=#2"]);
    assert_eq!(project.simulate(&map(["#2", "#3", "#4", "#5"])).outcomes("origin,destination"), ["a,c"]);
}

#[test]
fn a_table_of_counts_is_no_list_of_trips() {
    let project = with_requests("origin,destination,time,trips\na,b,07:00,3\nb,a,17:00,2\n");
    project.try_simulate("--skip-bad-rows").is_refused(&["table of counts", "jitney demand", "\"trips\""]);
    assert_eq!(project.simulate("--column passengers=trips").outcomes("passengers"), ["3", "2"]);
    assert_eq!(project.simulate("--column trips=none").outcomes("passengers"), ["1", "1"]);
}

#[test]
fn requests_that_are_all_off_the_network_stop_the_run() {
    let in_one_cell = with_requests("time,origin,destination\n0,\"48.1, 11.0\",POINT (11.2 48.1)\n");
    in_one_cell.try_simulate("").is_refused(&["no request is on the network", "origin_lon"]);
    assert_eq!(in_one_cell.simulate("--allow-off-network").outcomes("reason"), ["off-network"]);
    let zoned = with_requests("time,from,to\n0,Harbour,Hill\n").with("zones.csv", "id,node\n1,a\n");
    zoned.try_simulate("--zones zones.csv").is_refused(&["\"Harbour\"", "--zones"]);
}

#[test]
fn one_end_that_is_swapped_or_cut_off_is_named() {
    let header = "time,origin_x,origin_y,destination_x,destination_y";
    let swapped = with_requests(&format!("{header}\n0,0,0.5,0,2000\n0,1000,0,0,3000\n"));
    swapped.try_simulate("").is_refused(&["2 of 2 destinations", "swapped"]);
    let island = with_requests(&format!("{header}\n0,1000,0,0,9000\n"));
    island.try_simulate("").succeeds().says(&["largest connected part", "destination (0, 9000)"]);
}

#[test]
fn records_with_centroids_and_empty_places_need_no_flags() {
    let records = "Trip ID,Trip Start Timestamp,Trips Pooled,Pickup Centroid Latitude,Pickup Centroid Longitude,\
                   Dropoff Centroid Latitude,Dropoff Centroid Longitude\n\
                   in,01/20/2023 12:15:00 AM,2,41.8,-87.61,41.8,-87.63\nout,01/20/2023 01:00:00 PM,1,41.8,-87.61,,\n";
    let nodes = "id,lon,lat\na,-87.61,41.8\nb,-87.62,41.8\nc,-87.63,41.8\nd,-87.64,41.8\n";
    let project = with_requests(records).with("net/nodes.csv", nodes);
    assert_eq!(
        project.simulate("").outcomes("id,time,destination,reason"),
        ["in,900,c,", "out,46800,,off-network"]
    );
}

#[test]
fn a_networks_tables_may_be_saved_in_any_form() {
    let traffic = "from\tto\ttime\ttravel_time_s\na\tb\t2025-03-10 08:00\t250\n";
    let project = Project::street().requests("r,08:00,a,b").with("net/Traffic.tsv", traffic);
    assert_eq!(project.simulate("").outcomes("ride_s"), ["280"]);
    project.run("import net --out copy --threads 1").succeeds();
    let project = project.with("copy/traffic.txt", traffic).with("net/traffic (1).csv", traffic);
    project.run("import net --out copy").is_refused(&["traffic.txt", "would become part"]);
    project.try_simulate("").succeeds().says(&["traffic (1).csv is not used"]);

    let two_days = project.with("net/Traffic.tsv", format!("{traffic}a\tb\t2025-03-11 09:00\t100\n"));
    two_days.try_simulate("").is_refused(&["line 3", "several dates"]);
    let by_day = "from,to,time,travel_time_s,day\na,b,08:00,250,mon\na,b,09:00,100,mon\n";
    two_days.with("net/Traffic.tsv", by_day).try_simulate("").succeeds().says(&["\"day\" is ignored"]);
}

#[test]
fn edges_that_are_marked_as_two_way_get_a_warning() {
    let edges = "from,to,length_m,travel_time_s,oneway\na,b,1000,100,no\nb,d,2000,200,yes\n";
    Project::street()
        .with("net/edges.csv", edges)
        .try_simulate("")
        .succeeds()
        .says(&["\"oneway\"", "each direction"]);
}

#[test]
fn further_values_in_a_row_of_speeds() {
    let with_speeds = |text| Project::street().requests("r,08:29:30,a,b").with("speeds.csv", text);
    let hourly = with_speeds("from,to,speed_kmh,hour\na,b,60,3\na,b,18,8\na,b,50,23\n");
    // A kilometre at 18 km/h takes 200 s.
    assert_eq!(hourly.simulate("--speeds speeds.csv").outcomes("ride_s"), ["230"]);
    for text in ["a,b,60,55,18,40\n", "a,b,60,08:00\n", "from,to,speed,time\na,b,60,28800\n"] {
        with_speeds(text).try_simulate("--speeds speeds.csv").is_refused(&["speeds.csv", "hour"]);
    }
    with_speeds("a,b,60,8\n").try_simulate("--speeds speeds.csv").succeeds().says(&["fourth value"]);
}
