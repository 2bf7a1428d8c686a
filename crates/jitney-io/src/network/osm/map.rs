//! What matters of an extract for driving.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use super::access::{Access, AccessByHour};
use super::driving::{Driving, Unfit};
use super::items::{Item, Member, Pass, Reader};
use super::node::Obstacle;
use super::restrictions::Order;
use super::way::Way;
use crate::Result;
use crate::network::log::Log;
use crate::network::reading::Reading;

/// All is kept by id, so that neither order nor repeats change the result.
#[derive(Default)]
pub(super) struct Map {
    pub(super) ways: BTreeMap<i64, Way>,
    pub(super) restrictions: BTreeMap<i64, (Order, Vec<Member>)>,
    /// The position of each node of a road. It is unknown beyond the extract's edge.
    pub(super) positions: HashMap<i64, Option<[f64; 2]>>,
    pub(super) obstacles: HashMap<i64, Obstacle>,
    /// The nodes of roads that are too small or under construction. They stay in the network, so that a table may
    /// still name them.
    pub(super) out_of_reach: BTreeSet<i64>,
    dropped: BTreeMap<Unfit, usize>,
}

impl Map {
    pub(super) fn read(path: &Path, read: Reader, reading: Reading) -> Result<Self> {
        let mut map = Self::default();
        read(path, Pass::WaysAndRelations, &mut |item| match item {
            Item::Way { id, nodes, tags } => match Driving::of(tags, reading) {
                Some(Ok(driving)) => {
                    let mut nodes = nodes.to_vec();
                    nodes.dedup();
                    map.ways.extend((nodes.len() > 1).then_some((id, Way { nodes, driving })));
                }
                Some(Err(cause)) => {
                    *map.dropped.entry(cause).or_insert(0) += 1;
                    let is_public_road = matches!(cause, Unfit::TooSmall | Unfit::UnderConstruction);
                    map.out_of_reach.extend(nodes.iter().filter(|_| is_public_road));
                }
                None => {}
            },
            Item::Relation { id, members, tags } => {
                map.restrictions
                    .extend(Order::of(tags, reading).map(|order| (id, (order, members.to_vec()))));
            }
            Item::Node { .. } => {}
        })?;
        let nodes = map.ways.values().flat_map(|way| &way.nodes).chain(&map.out_of_reach);
        map.positions = nodes.map(|&id| (id, None)).collect();
        read(path, Pass::Nodes, &mut |item| {
            if let Item::Node { id, lon_lat, tags } = item
                && let Some(position) = map.positions.get_mut(&id)
            {
                *position = Some(lon_lat);
                map.obstacles.extend(Obstacle::of(tags, reading).map(|obstacle| (id, obstacle)));
            }
        })?;
        Ok(map)
    }

    /// Notes what was kept and dropped.
    pub(super) fn report(&self, log: &mut Log) {
        let count = |test: fn(&Driving) -> bool| self.ways.values().filter(|way| test(&way.driving)).count();
        let is_cut = |way: &&Way| way.nodes.iter().any(|id| self.positions[id].is_none());
        log.count("Ways kept", self.ways.len());
        log.count("  one-way", count(|way| way.directions.contains(&None)));
        log.count("  with no maxspeed, so at their class's speed", count(|way| !way.has_limit));
        log.count(
            "  for destination traffic only",
            count(|way| way.has_access(|day| day.is_ever(Access::Local))),
        );
        log.count("  closed at some hours", count(|way| way.has_access(AccessByHour::varies)));
        log.count("  with other conditions, which are not applied", count(|way| way.has_other_conditions));
        log.count("  cut at the extract's edge", self.ways.values().filter(is_cut).count());
        log.count("Ways dropped", self.dropped.values().sum());
        self.dropped.iter().for_each(|(cause, &count)| log.count(cause.describe(), count));
        let barriers = |test: fn(&AccessByHour) -> bool| {
            self.obstacles.values().filter(|node| test(&node.access)).count()
        };
        log.count("Barriers that stop the vehicle", barriers(AccessByHour::is_shut));
        log.count("Barriers that are shut at some hours", barriers(AccessByHour::varies));
    }
}
