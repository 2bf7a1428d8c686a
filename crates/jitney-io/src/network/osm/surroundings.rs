//! Reads an extract's names, water and land use.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use super::items::{Item, Member, Pass, Reader};
use super::land_use::Activity;
use super::sea::sea;
use super::tags::Tags;
use crate::Result;
use crate::network::globe::great_circle_m;
use crate::network::outline::Outline;
use crate::network::surroundings::{Line, Settlement, Site, Surroundings};

/// Sites are gathered in cells of this many to a degree, which is about 55 m.
const CELLS_PER_DEGREE: f64 = 2000.0;
/// An area of land use that spans more cells than this is no part of a town.
const MOST_CELLS: i64 = 250_000;
/// Points of a shore that are closer than this are not drawn apart.
const SHORE_STEP_M: f64 = 8.0;

pub(super) fn read(path: &Path, read: Reader) -> Result<Surroundings> {
    let mut features = Features::default();
    read(path, Pass::WaysAndRelations, &mut |item| features.add(&item))?;
    // A relation comes after its ways.
    let mut shores: HashMap<i64, Vec<i64>> =
        features.lake_relations.iter().flatten().map(|&way| (way, Vec::new())).collect();
    if !shores.is_empty() {
        read(path, Pass::WaysAndRelations, &mut |item| {
            if let Item::Way { id, nodes, .. } = item {
                shores.entry(id).and_modify(|shore| *shore = nodes.to_vec());
            }
        })?;
    }
    for ways in std::mem::take(&mut features.lake_relations) {
        features.lakes.push(join(ways.iter().map(|way| shores[way].clone()).collect()));
    }

    let mut positions: HashMap<i64, Option<[f64; 2]>> = features.nodes().map(|id| (id, None)).collect();
    let mut sites = Sites::default();
    let mut settlements = Vec::new();
    read(path, Pass::Nodes, &mut |item| {
        if let Item::Node { id, lon_lat, tags } = item {
            positions.entry(id).and_modify(|position| *position = Some(lon_lat));
            tags.activity().into_iter().for_each(|activity| sites.add(cell(lon_lat), activity));
            settlements.extend(settlement(tags, lon_lat));
        }
    })?;
    Ok(features.place(&|id| positions[&id], sites, settlements))
}

/// Ways and relations, by the ids of their parts.
#[derive(Default)]
struct Features {
    streets: BTreeMap<String, String>,
    /// One corner of each.
    buildings: Vec<(i64, Activity)>,
    land: Vec<(Vec<i64>, Activity)>,
    lake_relations: Vec<Vec<i64>>,
    lakes: Vec<Vec<Vec<i64>>>,
    rivers: Vec<Vec<i64>>,
    coasts: Vec<Vec<i64>>,
}

impl Features {
    fn add(&mut self, item: &Item<'_>) {
        match *item {
            Item::Way { id, nodes: nodes @ [corner, _, ..], tags } => {
                if tags.get("highway").is_some() {
                    let name = tags.get("name").or(tags.get("ref")).filter(|name| !name.is_empty());
                    self.streets.extend(name.map(|name| (id.to_string(), name.into())));
                } else if is_lake(tags) {
                    self.lakes.push(vec![nodes.to_vec()]);
                } else if matches!(tags.get("waterway"), Some("river" | "canal"))
                    && tags.get("tunnel").is_none()
                {
                    self.rivers.push(nodes.to_vec());
                } else if tags.get("natural") == Some("coastline") {
                    self.coasts.push(nodes.to_vec());
                }
                self.buildings.extend(tags.activity().map(|activity| (*corner, activity)));
                self.land.extend(tags.activity_per_hectare().map(|activity| (nodes.to_vec(), activity)));
            }
            Item::Relation { members, tags, .. } if is_lake(tags) => {
                let ring = |member: &Member| if let Member::Ring(way) = *member { Some(way) } else { None };
                self.lake_relations.push(members.iter().filter_map(ring).collect());
            }
            _ => {}
        }
    }

    fn nodes(&self) -> impl Iterator<Item = i64> {
        let land = self.land.iter().map(|(ring, _)| ring);
        let lines = land.chain(self.lakes.iter().flatten()).chain(&self.rivers).chain(&self.coasts);
        lines.flatten().copied().chain(self.buildings.iter().map(|&(corner, _)| corner))
    }

    fn place(
        self,
        position: &dyn Fn(i64) -> Option<[f64; 2]>,
        mut sites: Sites,
        settlements: Vec<Settlement>,
    ) -> Surroundings {
        // An extract lacks the nodes beyond its edge, so a line may fall into pieces.
        let pieces = |nodes: &Vec<i64>| -> Vec<Line> {
            let known = nodes.split(|&node| position(node).is_none()).filter(|piece| piece.len() > 1);
            known.map(|piece| thinned(piece.iter().filter_map(|&node| position(node)).collect())).collect()
        };
        let is_whole = |ring: &Vec<i64>| {
            ring.first() == ring.last() && ring.iter().all(|&node| position(node).is_some())
        };
        for &(corner, activity) in &self.buildings {
            position(corner).into_iter().for_each(|lon_lat| sites.add(cell(lon_lat), activity));
        }
        for (ring, activity) in self.land.iter().filter(|(ring, _)| is_whole(ring)) {
            sites.spread(&Outline::new(vec![pieces(ring)]), *activity);
        }
        // A lake that is cut off has no inside, so its shores are drawn as lines.
        let (whole, cut): (Vec<_>, Vec<_>) = self.lakes.iter().partition(|rings| rings.iter().all(is_whole));
        let mut lakes: Vec<Vec<Line>> =
            whole.iter().map(|rings| rings.iter().flat_map(pieces).collect()).collect();
        let mut coasts: Vec<Line> = self.coasts.iter().flat_map(pieces).collect();
        let sites = sites.finish();
        if let Some(sea) = sea(coasts.clone(), &sites.iter().map(|site| site.0).collect::<Vec<_>>()) {
            lakes.push(sea);
            coasts.clear();
        }
        Surroundings {
            streets: self.streets.clone(),
            settlements,
            lakes,
            rivers: self.rivers.iter().chain(cut.into_iter().flatten()).flat_map(pieces).collect(),
            coasts,
            sites,
        }
    }
}

fn is_lake(tags: Tags<'_>) -> bool {
    tags.get("natural") == Some("water")
        || tags.get("waterway") == Some("riverbank")
        || tags.get("landuse") == Some("reservoir")
}

fn settlement(tags: Tags<'_>, position: [f64; 2]) -> Option<Settlement> {
    let rank = match tags.get("place")? {
        "city" => 0,
        "town" => 1,
        "village" | "suburb" | "borough" => 2,
        "hamlet" | "quarter" | "neighbourhood" => 3,
        _ => return None,
    };
    Some(Settlement { name: tags.get("name").filter(|name| !name.is_empty())?.into(), position, rank })
}

/// Joins a multipolygon's ways, which may come in any order and direction, where they share an end.
fn join(mut ways: Vec<Vec<i64>>) -> Vec<Vec<i64>> {
    ways.retain(|way| way.len() > 1);
    let mut rings = Vec::new();
    while let Some(mut ring) = ways.pop() {
        while let end = ring[ring.len() - 1]
            && end != ring[0]
            && let Some(index) = ways.iter().position(|way| way[0] == end || way[way.len() - 1] == end)
        {
            let mut next = ways.swap_remove(index);
            if next[0] != end {
                next.reverse();
            }
            ring.extend_from_slice(&next[1..]);
        }
        rings.push(ring);
    }
    rings
}

fn thinned(mut line: Line) -> Line {
    let last = line[line.len() - 1];
    line.dedup_by(|next, kept| great_circle_m(*kept, *next) < SHORE_STEP_M);
    line.extend(Some(last).filter(|last| line.last() != Some(last)));
    line.into_iter().map(|point| point.map(|degrees| (degrees * 1e5).round() / 1e5)).collect()
}

fn cell(lon_lat: [f64; 2]) -> [i64; 2] {
    lon_lat.map(|degrees| (degrees * CELLS_PER_DEGREE).round() as i64)
}

fn middle(cell: [i64; 2]) -> [f64; 2] {
    cell.map(|index| index as f64 / CELLS_PER_DEGREE)
}

#[derive(Default)]
struct Sites(BTreeMap<[i64; 2], Activity>);

impl Sites {
    fn add(&mut self, cell: [i64; 2], activity: Activity) {
        let sum = self.0.entry(cell).or_default();
        sum.homes += activity.homes;
        sum.visits += activity.visits;
    }

    fn spread(&mut self, outline: &Outline, per_hectare: Activity) {
        let [[west, south], [east, north]] = outline.corners().map(cell);
        if (east - west + 1).saturating_mul(north - south + 1) > MOST_CELLS {
            return;
        }
        let side = |other| great_circle_m(middle([west, south]), middle(other));
        let hectares = side([west + 1, south]) * side([west, south + 1]) / 1e4;
        let share = Activity { homes: per_hectare.homes * hectares, visits: per_hectare.visits * hectares };
        let cells = (west..=east).flat_map(|x| (south..=north).map(move |y| [x, y]));
        cells.filter(|&cell| outline.contains(middle(cell))).for_each(|cell| self.add(cell, share));
    }

    fn finish(self) -> Vec<Site> {
        let brief = |trips: f64| (trips * 10.0).round() / 10.0;
        self.0
            .into_iter()
            .map(|(cell, sum)| Site(middle(cell), brief(sum.homes), brief(sum.visits)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn ways_join_into_rings_in_any_order_and_direction() {
        let ways = vec![vec![1, 2], vec![7, 8, 9, 7], vec![], vec![3, 2], vec![3, 4, 1]];
        assert_eq!(super::join(ways), [vec![3, 4, 1, 2, 3], vec![7, 8, 9, 7]]);
    }
}
