//! Points go to the nearest road on which riders may board.

use super::osm::{Extract, STREET};
use super::*;
use crate::{Point, Snapper};

/// The node for a point so many metres east and north of node 0.
fn snap(city: &City, east: f64, north: f64) -> Option<&str> {
    let point = Point::LonLat([east, north].map(|metres| metres / 111_195.08));
    Snapper::new(city, 250.0).snap(point).unwrap().map(|node| city.network().name(node))
}

#[test]
fn a_point_beside_a_long_edge_goes_to_its_nearer_end() {
    let extract = Extract { ways: vec![(vec![0, 9, 29, 24], STREET)], ..Extract::default() };
    let city = extract.city();
    // Node 24 is nearer than either end, but its road is not.
    assert_eq!([snap(&city, 400.0, 10.0), snap(&city, 500.0, -240.0)], [Some("0"), Some("9")]);
    assert_eq!(snap(&city, 500.0, -260.0), None);
    let by_nodes = imported(&extract.city_as("", "legacy"));
    assert_eq!([snap(&by_nodes, 400.0, 10.0), snap(&by_nodes, 500.0, -240.0)], [Some("24"), None]);
}

#[test]
fn no_rider_boards_on_a_motorway_or_in_a_tunnel() {
    for tags in [
        "highway=motorway",
        "highway=motorway_link",
        "highway=primary,tunnel=yes",
        "highway=trunk,motorroad=yes",
    ] {
        for nodes in [vec![10, 14, 19], vec![10, 19]] {
            let ways = vec![(nodes, tags), (vec![10, 0, 3, 9, 19], STREET)];
            let city = imported(&Extract { ways, ..Extract::default() }.city());
            assert_eq!(snap(&city, 400.0, 100.0), Some("3"), "{tags}");
        }
    }
}

#[test]
fn a_junction_with_a_ban_gives_way_to_the_nearest_other_node() {
    let city = Extract::crossing("from w1,via n11,to w3", "restriction=no_left_turn").city();
    assert_eq!(snap(&city, 120.0, 101.0), Some("12"));
}
