use std::collections::HashSet;

use super::*;

#[derive(Debug, Default)]
struct Case {
    edges: Vec<(usize, usize)>,
    forbidden: Vec<Vec<usize>>,
    required: Vec<Vec<usize>>,
    barriers: Vec<usize>,
}

const NODES: usize = 6;

impl Case {
    fn random(rng: &mut fastrand::Rng) -> Self {
        let mut case = Self::default();
        for _ in 0..rng.usize(3..10) {
            let a = rng.usize(..NODES);
            let b = rng.usize(..NODES);
            case.edges.extend([(a, b), (b, a)].into_iter().take(rng.usize(1..=2)));
        }
        for _ in 0..rng.usize(..7) {
            let mut run = vec![rng.choice(&case.edges).unwrap().0];
            for _ in 0..rng.usize(2..5) {
                run.extend(rng.choice(case.exits(run[run.len() - 1]).collect::<Vec<_>>()));
            }
            if run.len() >= 3 {
                if rng.u8(..3) == 0 { &mut case.required } else { &mut case.forbidden }.push(run);
            }
        }
        case.barriers.extend(rng.bool().then(|| rng.usize(..NODES)));
        case
    }

    fn exits(&self, node: usize) -> impl Iterator<Item = usize> {
        self.edges.iter().filter(move |edge| edge.0 == node).map(|edge| edge.1)
    }

    /// Reads the rules off the whole path, with no automaton.
    fn is_legal(&self, path: &[usize]) -> bool {
        (0..path.len()).map(|start| &path[start..]).all(|rest| {
            let strays_after = |length: usize| {
                let runs: Vec<_> = self
                    .required
                    .iter()
                    .filter(|run| run.len() > length && run[..length] == rest[..length])
                    .collect();
                !runs.is_empty() && runs.iter().all(|run| run[length] != rest[length])
            };
            let passes_barrier = rest.len() > 2 && self.barriers.contains(&rest[1]) && rest[0] != rest[2];
            !(self.forbidden.iter().any(|run| rest.starts_with(run))
                || (2..rest.len()).any(strays_after)
                || passes_barrier)
        })
    }

    fn expand(&self) -> Expanded {
        let mut turns = Turns::new(NODES);
        self.forbidden.iter().for_each(|run| turns.forbid(run).unwrap());
        self.required.iter().for_each(|run| turns.require(run).unwrap());
        for &(from, to) in self.edges.iter().filter(|edge| self.barriers.contains(&edge.1)) {
            turns.block(from, to);
        }
        turns.expand(&self.edges).unwrap()
    }

    /// Whether a rule is about what comes after this node, so that a path that starts here has a past.
    fn is_inside_a_rule(&self, node: usize) -> bool {
        let runs = self.forbidden.iter().chain(&self.required);
        self.barriers.contains(&node) || runs.into_iter().any(|run| run[1..run.len() - 1].contains(&node))
    }
}

#[test]
fn the_paths_of_the_new_graph_are_the_legal_paths_of_the_old() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut refused = 0;
    for _ in 0..600 {
        let case = Case::random(&mut rng);
        let graph = case.expand();
        assert_eq!(graph.nodes.iter().collect::<HashSet<_>>().len(), NODES, "{case:?}");
        for start in 0..graph.nodes.len() {
            let is_fresh = !case.is_inside_a_rule(graph.nodes[start]);
            let versions = graph.nodes.iter().filter(|&&node| node == graph.nodes[start]).count();
            assert!(!is_fresh || versions == 1, "{start} is split for nothing in {case:?}");
            let mut open = vec![(vec![graph.nodes[start]], start)];
            while let Some((path, at)) = open.pop() {
                for next in case.exits(graph.nodes[at]).collect::<HashSet<_>>() {
                    let longer = [&path[..], &[next]].concat();
                    let edge = graph.edges.iter().find(|edge| edge.0 == at && graph.nodes[edge.1] == next);
                    let legal = case.is_legal(&longer);
                    refused += usize::from(!legal);
                    assert!(legal || edge.is_none(), "{longer:?} is illegal in {case:?}");
                    assert!(!(legal && is_fresh) || edge.is_some(), "{longer:?} is missing in {case:?}");
                    open.extend(edge.filter(|_| longer.len() < 7).map(|edge| (longer, edge.1)));
                }
            }
        }
    }
    assert!(refused > 2000, "only {refused} paths were illegal");
}

#[test]
fn a_junction_with_one_approach_stays_whole() {
    let case =
        Case { edges: vec![(0, 1), (1, 2), (1, 3)], forbidden: vec![vec![0, 1, 2]], ..Case::default() };
    let graph = case.expand();
    assert_eq!(graph.nodes, [0, 1, 2, 3, 4, 5]);
    assert_eq!(graph.edges, [(0, 1, 0), (1, 3, 2)]);
}

#[test]
fn a_star_of_barriers_is_refused() {
    let edges: Vec<_> = (1..2000).flat_map(|node| [(node, 0), (0, node)]).collect();
    let mut turns = Turns::new(2000);
    (1..2000).for_each(|node| turns.block(node, 0));
    assert!(turns.expand(&edges).is_err_and(|error| error.problem().contains("ten times")));
}
