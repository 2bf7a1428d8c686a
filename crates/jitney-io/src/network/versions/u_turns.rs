//! Keeps vehicles from dodging a banned turn by turning round behind the junction.
//!
//! Forbidding U-turns takes a version for each approach, which would triple a whole network. So they are forbidden
//! only where one would beat the legal way round a ban.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet};

use super::graph::{Link, Passage, Versions};
use crate::network::segment::Segment;

/// The seconds that turning round in a dead end takes.
const TURNING_ROUND: f64 = 30.0;
/// A legal way round is not followed for more seconds. A dodge that takes longer stays possible.
const LONGEST_DETOUR: f64 = 300.0;

/// A vehicle at a version, in the order in which a search takes them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    milliseconds: u64,
    version: usize,
    /// The junction before.
    behind: usize,
}

struct Search<'a> {
    graph: &'a Versions,
    segments: &'a [Segment],
    exits: Vec<Vec<Link>>,
    /// For each junction, the segments that lead to it.
    entries: HashMap<usize, Vec<&'a Segment>>,
}

/// Each of `runs` is the junctions that a restriction is about, from the one before it to the one after. It returns
/// the number of junctions at which vehicles no longer turn round.
pub(in crate::network) fn forbid_dodges(
    graph: &mut Versions,
    segments: &[Segment],
    runs: &[Vec<usize>],
) -> usize {
    if runs.is_empty() {
        return 0;
    }
    let mut entries: HashMap<usize, Vec<&Segment>> = HashMap::new();
    let mut heads: HashMap<usize, Vec<usize>> = HashMap::new();
    for segment in segments {
        entries.entry(segment.ends[1]).or_default().push(segment);
        heads.entry(segment.ends[0]).or_default().push(segment.ends[1]);
    }
    // A restriction that says where a vehicle must go bans every other exit on its way.
    let mut targets: HashMap<[usize; 2], BTreeSet<usize>> = HashMap::new();
    for run in runs {
        let exits = run[1..run.len() - 1].iter().filter_map(|junction| heads.get(junction)).flatten();
        targets
            .entry([run[0], run[1]])
            .or_default()
            .extend(exits.filter(|exit| !run[..run.len() - 1].contains(exit)));
    }
    let search = Search { graph, segments, exits: graph.exits(), entries };
    let mut turning_points = BTreeSet::new();
    for approach in &graph.links {
        let behind = graph.junction(approach.from);
        for &target in targets.get(&[behind, graph.junction(approach.to)]).into_iter().flatten() {
            turning_points.extend(search.dodges(approach.to, behind, target));
        }
    }
    let junctions: HashSet<usize> = turning_points.iter().map(|&version| graph.junction(version)).collect();
    split_by_approach(graph, &turning_points);
    junctions.len()
}

fn in_milliseconds(seconds: f64) -> u64 {
    (seconds * 1e3).round() as u64
}

impl Search<'_> {
    /// The versions at which turning round might reach the junction `target` sooner than driving on does.
    fn dodges(&self, start: usize, behind: usize, target: usize) -> Vec<usize> {
        // With no other way, the U-turn must stay.
        let Some((legal, passed)) =
            self.drive_on(Arrival { milliseconds: 0, version: start, behind }, target)
        else {
            return Vec::new();
        };
        let remaining = self.least_times_to(target, legal);
        let pays = |arrival: &&Arrival| {
            let back = self.exits[arrival.version]
                .iter()
                .filter(|exit| self.graph.junction(exit.to) == arrival.behind);
            let by_u_turn =
                back.filter_map(|exit| Some(self.milliseconds(exit) + remaining.get(&arrival.behind)?)).min();
            arrival.version != start && by_u_turn.is_some_and(|rest| arrival.milliseconds + rest < legal)
        };
        passed.iter().filter(pays).map(|arrival| arrival.version).collect()
    }

    /// The milliseconds to `target` with U-turns in dead ends only, and every arrival that is sooner.
    fn drive_on(&self, start: Arrival, target: usize) -> Option<(u64, Vec<Arrival>)> {
        let longest = in_milliseconds(LONGEST_DETOUR);
        let mut queue = BinaryHeap::from([Reverse(start)]);
        let mut settled = HashSet::new();
        let mut passed = Vec::new();
        while let Some(Reverse(arrival)) = queue.pop() {
            let junction = self.graph.junction(arrival.version);
            if junction == target || arrival.milliseconds >= longest {
                return Some((arrival.milliseconds.min(longest), passed));
            } else if !settled.insert((arrival.version, arrival.behind)) {
                continue;
            }
            passed.push(arrival);
            let leads_back = |exit: &Link| self.graph.junction(exit.to) == arrival.behind;
            let exits = &self.exits[arrival.version];
            let is_dead_end = exits.iter().all(leads_back);
            let ready = arrival.milliseconds + if is_dead_end { in_milliseconds(TURNING_ROUND) } else { 0 };
            queue.extend(exits.iter().filter(|exit| is_dead_end || !leads_back(exit)).map(|exit| {
                Reverse(Arrival {
                    milliseconds: ready + self.milliseconds(exit),
                    version: exit.to,
                    behind: junction,
                })
            }));
        }
        None
    }

    /// The milliseconds to `target` if no turn were banned, from each junction that is within `limit` of it.
    fn least_times_to(&self, target: usize, limit: u64) -> HashMap<usize, u64> {
        let mut times = HashMap::new();
        let mut queue = BinaryHeap::from([Reverse((0, target))]);
        while let Some(Reverse((time, junction))) = queue.pop().filter(|next| next.0.0 < limit) {
            if let Entry::Vacant(entry) = times.entry(junction) {
                entry.insert(time);
                let entries = self.entries.get(&junction).into_iter().flatten();
                queue.extend(
                    entries
                        .map(|segment| Reverse((time + in_milliseconds(segment.seconds), segment.ends[0]))),
                );
            }
        }
        times
    }

    fn milliseconds(&self, link: &Link) -> u64 {
        in_milliseconds(match link.passage {
            Passage::Road(index) => self.segments[index].seconds,
            Passage::Turn { seconds, .. } => seconds,
        })
    }
}

/// Gives each of these versions one for each approach, which lacks the exit back. The old one serves to start from.
fn split_by_approach(graph: &mut Versions, versions: &BTreeSet<usize>) {
    let mut approaches = BTreeMap::new();
    for index in 0..graph.links.len() {
        let Link { from, to, .. } = graph.links[index];
        if versions.contains(&to) {
            let key = (to, graph.junction(from));
            graph.links[index].to =
                *approaches.entry(key).or_insert_with(|| graph.add(graph.junction(to), false));
        }
    }
    let exits = graph.exits();
    for ((old, behind), new) in approaches {
        let onward = exits[old].iter().filter(|exit| graph.junction(exit.to) != behind);
        let mut onward: Vec<Link> = onward.map(|&exit| Link { from: new, ..exit }).collect();
        if onward.is_empty() {
            onward.push(Link { from: new, to: old, passage: Passage::delay(TURNING_ROUND) });
        }
        graph.links.extend(onward);
    }
}
