//! Points snap to nodes that can be served, and misses are explained.

use jitney::{NodeId, Router, Time};
use jitney_io::{NetworkOptions, Point, Snapper};

use super::*;

fn between(points: &[&str], set: impl FnOnce(&mut InputOptions)) -> Result<LoadedScenario, Error> {
    let rows: String = points.iter().map(|points| format!("0,{points}\n")).collect();
    read_with(format!("time,origin_lon,origin_lat,destination_lon,destination_lat\n{rows}"), set)
}

#[test]
fn islands_and_dead_ends_are_passed_over() {
    assert_eq!(trips(&between(&["11.011,48,11.021,48"], |_| {}).unwrap()), ["1 0 1>2 1"]);
}

#[test]
fn far_points_and_null_island_are_off_the_network() {
    // A thousandth of a degree of latitude is 111.2 m.
    let points = ["11.03,48.0022,11.04,48", "11.03,48.0023,11.04,48", "0,0,0,0", "0,0,0,0", "0,0,11.04,48"];
    let loaded = between(&points, |_| {}).unwrap();
    assert_eq!(trips(&loaded), ["1 0 3>4 1", "2 0 >4 1", "3 0 > 1", "4 0 > 1", "5 0 >4 1"]);
    assert_warned(&loaded, "3 requests off-network, with an end at (0, 0)");
    assert_eq!(trips(&between(&points, |options| options.max_snap = 260.0).unwrap())[1], "2 0 3>4 1");
    assert_eq!(trips(&between(&points, |options| options.max_snap = f64::INFINITY).unwrap())[2], "3 0 > 1");
}

#[test]
fn where_most_points_miss_the_cause_is_named() {
    for (points, cause) in [
        ("48,11.01,48,11.02", "swapped"),
        ("-11.01,48,-11.02,48", "minus sign"),
        ("2.35,48.85,2.36,48.86", "another city"),
        ("650000,5318000,651000,5318000", "not degrees"),
        ("11.01,48.01,11.02,48.01", "--max-snap"),
    ] {
        assert_refused(between(&[points, points, "11.01,48,11.02,48"], |_| {}), &["4 of 6 points", cause]);
        assert_eq!(
            trips(&between(&[points], |options| options.allow_off_network = true).unwrap()),
            ["1 0 > 1"]
        );
    }
}

#[test]
fn projected_networks_take_a_crs() {
    // In UTM zone 32, the meridian 9 has x = 500,000, and the equator y = 0.
    let nodes = table("nodes", "id,x,y\na,500000,0\nb,501000,0");
    let edges = table("edges", "from,to,length_m,travel_time_s\na,b,1000,60\nb,a,1000,60");
    let snap = |crs: Option<&str>, point| {
        let mut options = NetworkOptions::default();
        options.crs = crs.map(String::from);
        let city = City::from_tables(&nodes, &edges, None, &options).unwrap();
        Snapper::new(&city, 250.0).snap(point).map(|node| node.map(NodeId::index))
    };
    assert_eq!(snap(Some("EPSG:32632"), Point::LonLat([9.008, 0.0])).unwrap(), Some(1));
    assert_eq!(snap(Some("EPSG:32632"), Point::LonLat([9.0045, 0.003])).unwrap(), None);
    assert_eq!(snap(None, Point::Xy([500_000.0, 250.0])).unwrap(), Some(0));
    assert_refused(snap(None, Point::LonLat([9.0, 0.0])), &["--crs"]);
    // This system counts feet, and 400 of them are 122 m.
    assert_eq!(snap(Some("EPSG:2263"), Point::Xy([500_000.0, 400.0])).unwrap(), Some(0));
}

#[test]
fn zones_stand_at_their_centroids() {
    let text = "tpep_pickup_datetime,PULocationID,DOLocationID\n0,1,2\n0,1,264\n";
    assert_refused(read_with(text, |_| {}), &["PULocationID", "--zones"]);
    let zones = "LocationID,zone,longitude,latitude\n1,East,11.04,48\n2,Mid,11.03,48\n2,Mid,11.02,48";
    let loaded = read_with(text, |options| options.zones = Some(table("zones", zones))).unwrap();
    assert_eq!(trips(&loaded), ["1 0 4>3 1", "2 0 4> 1"]);
    assert_warned(&loaded, "repeated zone");
    assert_warned(&loaded, "no centroid");
    assert_eq!(loaded.tallies[0].rows, 2);
}

#[test]
fn coordinates_serve_where_an_id_does_not() {
    let text =
        "time,origin,origin_x,origin_y,destination\n0,1,11.04,48,2\n0,,11.04,48,2\n0,Main St,11.04,48,2\n";
    assert_eq!(trips(&read(text)), ["1 0 1>2 1", "2 0 4>2 1", "3 0 4>2 1"]);
}

/// From a point to a straight line between two others.
fn distance(point: [f64; 2], [from, to]: [[f64; 2]; 2]) -> f64 {
    let [along, off] = [to, point].map(|[x, y]| [x - from[0], y - from[1]]);
    let share = (along[0] * off[0] + along[1] * off[1]) / (along[0].powi(2) + along[1].powi(2)).max(1e-9);
    let [x, y] = [0, 1].map(|axis| off[axis] - share.clamp(0.0, 1.0) * along[axis]);
    (x * x + y * y).sqrt()
}

#[test]
fn snapping_equals_a_scan_of_the_largest_connected_part() {
    let mut compared = 0;
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut builder = NetworkBuilder::new(Coordinates::Metres);
        let mut spot = || [random.u8(..6).into(), random.u8(..6).into()];
        let nodes: Vec<NodeId> =
            (0..14).map(|name| builder.add_node(&name.to_string(), Some(spot())).unwrap()).collect();
        for _ in 0..30 {
            builder.add_edge(nodes[random.usize(..14)], nodes[random.usize(..14)], 1.0, minute()).unwrap();
        }
        nodes[12..].iter().for_each(|&node| builder.set_stop_only(node).unwrap());
        let network = builder.build();
        let router = Router::new(&network);
        let joined = |a, b| {
            [(a, b), (b, a)].iter().all(|&(from, to)| router.arrival(from, to, Time::ZERO).unwrap().is_some())
        };
        // A part of more than half of the through nodes has no rival.
        let is_hub = |&&hub: &&NodeId| nodes[..12].iter().filter(|&&node| joined(hub, node)).count() > 6;
        let Some(&hub) = nodes[..12].iter().find(is_hub) else { continue };
        let usable: Vec<NodeId> = nodes.iter().copied().filter(|&node| joined(hub, node)).collect();
        let ends = network.edges().iter().map(|edge| [edge.from, edge.to]);
        // A node counts on its own too, since a stop-only one may have no road to another usable node.
        let ends = ends.chain(usable.iter().map(|&node| [node; 2]));
        let roads: Vec<_> = ends.filter(|ends| ends.iter().all(|end| usable.contains(end))).collect();
        let snapper = Snapper::new(&network.clone().into(), 0.7);
        for point in (0..36).map(|cell| [f64::from(cell % 6), f64::from(cell / 6) + 0.5]) {
            let to_road =
                |ends: &[NodeId; 2]| distance(point, ends.map(|end| network.position(end).unwrap()));
            let least = roads.iter().map(to_road).fold(f64::INFINITY, f64::min);
            let nearest = roads.iter().filter(|ends| to_road(ends) < least + 1e-9 && least <= 0.7).flatten();
            let end =
                nearest.min_by(|&&a, &&b| to_road(&[a; 2]).total_cmp(&to_road(&[b; 2])).then(a.cmp(&b)));
            assert_eq!(snapper.snap(Point::Xy(point)).unwrap(), end.copied(), "seed {seed}, {point:?}");
        }
        compared += 1;
    }
    assert!(compared > 10, "{compared}");
}
