use super::osm::{Extract, STREET};
use super::*;

pub(super) const HOURLY: &str = "year,hour,osm_way_id,osm_start_node_id,osm_end_node_id,speed_kph_mean\n\
                                 2019,8,2,11,13,18\n2020,8,2,11,13,9\n2019,9,1,10,11,72\n2019,8,9,77,78,50\n";
pub(super) const FACTORS: &str = "hour,road_class,factor\n8,Primary,3\n8,,2\n9,,1.5\n8,motorway,4\n";

/// A crossing whose middle is split, and a link road from 13 to 14.
pub(super) fn map() -> Files {
    let mut extract = Extract::crossing("from w1,via n11,to w3", "restriction=no_left_turn");
    extract.ways.push((vec![13, 14], "highway=primary_link,maxspeed=36"));
    Files::new(&[("map.osm", &extract.xml()), ("hourly.csv", HOURLY), ("factors.csv", FACTORS)])
}

fn day<const N: usize>(city: &City, from: &str, to: &str, hours: [f64; N]) -> [f64; N] {
    hours.map(|hour| time(city, from, to, hour))
}

#[test]
fn hourly_speeds_cover_a_stretch_and_its_copies() {
    let city = map().load("map.osm", &["hourly.csv"]).unwrap();
    assert_says(city.notes().join("\n"), &["3 of 4 rows (75.0%)"]);
    let city = imported(&city);
    // 100 m take 20 s at 18 km/h and 40 s at 9. Hours with no row keep the usual 10 s.
    for (from, to) in [("11", "12"), ("11~1", "12"), ("12", "13")] {
        assert_eq!(day(&city, from, to, [3.0, 8.0, 8.5, 9.5]), [10.0, 20.0, 30.0, 10.0]);
    }
    assert_eq!([time(&city, "12", "11", 8.5), time(&city, "10", "11", 9.5)], [10.0, 5.0]);
}

#[test]
fn speeds_on_an_imported_folder_equal_those_on_its_source() {
    let files = map();
    files.load("map.osm", &[]).unwrap().write(files.path("net")).unwrap();
    let load = |name| files.load(name, &["hourly.csv", "factors.csv"]).unwrap().fingerprint();
    assert_eq!(load("net"), load("map.osm"));
}

#[test]
fn miles_are_converted_and_a_ring_is_not_matched_backwards() {
    let ring = (vec![1, 2, 3, 13, 23, 22, 21, 11, 1], "highway=residential,maxspeed=36,oneway=yes");
    let files = Files::new(&[(
        "map.osm",
        &Extract { ways: vec![ring, (vec![0, 1], STREET)], ..Default::default() }.xml(),
    )]);
    files.put(
        "mph.csv",
        "hour_of_day,osm_start_node_id,osm_end_node_id,speed_mph_mean\n0,0,1,10\n0,3,1,1\n0,1,2,\n",
    );
    let city = files.load("map.osm", &["mph.csv"]).unwrap();
    assert_eq!([time(&city, "0", "1", 0.5), time(&city, "3", "1", 0.5)], [22.37, 60.0]);
    assert_says(&city.warnings()[0], &["1 of 3 rows (33.3%)", "meant for this network"]);
}

#[test]
fn osrm_files_are_snapshots_and_zero_closes() {
    let files = map();
    files.put("am.csv", "11,12,18,1.5\n12,13,0\n13,12,0\n5,6,50,,comment\n");
    files.put("pm.csv", "from,to,speed_kmh\n11,12,72\n13,12,0\n");
    let city = files.load("map.osm", &["pm.csv@16:00", "am.csv@08:00"]).unwrap();
    assert_says(city.notes().join("\n"), &["3 of 4 rows", "2 of 2 rows", "speed of 0: 2"]);
    let city = imported(&city);
    assert_eq!(day(&city, "11~1", "12", [8.0, 12.0, 16.0, 24.0]), [20.0, 12.5, 5.0, 12.5]);
    // It is closed from 08:00 until the next snapshot, so a vehicle waits.
    assert_eq!(day(&city, "12", "13", [7.9, 15.0, 16.0]), [10.0, 3610.0, 10.0]);
    assert_eq!(time(&city, "13", "12", 3.0), f64::INFINITY);

    let city = files.load("map.osm", &["am.csv"]).unwrap();
    assert_eq!(day(&city, "11", "12", [3.0, 20.0]), [20.0, 20.0]);
    assert_says(&city.warnings()[0], &["no time of day", "@08:00"]);
}

#[test]
fn factors_fall_back_from_a_link_to_its_class_to_all() {
    let files = map();
    let city = files.load("map.osm", &["factors.csv"]).unwrap();
    assert_says(city.notes().join("\n"), &["3 of 4 rows"]);
    assert_says(&city.warnings()[0], &["no road", "\"motorway\""]);
    assert_eq!(day(&city, "13", "14", [3.0, 8.5, 9.5, 10.0]), [10.0, 30.0, 15.0, 12.5]);
    assert_eq!(day(&city, "12", "13", [3.0, 8.5, 9.5]), [10.0, 20.0, 15.0]);

    files.put("slower.csv", "hour;speed_factor\n08:00;0,5\n");
    assert_eq!(time(&files.load("map.osm", &["slower.csv"]).unwrap(), "12", "13", 8.5), 20.0);
}

#[test]
fn measured_speeds_win_over_factors_and_rush_hours_fill_the_rest() {
    let files = map();
    files.put("primary.csv", "hour,road_class,factor\n8,primary,3\n");
    let speeds = ["hourly.csv", "primary.csv"].map(|name| files.path(name)).into();
    let options =
        NetworkOptions { speeds, rush_hour: true, osm: Some("at-limit".into()), ..NetworkOptions::default() };
    let city = imported(&City::load(files.path("map.osm"), &options).unwrap());
    assert_eq!(day(&city, "12", "13", [8.5, 17.5]), [30.0, 12.0]);
    assert_eq!(day(&city, "13", "14", [8.5, 17.5]), [30.0, 10.0]);
    assert_eq!(day(&city, "13", "12", [3.0, 8.0, 12.0]), [10.0, 12.0, 10.6]);
    assert_says(city.warnings().join("\n"), &["assumption"]);
    assert_says(files.load("map.osm", &[]).unwrap().warnings().join("\n"), &["no traffic", "--speeds"]);
}

#[test]
fn speed_files_as_people_save_them_give_the_same_network() {
    let files = map();
    let load = |text: &str| {
        files.put("speeds", text);
        files.load("map.osm", &["speeds"]).unwrap().fingerprint()
    };
    let hourly = "hour,osm_start_node_id,osm_end_node_id,speed_mph_mean\n8,10,11,27.125\n";
    assert_eq!(load(&hourly.replace(',', "\t")), load(hourly));
    assert_eq!(load(&hourly.replace(',', ";").replace('.', ",")), load(hourly));
    assert_eq!(load("sep=,\nMorning speeds\n\nfrom,to,km/h\n10.0,11.0,27.125\n"), load("10,11,27.125"));
}

#[test]
fn bad_speed_files_are_refused() {
    let cases: [(&str, &[&str]); 11] = [
        ("", &["empty"]),
        ("id,name\n", &["known layout"]),
        (&format!("{HOURLY}2019,24,1,10,11,5\n"), &["line 6", "\"hour\"", "0 to 23"]),
        (&format!("{HOURLY}2019,1,1,10,11,-5\n"), &["line 6", "\"speed_kph_mean\""]),
        (&HOURLY.replace("speed_kph_mean", "speed"), &["unit"]),
        (&format!("{FACTORS}8,primary,2\n"), &["line 6", "another factor"]),
        (&format!("{FACTORS}7,primary,0\n"), &["line 6", "out of range"]),
        (&FACTORS.replace("road_class", "kind"), &["no column \"road_class\""]),
        ("10,11,50\n11,12,fast\n", &["line 2", "\"fast\""]),
        ("from,to,mph\n10,11,50\n", &["known layout"]),
        ("<osm/>", &["known layout"]),
    ];
    let files = map();
    for (text, parts) in cases {
        files.put("bad.csv", text);
        assert_says(files.refusal("map.osm", &["bad.csv"]), &[parts, &["bad.csv"]].concat());
    }
    assert_says(files.refusal("map.osm", &["hourly.csv@08:00"]), &["own times"]);
    assert_says(files.refusal("map.osm", &["hourly.csv@noon"]), &["FILE@HH:MM"]);
    assert_says(files.refusal("map.osm", &["gone.csv@08:00"]), &["gone.csv", "no such file"]);
}
