//! The time that turning at junctions takes.
//!
//! An edge's time cannot depend on the turn that follows it, so each arm of a junction bears the usual cost of
//! the turns into and out of it.

use crate::network::profiles::rounded;
use crate::network::segment::{Junction, Segment};

/// The seconds for an arm that no other continues, such as the stem of a T. Whoever uses it turns, left or right.
const SURE_TURN: f64 = 4.5;
/// The seconds for each arm of a crossing, at which about one vehicle in four turns.
const CROSSING: f64 = 0.5;
/// An arm continues another if the road bends by less than 50 degrees.
const LEAST_STRAIGHTNESS: f64 = 0.64;

pub(super) fn add_turning_times(junctions: &[Junction], segments: &mut [Segment]) {
    let mut arms = vec![Vec::new(); junctions.len()];
    for &Segment { ends: [from, to], .. } in &*segments {
        if !arms[from].contains(&to) {
            arms[from].push(to);
            arms[to].push(from);
        }
    }
    let cost = |junction: usize, arm: usize| {
        // Beyond a few dozen arms it is no real junction, and comparing them all would be slow.
        if !(3..=32).contains(&arms[junction].len()) {
            return 0.0;
        }
        let toward = |arm: usize| direction(junctions[junction].1, junctions[arm].1);
        let [east, north] = toward(arm);
        let continues = |other: [f64; 2]| -(east * other[0] + north * other[1]) > LEAST_STRAIGHTNESS;
        match arms[junction].iter().any(|&other| continues(toward(other))) {
            false => SURE_TURN,
            true if arms[junction].len() > 3 => CROSSING,
            true => 0.0,
        }
    };
    for segment in segments {
        let [from, to] = segment.ends;
        segment.seconds = rounded(segment.seconds + cost(from, to) + cost(to, from));
    }
}

/// East and north, of length one unless the points are the same.
fn direction(from: [f64; 2], to: [f64; 2]) -> [f64; 2] {
    let east = (to[0] - from[0]) * from[1].to_radians().cos();
    let north = to[1] - from[1];
    let length = east.hypot(north).max(f64::MIN_POSITIVE);
    [east / length, north / length]
}
