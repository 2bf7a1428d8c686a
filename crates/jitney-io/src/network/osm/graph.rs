//! Makes a network of an extract's roads.

use std::collections::{BTreeMap, HashMap};

use jitney::NodeId;

use super::access::{Access, AccessByHour};
use super::items::Member;
use super::junctions::add_turning_times;
use super::map::Map;
use super::restrictions::{self, Ignored, Order};
use super::way::{Step, Way};
use crate::network::city::Road;
use crate::network::draft::Draft;
use crate::network::globe::great_circle_m;
use crate::network::log::Log;
use crate::network::profiles::{CLOSED, rounded, stepped};
use crate::network::reading::{OsmReading, Reading};
use crate::network::segment::{Junction, Segment};
use crate::network::turns::Turns;
use crate::network::versions::{Versions, forbid_dodges, keep_out_through_traffic};
use crate::{Error, Result};

const OPEN: AccessByHour = AccessByHour::Always(Access::Open);

struct Graph<'a> {
    map: &'a Map,
    reading: Reading,
    /// How many ways each node is part of.
    ways_at: HashMap<i64, u32>,
    /// The place of each node among the junctions.
    indices: HashMap<i64, usize>,
    junctions: Vec<Junction>,
    segments: Vec<Segment>,
    /// The ends of the segments that lead up to a barrier.
    blocked: Vec<[usize; 2]>,
}

pub(super) fn fill(map: &Map, reading: Reading, draft: &mut Draft, log: &mut Log) -> Result<()> {
    let mut graph = Graph::new(map, reading);
    for (id, way) in &map.ways {
        let road =
            Road { bans_stops: way.driving.bans_stops, ..draft.road(way.driving.class, &id.to_string()) };
        way.steps().try_for_each(|step| graph.add_step(way, &step, &road))?;
    }
    if graph.segments.is_empty() {
        return Err(Error::input("it holds no road for cars")
            .with_remedy("Check that the extract is whole, and has both the ways and their nodes"));
    }
    for &id in &map.out_of_reach {
        map.positions[&id].map(|position| graph.junction(id, position));
    }
    if reading.osm == OsmReading::Likely {
        add_turning_times(&graph.junctions, &mut graph.segments);
    }
    let mut turns = Turns::new(graph.junctions.len());
    graph.blocked.iter().for_each(|&[node, barrier]| turns.block(node, barrier));
    let runs = graph.restrict(&mut turns, log)?;
    let Graph { junctions, segments, blocked, .. } = graph;
    if reading.is_legacy() {
        return draft.add_graph(&junctions, &segments, turns);
    }
    let mut versions = Versions::obeying(turns, &segments)?;
    log.count(
        "Nodes where no U-turn is made, as it would dodge a ban",
        forbid_dodges(&mut versions, &segments, &runs),
    );
    keep_out_through_traffic(&mut versions, junctions.len(), &segments);
    versions.write(&junctions, &segments, draft)?;
    // A stop there would let a vehicle past the ban or the barrier.
    let restricted = runs.iter().flat_map(|run| &run[1..run.len() - 1]).copied();
    let barriers = blocked.into_iter().map(|[_, barrier]| barrier);
    let split = restricted.chain(barriers).map(|junction| NodeId::from_index(junction as u32));
    let split: Vec<NodeId> = split.filter(|&node| draft.marks.versions(node).count() > 1).collect();
    draft.marks.not_snapped.extend(split);
    Ok(())
}

impl<'a> Graph<'a> {
    fn new(map: &'a Map, reading: Reading) -> Self {
        let mut ways_at = HashMap::new();
        map.ways.values().flat_map(|way| &way.nodes).for_each(|&id| *ways_at.entry(id).or_insert(0) += 1);
        Self {
            map,
            reading,
            ways_at,
            indices: HashMap::new(),
            junctions: Vec::new(),
            segments: Vec::new(),
            blocked: Vec::new(),
        }
    }

    fn junction(&mut self, id: i64, position: [f64; 2]) -> usize {
        *self.indices.entry(id).or_insert_with(|| {
            self.junctions.push((id.to_string(), position));
            self.junctions.len() - 1
        })
    }

    fn add_step(&mut self, way: &Way, step: &Step<'_>, road: &Road) -> Result<()> {
        let [Some(from), Some(to)] = step.nodes.map(|id| self.map.positions[&id]) else { return Ok(()) };
        let ends = [self.junction(step.nodes[0], from), self.junction(step.nodes[1], to)];
        let [behind, ahead] = step.nodes.map(|id| self.map.obstacles.get(&id));
        let is_blocked = ahead.is_some_and(|obstacle| obstacle.access.is_shut());
        self.blocked.extend(is_blocked.then_some(ends));
        let is_delayed = self.reading.osm == OsmReading::Likely && !is_blocked;
        let delay = ahead.filter(|_| is_delayed).map_or(0.0, |obstacle| obstacle.delays[step.side]);
        let length_m = (great_circle_m(from, to) * 1e3).round() / 1e3;
        let segment =
            Segment::new(ends, length_m, rounded(length_m / step.direction.kmh * 3.6 + delay), road.clone());

        // A closure keeps vehicles from entering. One that is on the way already may leave.
        let access = &step.direction.access;
        let is_entry = self.ways_at[&step.nodes[0]] > 1 || way.ends().contains(&step.nodes[0]);
        let barrier = behind.map(|obstacle| &obstacle.access).filter(|access| access.varies());
        let hours = [if is_entry { access } else { &OPEN }, barrier.unwrap_or(&OPEN)];
        for needed in [Access::Open, Access::Local].into_iter().filter(|&needed| access.is_ever(needed)) {
            let mut segment = Segment { is_local: needed == Access::Local, ..segment.clone() };
            if hours.iter().any(|day| day.varies()) {
                let steps = AccessByHour::both_allow(hours, needed).into_iter();
                let Some(wait) =
                    stepped(0.0, steps.map(|(time, is_open)| (time, if is_open { 0.0 } else { CLOSED })))?
                else {
                    continue;
                };
                segment.wait = Some(wait).filter(|wait| !wait.is_constant());
            }
            self.segments.push(segment);
        }
        Ok(())
    }

    /// Adds the turn restrictions, and returns their runs of junctions.
    fn restrict(&self, turns: &mut Turns, log: &mut Log) -> Result<Vec<Vec<usize>>> {
        let mut all_runs = Vec::new();
        let mut obeyed = 0;
        let mut through_ways = 0;
        let mut ignored = BTreeMap::new();
        for (order, members) in self.map.restrictions.values() {
            match self.runs(*order, members) {
                Ok(runs) => {
                    let add = if *order == Order::Only { Turns::require } else { Turns::forbid };
                    runs.iter().try_for_each(|run| add(turns, run))?;
                    obeyed += 1;
                    through_ways += usize::from(runs[0].len() > 3);
                    all_runs.extend(runs);
                }
                Err(cause) => *ignored.entry(cause).or_insert(0) += 1,
            }
        }
        log.count("Turn restrictions obeyed", obeyed);
        log.count("  through a way", through_ways);
        log.count("Turn restrictions ignored", ignored.values().sum());
        ignored.into_iter().for_each(|(cause, count)| log.count(cause.describe(), count));
        Ok(all_runs)
    }

    /// At least one run of junctions.
    fn runs(&self, order: Order, members: &[Member]) -> Result<Vec<Vec<usize>>, Ignored> {
        if order == Order::Conditional {
            return Err(Ignored::Conditional);
        }
        let on_the_map = |run: &Vec<i64>| run.iter().map(|id| self.indices.get(id).copied()).collect();
        let runs: Vec<_> =
            restrictions::runs(members, &self.map.ways)?.iter().filter_map(on_the_map).collect();
        if runs.is_empty() { Err(Ignored::OffRoad) } else { Ok(runs) }
    }
}
