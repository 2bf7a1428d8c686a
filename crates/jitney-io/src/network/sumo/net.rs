//! The elements of a `.net.xml` file, as they concern one class of vehicle.

use std::collections::HashMap;
use std::path::Path;

use jitney::TravelTime;

use super::location;
use crate::file::xml::{Element, XmlReader};
use crate::network::draft::FARTHEST;
use crate::network::segment::Junction;
use crate::{Error, Result};

/// A turn has two internal lanes where vehicles wait within the junction, and never many.
const MOST_INTERNAL_LANES: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Lane {
    pub(super) is_open: bool,
    pub(super) length_m: f64,
    pub(super) seconds: f64,
}

/// A road from one junction to another.
pub(super) struct Edge {
    pub(super) id: String,
    pub(super) class: String,
    pub(super) lanes: Vec<Lane>,
    ends: [String; 2],
    line: u64,
}

struct Connection {
    /// The edges' ids and the lanes' indices.
    ends: [(String, usize); 2],
    via: Option<String>,
    line: u64,
}

/// The way across a junction from one edge to another, which are given by their places in the list.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) length_m: f64,
    pub(super) seconds: f64,
}

#[derive(Default)]
pub(super) struct Net {
    pub(super) crs: Option<String>,
    pub(super) junctions: Vec<Junction>,
    pub(super) edges: Vec<Edge>,
    junction_by_id: HashMap<String, usize>,
    /// `None` for an edge within a junction.
    edge_by_id: HashMap<String, Option<usize>>,
    internal_lanes: HashMap<String, Lane>,
    connections: Vec<Connection>,
}

impl Net {
    pub(super) fn read(path: &Path, class: &str) -> Result<Self> {
        let mut xml = XmlReader::open(path)?;
        let mut net = Self::default();
        let mut in_road = false;
        while let Some(element) = xml.next()? {
            in_road &= element.depth() > 2;
            match (element.depth(), element.name()) {
                (2, "location") => net.crs = location::crs(element),
                (2, "edge") => in_road = net.add_edge(element)?,
                (3, "lane") => match net.edges.last_mut().filter(|_| in_road) {
                    Some(edge) => edge.lanes.push(lane(element, class)?),
                    None => {
                        net.internal_lanes.extend([(element.required("id")?.into(), lane(element, class)?)])
                    }
                },
                (2, "junction") if element.get("type") != Some("internal") => net.add_junction(element)?,
                (2, "connection") if allows(element, class) => net.connections.push(connection(element)?),
                _ => {}
            }
        }
        Ok(net)
    }

    /// Tells whether it is a road, and not a part of a junction.
    fn add_edge(&mut self, element: &Element) -> Result<bool> {
        let id = element.required("id")?;
        let is_road = matches!(element.get("function"), None | Some("normal" | "connector"));
        if self.edge_by_id.insert(id.into(), is_road.then_some(self.edges.len())).is_some() {
            return Err(element
                .error_in("id", "this id is used twice")
                .with_remedy("Give each edge its own"));
        } else if is_road {
            // A street with a tram has the type highway.primary|railway.tram.
            let class = element.get("type").and_then(|kind| kind.split('|').next()).unwrap_or_default();
            self.edges.push(Edge {
                id: id.into(),
                class: class.trim_start_matches("highway.").into(),
                lanes: Vec::new(),
                ends: [element.required("from")?.into(), element.required("to")?.into()],
                line: element.line(),
            });
        }
        Ok(is_road)
    }

    fn add_junction(&mut self, element: &Element) -> Result<()> {
        let id = element.required("id")?;
        let position =
            [element.number_in("x", -FARTHEST, FARTHEST)?, element.number_in("y", -FARTHEST, FARTHEST)?];
        if self.junction_by_id.insert(id.into(), self.junctions.len()).is_some() {
            return Err(element
                .error_in("id", "this id is used twice")
                .with_remedy("Give each junction its own"));
        }
        self.junctions.push((id.into(), position));
        Ok(())
    }

    /// The places of an edge's junctions in the list.
    pub(super) fn ends(&self, edge: &Edge) -> Result<[usize; 2]> {
        let find = |id: &String, name| {
            self.junction_by_id.get(id).copied().ok_or_else(|| unknown("junction", name, id, edge.line))
        };
        Ok([find(&edge.ends[0], "from")?, find(&edge.ends[1], "to")?])
    }

    /// A turn for each connection between two roads whose lanes are all open.
    pub(super) fn turns(&self) -> Result<Vec<Turn>> {
        // A lane's id is its edge's and its index.
        let next_internal: HashMap<String, &str> = self
            .connections
            .iter()
            .filter_map(|Connection { ends: [(edge, lane), _], via, .. }| {
                Some((format!("{edge}_{lane}"), via.as_deref()?))
            })
            .collect();
        let mut turns = Vec::new();
        for connection in &self.connections {
            let Some(((from, first), (to, last))) = self.lane(connection, 0)?.zip(self.lane(connection, 1)?)
            else {
                continue;
            };
            if self.edges[from].ends[1] != self.edges[to].ends[0] {
                return Err(Error::input("this connection's edges do not meet")
                    .with_remedy(REBUILD)
                    .at_line(connection.line));
            }
            let via = std::iter::successors(connection.via.as_deref(), |id| next_internal.get(*id).copied());
            let find = |id: &str| {
                self.internal_lanes.get(id).ok_or_else(|| unknown("lane", "via", id, connection.line))
            };
            let internal: Vec<&Lane> = via.take(MOST_INTERNAL_LANES).map(find).collect::<Result<_>>()?;
            if first.is_open && last.is_open && internal.iter().all(|lane| lane.is_open) {
                let sum = |part: fn(&Lane) -> f64| internal.iter().fold(0.0, |sum, lane| sum + part(lane));
                turns.push(Turn {
                    from,
                    to,
                    length_m: sum(|lane| lane.length_m),
                    seconds: sum(|lane| lane.seconds),
                });
            }
        }
        Ok(turns)
    }

    /// The road and the lane at one end of a connection, or `None` if that lies within a junction.
    fn lane(&self, connection: &Connection, end: usize) -> Result<Option<(usize, Lane)>> {
        let (id, index) = &connection.ends[end];
        let edge = self
            .edge_by_id
            .get(id)
            .ok_or_else(|| unknown("edge", ["from", "to"][end], id, connection.line))?;
        let Some(edge) = *edge else { return Ok(None) };
        let missing = || unknown("lane", ["fromLane", "toLane"][end], &index.to_string(), connection.line);
        Ok(Some((edge, *self.edges[edge].lanes.get(*index).ok_or_else(missing)?)))
    }
}

const REBUILD: &str = "Build the network again with netconvert";

fn unknown(kind: &str, attribute: &str, id: &str, line: u64) -> Error {
    Error::input(format_args!("there is no such {kind}"))
        .in_column(attribute, id)
        .with_remedy(REBUILD)
        .at_line(line)
}

/// As in SUMO, `allow` overrides `disallow`, and with neither all classes are allowed.
fn allows(element: &Element, class: &str) -> bool {
    let names = |attribute| {
        let list = element.get(attribute).filter(|list| !list.is_empty())?;
        Some(list.split_whitespace().any(|name| name == class || name == "all"))
    };
    names("allow").unwrap_or_else(|| names("disallow") != Some(true))
}

fn lane(element: &Element, class: &str) -> Result<Lane> {
    let length_m = element.number_in("length", 0.0, FARTHEST)?;
    let seconds = length_m / element.number_in("speed", 0.0, FARTHEST)?;
    // A speed of zero closes a lane.
    Ok(Lane { is_open: allows(element, class) && seconds <= TravelTime::MAX.seconds(), length_m, seconds })
}

fn connection(element: &Element) -> Result<Connection> {
    let end = |edge, lane| {
        let index =
            element.required(lane)?.parse().map_err(|_| element.error_in(lane, "this is not a whole number"));
        Ok::<_, Error>((element.required(edge)?.to_owned(), index?))
    };
    Ok(Connection {
        ends: [end("from", "fromLane")?, end("to", "toLane")?],
        via: element.get("via").filter(|via| !via.is_empty()).map(String::from),
        line: element.line(),
    })
}
