use super::*;

pub(super) const NETWORK: &str = r#"<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE network SYSTEM "network_v2.dtd">
<network>
<attributes><attribute name="coordinateReferenceSystem" class="java.lang.String">EPSG:25832</attribute></attributes>
<nodes><node id="a" x="0" y="0"/><node id="b" x="1" y="0"/><node id="c" x="2" y="0"/><node id="d" x="3" y="0"/></nodes>
<links>
<link id="ab" from="a" to="b" length="1000" freespeed="10" modes="bus, car"><attributes>
  <attribute name="type">primary</attribute>
  <attribute name="disallowedNextLinks">{&quot;car&quot;:[["bd"]],"bus":[["bc"]]}</attribute>
</attributes></link>
<link id="rail" from="a" to="b" length="1" freespeed="50" modes="pt"><attributes>
  <attribute name="type">rail</attribute>
</attributes></link>
<link id="bc" from="b" to="c" length="1000" freespeed="20"/>
<link id="bd" from="b" to="d" length="1000" freespeed="20"/>
<link id="cb" from="c" to="b" length="1000" freespeed="Infinity"/>
</links>
</network>"#;

pub(super) const EVENTS: &str = r#"<networkChangeEvents xmlns="http://www.matsim.org/files/dtd">
<networkChangeEvent startTime="09:00"><link refId="bc"/><freespeed type="scaleFactor" value="0.5"/></networkChangeEvent>
<networkChangeEvent startTime="08:00:00"><link refId="bc"/><link refId="x"/><freespeed type="absolute" value="10"/></networkChangeEvent>
<networkChangeEvent startTime="32400"><link refId="bc"/><freespeed type="offset" value="-1"/></networkChangeEvent>
<networkChangeEvent startTime="10:00"><link refId="bc"/><lanes type="absolute" value="1"/></networkChangeEvent>
<networkChangeEvent startTime="12:00"><link refId="bc"/><freespeed type="absolute" value="0"/></networkChangeEvent>
<networkChangeEvent startTime="14:00"><link refId="bc"/><freespeed type="absolute" value="20"/></networkChangeEvent>
<networkChangeEvent startTime="25:00:00"><link refId="bc"/><freespeed type="absolute" value="1"/></networkChangeEvent>
</networkChangeEvents>"#;

fn scenario() -> Files {
    Files::new(&[("network.xml", NETWORK), ("networkChangeEvents.xml", EVENTS)])
}

#[test]
fn car_links_are_kept_with_their_ids_classes_and_restrictions() {
    let city = scenario().load("network.xml", &[]).unwrap();
    assert_says(&city.warnings()[0], &["networkChangeEvents.xml is not used"]);
    let city = imported(&city);
    assert_eq!([time(&city, "a", "c", 0.0), time(&city, "a", "d", 0.0)], [150.0, 200.0]);
    assert_eq!([city.link_end("ab"), city.link_end("rail")], [Some(node(&city, "b~1")), None]);
    assert_eq!(city.roads[0].class.as_deref(), Some("primary"));
    assert_eq!(city.crs().unwrap().to_string(), "EPSG:25832");
}

#[test]
fn change_events_are_steps_that_compound() {
    let files = scenario();
    let city = files.load("network.xml", &["networkChangeEvents.xml"]).unwrap();
    assert_says(city.notes().join("\n"), &["6 of 7 speed changes"]);
    assert_says(&city.warnings()[0], &["24:00"]);
    assert_eq!(files.load("", &[]).unwrap().fingerprint(), city.fingerprint());
    // From 09:00 the speed is 10 * 0.5 - 1 m/s. At 13:00 a vehicle waits an hour for the link to open.
    let expected =
        [(1.5, 50.0), (7.99, 50.0), (8.0, 100.0), (9.0, 250.0), (11.0, 250.0), (13.0, 3650.0), (20.0, 50.0)];
    let city = imported(&city);
    for from in ["b", "b~1"] {
        assert_eq!(expected.map(|(hour, _)| (hour, time(&city, from, "c", hour))), expected);
    }
}

#[test]
fn broken_networks_and_events_are_refused() {
    let cases: [(&str, &str, &[&str]); 8] = [
        (r#"id="b" x"#, r#"id="a" x"#, &["network.xml, line 5", "twice"]),
        (r#"to="d""#, r#"to="e""#, &["line 15", "\"e\"", "no such node"]),
        (r#"freespeed="10""#, r#"freespeed="0""#, &["line 7", "\"freespeed\""]),
        (r#"length="1000""#, r#"length="-1""#, &["line 7", "\"length\""]),
        ("[[", "[", &["line 9", "JSON"]),
        ("09:00", "nine", &["networkChangeEvents.xml, line 2", "\"nine\""]),
        ("offset", "shift", &["line 4", "\"shift\""]),
        ("0.5", "-2", &["line 2", "negative"]),
    ];
    for (old, new, parts) in cases {
        let [network, events] = [NETWORK, EVENTS].map(|text| text.replace(old, new));
        let files = Files::new(&[("network.xml", &network), ("networkChangeEvents.xml", &events)]);
        assert_says(files.refusal("", &[]), parts);
    }
    assert_says(scenario().refusal("networkChangeEvents.xml", &[]), &["--speeds"]);
}

#[test]
fn a_link_ends_where_it_leads_and_its_restriction_holds_from_there() {
    let city = imported(&scenario().load("network.xml", &[]).unwrap());
    let end = city.network().name(city.link_end("ab").unwrap());
    // The way to d is by c and back, which takes 50 s more than the banned turn would.
    assert_eq!([time(&city, "a", end, 0.0), time(&city, end, "d", 0.0)], [100.0, 100.0]);
    assert_eq!(city.link_end("cb"), Some(node(&city, "b")));
}

#[test]
fn parallel_links_with_different_traffic_end_at_one_node() {
    let network = NETWORK.replace(r#"id="bd" from="b" to="d""#, r#"id="bd" from="b" to="c""#);
    let files = Files::new(&[
        ("network.xml", &network.replace("car&quot;", "x&quot;")),
        ("networkChangeEvents.xml", EVENTS),
    ]);
    let city = files.load("", &[]).unwrap();
    assert!(city.network().node("c~1").is_some());
    assert_eq!([city.link_end("bc"), city.link_end("bd")], [Some(node(&city, "c")); 2]);
}

#[test]
fn an_output_folder_has_its_own_names() {
    let expected = scenario().load("", &[]).unwrap().fingerprint();
    for run in ["", "town-v1.2."] {
        let files = Files::new(&[]);
        files.put(&format!("{run}output_network.xml.zst"), zstd::encode_all(NETWORK.as_bytes(), 1).unwrap());
        files.put(&format!("{run}output_change_events.xml.gz"), gzip(EVENTS.as_bytes()));
        assert_eq!(files.load("", &[]).unwrap().fingerprint(), expected);
        files.put(&format!("{run}output_network.xml"), NETWORK);
        assert_eq!(files.load("", &[]).unwrap().fingerprint(), expected);
        files.put("other.output_network.xml", NETWORK);
        assert_says(files.refusal("", &[]), &["both", "other.output_network.xml", "path of the file"]);
    }
}

#[test]
fn a_mode_adds_its_links_and_brings_its_restrictions() {
    let load = |network: &str, mode: &str| {
        let options = NetworkOptions { mode: Some(mode.into()), ..NetworkOptions::default() };
        City::load(Files::new(&[("network.xml", network)]).path(""), &options).unwrap()
    };
    let with_lane = NETWORK.replace(r#"modes="pt""#, r#"modes="av""#).replace("disallowedNextLinks", "other");
    assert_eq!(time(&load(&with_lane, "av"), "a", "b", 0.0), 0.02);
    assert_eq!(load(NETWORK, "pt").link_end("rail"), None);
    assert_eq!(time(&load(NETWORK, "bus"), "a", "d", 0.0), 150.0);

    let only_av = with_lane.replace("bus, car", "av");
    let only_av = only_av.lines().filter(|line| !line.starts_with("<link ") || line.contains("modes"));
    let files = Files::new(&[("network.xml", &only_av.collect::<String>())]);
    assert_says(files.refusal("", &[]), &["only for \"av\"", "--mode"]);
}
