//! Obeys turn restrictions in a plain graph, by giving a node one version for each way of reaching it
//! that limits where a vehicle may go next.
//!
//! A restriction is a run of nodes that no path may contain. The versions are the states of the
//! Aho-Corasick automaton of all such runs, so the paths of the new graph are exactly the legal paths of
//! the old one, however the restrictions overlap.

use std::collections::{HashMap, HashSet};

use crate::{Error, Result};

/// The restrictions on a graph whose nodes are numbered from zero.
pub(super) struct Turns {
    /// First the nodes themselves, then each longer beginning of a run.
    states: Vec<State>,
    nodes: usize,
    longer: HashMap<(usize, usize), usize>,
    /// States from which a vehicle may only go on to another of these, or to the end of a mandatory run.
    bound: HashSet<usize>,
    mandatory: HashSet<usize>,
    /// States from which a vehicle may only go back.
    blocked: HashSet<usize>,
}

#[derive(Clone, Copy)]
struct State {
    node: usize,
    depth: usize,
    /// The same run without its last node.
    parent: usize,
    /// The longest proper tail of the run that is a state too.
    tail: usize,
    forbidden: bool,
}

/// A graph without restrictions.
pub(super) struct Expanded {
    /// The old node behind each new one. Versions of one node are adjacent.
    pub(super) nodes: Vec<usize>,
    /// New tail, new head, and the old edge behind them, in the order of the old edges.
    pub(super) edges: Vec<(usize, usize, usize)>,
}

impl Turns {
    pub(super) fn new(nodes: usize) -> Self {
        let states =
            (0..nodes).map(|node| State { node, depth: 1, parent: node, tail: node, forbidden: false });
        Self {
            states: states.collect(),
            nodes,
            longer: HashMap::new(),
            bound: HashSet::new(),
            mandatory: HashSet::new(),
            blocked: HashSet::new(),
        }
    }

    /// No path may pass these three or more nodes one after another.
    pub(super) fn forbid(&mut self, run: &[usize]) -> Result<()> {
        let end = run[1..].iter().fold(run[0], |state, &node| self.extend(state, node));
        self.states[end].forbidden = true;
        check_growth(self.nodes, self.states.len())
    }

    /// A path that passes the first two of these nodes must follow the rest, or another such run that
    /// starts with the same two.
    pub(super) fn require(&mut self, run: &[usize]) -> Result<()> {
        let mut state = self.extend(run[0], run[1]);
        for &node in &run[2..] {
            self.bound.insert(state);
            state = self.extend(state, node);
            self.mandatory.insert(state);
        }
        check_growth(self.nodes, self.states.len())
    }

    /// A path that comes to `barrier` from `node` can only go back.
    pub(super) fn block(&mut self, node: usize, barrier: usize) {
        let state = self.extend(node, barrier);
        self.blocked.insert(state);
    }

    fn extend(&mut self, parent: usize, node: usize) -> usize {
        *self.longer.entry((parent, node)).or_insert_with(|| {
            let depth = self.states[parent].depth + 1;
            self.states.push(State { node, depth, parent, tail: node, forbidden: false });
            self.states.len() - 1
        })
    }

    /// The state after driving on to `node`.
    fn step(&self, mut state: usize, node: usize) -> usize {
        loop {
            match self.longer.get(&(state, node)) {
                Some(&next) => return next,
                None if state < self.nodes => return node,
                None => state = self.states[state].tail,
            }
        }
    }

    /// The graph of the legal paths along `edges`.
    pub(super) fn expand(mut self, edges: &[(usize, usize)]) -> Result<Expanded> {
        let mut exits = vec![0; self.nodes];
        edges.iter().for_each(|edge| exits[edge.0] += 1);
        check_growth(edges.len(), self.states.iter().map(|state| exits[state.node]).sum())?;
        self.forbid_other_exits(edges);
        self.link_tails();
        let matters = self.that_matter();
        let mut versions: Vec<usize> = (0..self.states.len()).filter(|&state| matters[state]).collect();
        versions.sort_by_key(|&state| self.states[state].node);

        let mut arcs = Vec::with_capacity(edges.len());
        for (edge, &(from, to)) in edges.iter().enumerate() {
            let first = versions.partition_point(|&state| self.states[state].node < from);
            for &state in versions[first..].iter().take_while(|&&state| self.states[state].node == from) {
                let mut next = self.step(state, to);
                if !self.states[next].forbidden {
                    while !matters[next] {
                        next = self.states[next].tail;
                    }
                    arcs.push((state, next, edge));
                }
            }
        }

        let unreached = self.unreached(&versions, &arcs);
        versions.retain(|&state| !unreached[state]);
        let mut number = vec![0; self.states.len()];
        for (index, &state) in versions.iter().enumerate() {
            number[state] = index;
        }
        arcs.retain(|arc| !unreached[arc.0]);
        Ok(Expanded {
            nodes: versions.iter().map(|&state| self.states[state].node).collect(),
            edges: arcs.into_iter().map(|(from, to, edge)| (number[from], number[to], edge)).collect(),
        })
    }

    fn forbid_other_exits(&mut self, edges: &[(usize, usize)]) {
        let mut bound_at: HashMap<usize, Vec<usize>> = HashMap::new();
        for &state in self.bound.union(&self.blocked) {
            bound_at.entry(self.states[state].node).or_default().push(state);
        }
        for &(from, to) in edges {
            for &state in bound_at.get(&from).into_iter().flatten() {
                let follows = self.longer.get(&(state, to)).is_some_and(|next| self.mandatory.contains(next));
                let strays = self.bound.contains(&state) && !follows;
                let passes = self.blocked.contains(&state) && to != self.states[state].parent;
                if strays || passes {
                    // The sets' order only numbers forbidden states, which never reach the result.
                    let next = self.extend(state, to);
                    self.states[next].forbidden = true;
                }
            }
        }
    }

    fn link_tails(&mut self) {
        let mut runs: Vec<usize> = (self.nodes..self.states.len()).collect();
        runs.sort_by_key(|&state| self.states[state].depth);
        for state in runs {
            let State { node, parent, .. } = self.states[state];
            let tail = if parent < self.nodes { node } else { self.step(self.states[parent].tail, node) };
            self.states[state].tail = tail;
            self.states[state].forbidden |= self.states[tail].forbidden || self.states[parent].forbidden;
        }
    }

    /// The nodes, and the legal runs that can grow into a forbidden one. Any other is as good as its tail.
    fn that_matter(&self) -> Vec<bool> {
        let mut matters = vec![false; self.states.len()];
        // A state comes after its parent.
        for (index, state) in self.states.iter().enumerate().rev() {
            matters[index] |= index < self.nodes;
            matters[state.parent] |=
                (state.forbidden || matters[index]) && !self.states[state.parent].forbidden;
        }
        matters
    }

    /// The versions that no edge leads to, short of a node's last. Dropping them leaves a node's name with
    /// a version that vehicles can reach, and leaves a junction with a single approach in one piece.
    fn unreached(&self, versions: &[usize], arcs: &[(usize, usize, usize)]) -> Vec<bool> {
        let mut left = vec![0_u32; self.nodes];
        for &state in versions {
            left[self.states[state].node] += 1;
        }
        let mut entries = vec![0_u32; self.states.len()];
        let mut exits: HashMap<usize, Vec<usize>> = HashMap::new();
        for &(from, to, _) in arcs {
            entries[to] += 1;
            if left[self.states[from].node] > 1 {
                exits.entry(from).or_default().push(to);
            }
        }
        let mut unreached = vec![false; self.states.len()];
        let mut queue: Vec<usize> = versions.iter().copied().filter(|&state| entries[state] == 0).collect();
        while let Some(state) = queue.pop() {
            let left = &mut left[self.states[state].node];
            if *left == 1 {
                continue;
            }
            *left -= 1;
            unreached[state] = true;
            for &next in exits.get(&state).into_iter().flatten() {
                entries[next] -= 1;
                if entries[next] == 0 {
                    queue.push(next);
                }
            }
        }
        unreached
    }
}

/// Real maps grow by a few percent. A contrived one could grow with the square of its size.
fn check_growth(before: usize, after: usize) -> Result<()> {
    if after > 10 * before + 100_000 {
        return Err(Error::input(
            "its turn restrictions would make the network more than ten times as large",
        ));
    }
    Ok(())
}

#[cfg(test)]
mod tests;
