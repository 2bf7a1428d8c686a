//! Shifts, rides booked ahead, and the warnings where they and the rules defeat each other.

use crate::project::Project;

fn with_shifts(rows: &str) -> Project {
    let header = "vehicle,start,end,days,break_earliest,break_latest,break_duration";
    Project::street().with("shifts.csv", format!("{header}\n{rows}\n"))
}

/// Requests from b to c, each made at one of these times.
fn asking_at(project: Project, times: &[&str]) -> Project {
    let rows: String = times.iter().map(|time| format!("{time},b,c\n")).collect();
    project.with("requests.csv", format!("time,origin,destination\n{rows}"))
}

/// For each request, `+` if it was served and `-` if not.
fn served(project: &Project, flags: &str) -> String {
    let statuses = project.simulate(flags).outcomes("status");
    statuses.iter().map(|status| if status == "served" { '+' } else { '-' }).collect()
}

#[test]
fn a_shift_in_clock_times_holds_on_every_day() {
    // The first request comes after the first day's shift.
    let times = ["2025-03-10 23:00", "2025-03-11 08:00", "2025-03-12 03:00", "2025-03-16 17:00"];
    for (shift, expected) in [
        ("06:00,18:00", "-+-+"),
        ("22:00,06:00", "+-+-"),
        ("22:00,30:00", "+-+-"),
        (",18:00", "-+++"),
        ("04:00,04:00", "++++"),
        ("2025-03-11 06:00,18:00", "-+--"),
        ("2025-03-11 22:00,30:00", "--+-"),
        ("108000,151200", "-+--"),
    ] {
        let vehicles = format!("id,node,capacity,shift_start,shift_end\nvan,a,4,{shift}\n");
        assert_eq!(
            served(&asking_at(Project::street().with("vehicles.csv", vehicles), &times), ""),
            expected,
            "{shift}"
        );
        if !shift.starts_with(',') {
            let project = asking_at(with_shifts(&format!("van,{shift}")), &times);
            assert_eq!(served(&project, "--shifts shifts.csv"), expected, "{shift}");
        }
    }
    let project = asking_at(with_shifts("van,22:00,06:00"), &times);
    assert_eq!(served(&project, "--shifts shifts.csv --shifts-once"), "+---");
}

#[test]
fn days_follow_the_calendar_from_any_first_day() {
    let friday_to_monday = ["2025-03-14 08:00", "2025-03-15 08:00", "2025-03-16 11:00", "2025-03-17 08:00"];
    let project =
        asking_at(with_shifts("van,06:00,18:00,mon-fri\nvan,10:00,14:00,sat sun"), &friday_to_monday);
    assert_eq!(served(&project, "--shifts shifts.csv"), "+-++");
    let project = project.with("vehicles.csv", "id,node,capacity,days\nvan,a,4,weekends\n");
    assert_eq!(served(&project, ""), "-++-");
    asking_at(project, &["08:00"]).try_simulate("").is_refused(&[
        "vehicles.csv, line 2",
        "\"days\"",
        "no dates",
    ]);
}

#[test]
fn a_ride_booked_between_two_shifts_is_rejected_with_a_warning() {
    let requests =
        "id,time,origin,destination,earliest_pickup\nlunch,08:00,b,c,12:30\nlater,12:15,b,c,16:00\n";
    let project = with_shifts("van,06:00,12:00\nvan,13:00,18:00").with("requests.csv", requests);
    let ran = project.try_simulate("--shifts shifts.csv").succeeds();
    ran.says(&["no vehicle is on shift for 1 request", "\"lunch\" at 12:30:00"]);
    assert_eq!(project.outcomes("status,pickup_time"), ["rejected,", "served,57600"]);
}

#[test]
fn a_break_may_lie_after_midnight() {
    let times = ["2025-03-10 23:00", "2025-03-11 02:05", "2025-03-11 02:40", "2025-03-12 02:05"];
    for rest in ["02:00,02:00,30m", "02:00,,0:30", "26:00,26:00,1800"] {
        let project = asking_at(with_shifts(&format!("van,22:00,06:00,,{rest}")), &times);
        assert_eq!(served(&project, "--shifts shifts.csv"), "+-+-", "{rest}");
    }
    let project = asking_at(with_shifts("van,22:00,06:00,,02:00,02:00,30"), &times);
    project.try_simulate("--shifts shifts.csv").succeeds().says(&["30 seconds", "30m"]);
}

#[test]
fn a_vehicle_that_joins_again_has_its_new_shift() {
    let changes = "time,vehicle,event,node,capacity,shift_start,shift_end\n\
                   2025-03-11 13:00,van,leave\n2025-03-11 13:30,van,join,a,4,14:00,18:00\n";
    let project = Project::street()
        .with("vehicles.csv", "id,node,capacity,shift_start,shift_end\nvan,a,4,06:00,12:00\n")
        .with("changes.csv", changes);
    let times =
        ["2025-03-10 15:00", "2025-03-11 08:00", "2025-03-11 15:00", "2025-03-12 08:00", "2025-03-12 15:00"];
    assert_eq!(served(&asking_at(project, &times), "--fleet-changes changes.csv"), "-++-+");
}

#[test]
fn a_shift_that_makes_no_sense_stops_the_run() {
    for (row, words) in [
        ("bus,06:00,18:00", ["\"bus\"", "no such vehicle"]),
        ("van,06:00,", ["\"end\"", "Fill it in"]),
        ("van,5000,4000", ["\"end\"", "before start"]),
        ("van,06:00,18:00,1-5", ["\"1-5\"", "mon-fri"]),
        ("van,21600,64800,mon", ["\"days\"", "HH:MM"]),
        ("van,06:00,18:00,,12:00,13:00", ["break_duration", "Fill them in"]),
        ("van,06:00,18:00,,17:45,17:50,30m", ["does not fit", "within the shift"]),
        ("van,06:00,18:00,,13:00,12:00,30m", ["does not fit", "in that order"]),
    ] {
        let ran = with_shifts(row).try_simulate("--shifts shifts.csv");
        ran.is_refused(&words);
        ran.says(&["shifts.csv, line 2"]);
    }
}

#[test]
fn dates_in_their_own_columns_end_one_shift_and_no_roster() {
    let project = asking_at(Project::street(), &["2025-03-10 23:00", "2025-03-11 05:00", "2025-03-11 23:00"]);
    let until =
        |date: &str| format!("vehicle,start_date,start,end_date,end\nvan,10/03/2025,22:00,{date},06:00\n");
    let flags = "--shifts shifts.csv --date-order dmy";
    let project = project.with("shifts.csv", until("11/03/2025"));
    assert_eq!(served(&project, flags), "++-");
    project
        .with("shifts.csv", until("21/03/2025"))
        .try_simulate(flags)
        .is_refused(&["end_date", "one long shift"]);
}

#[test]
fn riders_arrive_shortly_before_their_appointment() {
    let requests = |column: &str| format!("id,time,origin,destination,{column}\nclinic,07:00,b,d,11:00\n");
    let project = Project::street().with("requests.csv", requests("arrive_by"));
    // The ride of 200 s may start 1.5 × 200 + 600 s before 39,600 s, and the pickup takes 30 s.
    assert_eq!(project.simulate("").outcomes("pickup_time,dropoff_time"), ["38700,38930"]);
    let ran = project.with("requests.csv", requests("latest_arrival")).try_simulate("").succeeds();
    ran.says(&["over an hour before the deadline", "\"clinic\"", "arrive_by"]);
}

#[test]
fn boarding_time_is_added_to_both_stops() {
    let project = Project::street().with("requests.csv", "time,origin,destination,boarding_time\n0,a,b,4m\n");
    assert_eq!(project.simulate("").cells("out/stops.csv", "start,departure"), ["0,270", "370,640"]);
    let project = project.with("requests.csv", "time,origin,destination,boarding_time\n0,a,b,08:15:00\n");
    project.try_simulate("").is_refused(&["boarding_time=none"]);
}

#[test]
fn the_remedy_for_a_wait_that_is_cut_short_works() {
    let edges = "from,to,length_m,travel_time_s\na,b,9000,1750\nb,c,1000,100\nc,a,1000,100\n";
    let project = Project::street().with("net/edges.csv", edges).requests("r,0,b,c");
    // The deadline is at 1.5 × 100 + 600 s, which leaves 650 s of the 1,800, less the dwell.
    project.try_simulate("--max-wait 30m").succeeds().says(&["may wait 30 minutes", "--detour-slack 30m"]);
    assert_eq!(project.outcomes("status"), ["rejected"]);
    let ran = project.try_simulate("--max-wait 30m --detour-slack 30m").succeeds();
    assert!(!ran.stderr.contains("deadline"), "{}", ran.stderr);
    assert_eq!(project.outcomes("status"), ["served"]);
    project.try_simulate("--max-wait 30m --max-trip-time 20m").succeeds().says(&["--max-trip-time 33m"]);
}
