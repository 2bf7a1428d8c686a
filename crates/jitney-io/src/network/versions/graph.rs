//! The versions of a map's junctions, and how they become nodes and edges.

use jitney::NodeId;

use crate::Result;
use crate::network::city::Road;
use crate::network::draft::{Draft, constant};
use crate::network::segment::{Junction, Segment};
use crate::network::turns::Turns;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::network) enum Passage {
    /// Along the segment at this place in the list.
    Road(usize),
    /// From one version of a junction to another.
    Turn { length_m: f64, seconds: f64 },
}

#[derive(Clone, Copy)]
pub(in crate::network) struct Link {
    pub(in crate::network) from: usize,
    pub(in crate::network) to: usize,
    pub(in crate::network) passage: Passage,
}

#[derive(Clone, Copy)]
struct Version {
    junction: usize,
    is_start: bool,
}

#[derive(Default)]
pub(in crate::network) struct Versions {
    versions: Vec<Version>,
    pub(in crate::network) links: Vec<Link>,
}

impl Passage {
    pub(super) fn delay(seconds: f64) -> Self {
        Self::Turn { length_m: 0.0, seconds }
    }
}

impl Versions {
    /// The versions that it takes to obey `turns`.
    pub(in crate::network) fn obeying(turns: Turns, segments: &[Segment]) -> Result<Self> {
        let expanded =
            turns.expand(&segments.iter().map(|segment| segment.ends.into()).collect::<Vec<_>>())?;
        let link = |(from, to, segment)| Link { from, to, passage: Passage::Road(segment) };
        Ok(Self {
            versions: expanded
                .nodes
                .into_iter()
                .map(|junction| Version { junction, is_start: true })
                .collect(),
            links: expanded.edges.into_iter().map(link).collect(),
        })
    }

    /// Adds a version. With `is_start`, a trip from the junction may begin in it.
    pub(in crate::network) fn add(&mut self, junction: usize, is_start: bool) -> usize {
        self.versions.push(Version { junction, is_start });
        self.versions.len() - 1
    }

    pub(super) fn len(&self) -> usize {
        self.versions.len()
    }

    pub(super) fn junction(&self, version: usize) -> usize {
        self.versions[version].junction
    }

    pub(super) fn is_start(&self, version: usize) -> bool {
        self.versions[version].is_start
    }

    /// For each version, the links that leave it.
    pub(super) fn exits(&self) -> Vec<Vec<Link>> {
        let mut exits = vec![Vec::new(); self.len()];
        self.links.iter().for_each(|&link| exits[link.from].push(link));
        exits
    }

    /// Fills an empty draft, in which the junction at index `i` becomes the node at index `i`.
    pub(in crate::network) fn write(
        &self,
        junctions: &[Junction],
        segments: &[Segment],
        draft: &mut Draft,
    ) -> Result<()> {
        let mut is_entered = vec![false; self.len()];
        let mut is_left = vec![false; self.len()];
        for link in &self.links {
            is_left[link.from] = true;
            is_entered[link.to] = true;
        }
        let mut used = vec![Vec::new(); junctions.len()];
        for version in (0..self.len()).filter(|&version| is_entered[version] || is_left[version]) {
            used[self.junction(version)].push(version);
        }
        let add = |(name, position): &Junction| Ok(draft.builder.add_node(name, Some(*position))?);
        let named: Vec<NodeId> = junctions.iter().map(add).collect::<Result<_>>()?;
        let mut nodes: Vec<NodeId> = self.versions.iter().map(|version| named[version.junction]).collect();
        for (junction, versions) in used.iter().enumerate().filter(|(_, versions)| versions.len() > 1) {
            let (name, position) = &junctions[junction];
            let stop = named[junction];
            draft.builder.set_stop_only(stop)?;
            for &version in versions {
                let copy = draft.add_copy(stop, name, Some(*position))?;
                nodes[version] = copy;
                let start = (self.is_start(version) && is_left[version]).then_some([stop, copy]);
                let end = is_entered[version].then_some([copy, stop]);
                for ends in start.into_iter().chain(end) {
                    draft.add_edge(ends, 0.0, constant(0.0)?, Road::default())?;
                }
            }
        }
        for link in &self.links {
            let mut ends = [nodes[link.from], nodes[link.to]];
            let segment = match link.passage {
                Passage::Road(index) => &segments[index],
                Passage::Turn { length_m, seconds } => {
                    draft.add_edge(ends, length_m, constant(seconds)?, Road::default())?;
                    continue;
                }
            };
            // The wait has an edge of its own, so that measured speeds on the road leave it in place.
            if let Some(wait) = &segment.wait {
                let (name, position) = &junctions[segment.ends[0]];
                let gate = draft.add_copy(named[segment.ends[0]], name, Some(*position))?;
                draft.add_edge([ends[0], gate], 0.0, wait.clone(), Road::default())?;
                ends[0] = gate;
            }
            draft.add_edge(ends, segment.length_m, constant(segment.seconds)?, segment.road.clone())?;
        }
        draft
            .marks
            .not_snapped
            .extend(without_stopping(junctions.len(), segments).map(|junction| named[junction]));
        Ok(())
    }
}

/// The junctions that have roads, but none on which riders may board.
fn without_stopping(junctions: usize, segments: &[Segment]) -> impl Iterator<Item = usize> {
    let mut allows_stops = vec![None; junctions];
    for segment in segments {
        for end in segment.ends {
            *allows_stops[end].get_or_insert(false) |= segment.road.allows_stops();
        }
    }
    (0..junctions).filter(move |&junction| allows_stops[junction] == Some(false))
}
