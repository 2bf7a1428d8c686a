//! Times of every kind land on the network's local clock.

use jitney::Time;
use jitney_io::internal::read_queries;

use super::*;

fn at(times: &[&str], set: impl FnOnce(&mut InputOptions)) -> Result<LoadedScenario, Error> {
    let rows: String = times.iter().map(|time| format!("{time},1,2\n")).collect();
    read_with(format!("time,origin,destination\n{rows}"), set)
}

fn seconds(loaded: Result<LoadedScenario, Error>) -> Vec<f64> {
    loaded.unwrap().scenario.trips.iter().map(|trip| trip.time.seconds()).collect()
}

fn in_new_york(options: &mut InputOptions) {
    options.time_zone = Some("America/New_York".into());
}

#[test]
fn dates_count_from_the_earliest_day_in_any_row_order() {
    let loaded = at(&["2020-03-01 00:10", "2020-02-28 23:50"], |_| {});
    let calendar = loaded.as_ref().unwrap().calendar.clone().unwrap();
    // 2020 is a leap year.
    assert_eq!(seconds(loaded), [2.0 * 86_400.0 + 600.0, 85_800.0]);
    assert_eq!(calendar.first_day().unwrap().to_string(), "2020-02-28");
    assert_eq!(calendar.format(Time::from_seconds(86_399.6)), "2020-02-29 00:00:00");
    assert_eq!(calendar.format(Time::NEVER), "");
}

#[test]
fn only_clock_times_bring_a_clock() {
    assert_eq!(at(&["28800"], |_| {}).unwrap().calendar, None);
    let calendar = at(&["8:00"], |_| {}).unwrap().calendar.unwrap();
    assert_eq!(calendar.format(Time::from_seconds(90_061.0)), "25:01:01");
    assert_warned(&at(&["23:50", "00:10"], |_| {}).unwrap(), "24:10");
}

#[test]
fn day_and_month_are_never_guessed() {
    let unclear = ["01/02/2024 00:00", "02/02/2024 00:00"];
    assert_refused(at(&unclear, |_| {}), &["line 2", "01/02/2024", "--date-order"]);
    assert_refused(at(&unclear, |options| options.table.skip_bad_rows = true), &["--date-order"]);
    assert_eq!(seconds(at(&unclear, |options| options.date_order = "dmy".parse().ok())), [0.0, 86_400.0]);
    assert_eq!(
        seconds(at(&unclear, |options| options.date_order = "mdy".parse().ok())),
        [0.0, 31.0 * 86_400.0]
    );
    assert_eq!(seconds(at(&["01/02/2024 00:00", "13/02/2024 00:00"], |_| {})), [0.0, 12.0 * 86_400.0]);
    assert_eq!(seconds(at(&["1/2/24 0:00", "1/13/24 0:00"], |_| {})), [0.0, 11.0 * 86_400.0]);
    assert_refused(at(&["13/02/2024 00:00", "02/13/2024 00:00"], |_| {}), &["line 3", "order"]);
    assert_refused(at(&["2024-02-13 08:00", "09:00"], |_| {}), &["line 3", "have a date"]);
}

#[test]
fn a_date_may_have_its_own_column() {
    let text = "Date,Time,origin,destination\n2024-02-01,23:00,1,2\n2024-02-02,1:00 AM,1,2\n";
    assert_eq!(seconds(Ok(read(text))), [82_800.0, 90_000.0]);
    let text = "date,time,deadline,origin,destination\n2024-02-01,23:50,00:10,1,2\n2024-02-02,100,900,1,2\n";
    let deadlines: Vec<_> =
        read(text).scenario.trips.iter().map(|trip| trip.request.deadline.unwrap().seconds()).collect();
    assert_eq!(deadlines, [87_000.0, 87_300.0]);
}

#[test]
fn zoned_times_follow_the_local_clock() {
    // All are 21:00 on 9 March in New York.
    let same =
        ["2016-03-10T02:00:00Z", "2016-03-10 03:00+01:00", "2016-03-09 21:00", "1457575200", "1457575200000"];
    let loaded = at(&same, in_new_york);
    assert_eq!(
        loaded.as_ref().unwrap().calendar.as_ref().unwrap().first_day().unwrap().to_string(),
        "2016-03-09"
    );
    assert_eq!(seconds(loaded), [75_600.0; 5]);
    assert_refused(at(&same[..1], |_| {}), &["UTC", "--time-zone"]);
    assert_refused(at(&same[..1], |options| options.time_zone = Some("Mars".into())), &["Mars"]);
    let trusted = at(&["2016-03-09 21:00-05:00"], |_| {});
    assert_warned(trusted.as_ref().unwrap(), "--time-zone");
    assert_eq!(seconds(trusted), [75_600.0]);

    let queries = table("queries", "from,to,depart\n1,2,2016-03-10T02:00:00Z");
    let queries = read_queries(queries, &city(), &options(in_new_york)).unwrap().queries;
    assert_eq!(queries[0].2.seconds(), 75_600.0);
}

#[test]
fn the_rush_hour_stays_put_across_daylight_saving() {
    // 08:00 on the days before and after the clocks go forward, which are 23 hours apart.
    let loaded = at(&["2016-03-12T13:00Z", "2016-03-13T12:00Z"], in_new_york);
    assert_warned(loaded.as_ref().unwrap(), "clocks change");
    assert_eq!(seconds(loaded), [28_800.0, 86_400.0 + 28_800.0]);
}

#[test]
fn limits_keep_their_length_across_daylight_saving() {
    let text = "time,deadline,origin,destination\n\
                2016-03-13 01:50,2016-03-13 03:10,1,2\n2016-11-06 01:50-04:00,2016-11-06 01:10-05:00,1,2\n";
    for trip in read_with(text, in_new_york).unwrap().scenario.trips {
        assert_eq!((trip.request.deadline.unwrap() - trip.time).seconds(), 1200.0);
    }
}

#[test]
fn limits_may_lie_after_midnight() {
    let text = "time,earliest_pickup,latest_pickup,deadline,cancel_time,max_ride_time,no_show,origin,destination\n\
                23:50,23:55,00:05,24:30,23:52,15m,Yes,1,2\n23:50,,23:40,NA,,0:10:00,,1,2\n";
    let trips = read(text).scenario.trips;
    let terms = |trip: &jitney::Trip| {
        let jitney::Request { earliest_pickup, latest_pickup, deadline, max_ride_time, .. } = trip.request;
        let times =
            [earliest_pickup, latest_pickup, deadline, trip.cancel_time].map(|time| time.map(Time::seconds));
        (times, max_ride_time.map(Duration::seconds), trip.no_show)
    };
    assert_eq!(terms(&trips[0]), ([86_100.0, 86_700.0, 88_200.0, 85_920.0].map(Some), Some(900.0), true));
    assert_eq!(terms(&trips[1]), ([None, Some(85_200.0), None, None], Some(600.0), false));
}

#[test]
fn serial_dates_do_not_pass_for_seconds() {
    // 08:00 and 16:00 on 10 March 2016.
    let serials = ["42439.333333333", "42439.666666667"];
    assert_refused(at(&serials, |_| {}), &["serial", "--time-unit"]);
    assert_refused(at(&["0.333333333", "0.666666667"], |_| {}), &["--time-unit"]);
    let days = at(&serials, |options| options.table.time_units.push("days".parse().unwrap()));
    assert_eq!(
        days.as_ref().unwrap().calendar.as_ref().unwrap().first_day().unwrap().to_string(),
        "2016-03-10"
    );
    assert_eq!(seconds(days), [28_800.0, 57_600.0]);
    assert_eq!(
        seconds(at(&serials, |options| options.table.time_units.push("seconds".parse().unwrap())))[0],
        42_439.333_333_333
    );
    assert_eq!(seconds(at(&["42439.25", "52440"], |_| {})), [42_439.25, 52_440.0]);
    assert_eq!(seconds(Ok(read("pickup_datetime,origin,destination\n42439.25,1,2\n"))), [21_600.0]);
}
