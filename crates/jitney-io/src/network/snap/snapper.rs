//! Finds the node nearest to a point.

use jitney::{Coordinates, NodeId};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::connected::largest_part;
use crate::network::globe::{is_on_earth, on_globe};
use crate::{City, Error, Result};

type Tree = RTree<GeomWithData<[f64; 3], NodeId>>;

/// A place given by coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Point {
    /// WGS 84 longitude and latitude.
    LonLat([f64; 2]),
    /// East and north in the network's own coordinates, which may be degrees too.
    Xy([f64; 2]),
}

/// Finds the node for a point.
///
/// It takes only nodes in the largest part of the network within which one can drive both there and away, so
/// never one on an island or a one-way dead end. Of two that are as near, it takes the one added first.
#[derive(Clone, Debug)]
pub struct Snapper {
    city: City,
    nodes: Tree,
    /// The nodes outside the largest connected part.
    cut_off: Tree,
    pub(super) max_snap: f64,
}

impl Snapper {
    /// Prepares to snap points that lie within `max_snap` metres of a node.
    pub fn new(city: &City, max_snap: f64) -> Self {
        let network = city.network();
        let connected = largest_part(network);
        let in_space = |[east, north]: [f64; 2]| match network.coordinates() {
            Coordinates::LonLat => on_globe([east, north]),
            _ => [east, north, 0.0],
        };
        let tree = |is_connected: bool| {
            let nodes = network
                .nodes()
                .filter(|&node| connected[node.index()] == is_connected && city.can_snap(node));
            let nodes =
                nodes.filter_map(|node| Some(GeomWithData::new(in_space(network.position(node)?), node)));
            RTree::bulk_load(nodes.collect())
        };
        Self { city: city.clone(), nodes: tree(true), cut_off: tree(false), max_snap }
    }

    /// The nearest node, or `None` if the point is off the network. Longitude and latitude (0, 0) always are,
    /// since that is what a receiver with no fix records.
    ///
    /// # Errors
    /// If the network has no positions, or the point is in degrees and the network in `x` and `y` of no known
    /// system.
    pub fn snap(&self, point: Point) -> Result<Option<NodeId>> {
        Ok(self.nearest(point)?.filter(|&(_, metres)| metres <= self.max_snap).map(|(node, _)| node))
    }

    /// The nearest node at any distance, and that distance in metres. It is `None` for a point that is nowhere.
    pub(super) fn nearest(&self, point: Point) -> Result<Option<(NodeId, f64)>> {
        if self.nodes.size() == 0 {
            return Err(Error::input("the network has no positions to snap coordinates to")
                .with_remedy("Give node ids in place of coordinates")
                .fatal());
        }
        self.nearest_in(&self.nodes, point)
    }

    /// Whether a point is near a node outside the largest connected part.
    pub(crate) fn is_cut_off(&self, point: Point) -> bool {
        self.nearest_in(&self.cut_off, point)
            .ok()
            .flatten()
            .is_some_and(|(_, metres)| metres <= self.max_snap)
    }

    fn nearest_in(&self, tree: &Tree, point: Point) -> Result<Option<(NodeId, f64)>> {
        let Some(target) = self.locate(point)? else { return Ok(None) };
        let Some((tied, squared)) = tree.nearest_neighbors_with_distance_2(&target) else {
            return Ok(None);
        };
        // A projection may count feet, or stretch distances as Web Mercator does.
        let true_distance = |node| {
            let [from, to] = [self.city.crs()?.to_lon_lat([target[0], target[1]])?, self.city.lon_lat(node)?]
                .map(on_globe);
            Some((0..3).map(|axis| (from[axis] - to[axis]).powi(2)).sum::<f64>().sqrt())
        };
        let node = tied.iter().map(|found| found.data).min();
        let is_flat = self.city.network().coordinates() != Coordinates::LonLat;
        Ok(node.map(|node| (node, is_flat.then(|| true_distance(node)).flatten().unwrap_or(squared.sqrt()))))
    }

    pub(super) fn is_in_degrees(&self, point: Point) -> bool {
        matches!(point, Point::LonLat(_)) || self.city.network().coordinates() == Coordinates::LonLat
    }

    /// The point in the space of the tree.
    fn locate(&self, point: Point) -> Result<Option<[f64; 3]>> {
        let (Point::LonLat(pair) | Point::Xy(pair)) = point;
        let flat = |[x, y]: [f64; 2]| (x.abs() < 1e12 && y.abs() < 1e12).then_some([x, y, 0.0]);
        if !self.is_in_degrees(point) {
            return Ok(flat(pair));
        }
        let pair = Some(pair).filter(|&pair| pair != [0.0; 2] && is_on_earth(pair));
        if self.city.network().coordinates() == Coordinates::LonLat {
            return Ok(pair.map(on_globe));
        }
        let crs = self.city.crs().ok_or_else(|| {
            Error::input("points are given as longitude and latitude, but the network has x and y in an unknown system")
                .with_remedy("Name the network's system, as in --crs EPSG:32632")
                .fatal()
        })?;
        Ok(pair.and_then(|pair| crs.project(pair)).and_then(flat))
    }
}
