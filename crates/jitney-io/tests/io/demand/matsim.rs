//! MATSim's plans and fleets.

use jitney_io::NetworkOptions;
use jitney_io::internal::read_vehicles;

use super::*;

const NETWORK: &str = r#"<?xml version="1.0"?><network>
<nodes><node id="a" x="0" y="0"/><node id="b" x="1000" y="0"/></nodes>
<links><link id="ab" from="a" to="b" length="1000" freespeed="10"/>
<link id="ba" from="b" to="a" length="1000" freespeed="10"/></links></network>"#;

pub(super) const PLANS: &str = r#"<?xml version="1.0"?>
<population>
<person id="007">
  <plan selected="no"><activity link="ab" end_time="01:00"/><leg mode="drt"/><activity link="ab"/></plan>
  <plan selected="yes">
    <activity link="ab" end_time="08:00:00"/><leg mode="drt" trav_time="00:10:00"/>
    <activity x="10" y="0" max_dur="17:00:00"/><leg mode="drt"/><activity link="ab"/>
  </plan>
</person>
<person id="b">
  <plan><act link="ba" end_time="09:00"/><leg mode="walk" trav_time="60"/>
  <act type="drt interaction" link="ba"/><leg mode="taxi"/><act link="gone"/></plan>
</person>
</population>"#;

pub(super) const FLEET: &str = r#"<vehicles>
<vehicle id="v" start_link="ab" t_0="21600" t_1="104400" capacity="6"/>
</vehicles>"#;

pub(super) fn town() -> City {
    City::load(file(NETWORK).path(), &NetworkOptions::default()).unwrap()
}

fn plans(bytes: impl AsRef<[u8]>, mode: Option<&str>) -> Result<LoadedScenario, Error> {
    let options = options(|options| options.mode = mode.map(String::from));
    ScenarioSources::new(file(bytes).path(), Fleet::Placed(1)).read(&town(), &options)
}

#[test]
fn legs_of_the_selected_plan_become_requests() {
    let loaded = plans(gzip(PLANS.as_bytes()), None).unwrap();
    // The second leg leaves after 08:00, 10 minutes and 17 hours.
    assert_eq!(trips_in(&town(), &loaded), ["007#1 28800 b>a 1", "007#2 90600 a>b 1", "b 32460 a>gone 1"]);
    assert!(loaded.notes.iter().any(|note| note.contains("1 by \"walk\"")));
    assert_eq!(trips_in(&town(), &plans(PLANS, Some("walk")).unwrap()), ["b 32400 a>a 1"]);
}

#[test]
fn an_activity_goes_to_the_end_of_its_nearest_link_however_far() {
    let ring = r#"<network><nodes><node id="a" x="0" y="0"/><node id="b" x="1000" y="0"/><node id="c" x="0" y="900"/></nodes>
        <links><link id="ab" from="a" to="b" length="1000" freespeed="10"/>
        <link id="bc" from="b" to="c" length="1400" freespeed="10"/>
        <link id="ca" from="c" to="a" length="900" freespeed="10"/></links></network>"#;
    let city = City::load(file(ring).path(), &NetworkOptions::default()).unwrap();
    let read = |x: &str| {
        let plans = format!(
            r#"<population><person id="p"><plan><activity x="{x}" y="-10" end_time="08:00"/><leg mode="drt"/>
            <activity x="-2000" y="800"/></plan></person></population>"#
        );
        ScenarioSources::new(file(plans).path(), Fleet::Placed(1)).read(&city, &InputOptions::default())
    };
    let loaded = read("300").unwrap();
    assert_eq!(trips_in(&city, &loaded), ["p 28800 b>a 1"]);
    assert_warned(&loaded, "1 trip end, and up to 2000 m away");
    assert_refused(read("4500000"), &["none is on the network"]);
}

#[test]
fn faulty_plans() {
    assert_refused(plans(PLANS, Some("car")), &["2 by \"drt\"", "--mode"]);
    assert_refused(plans(PLANS.replace("08:00:00", "early"), None), &["line 6", "end_time", "early"]);
    assert_refused(plans(PLANS.replace("end_time=\"08:00:00\"", ""), None), &["line 6", "end_time"]);
    assert_refused(plans(&PLANS[..PLANS.len() - 15], None), &["truncated"]);
    assert_refused(plans(NETWORK, None), &["MATSim plans"]);
}

#[test]
fn vehicles_start_at_the_end_of_their_link() {
    let read = |text: &str| read_vehicles(file(text).path(), &town(), &InputOptions::default());
    let vehicle = read(FLEET).unwrap().vehicles[0];
    assert_eq!((town().network().name(vehicle.node), vehicle.capacity.get(0)), ("b", 6));
    assert_eq!([vehicle.shift_start.seconds(), vehicle.shift_end.seconds()], [21_600.0, 104_400.0]);
    assert_refused(read(&FLEET.replace("\"ab\"", "\"gone\"")), &["line 2", "start_link", "no such link"]);
}

/// The one request of a plan that ends with a drt leg with these attributes, from an activity on `ab`.
fn last_leg(before: &str, activity: &str, leg: &str) -> LoadedScenario {
    let rest = format!(r#"<activity link="ab" {activity}/><leg mode="drt" {leg}/><activity link="ba"/>"#);
    plans(format!(r#"<population><person id="p"><plan>{before}{rest}</plan></person></population>"#), None)
        .unwrap()
}

#[test]
fn a_leg_leaves_when_matsim_has_its_activity_end() {
    let home = r#"<activity link="ba" end_time="1000"/>"#;
    let walk = |leg: &str, route: &str| format!(r#"{home}<leg mode="walk" {leg}><route {route}/></leg>"#);
    let cases = [
        (String::new(), r#"max_dur="08:00:00""#, "", 28_800.0),
        (String::new(), r#"end_time="500" max_dur="100""#, r#"dep_time="900""#, 500.0),
        (walk(r#"trav_time="60""#, r#"trav_time="200""#), r#"max_dur="5""#, "", 1205.0),
        (walk(r#"trav_time="60""#, r#"trav_time="undefined""#), r#"start_time="9" max_dur="5""#, "", 1065.0),
        // Where MATSim's rule gives no time, the plan's records do.
        (walk("", ""), r#"start_time="1100" max_dur="5""#, "", 1105.0),
        (walk("", ""), r#"max_dur="5""#, r#"dep_time="1300""#, 1300.0),
        (String::new(), "", r#"dep_time="900""#, 900.0),
    ];
    for (before, activity, leg, expected) in cases {
        let loaded = last_leg(&before, activity, leg);
        assert_eq!(loaded.scenario.trips[0].time.seconds(), expected, "{before} {activity} {leg}");
        assert_eq!(loaded.warnings, [""; 0]);
    }
    let unrouted = last_leg(&walk("", ""), r#"max_dur="5""#, "");
    assert_eq!(unrouted.scenario.trips[0].time.seconds(), 1005.0);
    assert_warned(&unrouted, "1 request may be too early");
}

#[test]
fn a_route_says_where_its_leg_starts_and_ends() {
    let plan = r#"<plans><person id="p"><plan><activity facility="home" end_time="60"/>
        <leg mode="drt"><route start_link="ab" end_link="ba"/></leg><activity link="ab"/></plan></person></plans>"#;
    assert_eq!(trips_in(&town(), &plans(plan, None).unwrap()), ["p 60 b>a 1"]);
    assert_refused(plans(plan.replace("start_link", "other"), None), &["line 2", "no link", "Facilities"]);
}

#[test]
fn plans_may_have_a_system_of_their_own() {
    // In UTM zone 32, 9 degrees east on the equator is (500000, 0), and 0.009 degrees are a kilometre.
    let network = NETWORK.replace(r#"x="0""#, r#"x="500000""#).replace(r#"x="1000""#, r#"x="501000""#);
    let read = |network_crs: Option<&str>, own: &str, [from, to]: [f64; 2]| {
        let mut options = NetworkOptions::default();
        options.crs = network_crs.map(String::from);
        let city = City::load(file(&network).path(), &options).unwrap();
        let plans = format!(
            r#"<population><attributes><attribute name="coordinateReferenceSystem">{own}</attribute></attributes>
            <person id="p"><plan><activity x="{from}" y="0" end_time="60"/><leg mode="drt"/>
            <activity x="{to}" y="0"/></plan></person></population>"#
        );
        let loaded =
            ScenarioSources::new(file(plans).path(), Fleet::Placed(1)).read(&city, &InputOptions::default());
        loaded.inspect(|loaded| assert_eq!(trips_in(&city, loaded), ["p 60 a>b 1"], "{own}"))
    };
    let zone = Some("WGS84_UTM32N");
    let degrees = [9.0, 9.009];
    let metres = [500_000.0, 501_000.0];
    read(zone, "WGS84", degrees).unwrap();
    read(zone, "EPSG:3857", degrees.map(|lon| f64::to_radians(lon) * 6_378_137.0)).unwrap();
    read(zone, "EPSG:32632", metres).unwrap();
    read(None, "EPSG:32632", metres).unwrap();
    assert_warned(&read(zone, "Mars", metres).unwrap(), "\"Mars\"");
    assert_refused(read(None, "WGS84", degrees), &["--crs"]);
    assert_refused(read(zone, "Atlantis", degrees), &["degrees", "coordinateReferenceSystem"]);
}

#[test]
fn an_output_folder_gives_its_plans_and_its_fleet() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("r1.output_plans.xml.zst", PLANS),
        ("r1.output_experienced_plans.xml.zst", ""),
        ("r1.drt_vehicles.xml.zst", FLEET),
        ("r1.output_vehicles.xml.zst", ""),
    ];
    for (name, text) in files {
        std::fs::write(folder.path().join(name), zstd(text.as_bytes())).unwrap();
    }
    let sources = ScenarioSources::new(folder.path(), Fleet::Table(folder.path().into()));
    let loaded = sources.read(&town(), &InputOptions::default()).unwrap();
    assert_eq!(loaded.request_ids.to_vec(), ["007#1", "007#2", "b"]);
    assert_eq!(loaded.vehicle_ids.to_vec(), ["v"]);
}
