//! Roads that are open to destination traffic only.
//!
//! Their junctions get two more versions. A trip that starts on such roads is in the leaving one until it reaches
//! another road. A vehicle that turns into them is in the entering one, in which its trip must end.

use super::graph::{Link, Passage, Versions};
use crate::network::connected::largest_part_of;
use crate::network::segment::Segment;

/// After so many seconds, a vehicle that has entered may leave without a stop. Else one whose rider cancels would
/// be trapped.
const LEAVING_DELAY: f64 = 900.0;

#[derive(Clone, Copy)]
struct Layers {
    leaving: usize,
    entering: usize,
}

pub(in crate::network) fn keep_out_through_traffic(
    graph: &mut Versions,
    junctions: usize,
    segments: &[Segment],
) {
    if !segments.iter().any(|segment| segment.is_local) {
        return;
    }
    let is_local = local_segments(junctions, segments);
    let is_local_road = |link: &Link| matches!(link.passage, Passage::Road(index) if is_local[index]);
    let mut layers: Vec<Option<Layers>> = vec![None; graph.len()];
    let mut is_public = vec![false; graph.len()];
    let links = std::mem::take(&mut graph.links);
    for link in links.iter().filter(|link| matches!(link.passage, Passage::Road(_))) {
        for version in [link.from, link.to] {
            is_public[version] |= !is_local_road(link);
            if is_local_road(link) && layers[version].is_none() {
                let junction = graph.junction(version);
                let leaving = graph.add(junction, graph.is_start(version));
                layers[version] = Some(Layers { leaving, entering: graph.add(junction, false) });
            }
        }
    }
    for link in links {
        let is_turn = matches!(link.passage, Passage::Turn { .. });
        if let Some((from, to)) =
            layers[link.from].zip(layers[link.to]).filter(|_| is_turn || is_local_road(&link))
        {
            graph.links.push(Link { from: from.leaving, to: to.leaving, ..link });
            graph.links.push(Link { from: from.entering, to: to.entering, ..link });
        }
        if !is_local_road(&link) && is_public[link.from] && is_public[link.to] {
            graph.links.push(link);
        }
    }
    for (public, layers) in layers.into_iter().enumerate() {
        let Some(Layers { leaving, entering }) = layers else { continue };
        graph.links.push(Link { from: entering, to: leaving, passage: Passage::delay(LEAVING_DELAY) });
        if is_public[public] {
            graph.links.push(Link { from: leaving, to: public, passage: Passage::delay(0.0) });
            graph.links.push(Link { from: public, to: entering, passage: Passage::delay(0.0) });
        }
    }
}

/// For each segment, whether it is local. A road that only local ones lead to or from counts as one too, since
/// whoever drives there has a destination beyond them.
fn local_segments(junctions: usize, segments: &[Segment]) -> Vec<bool> {
    let part = |with_local: bool| {
        let kept = segments.iter().filter(|segment| with_local || !segment.is_local);
        largest_part_of(kept.map(|segment| segment.ends), &vec![false; junctions])
    };
    let whole = part(true);
    let public = part(false);
    let is_behind = |[from, to]: [usize; 2]| whole[from] && whole[to] && !(public[from] && public[to]);
    segments.iter().map(|segment| segment.is_local || is_behind(segment.ends)).collect()
}
