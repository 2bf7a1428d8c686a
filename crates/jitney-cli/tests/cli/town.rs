//! A small OpenStreetMap town, with districts.

use crate::project::Project;

/// Node `n` of a street from west to east lies at longitude `10 + n / 100`, about 715 m from the next.
fn node(id: u32, east: f64, north: f64, tags: &str) -> String {
    format!(
        "<node id='{id}' lon='{}' lat='{}'>{}</node>",
        10.0 + east / 100.0,
        50.0 + north / 100.0,
        tagged(tags)
    )
}

fn way(id: u32, nodes: &[u32], tags: &str) -> String {
    let nodes: String = nodes.iter().map(|node| format!("<nd ref='{node}'/>")).collect();
    format!("<way id='{id}'>{nodes}{}</way>", tagged(tags))
}

fn tagged(tags: &str) -> String {
    let pairs = tags.split('|').filter_map(|tag| tag.split_once('='));
    pairs.map(|(key, value)| format!("<tag k='{key}' v='{value}'/>")).collect()
}

/// A feature that holds the nodes from `first` to `last`.
pub(crate) fn district(properties: &str, first: u32, last: u32) -> String {
    let [west, east] = [f64::from(first) - 0.5, f64::from(last) + 0.5].map(|node| 10.0 + node / 100.0);
    let ring = format!("[[{west},49.9],[{east},49.9],[{east},50.1],[{west},50.1],[{west},49.9]]");
    format!(
        r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{{"type":"Polygon","coordinates":[{ring}]}}}}"#
    )
}

/// `town.osm` has Mill Road from node 1 to 4, and High Street from there to 6. Flats stand at 1 and a hospital at 6.
/// A motorway leads on to 7, and the street from 8 to 9 is cut off. `districts.geojson` has West (1 to 3) and East.
pub(crate) fn town() -> Project {
    let mut map: Vec<String> = (1..=9).map(|id| node(id, id.into(), 0.0, "")).collect();
    map.extend([
        node(10, 1.0, 0.05, ""),
        node(11, 1.02, 0.05, ""),
        node(12, 1.0, 0.07, ""),
        node(13, 6.0, 0.05, "amenity=hospital"),
        node(14, 1.5, 0.2, "place=village|name=Millford"),
        node(15, 6.0, 0.2, "place=town|name=&lt;b&gt;Highbury"),
        way(1, &[1, 2, 3, 4], "highway=unclassified|name=Mill Road"),
        way(2, &[4, 5, 6], "highway=unclassified|name=High Street"),
        way(3, &[6, 7], "highway=motorway|oneway=no"),
        way(4, &[8, 9], "highway=residential"),
    ]);
    map.extend((100..110).map(|id| way(id, &[10, 11, 12, 10], "building=apartments")));
    let districts =
        [district(r#""id":1,"name":"West""#, 1, 3), district(r#""id":2,"name":"East""#, 4, 6)].join(",");
    Project::empty()
        .with("town.osm", format!("<osm>{}</osm>", map.concat()))
        .with("districts.geojson", format!(r#"{{"type":"FeatureCollection","features":[{districts}]}}"#))
}
