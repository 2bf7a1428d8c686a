//! Turns a restriction's ways into the runs of nodes that it is about.

use std::collections::BTreeMap;

use super::access::modes;
use super::items::Member;
use super::tags::Tags;
use super::way::Way;
use crate::network::reading::Reading;

/// Real restrictions have a handful.
const MOST_MEMBERS: usize = 32;

/// What a turn restriction asks of the vehicle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Order {
    No,
    Only,
    /// It holds at some hours only.
    Conditional,
}

impl Order {
    /// It is `None` for a relation that is no turn restriction for the vehicle.
    pub(super) fn of(tags: Tags<'_>, reading: Reading) -> Option<Self> {
        let modes = modes(reading.profile);
        let kind = tags.get("type")?.strip_prefix("restriction")?;
        let applies = kind.is_empty() || kind.strip_prefix(':').is_some_and(|mode| modes.contains(&mode));
        let is_exempt =
            tags.get("except").is_some_and(|list| list.split(';').any(|mode| modes.contains(&mode.trim())));
        if !applies || is_exempt {
            return None;
        }
        let value = modes.iter().find_map(|mode| tags.get_joined(&["restriction", mode]));
        match value.or(tags.get("restriction")) {
            Some(_) if tags.get("hour_on").or(tags.get("day_on")).is_some() => Some(Self::Conditional),
            // This one bans turning at a red light, not the turn.
            Some(value) if value.ends_with("_on_red") => None,
            Some(value) if value.starts_with("no_") => Some(Self::No),
            Some(value) if value.starts_with("only_") => Some(Self::Only),
            _ => tags.get("restriction:conditional").map(|_| Self::Conditional),
        }
    }
}

/// Why a restriction has no effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Ignored {
    Conditional,
    /// A member is beyond the extract's edge, or cannot be driven.
    OffRoad,
    /// The members do not join end to end in just one way.
    Malformed,
}

impl Ignored {
    pub(super) fn describe(self) -> &'static str {
        match self {
            Self::Conditional => "  in force at some hours only",
            Self::OffRoad => "  on a way that is missing or dropped",
            Self::Malformed => "  whose members form no single drivable turn",
        }
    }
}

/// A run for each `from` and `to`: the node before the `via` members, all of theirs, and the node after.
pub(super) fn runs(members: &[Member], ways: &BTreeMap<i64, Way>) -> Result<Vec<Vec<i64>>, Ignored> {
    if members.len() > MOST_MEMBERS {
        return Err(Ignored::Malformed);
    }
    let mut froms = Vec::new();
    let mut tos = Vec::new();
    let mut via_ways = Vec::new();
    let mut via_nodes = Vec::new();
    let mut cause = Ignored::Malformed;
    for &member in members {
        let (list, id) = match member {
            Member::From(id) => (&mut froms, id),
            Member::To(id) => (&mut tos, id),
            Member::Ring(_) => continue,
            Member::ViaWay(id) => {
                via_ways.push(ways.get(&id).ok_or(Ignored::OffRoad)?);
                continue;
            }
            Member::ViaNode(id) => {
                via_nodes.push(id);
                continue;
            }
        };
        match ways.get(&id) {
            Some(way) => list.push(way),
            None => cause = Ignored::OffRoad,
        }
    }
    let middles: Vec<Vec<i64>> = match via_nodes[..] {
        [node] if via_ways.is_empty() => vec![vec![node]],
        [] => {
            via_ways.iter().flat_map(|way| way.ends()).filter_map(|start| chain(start, &via_ways)).collect()
        }
        _ => Vec::new(),
    };
    let mut runs = Vec::new();
    for (from, to) in froms.iter().flat_map(|from| tos.iter().map(move |to| (from, to))) {
        let mut fits = Vec::new();
        for middle in &middles {
            let first = middle[0];
            let last = middle[middle.len() - 1];
            let before = only(from.segments().filter(|pair| pair[1] == first).map(|pair| pair[0]));
            let after = only(to.segments().filter(|pair| pair[0] == last).map(|pair| pair[1]));
            fits.extend(before.zip(after).map(|(before, after)| [&[before], &middle[..], &[after]].concat()));
        }
        runs.extend(only(fits));
    }
    if runs.is_empty() { Err(cause) } else { Ok(runs) }
}

/// The value, if there is one and all are the same.
fn only<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Option<T> {
    let mut values = values.into_iter();
    values.next().filter(|first| values.all(|other| other == *first))
}

/// The nodes of all `ways`, driven end to end from `start`. Mappers do not always list them in order.
fn chain(start: i64, ways: &[&Way]) -> Option<Vec<i64>> {
    let mut nodes = vec![start];
    let mut left = ways.to_vec();
    while !left.is_empty() {
        let at = nodes[nodes.len() - 1];
        let side =
            |way: &Way| (0..2).find(|&side| way.ends()[side] == at && way.driving.directions[side].is_some());
        let (index, side) = left.iter().enumerate().find_map(|(index, way)| Some((index, side(way)?)))?;
        let way = left.remove(index);
        match side {
            0 => nodes.extend(&way.nodes[1..]),
            _ => nodes.extend(way.nodes.iter().rev().skip(1)),
        }
    }
    Some(nodes)
}
