//! OpenStreetMap as each kind of vehicle meets it.

use super::osm::{Extract, STREET, brute_force, random_extract};
use super::*;

const SHORT: f64 = 40.0;
const ROUND: f64 = 60.0;

/// From 0 to 4 along the way 1-2-3 with these tags, or round it by 11, 12 and 13. Node 2 has `node`.
fn shortcut(tags: &str, node: &'static str) -> Extract {
    let way = format!("{STREET},{tags}").leak();
    let ways = vec![(vec![1, 2, 3], &*way), (vec![0, 1, 11, 12, 13, 3, 4], STREET)];
    Extract { ways, barriers: vec![(2, node)], ..Extract::default() }
}

fn across(extract: &Extract, profile: &str, hour: f64) -> f64 {
    time(&imported(&extract.city_as(profile, "at-limit")), "0", "4", hour)
}

#[test]
fn rights_and_size_decide_who_passes() {
    for (way, node, passing) in [
        ("motor_vehicle=no,psv=yes", "", "taxi bus"),
        ("access=no,taxi=yes", "", "taxi"),
        ("access=bus", "", "bus"),
        ("psv=no", "", "car"),
        ("oneway=-1,oneway:bus=no", "", "bus"),
        ("oneway=-1,busway=opposite_lane", "", "bus"),
        ("maxheight=1.8", "", ""),
        ("maxheight=6&apos;0&quot;", "", ""),
        ("maxheight=2.5 m", "", "car taxi"),
        ("maxheight=default", "", "car taxi bus"),
        ("maxwidth=2", "", "car taxi"),
        ("maxlength=6", "", "car taxi"),
        ("maxweight=1500 kg", "", ""),
        ("maxweight=3.5,maxweight:bus=none", "", "car taxi bus"),
        ("construction=residential", "", ""),
        ("construction=minor", "", "car taxi bus"),
        ("", "motor_vehicle=no,psv=yes", "taxi bus"),
        ("", "amenity=parking,access=private", "car taxi bus"),
        ("", "barrier=height_restrictor,maxheight=2.1", "car taxi"),
        ("", "barrier=bus_trap", "bus"),
        ("", "barrier=bollard,bollard=rising", "car taxi bus"),
    ] {
        for profile in ["car", "taxi", "bus"] {
            let expected = if passing.contains(profile) { SHORT } else { ROUND };
            assert_eq!(across(&shortcut(way, node), profile, 12.0), expected, "{way} {node} {profile}");
        }
    }
    let exempt = Extract::crossing("from w1,via n11,to w3", "restriction=no_left_turn,except=psv");
    assert_eq!(time(&exempt.city_as("taxi", "at-limit"), "10", "21", 0.0), 20.0);
}

#[test]
fn destination_traffic_reaches_a_street_and_through_traffic_goes_round() {
    let city = imported(&shortcut("motor_vehicle=destination", "").city());
    for (from, to, expected) in
        [("0", "4", ROUND), ("0", "2", 20.0), ("2", "4", 20.0), ("1", "3", 20.0), ("0", "3", 30.0)]
    {
        assert_eq!([time(&city, from, to, 0.0), time(&city, to, from, 0.0)], [expected; 2], "{from} {to}");
    }
    assert!(city.can_snap(node(&city, "2")));

    // A public street that only such a road leads to is a destination too.
    let mut extract = shortcut("access=destination", "");
    extract.ways.extend([
        (vec![2, 22], "highway=residential,maxspeed=36,access=destination"),
        (vec![22, 23], STREET),
    ]);
    let city = extract.city();
    assert_eq!(
        [time(&city, "0", "23", 0.0), time(&city, "23", "4", 0.0), time(&city, "0", "4", 0.0)],
        [50.0, 50.0, ROUND]
    );
}

#[test]
fn a_road_may_be_closed_at_certain_hours() {
    // The commas between tags rule out commas within one here.
    for (way, node, closed) in [
        ("motor_vehicle:conditional=no @ (07:30-09:00)", "", [false, true, false, false]),
        (
            "access:conditional=no @ (Mo-Fr 07:30-09:00; PH off); no @ 22:00-04:00",
            "",
            [true, true, false, true],
        ),
        ("access=no,motorcar:conditional=yes @ (06:00-11:00)", "", [true, false, true, true]),
        ("motorcar=yes,access:conditional=no @ (07:30-09:00)", "", [false; 4]),
        ("vehicle:conditional=destination @ (20:00-06:00)", "", [true, false, false, true]),
        ("oneway:conditional=-1 @ (07:00-09:00)", "", [false, true, false, false]),
        ("access:conditional=no @ (Sa-Su 07:00-09:00)", "", [false; 4]),
        ("access:conditional=no @ wet", "", [false; 4]),
        ("", "barrier=gate,access:conditional=no @ (22:00-04:00)", [true, false, false, true]),
    ] {
        let times = [3.0, 8.0, 12.0, 23.0].map(|hour| across(&shortcut(way, node), "", hour));
        assert_eq!(times, closed.map(|closed| if closed { ROUND } else { SHORT }), "{way} {node}");
    }
    let residents = shortcut("vehicle:conditional=destination @ (20:00-06:00)", "").city();
    assert_eq!(time(&residents, "0", "2", 23.0), 20.0);
}

#[test]
fn a_closure_outlasts_measured_speeds_and_is_no_traffic() {
    let map =
        shortcut("access:conditional=no @ (07:30-09:00)", "").xml().replace("-09:00)", "-09:00,16:00-17:00)");
    let files = Files::new(&[("map.osm", &map), ("fast.csv", "1,2,72\n2,3,72\n")]);
    let plain = files.load("map.osm", &[]).unwrap();
    assert_eq!(plain.warnings().len(), 1);
    assert_says(&plain.warnings()[0], &["no traffic"]);
    assert_says(plain.notes().join("\n"), &["closed at some hours: 1"]);
    // Whoever must get in waits until it opens.
    assert_eq!(time(&plain, "1", "2", 8.5), 1810.0);
    plain.write(files.path("net")).unwrap();
    let measured = files.load("net", &["fast.csv"]).unwrap();
    assert_eq!([8.0, 12.0, 16.5].map(|hour| time(&measured, "0", "4", hour)), [ROUND, 30.0, ROUND]);
}

#[test]
fn zones_and_surfaces_set_the_speed() {
    for (tags, at_limit, likely) in [
        ("highway=secondary", 50.0, 55.0),
        ("highway=secondary,maxspeed=50", 50.0, 40.0),
        ("highway=secondary,zone:maxspeed=DE:30", 30.0, 24.0),
        ("highway=secondary,source:maxspeed=DE:zone30", 30.0, 24.0),
        ("highway=secondary,maxspeed:type=DE:rural", 100.0, 80.0),
        ("highway=secondary,maxspeed=50,source:maxspeed=DE:rural", 50.0, 40.0),
        ("highway=secondary,maxspeed=100,maxspeed:advisory=50", 100.0, 40.0),
        ("highway=secondary,maxspeed=100,surface=gravel", 40.0, 40.0),
        ("highway=secondary,maxspeed=100,surface=dirt,smoothness=very_bad", 20.0, 20.0),
    ] {
        let extract = Extract { ways: vec![(vec![1, 2], tags)], ..Extract::default() };
        let kmh = |osm| (360.0 / time(&extract.city_as("", osm), "1", "2", 0.0)).round();
        assert_eq!([kmh("at-limit"), kmh("")], [at_limit, likely], "{tags}");
    }
}

#[test]
fn likely_times_allow_for_signals_and_turns_unless_speeds_are_measured() {
    let ways = vec![(vec![0, 1, 2], STREET), (vec![1, 11], STREET)];
    let extract = Extract { ways, barriers: vec![(1, "highway=traffic_signals")], ..Extract::default() };
    let files = Files::new(&[("map.osm", &extract.xml()), ("speeds.csv", "0,1,36\n1,11,36\n")]);
    // A step takes 12.5 s at 80% of the limit, the signal 2 s, and the turn into the stem 4.5 s.
    let city = files.load_as("map.osm", "", "");
    assert_eq!([time(&city, "0", "2", 0.0), time(&city, "0", "11", 0.0)], [27.0, 31.5]);
    let options = NetworkOptions { speeds: vec![files.path("speeds.csv")], ..NetworkOptions::default() };
    assert_eq!(time(&City::load(files.path("map.osm"), &options).unwrap(), "0", "11", 0.0), 20.0);
}

#[test]
fn the_legacy_reading_knows_none_of_this() {
    for way in ["maxheight=1.8", "access=destination", "surface=mud", "access:conditional=no @ (07:00-09:00)"]
    {
        assert_eq!(time(&shortcut(way, "access=no").city_as("", "legacy"), "0", "4", 8.0), SHORT, "{way}");
    }
}

#[test]
fn an_import_counts_what_it_leaves_out() {
    let mut extract = shortcut("maxheight=1.8", "");
    extract
        .ways
        .extend([(vec![4, 5], "route=ferry"), (vec![4, 14], "highway=service,access:conditional=no @ snow")]);
    let city = extract.city();
    assert_says(city.notes().join("\n"), &["Ways dropped: 2", "too low", "ferries", "not applied: 1"]);
    assert_eq!(time(&city, "0", "2", 0.0), f64::INFINITY);
}

#[test]
fn a_u_turn_does_not_dodge_a_ban_and_the_street_stays_in_reach() {
    // The left turn from 0 at 1 toward 21 is banned, and the legal way leads round by 4 and 24.
    let ways = [vec![0, 1], vec![1, 2, 3, 4], vec![1, 11, 21], vec![4, 14, 24, 23, 22, 21]]
        .map(|nodes| (nodes, STREET));
    let relations = vec![("from w1,via n1,to w3".into(), "restriction=no_left_turn")];
    let city = imported(&Extract { ways: ways.into(), relations, ..Extract::default() }.city());
    assert_eq!([time(&city, "0", "21", 0.0), time(&city, "0", "11", 0.0)], [90.0, 100.0]);
    assert_eq!(
        [time(&city, "0", "2", 0.0), time(&city, "2", "11", 0.0), time(&city, "21", "0", 0.0)],
        [20.0, 20.0, 30.0]
    );
}

#[test]
fn under_random_restrictions_no_u_turn_pays_where_there_is_a_way_without() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut dodges = 0;
    for _ in 0..150 {
        let (mut extract, mut rules) = random_extract(&mut rng);
        extract.relations.truncate(1);
        rules.truncate(1);
        let Some((false, run)) = rules.first() else { continue };
        let [from, to] = [run[0], run[run.len() - 1]];
        let fewest = |may_turn_round| brute_force(&extract, &rules, from, may_turn_round).get(&to).copied();
        let Some((free, strict)) = fewest(true).zip(fewest(false)) else { continue };
        let steps = (time(&extract.city(), &from.to_string(), &to.to_string(), 0.0) / 10.0).round() as usize;
        // A dead end allows a U-turn, for the time of three steps.
        assert!(
            steps == strict || (free + 3..strict).contains(&steps),
            "{steps} of {free} to {strict}, {rules:?}"
        );
        dodges += usize::from(free < strict);
    }
    assert!(dodges > 10, "only {dodges} could be dodged");
}
