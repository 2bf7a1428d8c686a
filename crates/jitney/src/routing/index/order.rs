//! A nested-dissection order: split the graph at a few vertices, rank those last, and repeat.

use rayon::prelude::*;

use super::cut::smallest_cut;
use super::{Graph, NONE};
use crate::grouping::group;

/// Parts smaller than this are not worth another thread.
const SHARED_FROM: usize = 128;
/// A street grid is cut at about the square root of its size. A cut that is this much smaller is a bottleneck,
/// such as the bridges of a river, and no other direction could save enough to pay for the search.
const BOTTLENECK: f64 = 0.1;
/// Smaller parts are searched quickly, and in all directions at once.
const LARGE: usize = 10_000;

/// The vertices, from the first to contract to the last.
pub(super) fn nested_dissection(graph: &Graph) -> Vec<u32> {
    dissect(graph, Vec::new())
}

/// Orders each part that is left without `separator`, and puts the separator after them.
fn dissect(graph: &Graph, separator: Vec<u32>) -> Vec<u32> {
    let order_part = |(members, part): (Vec<u32>, Graph)| {
        if members.len() <= 2 {
            return members;
        }
        dissect(&part, separate(&part)).into_iter().map(|local| members[local as usize]).collect()
    };
    let parts = components(graph, &separator);
    let orders: Vec<Vec<u32>> = if graph.len() < SHARED_FROM {
        parts.into_iter().map(order_part).collect()
    } else {
        parts.into_par_iter().map(order_part).collect()
    };
    orders.into_iter().flatten().chain(separator).collect()
}

/// The connected parts without `removed`: the vertices of each, and its own graph on their positions.
fn components(graph: &Graph, removed: &[u32]) -> Vec<(Vec<u32>, Graph)> {
    const REMOVED: u32 = NONE - 1;
    let mut local = vec![NONE; graph.len()];
    removed.iter().for_each(|&vertex| local[vertex as usize] = REMOVED);
    let mut parts = Vec::new();
    for start in 0..graph.len() {
        if local[start] != NONE {
            continue;
        }
        local[start] = 0;
        let mut members = vec![start as u32];
        let mut part = Graph { first: vec![0], neighbours: Vec::new() };
        while let Some(&vertex) = members.get(part.len()) {
            for &next in graph.around(vertex) {
                if local[next as usize] == NONE {
                    local[next as usize] = members.len() as u32;
                    members.push(next);
                }
                if local[next as usize] != REMOVED {
                    part.neighbours.push(local[next as usize]);
                }
            }
            part.first.push(part.neighbours.len() as u32);
        }
        parts.push((members, part));
    }
    parts
}

/// A small, balanced separator of a connected graph. It is the best cut across four directions, which come
/// from hop counts so that a network needs no coordinates.
fn separate(graph: &Graph) -> Vec<u32> {
    let vertices = 0..graph.len();
    let farthest =
        |score: &dyn Fn(usize) -> i32| vertices.clone().max_by_key(|&vertex| score(vertex)).unwrap_or(0);
    // Vertices are numbered outward from the first, so the last lies on the rim.
    let west = hops(graph, graph.len() - 1);
    let east = hops(graph, farthest(&|vertex| west[vertex]));
    let south = hops(graph, farthest(&|vertex| west[vertex].min(east[vertex])));
    let north = hops(graph, farthest(&|vertex| south[vertex]));
    let cut_across = |(x, y): (i32, i32)| {
        let along = |v: usize| x * (west[v] - east[v]) + y * (south[v] - north[v]);
        let (first, last) =
            vertices.clone().map(along).fold((0, 0), |ends, at| (at.min(ends.0), at.max(ends.1)));
        let placed = vertices.clone().map(|v| ((along(v) - first) as u32, v as u32));
        let (_, line) = group((last - first) as usize + 1, placed);
        smallest_cut(graph, &line)
    };
    let mut cuts = Vec::new();
    let mut directions = &[(1, 0), (0, 1), (1, 1), (1, -1)][..];
    if graph.len() >= LARGE {
        let (score, cut) = cut_across(directions[0]);
        if score * cut.len() as f64 <= BOTTLENECK * BOTTLENECK {
            return cut;
        }
        cuts = vec![(score, cut)];
        directions = &directions[1..];
    }
    if graph.len() < SHARED_FROM {
        cuts.extend(directions.iter().copied().map(cut_across));
    } else {
        cuts.par_extend(directions.par_iter().copied().map(cut_across));
    }
    cuts.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|cut| cut.1).unwrap_or_default()
}

fn hops(graph: &Graph, start: usize) -> Vec<i32> {
    let mut hops = vec![-1; graph.len()];
    hops[start] = 0;
    let mut queue = Vec::with_capacity(graph.len());
    queue.push(start as u32);
    for index in 0..graph.len() {
        let vertex = queue[index];
        for &next in graph.around(vertex) {
            if hops[next as usize] < 0 {
                hops[next as usize] = hops[vertex as usize] + 1;
                queue.push(next);
            }
        }
    }
    hops
}
