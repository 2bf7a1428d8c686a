use super::fuzz::{fuzz, mutate};
use super::*;

const GRAPH: &str = r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
    <key id="c" for="graph" attr.name="crs"/><key id="w" for="graph" attr.name="created_with"/>
    <key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/>
    <key id="l" for="edge" attr.name="length"><default>100</default></key>
    <key id="t" for="edge" attr.name="travel_time"/><key id="s" for="edge" attr.name="speed_kph"/>
    <key id="h" for="edge" attr.name="highway"/><key id="m" for="edge" attr.name="maxspeed"/>
    <key id="o" for="edge" attr.name="oneway"/><key id="f" for="edge" attr.name="from"/><key id="g" for="edge" attr.name="to"/>
    <graph edgedefault="directed">
        <node id="1"><data key="x">7.000</data><data key="y">50</data></node>
        <node id="2"><data key="x">7.001</data><data key="y">50</data></node>
        <node id="3"><data key="x">7.002</data><data key="y">50</data></node>
        <edge source="1" target="2"><data key="t">12.5</data><data key="s">50</data></edge>
        <edge source="1" target="2"><data key="t">14</data></edge>
        <edge source="2" target="3"><data key="l">200</data><data key="t">nan</data><data key="s">36</data></edge>
        <edge source="3" target="1"><data key="h">['primary', 'secondary']</data><data key="m">['90', '45']</data></edge>
        <edge source="1" target="3"><data key="h">['residential', 'steps']</data><data key="t">1</data></edge>
        <data key="c">epsg:4326</data><data key="w">OSMnx 2.0.1</data>
    </graph>
</graphml>"#;

fn files(text: &str) -> Files {
    Files::new(&[("town.graphml", text)])
}

#[test]
fn edges_take_their_time_their_speed_or_their_tags() {
    let city = files(GRAPH).load("town.graphml", &[]).unwrap();
    assert_says(city.notes().join("\n"), &["timed by their tags: 1", "not for cars: 1"]);
    let city = imported(&city);
    // The last is 100 m at 80% of 45 km/h.
    assert_eq!(
        [("1", "2"), ("1", "3"), ("3", "1")].map(|(from, to)| time(&city, from, to, 0.0)),
        [12.5, 32.5, 10.0]
    );
    assert_eq!(city.lon_lat(node(&city, "2")), Some([7.001, 50.0]));
    assert_says(city.credit().unwrap(), &["OpenStreetMap"]);
}

#[test]
fn an_undirected_graph_keeps_its_one_way_streets() {
    let one_way = r#"<data key="o">True</data><data key="f">3</data><data key="g">2</data><data key="l">200"#;
    let text = GRAPH.replace("\"directed", "\"undirected").replace(r#"<data key="l">200"#, one_way);
    let city = files(&text).load("town.graphml", &[]).unwrap();
    assert_eq!(
        [("2", "1"), ("3", "2"), ("2", "3")].map(|(from, to)| time(&city, from, to, 0.0)),
        [12.5, 20.0, 22.5]
    );
}

#[test]
fn broken_graphs_are_refused() {
    for (from, to, parts) in [
        ("target=\"1\"", "target=\"9\"", ["line 15", "no such node"]),
        (">12.5<", ">soon<", ["line 12", "\"travel_time\""]),
        ("<default>100</default>", "", ["line 12", "no length"]),
        ("<data key=\"t\">14</data>", "", ["line 13", "speed_kph"]),
        ("<data key=\"x\">7.001</data>", "", ["line 10", "no x and y"]),
        ("</graphml>", "<graph/></graphml>", ["line 19", "several graphs"]),
    ] {
        assert_says(files(&GRAPH.replace(from, to)).refusal("town.graphml", &[]), &parts);
    }
    fuzz(&Files::new(&[]), "town.graphml", ("town.graphml", &[]), |rng| mutate(rng, GRAPH.as_bytes()));
}
