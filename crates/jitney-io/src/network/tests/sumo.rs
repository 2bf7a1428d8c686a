use super::fuzz::{fuzz, mutate};
use super::*;
use crate::{Point, Snapper};

/// From w, the turn to n at the junction m is for buses. Others go on to e and turn round there. Roads take 10 s.
const NET: &str = r#"<net version="1.20">
    <location netOffset="-500000.00,-100.00" projParameter="+proj=utm +zone=32 +ellps=WGS84 +datum=WGS84 +units=m +no_defs"/>
    <edge id=":m_0" function="internal"><lane id=":m_0_0" index="0" speed="5" length="10"/></edge>
    <edge id=":m_1" function="internal"><lane id=":m_1_0" index="0" speed="5" length="5"/></edge>
    <edge id=":m_w0" function="walkingarea"><lane id=":m_w0_0" index="0" allow="pedestrian" speed="1" length="3"/></edge>
    <edge id="wm" from="w" to="m" type="highway.primary|railway.tram">
        <lane id="wm_0" index="0" disallow="pedestrian tram" speed="10" length="100"/>
        <lane id="wm_1" index="1" allow="bus" speed="20" length="100"/>
    </edge>
    <edge id="me" from="m" to="e"><lane id="me_0" index="0" speed="10" length="100"/></edge>
    <edge id="em" from="e" to="m"><lane id="em_0" index="0" allow="all" speed="10" length="100"/></edge>
    <edge id="mn" from="m" to="n"><lane id="mn_0" index="0" speed="10" length="100"/></edge>
    <edge id="nw" from="n" to="w"><lane id="nw_0" index="0" speed="10" length="100"/></edge>
    <edge id="ne" from="n" to="e"><lane id="ne_0" index="0" allow="taxi bicycle" speed="10" length="100"/></edge>
    <junction id="w" type="priority" x="0" y="0"/>
    <junction id="m" type="priority" x="100" y="0"/>
    <junction id="e" type="priority" x="200" y="0"/>
    <junction id="n" type="priority" x="100" y="100"/>
    <junction id=":m_1_0" type="internal" x="100" y="1"/>
    <connection from="wm" to="me" fromLane="0" toLane="0"/>
    <connection from="wm" to="mn" fromLane="1" toLane="0"/>
    <connection from="wm" to=":m_w0" fromLane="0" toLane="0"/>
    <connection from="me" to="em" fromLane="0" toLane="0"/>
    <connection from="em" to="mn" fromLane="0" toLane="0" via=":m_0_0"/>
    <connection from="mn" to="nw" fromLane="0" toLane="0"/>
    <connection from="nw" to="wm" fromLane="0" toLane="0"/>
    <connection from=":m_0" to="mn" fromLane="0" toLane="0" via=":m_1_0"/>
    <connection from=":m_1" to="mn" fromLane="0" toLane="0"/>
</net>"#;

fn city(profile: &str) -> City {
    imported(&Files::new(&[("town.net.xml", NET)]).load_as("town.net.xml", profile, ""))
}

#[test]
fn vehicles_keep_to_their_lanes_and_connections() {
    let car = city("");
    // Four roads, and 2 s and 1 s on the internal lanes of the last turn.
    assert_eq!(time(&car, "w", "n", 0.0), 43.0);
    assert_eq!(time(&city("bus"), "w", "n", 0.0), 15.0);
    assert_eq!([time(&car, "n", "e", 0.0), time(&city("taxi"), "n", "e", 0.0)], [30.0, 10.0]);
    // A junction is reached from any side, and left to any.
    assert_eq!(
        [("w", "m"), ("e", "m"), ("m", "n"), ("m", "e")].map(|(from, to)| time(&car, from, to, 0.0)),
        [10.0; 4]
    );
    assert_eq!(car.roads.iter().filter(|road| road.class.as_deref() == Some("primary")).count(), 1);
}

#[test]
fn positions_keep_their_offset_and_their_place_on_the_globe() {
    let city = city("");
    assert_eq!(city.network().position(node(&city, "w")), Some([0.0, 0.0]));
    // That is 100 m north of the equator, on the meridian of zone 32.
    let [lon, lat] = city.lon_lat(node(&city, "w")).unwrap();
    assert!((lon - 9.0).abs() < 1e-8 && (lat - 100.0 / 0.9996 / 110_574.3).abs() < 1e-8, "{lon} {lat}");
    assert_eq!(
        Snapper::new(&city, 50.0).snap(Point::LonLat([9.0016, 0.0009])).unwrap(),
        Some(node(&city, "e"))
    );
}

#[test]
fn broken_networks_are_refused() {
    for (from, to, parts) in [
        ("to=\"n\">", "to=\"x\">", ["line 12", "no such junction"]),
        ("fromLane=\"1\"", "fromLane=\"2\"", ["line 21", "no such lane"]),
        ("via=\":m_1_0\"", "via=\":m_9_0\"", [":m_9_0", "no such lane"]),
        ("from=\"nw\" to=\"wm\"", "from=\"nw\" to=\"me\"", ["line 26", "do not meet"]),
        ("speed=\"20\"", "speed=\"fast\"", ["line 8", "\"fast\""]),
        ("speed=\"10\"", "speed=\"0\"", ["passenger", "--profile"]),
    ] {
        assert_says(Files::new(&[("net.xml", &NET.replace(from, to))]).refusal("net.xml", &[]), &parts);
    }
    assert_says(Files::new(&[("edg.xml", "<edges/>")]).refusal("edg.xml", &[]), &["netconvert"]);
    fuzz(&Files::new(&[]), "net.xml", ("net.xml", &[]), |rng| mutate(rng, NET.as_bytes()));
}
