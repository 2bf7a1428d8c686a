//! Finds the node for a point.

use jitney::{Coordinates, NodeId};

use super::roads::{Index, Nearest, Spot, Stretch, distance};
use crate::network::connected::largest_part;
use crate::network::globe::{is_on_earth, on_globe};
use crate::{City, Error, Result};

/// A place given by coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Point {
    /// WGS 84 longitude and latitude.
    LonLat([f64; 2]),
    /// East and north in the network's own coordinates, which may be degrees too.
    Xy([f64; 2]),
}

/// Finds the node for a point: the nearer end of the nearest road on which riders may board.
///
/// That is never a motorway or a tunnel. It takes only roads in the largest part of the network within which one can
/// drive both there and away, so never one on an island or a one-way dead end. Of two nodes that are as near, it
/// takes the one added first. With [`NetworkOptions::snap_to_nodes`](crate::NetworkOptions::snap_to_nodes), it takes
/// the nearest node in that part.
#[derive(Clone, Debug)]
pub struct Snapper {
    city: City,
    is_connected: Vec<bool>,
    /// It is `None` where points snap to nodes.
    roads: Option<Index>,
    /// The nodes at which a vehicle can stop.
    nodes: Index,
    /// The nodes outside the largest connected part.
    cut_off: Index,
    has_positions: bool,
    pub(super) max_snap: f64,
}

impl Snapper {
    /// Prepares to snap points that lie within `max_snap` metres of a road.
    pub fn new(city: &City, max_snap: f64) -> Self {
        let network = city.network();
        let is_connected = largest_part(network);
        let roads =
            (!city.about.snap_to_nodes).then(|| Index::of_roads(city, |node| is_connected[node.index()]));
        let mut is_on_a_road = vec![roads.is_none(); is_connected.len()];
        roads.iter().flat_map(Index::ends).for_each(|node| is_on_a_road[node.index()] = true);
        let is_stop =
            |node: NodeId| is_connected[node.index()] && is_on_a_road[node.index()] && city.can_snap(node);
        Self {
            city: city.clone(),
            roads,
            nodes: Index::of_nodes(city, is_stop),
            cut_off: Index::of_nodes(city, |node| !is_connected[node.index()] && city.can_snap(node)),
            is_connected,
            has_positions: network.nodes().any(|node| network.position(node).is_some()),
            max_snap,
        }
    }

    /// The node, or `None` if the point is off the network. Longitude and latitude (0, 0) always are, since that is
    /// what a receiver with no fix records.
    ///
    /// # Errors
    /// If the network has no positions, or the point is in degrees and the network in `x` and `y` of no known
    /// system.
    pub fn snap(&self, point: Point) -> Result<Option<NodeId>> {
        Ok(self.nearest(point)?.filter(|&(_, metres)| metres <= self.max_snap).map(|(node, _)| node))
    }

    /// The node at any distance, and the metres to its road. It is `None` for a point that is nowhere.
    pub(super) fn nearest(&self, point: Point) -> Result<Option<(NodeId, f64)>> {
        let Some(target) = self.locate(point)? else { return Ok(None) };
        let Some(nearest) = self.roads.as_ref().unwrap_or(&self.nodes).nearest(target) else {
            return Ok(None);
        };
        let nearer_end = |nearest: &Nearest| nearest.node(target, |stretch, end| Some(stretch.ends[end]));
        let is_stop = |node: &NodeId| self.is_connected[node.index()] && self.city.can_snap(*node);
        let node = nearer_end(&nearest).filter(is_stop).or_else(|| nearer_end(&self.nodes.nearest(target)?));
        Ok(node.map(|node| (node, self.metres(target, nearest.foot))))
    }

    /// Whether points snap to roads, and not to nodes.
    pub(crate) fn takes_roads(&self) -> bool {
        self.roads.is_some()
    }

    /// The end of the nearest link at any distance, where MATSim puts an activity, and the metres to that link.
    pub(crate) fn link_end(&self, point: Point) -> Result<Option<(NodeId, f64)>> {
        let head = |stretch: &Stretch, end: usize| {
            let is_named = self.city.network().is_stop_only(stretch.ends[end]);
            let node = stretch.heads[end]
                .map(|head| if is_named { stretch.ends[end] } else { self.city.past_parallel_copy(head) });
            node.filter(|node| self.is_connected[node.index()])
        };
        let on_link = self.locate(point)?.and_then(|target| {
            let nearest = self.roads.as_ref()?.nearest(target)?;
            Some((nearest.node(target, head)?, self.metres(target, nearest.foot)))
        });
        on_link.map_or_else(|| self.nearest(point), |found| Ok(Some(found)))
    }

    /// Whether a point is near a node outside the largest connected part.
    pub(crate) fn is_cut_off(&self, point: Point) -> bool {
        let metres = |target| Some(self.metres(target, self.cut_off.nearest(target)?.foot));
        self.locate(point).ok().flatten().and_then(metres).is_some_and(|metres| metres <= self.max_snap)
    }

    /// A projection may count feet, or stretch distances as Web Mercator does.
    fn metres(&self, from: Spot, to: Spot) -> f64 {
        let crs = self.city.crs().filter(|_| self.city.network().coordinates() != Coordinates::LonLat);
        let unprojected = |[x, y, _]: Spot| Some(on_globe(crs?.to_lon_lat([x, y])?));
        let (from, to) = unprojected(from).zip(unprojected(to)).unwrap_or((from, to));
        distance(from, to)
    }

    pub(super) fn is_in_degrees(&self, point: Point) -> bool {
        matches!(point, Point::LonLat(_)) || self.city.network().coordinates() == Coordinates::LonLat
    }

    /// The point in the space of the index.
    fn locate(&self, point: Point) -> Result<Option<Spot>> {
        if !self.has_positions {
            return Err(Error::input("the network has no positions to snap coordinates to")
                .with_remedy("Give node ids in place of coordinates")
                .fatal());
        }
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
