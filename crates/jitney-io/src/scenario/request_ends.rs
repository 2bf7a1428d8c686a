//! Finds the nodes of the requests' ends, and tells why some have none.

use jitney::NodeId;

use super::place::{Place, Places};
use crate::error::shorten;
use crate::network::snap::{ANOTHER_CITY, Misses};
use crate::words::count;
use crate::{Error, Point, Result};

const ENDS: [&str; 2] = ["origin", "destination"];
/// So many requests do not all have an end off the network by chance.
const MANY: u64 = 10;

/// Why an end is off the network.
#[derive(Clone, Copy, PartialEq)]
enum Cause {
    UnknownId,
    UnknownZone,
    Empty,
    NullIsland,
    CutOff,
    TooFar,
}

/// The requests whose first end off the network has one cause.
struct Group {
    cause: Cause,
    requests: u64,
    first_id: String,
    first_end: usize,
    first_place: Place,
}

#[derive(Default)]
pub(super) struct RequestEnds {
    /// Whether points go to the end of their nearest link however far it is, as MATSim's activities do.
    takes_any_link: bool,
    /// For each point that went to a link beyond `--max-snap`, the metres to it.
    far: Vec<f64>,
    requests: u64,
    located_ends: u64,
    misses: Misses,
    groups: Vec<Group>,
}

impl RequestEnds {
    pub(super) fn new(takes_any_link: bool) -> Self {
        Self { takes_any_link, ..Self::default() }
    }

    /// The origin and destination of a request. One that is off the network is [`NodeId::NOWHERE`].
    pub(super) fn locate(&mut self, id: &str, ends: &[Place; 2], places: &Places<'_>) -> Result<[NodeId; 2]> {
        let nodes = [self.node(0, &ends[0], places)?, self.node(1, &ends[1], places)?];
        self.requests += 1;
        self.located_ends += nodes.iter().flatten().count() as u64;
        if let Some((end, cause)) = (0..2).find_map(|end| Some((end, nodes[end].err()?))) {
            match self.groups.iter_mut().find(|group| group.cause == cause) {
                Some(group) => group.requests += 1,
                None => self.groups.push(Group {
                    cause,
                    requests: 1,
                    first_id: shorten(id),
                    first_end: end,
                    first_place: ends[end].clone(),
                }),
            }
        }
        Ok(nodes.map(|node| node.unwrap_or(NodeId::NOWHERE)))
    }

    fn node(&mut self, end: usize, place: &Place, places: &Places<'_>) -> Result<Result<NodeId, Cause>> {
        Ok(match *place {
            Place::Node(node) => Ok(node),
            Place::Unknown(_) => Err(Cause::UnknownId),
            Place::UnknownZone(_) => Err(Cause::UnknownZone),
            Place::Empty => Err(Cause::Empty),
            Place::Point(point @ (Point::LonLat(pair) | Point::Xy(pair))) => {
                let node = self.snap(point, places)?;
                self.misses.record(end, point, node.is_some());
                node.ok_or_else(|| match pair {
                    [0.0, 0.0] => Cause::NullIsland,
                    _ if places.snapper().is_cut_off(point) => Cause::CutOff,
                    _ => Cause::TooFar,
                })
            }
        })
    }

    fn snap(&mut self, point: Point, places: &Places<'_>) -> Result<Option<NodeId>> {
        let snapper = places.snapper();
        if !self.takes_any_link || !snapper.takes_roads() {
            return snapper.snap(point);
        }
        let found =
            snapper.link_end(point)?.filter(|&(_, metres)| metres <= ANOTHER_CITY.max(places.max_snap));
        self.far.extend(found.map(|(_, metres)| metres).filter(|&metres| metres > places.max_snap));
        Ok(found.map(|(node, _)| node))
    }

    /// The likely cause, if most points miss the network.
    pub(super) fn misses(&self, places: &Places<'_>) -> Option<Error> {
        self.groups.iter().find(|group| matches!(group.cause, Cause::TooFar | Cause::CutOff))?;
        self.misses.diagnose(places.snapper())
    }

    /// The error for requests that were not made for this network, if these are such.
    pub(super) fn mismatch(&self) -> Option<Error> {
        let off_network: u64 = self.groups.iter().map(|group| group.requests).sum();
        let is_mismatch = off_network == self.requests && (self.located_ends == 0 || self.requests >= MANY);
        let group = self.groups.iter().max_by_key(|group| group.requests).filter(|_| is_mismatch)?;
        let remedy = group.remedy();
        Some(
            Error::input(format_args!("no request is on the network: {}", group.describe()))
                .with_remedy(format_args!("{remedy}, or give --allow-off-network to reject them and go on")),
        )
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = String> {
        let far = self.far.iter().copied().reduce(f64::max).map(|farthest| {
            format!(
                "the nearest link is beyond --max-snap for {}, and up to {farthest:.0} m away. They go to it, as in MATSim, \
                 and the walk takes no time",
                count(self.far.len() as u64, "trip end"),
            )
        });
        self.groups.iter().map(Group::describe).chain(far)
    }
}

impl Group {
    fn describe(&self) -> String {
        let cause = match self.cause {
            Cause::UnknownId => "a node or link that the network lacks",
            Cause::UnknownZone => "a zone that has no centroid",
            Cause::Empty => "an end that is left empty",
            Cause::NullIsland => "an end at (0, 0)",
            Cause::CutOff => "an end near only such roads as lie outside the largest connected part",
            Cause::TooFar => "an end beyond --max-snap of any road",
        };
        let place = match &self.first_place {
            Place::Unknown(id) | Place::UnknownZone(id) => format!(" {:?}", shorten(id)),
            Place::Point(Point::LonLat([east, north]) | Point::Xy([east, north])) => {
                format!(" ({east}, {north})")
            }
            Place::Node(_) | Place::Empty => String::new(),
        };
        let requests = count(self.requests, "request");
        let end = ENDS[self.first_end];
        format!("{requests} off-network, with {cause}; the first is {:?}, at its {end}{place}", self.first_id)
    }

    fn remedy(&self) -> &'static str {
        match &self.first_place {
            Place::Unknown(id) if holds_coordinates(id) => {
                "Give coordinates a column each, such as origin_lon and origin_lat"
            }
            Place::Unknown(_) => {
                "Name places by the network's node ids, by coordinates, or by the ids of a table given to --zones"
            }
            Place::UnknownZone(_) => "Use the ids that the table given to --zones has",
            _ => "Check the columns of the places",
        }
    }
}

/// Whether a cell is like `48.1, 11.0` or `POINT (11.0 48.1)`.
fn holds_coordinates(cell: &str) -> bool {
    let numbers = cell.split(|letter: char| !letter.is_ascii_digit() && letter != '.');
    numbers.filter(|number| number.contains('.') && number.parse::<f64>().is_ok()).count() == 2
}
