//! OpenStreetMap extracts. Every node of a road becomes a node of the network, under its own id.

mod items;
mod land_use;
mod pbf;
mod restrictions;
mod sea;
mod surroundings;
mod tags;
mod way;
mod xml;

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use jitney::Coordinates;

use self::items::{Item, Member, Pass, Reader};
use self::restrictions::Ignored;
use self::tags::{Order, Unfit};
use self::way::Way;
use super::City;
use super::city::About;
use super::draft::{Draft, Junction, Segment};
use super::log::Log;
use super::profiles::rounded;
use super::surroundings::Surroundings;
use super::turns::Turns;
use crate::network::globe::great_circle_m;
use crate::{Error, Result};

const CREDIT: &str = "© OpenStreetMap contributors, ODbL 1.0, https://www.openstreetmap.org/copyright";

pub(super) fn surroundings_in_pbf(path: &Path) -> Result<Surroundings> {
    surroundings::read(path, pbf::read)
}

pub(super) fn surroundings_in_xml(path: &Path) -> Result<Surroundings> {
    surroundings::read(path, xml::read)
}

pub(super) fn from_pbf(path: &Path, about: About) -> Result<City> {
    Map::read(path, pbf::read)?.into_city(about)
}

pub(super) fn from_xml(path: &Path, about: About) -> Result<City> {
    Map::read(path, xml::read)?.into_city(about)
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// Unknown beyond the extract's edge.
    lon_lat: Option<[f64; 2]>,
    blocks: bool,
    /// Its place among the junctions, once an edge touches it.
    index: Option<usize>,
}

/// What matters of an extract. All is kept by id, so that neither order nor repeats change the result.
#[derive(Default)]
struct Map {
    ways: BTreeMap<i64, Way>,
    restrictions: BTreeMap<i64, (Order, Vec<Member>)>,
    nodes: HashMap<i64, Node>,
    log: Log,
}

impl Map {
    fn read(path: &Path, read: Reader) -> Result<Self> {
        let mut map = Self::default();
        let mut unfit = BTreeMap::new();
        map.log.read(path);
        read(path, Pass::WaysAndRelations, &mut |item| match item {
            Item::Way { id, nodes, tags } => match tags.driving() {
                Some(Ok(driving)) => {
                    let mut nodes = nodes.to_vec();
                    nodes.dedup();
                    map.ways.extend((nodes.len() > 1).then_some((id, Way { nodes, driving })));
                }
                Some(Err(cause)) => *unfit.entry(cause).or_insert(0) += 1,
                None => {}
            },
            Item::Relation { id, members, tags } => {
                map.restrictions.extend(tags.order().map(|order| (id, (order, members.to_vec()))));
            }
            Item::Node { .. } => {}
        })?;
        map.nodes = map.ways.values().flat_map(|way| &way.nodes).map(|&id| (id, Node::default())).collect();
        read(path, Pass::Nodes, &mut |item| {
            if let Item::Node { id, lon_lat, tags } = item
                && let Some(node) = map.nodes.get_mut(&id)
            {
                node.lon_lat = Some(lon_lat);
                node.blocks |= tags.blocks();
            }
        })?;
        map.log_ways(&unfit);
        Ok(map)
    }

    fn log_ways(&mut self, unfit: &BTreeMap<Unfit, usize>) {
        let count = |test: &dyn Fn(&Way) -> bool| self.ways.values().filter(|way| test(way)).count();
        self.log.count("Ways kept", self.ways.len());
        self.log.count("  one-way", count(&|way| way.driving.kmh.contains(&None)));
        self.log.count("  with no maxspeed, so at their class's speed", count(&|way| !way.driving.has_limit));
        let is_cut = |way: &Way| way.nodes.iter().any(|id| self.nodes[id].lon_lat.is_none());
        self.log.count("  cut at the extract's edge", count(&is_cut));
        self.log.count("Ways dropped", unfit.values().sum());
        for (cause, &count) in unfit {
            let cause = match cause {
                Unfit::NotForCars => "  paths, tracks and others that are not for cars",
                Unfit::Closed => "  private or closed to cars",
                Unfit::Reversible => "  one-way in a direction that changes",
            };
            self.log.count(cause, count);
        }
    }

    fn into_city(mut self, about: About) -> Result<City> {
        let mut draft = Draft::new(Coordinates::LonLat, About { credit: Some(CREDIT.into()), ..about });
        let mut junctions = Vec::<Junction>::new();
        let mut segments = Vec::new();
        let mut barriers = Vec::new();
        for (id, way) in &self.ways {
            let road = draft.road(way.driving.class, &id.to_string());
            for (pair, kmh) in way.steps() {
                let [Some(from), Some(to)] = pair.map(|id| self.nodes[&id].lon_lat) else { continue };
                let ends = [(pair[0], from), (pair[1], to)].map(|(id, lon_lat)| {
                    *self.nodes.entry(id).or_default().index.get_or_insert_with(|| {
                        junctions.push((id.to_string(), lon_lat));
                        junctions.len() - 1
                    })
                });
                barriers.extend(self.nodes[&pair[1]].blocks.then_some(ends));
                let length_m = (great_circle_m(from, to) * 1e3).round() / 1e3;
                segments.push(Segment {
                    ends,
                    length_m,
                    seconds: rounded(length_m / kmh * 3.6),
                    road: road.clone(),
                });
            }
        }
        if segments.is_empty() {
            return Err(Error::input("it holds no road for cars")
                .with_remedy("Check that the extract is whole, and has both the ways and their nodes"));
        }
        let mut turns = Turns::new(junctions.len());
        barriers.into_iter().for_each(|[node, barrier]| turns.block(node, barrier));
        self.log.count("Barriers that stop cars", self.nodes.values().filter(|node| node.blocks).count());
        self.restrict(&mut turns)?;
        draft.add_graph(&junctions, &segments, turns)?;
        Ok(draft.finish(self.log))
    }

    fn restrict(&mut self, turns: &mut Turns) -> Result<()> {
        let mut obeyed = 0;
        let mut through_ways = 0;
        let mut ignored = BTreeMap::new();
        for (order, members) in self.restrictions.values() {
            match self.runs(*order, members) {
                Ok(runs) => {
                    let add = if *order == Order::Only { Turns::require } else { Turns::forbid };
                    runs.iter().try_for_each(|run| add(turns, run))?;
                    obeyed += 1;
                    through_ways += usize::from(runs[0].len() > 3);
                }
                Err(cause) => *ignored.entry(cause).or_insert(0) += 1,
            }
        }
        self.log.count("Turn restrictions obeyed", obeyed);
        self.log.count("  through a way", through_ways);
        self.log.count("Turn restrictions ignored", ignored.values().sum());
        for (cause, count) in ignored {
            let cause = match cause {
                Ignored::Conditional => "  in force at some hours only",
                Ignored::OffRoad => "  on a way that is missing or dropped",
                Ignored::Malformed => "  whose members form no single drivable turn",
            };
            self.log.count(cause, count);
        }
        Ok(())
    }

    /// At least one run of junctions.
    fn runs(&self, order: Order, members: &[Member]) -> Result<Vec<Vec<usize>>, Ignored> {
        if order == Order::Conditional {
            return Err(Ignored::Conditional);
        }
        let on_the_map = |run: &Vec<i64>| run.iter().map(|id| self.nodes.get(id)?.index).collect();
        let runs: Vec<_> = restrictions::runs(members, &self.ways)?.iter().filter_map(on_the_map).collect();
        if runs.is_empty() { Err(Ignored::OffRoad) } else { Ok(runs) }
    }
}
