//! Closes an extract's coastlines into the sea. OpenStreetMap maps only the coast, with the water on its right.

use crate::network::outline::Outline;
use crate::network::surroundings::Line;

/// A sea that covers more than this share of the places known to be land was closed wrongly, as at a gap in a coast.
const MOST_FLOODED: f64 = 0.03;
/// No more of those places than about this are checked.
const CHECKED: usize = 500;

/// The sea's outer rings and its islands, within the box around the coasts and `land`.
pub(super) fn sea(coasts: Vec<Line>, land: &[[f64; 2]]) -> Option<Vec<Line>> {
    let frame = Frame(Outline::new(vec![coasts.clone(), vec![land.to_vec()]]).corners());
    let (mut rings, mut open): (Vec<Line>, Vec<Line>) =
        chains(coasts).into_iter().partition(|line| line.first() == line.last());
    if open.is_empty() && !rings.is_empty() {
        rings.push((0..4).map(|corner| frame.point(corner.into())).collect());
    }
    while let Some(first) = open.pop() {
        rings.push(frame.close(first, &mut open));
    }
    let outline = Outline::new(vec![rings.clone()]);
    let checked = land.iter().step_by(land.len() / CHECKED + 1);
    let flooded = checked.clone().filter(|&&place| outline.contains(place)).count();
    (!rings.is_empty() && (flooded as f64) < MOST_FLOODED * checked.count() as f64).then_some(rings)
}

/// Joins each line to the one that starts where it ends.
fn chains(mut lines: Vec<Line>) -> Vec<Line> {
    let mut chains = Vec::new();
    while let Some(mut chain) = lines.pop() {
        while let Some(next) = lines.iter().position(|line| line.first() == chain.last()) {
            chain.extend(lines.swap_remove(next));
        }
        while let Some(before) = lines.iter().position(|line| line.last() == chain.first()) {
            chain = [lines.swap_remove(before), chain].concat();
        }
        chains.push(chain);
    }
    chains
}

/// A box, by its least and greatest corner. A place on its rim is a number from 0 to 4, clockwise from the
/// north-west corner, with one for each side.
struct Frame([[f64; 2]; 2]);

impl Frame {
    fn point(&self, place: f64) -> [f64; 2] {
        let [[west, south], [east, north]] = self.0;
        let corners = [[west, north], [east, north], [east, south], [west, south]];
        let [from, to] = [0, 1].map(|step| corners[(place as usize + step) % 4]);
        [0, 1].map(|axis| from[axis] + place.fract() * (to[axis] - from[axis]))
    }

    /// The place on the rim that is nearest to a point.
    fn place(&self, [x, y]: [f64; 2]) -> f64 {
        let [[west, south], [east, north]] = self.0;
        let across = (x - west) / (east - west).max(f64::EPSILON);
        let up = (y - south) / (north - south).max(f64::EPSILON);
        let sides =
            [(north - y, across), (east - x, 2.0 - up), (y - south, 3.0 - across), (x - west, 3.0 + up)];
        sides.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, place)| place)
    }

    /// Follows a coast to the rim, and then the rim clockwise to the next coast, until it is back at the first.
    fn close(&self, first: Line, others: &mut Vec<Line>) -> Line {
        let home = self.place(first[0]);
        let mut ring = first;
        loop {
            let left = self.place(ring[ring.len() - 1]);
            let way_to = |place: f64| (place - left).rem_euclid(4.0);
            let starts = others.iter().map(|line| way_to(self.place(line[0]))).enumerate();
            let next = starts.filter(|&(_, way)| way < way_to(home)).min_by(|a, b| a.1.total_cmp(&b.1));
            let reached = left + next.map_or(way_to(home), |(_, way)| way);
            let corners = (left as u8 + 1..=reached as u8).map(f64::from);
            ring.extend([left].into_iter().chain(corners).chain([reached]).map(|place| self.point(place)));
            let Some((index, _)) = next else { return ring };
            ring.extend(others.swap_remove(index));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sea_lies_to_the_right_unless_that_floods_the_land() {
        // A bay opens to the south. Its coast comes in two ways, and it has an island.
        let bay = vec![vec![[5.0, 6.0], [8.0, 0.0]], vec![[2.0, 0.0], [5.0, 6.0]]];
        let island = vec![[4.0, 1.0], [6.0, 1.0], [5.0, 2.0], [4.0, 1.0]];
        let land = [[0.0, 9.0], [10.0, 9.0], [5.0, 8.0], [1.0, 1.0]];
        let outline = Outline::new(vec![sea([bay.clone(), vec![island]].concat(), &land).unwrap()]);
        assert_eq!(
            [0.5, 1.5, 4.0, 7.0].map(|north| outline.contains([5.0, north])),
            [true, false, true, false]
        );

        let backwards = bay.into_iter().map(|line| line.into_iter().rev().collect()).collect();
        assert_eq!(sea(backwards, &land), None);
    }
}
