//! Least vertex cuts, by a maximum flow in which each vertex carries one unit.

use super::{Graph, NONE};

/// The shares of the vertices, from each end of the line, that are tried as sources and sinks.
const SHARES: [f64; 3] = [0.2, 0.33, 0.42];
const SOURCE: u32 = NONE - 1;

/// The best cut between the two ends of `line`, which lists every vertex, and its score: its size for each
/// vertex on its smaller side. The graph is connected, so the cut is not empty.
pub(super) fn smallest_cut(graph: &Graph, line: &[u32]) -> (f64, Vec<u32>) {
    let size = graph.len();
    let mut flow = Flow::new(graph, line);
    let mut best = (f64::INFINITY, Vec::new());
    let mut tried = 0;
    for share in SHARES {
        let count = ((size as f64 * share) as usize).max(1);
        if std::mem::replace(&mut tried, count) == count {
            continue;
        }
        flow.saturate(&line[..count], size - count);
        let cut: Vec<u32> =
            (0..size as u32).filter(|&v| flow.reached(entry(v)) && !flow.reached(exit(v))).collect();
        let side = (0..size as u32).filter(|&vertex| flow.reached(exit(vertex))).count();
        let score = cut.len() as f64 / (side.min(size - side - cut.len()) as f64 + 0.1);
        if score < best.0 {
            best = (score, cut);
        }
    }
    best
}

/// Each vertex is two states, its entry and its exit, joined by an arc of capacity one.
fn entry(vertex: u32) -> u32 {
    2 * vertex
}

fn exit(vertex: u32) -> u32 {
    2 * vertex + 1
}

struct Flow<'a> {
    graph: &'a Graph,
    /// Each vertex's place in the line.
    places: Vec<u32>,
    /// The vertex whose unit of flow enters each vertex, or `SOURCE`, or `NONE`.
    feeder: Vec<u32>,
    /// The state from which this round reached each state.
    parent: Vec<u32>,
    /// The states that this round reached, and those still to try, each with its parent.
    visited: Vec<u32>,
    stack: Vec<(u32, u32)>,
}

impl<'a> Flow<'a> {
    fn new(graph: &'a Graph, line: &[u32]) -> Self {
        let size = graph.len();
        let mut places = vec![0; graph.len()];
        line.iter().zip(0..).for_each(|(&vertex, place)| places[vertex as usize] = place);
        let visited = Vec::with_capacity(2 * size);
        let stack = Vec::with_capacity(size);
        Self { graph, places, feeder: vec![NONE; size], parent: vec![NONE; 2 * size], visited, stack }
    }

    fn reached(&self, state: u32) -> bool {
        self.parent[state as usize] != NONE
    }

    /// Sends all that it can from the start of the line to the places from `first_sink` on. What is reached
    /// afterwards is the sources' side of a least cut.
    fn saturate(&mut self, sources: &[u32], first_sink: usize) {
        let is_source = |vertex: &u32| (self.places[*vertex as usize] as usize) < sources.len();
        // A source among sources has nowhere to send anything, so it counts as reached for good.
        let (inner, rim): (Vec<u32>, Vec<u32>) =
            sources.iter().partition(|&&source| self.graph.around(source).iter().all(is_source));
        self.start_round();
        inner
            .iter()
            .flat_map(|&v| [entry(v), exit(v)])
            .for_each(|state| self.parent[state as usize] = SOURCE);
        while rim.iter().filter(|&&source| self.send_from(source, first_sink)).count() > 0 {
            self.start_round();
        }
    }

    fn start_round(&mut self) {
        self.visited.drain(..).for_each(|state| self.parent[state as usize] = NONE);
    }

    /// Sends a unit through states that this round has not reached, if it finds a way. The search heads along
    /// the line, so that it uses up few states and a round sends many units.
    fn send_from(&mut self, source: u32, first_sink: usize) -> bool {
        self.stack.clear();
        self.stack.push((entry(source), SOURCE));
        while let Some((state, from)) = self.stack.pop() {
            if self.reached(state) {
                continue;
            }
            self.parent[state as usize] = from;
            self.visited.push(state);
            let vertex = state / 2;
            let feeder = self.feeder[state as usize / 2];
            if state == entry(vertex) {
                if feeder != SOURCE {
                    self.stack.push((exit(if feeder == NONE { vertex } else { feeder }), state));
                }
            } else if self.places[vertex as usize] as usize >= first_sink {
                self.send(state);
                return true;
            } else {
                self.stack.extend((feeder != NONE).then_some((entry(vertex), state)));
                self.try_neighbours(vertex);
            }
        }
        false
    }

    /// Stacks the neighbours of a vertex, with the one farthest along the line on top.
    fn try_neighbours(&mut self, vertex: u32) {
        let mut farthest = None;
        for &next in
            self.graph.around(vertex).iter().filter(|&&next| self.parent[entry(next) as usize] == NONE)
        {
            farthest = farthest.max(Some((self.places[next as usize], self.stack.len())));
            self.stack.push((entry(next), exit(vertex)));
        }
        if let Some((_, index)) = farthest {
            let top = self.stack.len() - 1;
            self.stack.swap(index, top);
        }
    }

    fn send(&mut self, mut state: u32) {
        while state != SOURCE {
            let vertex = state / 2;
            let from = self.parent[state as usize];
            if state == entry(vertex) {
                self.feeder[vertex as usize] = match from {
                    SOURCE => SOURCE,
                    _ if from == exit(vertex) => NONE,
                    _ => from / 2,
                };
            }
            state = from;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cut_is_the_narrow_place() {
        // A grid of 30 columns and 10 rows, in which only three rows lead from column 14 on to column 15.
        let along = (0..290).filter(|v| v / 10 != 14 || [0, 4, 9].contains(&(v % 10))).map(|v| (v, v + 10));
        let across = (0..300).filter(|v| v % 10 != 9).map(|v| (v, v + 1));
        let line: Vec<u32> = (0..300).collect();
        assert_eq!(smallest_cut(&Graph::new(300, along.chain(across)), &line).1, [140, 144, 149]);
    }
}
