//! Street networks in GraphML, as OSMnx saves them.

mod document;

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use jitney::TravelTime;

use self::document::{Data, Document, Edge};
use super::City;
use super::city::{About, Road};
use super::draft::{Draft, FARTHEST};
use super::log::Log;
use super::osm::{CREDIT, TaggedRoad};
use super::profiles::rounded;
use super::reading::Reading;
use super::segment::{Junction, Segment};
use super::turns::Turns;
use super::versions::{Versions, keep_out_through_traffic};
use crate::{Error, Result};

pub(super) fn read(path: &Path, mut about: About, reading: Reading) -> Result<City> {
    let document = Document::read(path)?;
    let mut log = Log::default();
    log.read(path);
    if let Some(name) = document.graph.get("crs").filter(|_| about.crs.is_none()) {
        about.crs = name.trim_start_matches("+init=").parse().map_err(|error| log.warn(error)).ok();
    }
    if document.graph.get("created_with").is_some_and(|tool| tool.starts_with("OSMnx")) {
        about.credit.get_or_insert_with(|| CREDIT.into());
    }
    let mut draft = Draft::with_x_and_y(about);
    let junctions: Vec<Junction> = document.nodes.iter().map(junction).collect::<Result<_>>()?;
    let indices: HashMap<&str, usize> =
        junctions.iter().zip(0..).map(|((id, _), index)| (id.as_str(), index)).collect();
    let mut segments = Vec::new();
    let mut dropped = BTreeMap::new();
    let mut untimed = 0;
    for edge in &document.edges {
        let data = &edge.data;
        let tagged = match tagged_road(data, reading).transpose() {
            Ok(tagged) => tagged,
            Err(cause) => {
                *dropped.entry(cause).or_insert(0) += 1;
                continue;
            }
        };
        let length_m = data.number("length", 0.0, FARTHEST)?;
        let length_m = length_m
            .ok_or_else(|| data.error("this edge has no length").with_remedy("Give it one, in metres"))?;
        let at_speed = |kmh: f64| rounded(length_m / kmh * 3.6);
        let given = data.number("travel_time", 0.0, TravelTime::MAX.seconds())?;
        let given = given.or(data.number("speed_kph", 0.001, 999.0)?.map(at_speed));
        untimed += usize::from(given.is_none());
        let seconds = given.or(tagged.as_ref().map(|road| at_speed(road.kmh))).ok_or_else(|| {
            data.error("this edge has no travel_time, speed_kph or highway")
                .with_remedy("Give it one of them")
        })?;
        let first = |name| data.get(name).and_then(|value| listed(value).next()).unwrap_or_default();
        let bans_stops = tagged.as_ref().is_some_and(|road| road.bans_stops);
        let road = Road { bans_stops, ..draft.road(first("highway"), first("osmid")) };
        let is_local = tagged.is_some_and(|road| road.is_local);
        for ends in directions(edge, &indices)? {
            segments.push(Segment { is_local, ..Segment::new(ends, length_m, seconds, road.clone()) });
        }
    }
    if segments.is_empty() {
        return Err(
            Error::input("it holds no road for cars").with_remedy("Save a graph of the network type drive")
        );
    }
    log.count("Edges kept", document.edges.len() - dropped.values().sum::<usize>());
    log.count("  with no travel_time or speed_kph, so timed by their tags", untimed);
    log.count("Edges dropped", dropped.values().sum());
    dropped.into_iter().for_each(|(cause, count)| log.count(cause, count));
    let mut versions = Versions::obeying(Turns::new(junctions.len()), &segments)?;
    keep_out_through_traffic(&mut versions, junctions.len(), &segments);
    versions.write(&junctions, &segments, &mut draft)?;
    Ok(draft.finish(log))
}

fn junction((id, data): &(String, Data)) -> Result<Junction> {
    let [x, y] = ["x", "y"].map(|axis| data.number(axis, -FARTHEST, FARTHEST));
    let (x, y) =
        x?.zip(y?).ok_or_else(|| data.error("this node has no x and y").with_remedy("Add its position"))?;
    Ok((id.clone(), [x, y]))
}

/// Where OSMnx has merged several ways into an edge, it writes their values as a Python list.
fn listed(value: &str) -> impl Iterator<Item = &str> {
    let list = value.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let separator = if list.is_some() { ',' } else { '\0' };
    list.unwrap_or(value).split(separator).map(|item| item.trim_matches([' ', '\'', '"']))
}

/// The strictest reading of an edge's ways, or `None` if it has no `highway`.
fn tagged_road(data: &Data, reading: Reading) -> Option<Result<TaggedRoad, &'static str>> {
    data.get("highway")?;
    let values = || data.values.iter().filter_map(|(name, _)| Some((name.as_str(), data.get(name)?)));
    let ways = values().map(|(_, value)| listed(value).count()).max()?;
    let way = |index: usize| {
        let tags: Vec<_> = values()
            .filter_map(|(name, value)| Some((name, listed(value).take(index + 1).last()?)))
            .collect();
        TaggedRoad::of(&tags, reading)
    };
    // Real edges merge a handful of ways.
    (0..ways.min(100)).map(way).reduce(|one, other| {
        let [one, other] = [one?, other?];
        Ok(TaggedRoad {
            kmh: one.kmh.min(other.kmh),
            is_local: one.is_local || other.is_local,
            bans_stops: one.bans_stops || other.bans_stops,
        })
    })
}

/// The ends of each direction in which an edge is driven.
fn directions(edge: &Edge, indices: &HashMap<&str, usize>) -> Result<Vec<[usize; 2]>> {
    let find = |id: &str, name: &str| {
        let unknown = || {
            edge.data
                .error("there is no such node")
                .in_column(name, id)
                .with_remedy("Add it, or correct the id")
        };
        indices.get(id).copied().ok_or_else(unknown)
    };
    let source = find(&edge.ends[0], "source")?;
    let target = find(&edge.ends[1], "target")?;
    if edge.is_directed {
        return Ok(vec![[source, target]]);
    } else if !edge.data.get("oneway").is_some_and(|oneway| oneway.eq_ignore_ascii_case("true")) {
        return Ok(vec![[source, target], [target, source]]);
    }
    // That is how OSMnx remembers the direction in an undirected graph.
    let (from, to) = edge.data.get("from").zip(edge.data.get("to")).ok_or_else(|| {
        edge.data
            .error("this edge is one-way, but the graph is undirected")
            .with_remedy("Save the directed graph")
    })?;
    Ok(vec![[find(from, "from")?, find(to, "to")?]])
}
