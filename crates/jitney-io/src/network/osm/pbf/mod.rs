//! Streams the elements of an OpenStreetMap PBF file, a block at a time.
//!
//! The crate `osmpbf` (0.3.8) took 1.5 to 2 times as long for the same two passes over four real extracts, and
//! it reads a file that is cut inside a block's length as if it were whole, so this reader stays.

mod messages;

use std::io::Read;
use std::path::Path;

use flate2::read::ZlibDecoder;
use prost::Message;
use prost::bytes::Bytes;

use self::messages::{Blob, BlobHeader, Block, DenseNodes, Group, HeaderBlock, Node, Relation, Way};
use super::items::{Item, Member, Pass};
use super::tags::Tags;
use crate::error::shorten;
use crate::file::unpack;
use crate::network::globe::is_on_earth;
use crate::{Error, Result};

// The format sets both limits.
const LONGEST_HEADER: u64 = 64 << 10;
const LONGEST_BLOCK: u64 = 32 << 20;

const UNDERSTOOD: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", LOCATIONS_ON_WAYS];
const LOCATIONS_ON_WAYS: &str = "LocationsOnWays";

pub(super) fn read(path: &Path, pass: Pass, visit: &mut dyn FnMut(Item<'_>)) -> Result<()> {
    let allowance = unpack::allowance(path.metadata().map_err(|error| Error::reading(path, &error))?.len());
    let mut file = unpack::open(path)?;
    let mut unpacked = 0;
    let mut located = false;
    let mut take = |count: u64| {
        let mut bytes = Vec::new();
        file.by_ref().take(count).read_to_end(&mut bytes).map_err(|error| Error::reading(path, &error))?;
        match bytes.len() as u64 {
            length if length == count => Ok(Some(Bytes::from(bytes))),
            0 => Ok(None),
            _ => Err(cut_short()),
        }
    };
    while let Some(length) = take(4)? {
        let length = length.iter().fold(0, |length, &byte| length << 8 | u64::from(byte));
        let header: BlobHeader = decode(&take(within(length, LONGEST_HEADER)?)?.ok_or_else(cut_short)?)?;
        let blob = take(within(header.size as u64, LONGEST_BLOCK)?)?.ok_or_else(cut_short)?;
        let block = inflate(decode(&blob)?)?;
        unpacked += block.len() as u64;
        if unpacked > allowance {
            return Err(unpack::too_large(allowance));
        }
        match header.kind.as_str() {
            "OSMHeader" => located = has_located_ways(&decode(&block)?)?,
            "OSMData" => read_block(&decode(&block)?, pass, located, visit)?,
            // Passing over it could lose roads without a word, since no checksum covers this name.
            other => return Err(Error::corrupt(format_args!("a block is of the kind {:?}", shorten(other)))),
        }
    }
    Ok(())
}

fn cut_short() -> Error {
    Error::corrupt("it ends within a block")
}

fn within(length: u64, longest: u64) -> Result<u64> {
    if length > longest {
        return Err(Error::corrupt(format_args!("a block is longer than the {} KiB allowed", longest >> 10)));
    }
    Ok(length)
}

fn decode<M: Message + Default>(bytes: &Bytes) -> Result<M> {
    M::decode(bytes.clone()).map_err(Error::corrupt)
}

fn inflate(blob: Blob) -> Result<Bytes> {
    match blob {
        Blob { raw: Some(raw), .. } => Ok(raw),
        Blob { zlib: Some(packed), .. } => {
            let mut bytes = Vec::new();
            ZlibDecoder::new(&packed[..])
                .take(LONGEST_BLOCK + 1)
                .read_to_end(&mut bytes)
                .map_err(Error::corrupt)?;
            within(bytes.len() as u64, LONGEST_BLOCK)?;
            Ok(bytes.into())
        }
        _ => Err(Error::input("a block is corrupt, or packed with something other than zlib")
            .with_remedy("Download the file again, or rewrite it with `osmium cat`")),
    }
}

fn has_located_ways(header: &HeaderBlock) -> Result<bool> {
    if let Some(feature) = header.required_features.iter().find(|name| !UNDERSTOOD.contains(&name.as_str())) {
        return Err(Error::input(format_args!("it needs the feature {:?}", shorten(feature)))
            .with_remedy("Give an extract of the present map, without its history"));
    }
    Ok(header.required_features.iter().chain(&header.optional_features).any(|name| name == LOCATIONS_ON_WAYS))
}

fn read_block(block: &Block, pass: Pass, located: bool, visit: &mut dyn FnMut(Item<'_>)) -> Result<()> {
    // Every tag that matters to driving is ASCII, so a name that is badly encoded can go.
    let strings = block.strings.iter().flat_map(|strings| &strings.list);
    let context =
        Context { block, strings: strings.map(|text| str::from_utf8(text).unwrap_or("")).collect() };
    for group in &block.groups {
        let group: Group = decode(group)?;
        if pass == Pass::WaysAndRelations {
            group.ways.iter().try_for_each(|way| context.way(&decode(way)?, visit))?;
            group.relations.iter().try_for_each(|relation| context.relation(&decode(relation)?, visit))?;
            continue;
        }
        for node in &group.nodes {
            let Node { id, keys, values, lat, lon } = decode(node)?;
            visit(Item::Node {
                id,
                lon_lat: context.position(lon, lat)?,
                tags: Tags(&context.tags(&keys, &values)?),
            });
        }
        context.dense_nodes(&decode(&group.dense)?, visit)?;
        for way in group.ways.iter().filter(|_| located) {
            let Way { nodes, lats, lons, .. } = decode(way)?;
            for (id, (lon, lat)) in summed(&nodes).zip(summed(&lons).zip(summed(&lats))) {
                // A node beyond the extract's edge gets a position that is not on earth.
                if let Ok(lon_lat) = context.position(lon, lat) {
                    visit(Item::Node { id, lon_lat, tags: Tags(&[]) });
                }
            }
        }
    }
    Ok(())
}

fn summed(differences: &[i64]) -> impl Iterator<Item = i64> {
    differences.iter().scan(0_i64, |sum, &difference| {
        *sum = sum.wrapping_add(difference);
        Some(*sum)
    })
}

fn same_length(lengths: &[usize]) -> Result<()> {
    if lengths.iter().any(|&length| length != lengths[0]) {
        return Err(Error::corrupt("lists that belong together differ in length"));
    }
    Ok(())
}

/// What the elements of a block share.
struct Context<'a> {
    block: &'a Block,
    strings: Vec<&'a str>,
}

impl<'a> Context<'a> {
    fn string(&self, index: u32) -> Result<&'a str> {
        self.strings.get(index as usize).copied().ok_or_else(|| Error::corrupt("a tag's text is missing"))
    }

    fn tags(&self, keys: &[u32], values: &[u32]) -> Result<Vec<(&'a str, &'a str)>> {
        same_length(&[keys.len(), values.len()])?;
        keys.iter().zip(values).map(|(&key, &value)| Ok((self.string(key)?, self.string(value)?))).collect()
    }

    fn position(&self, lon: i64, lat: i64) -> Result<[f64; 2]> {
        let step = f64::from(self.block.granularity.unwrap_or(100));
        let axes = [(self.block.lon_offset, lon), (self.block.lat_offset, lat)];
        // Dividing whole nanodegrees gives the very number that the XML's decimals do.
        let lon_lat = axes.map(|(offset, steps)| (offset as f64 + step * steps as f64) / 1e9);
        if is_on_earth(lon_lat) { Ok(lon_lat) } else { Err(Error::corrupt("a node is not on earth")) }
    }

    fn dense_nodes(&self, nodes: &DenseNodes, visit: &mut dyn FnMut(Item<'_>)) -> Result<()> {
        same_length(&[nodes.ids.len(), nodes.lats.len(), nodes.lons.len()])?;
        let mut rest = nodes.tags.iter().copied();
        let mut tags = Vec::new();
        for (id, (lon, lat)) in summed(&nodes.ids).zip(summed(&nodes.lons).zip(summed(&nodes.lats))) {
            tags.clear();
            while let Some(key) = rest.next().filter(|&key| key != 0) {
                tags.push((self.string(key)?, self.string(rest.next().unwrap_or(u32::MAX))?));
            }
            visit(Item::Node { id, lon_lat: self.position(lon, lat)?, tags: Tags(&tags) });
        }
        Ok(())
    }

    fn way(&self, way: &Way, visit: &mut dyn FnMut(Item<'_>)) -> Result<()> {
        let nodes: Vec<i64> = summed(&way.nodes).collect();
        visit(Item::Way { id: way.id, nodes: &nodes, tags: Tags(&self.tags(&way.keys, &way.values)?) });
        Ok(())
    }

    fn relation(&self, relation: &Relation, visit: &mut dyn FnMut(Item<'_>)) -> Result<()> {
        same_length(&[relation.members.len(), relation.roles.len(), relation.kinds.len()])?;
        let mut members = Vec::new();
        for (id, (&role, &kind)) in summed(&relation.members).zip(relation.roles.iter().zip(&relation.kinds))
        {
            let kind = ["node", "way"].get(kind as usize).unwrap_or(&"relation");
            members.extend(Member::new(kind, self.string(role)?, id));
        }
        let tags = self.tags(&relation.keys, &relation.values)?;
        visit(Item::Relation { id: relation.id, members: &members, tags: Tags(&tags) });
        Ok(())
    }
}

#[cfg(test)]
mod tests;
