//! The demo city's street plan: a grid that bends with a river, two diagonal avenues and a ring road.
//!
//! It is laid out on a lattice of whole blocks, with the river between rows 0 and -1, and then bent.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use fastrand::Rng;

/// A junction of the lattice: blocks east and north of the centre.
type Corner = (i32, i32);

const HALF_WIDTH: i32 = 46;
const HALF_HEIGHT: i32 = 34;
/// Every so many streets, one is a main road.
const MAIN_EVERY: i32 = 6;
/// The columns whose roads cross the river.
const BRIDGES: [i32; 3] = [-12, 0, 18];
/// Each park's middle and radius, in blocks.
const PARKS: [(f64, f64, f64); 5] =
    [(-9.0, 15.0, 2.7), (15.0, -9.0, 2.7), (-21.0, -9.0, 2.4), (27.0, 15.0, 2.2), (3.0, -21.0, 2.4)];
/// The ring road's junctions on the north-east quarter. The other quarters mirror them.
const RING: [Corner; 7] = [(33, 6), (30, 12), (24, 17), (18, 20), (12, 21), (6, 22), (0, 22)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Local,
    Main,
    Bridge,
    Ring,
}

/// A two-way street between two of the plan's junctions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Street {
    pub(super) ends: [usize; 2],
    pub(super) class: Class,
}

/// Junctions in metres from the centre, all of them joined by the streets.
pub(super) struct Plan {
    pub(super) junctions: Vec<[f64; 2]>,
    pub(super) streets: Vec<Street>,
}

pub(super) fn plan(rng: &mut Rng) -> Plan {
    let mut roads: BTreeMap<Corner, Vec<(Corner, Class)>> = BTreeMap::new();
    for (from, to, class) in grid(rng).into_iter().chain(avenues()).chain(ring()) {
        roads.entry(from).or_default().push((to, class));
        roads.entry(to).or_default().push((from, class));
    }
    // Walking out from the centre leaves behind the scraps that the missing streets have cut off.
    let mut corners = vec![(0, 0)];
    let mut numbers = BTreeMap::from([((0, 0), 0)]);
    let mut streets = Vec::new();
    let mut from = 0;
    while let Some(corner) = corners.get(from) {
        for &(next, class) in &roads[corner] {
            let to = *numbers.entry(next).or_insert_with(|| {
                corners.push(next);
                corners.len() - 1
            });
            if from < to {
                streets.push(Street { ends: [from, to], class });
            }
        }
        from += 1;
    }
    Plan { junctions: corners.into_iter().map(|corner| position(corner, rng)).collect(), streets }
}

fn grid(rng: &mut Rng) -> Vec<(Corner, Corner, Class)> {
    let mut roads = Vec::new();
    for from in (-HALF_WIDTH..HALF_WIDTH).flat_map(|u| (-HALF_HEIGHT..HALF_HEIGHT).map(move |v| (u, v))) {
        let (u, v) = from;
        let east = (u + 1, v);
        let north = (u, v + 1);
        let along_main_road = v % MAIN_EVERY == 0 || v == -1;
        for (to, main) in [(east, along_main_road), (north, u % MAIN_EVERY == 0)] {
            let out = outwardness(from).max(outwardness(to));
            let class = if v == -1 && to == north {
                BRIDGES.contains(&u).then_some(Class::Bridge)
            } else if main {
                (out < 1.0).then_some(Class::Main)
            } else {
                // Side streets thin out toward the edge of town.
                let built = out < 0.98 && rng.f64() > 0.05 + 0.4 * out.powi(3);
                (built && !in_park(from) && !in_park(to)).then_some(Class::Local)
            };
            roads.extend(class.map(|class| (from, to, class)));
        }
    }
    roads
}

/// Four avenues fan out from the two ends of the central bridge.
fn avenues() -> impl Iterator<Item = (Corner, Corner, Class)> {
    [(1, 1, 0), (-1, 1, 0), (1, -1, -1), (-1, -1, -1)].into_iter().flat_map(|(east, north, bank)| {
        let corner = move |step: i32| (east * step, bank + north * step);
        (0..)
            .map(move |step| (corner(step), corner(step + 1), Class::Main))
            .take_while(|road| outwardness(road.1) < 1.0)
    })
}

/// The ring road passes over the streets between its junctions, and over the river.
fn ring() -> impl Iterator<Item = (Corner, Corner, Class)> {
    let quarters = [(1, 1), (-1, 1), (1, -1), (-1, -1)].into_iter().flat_map(|(east, north)| {
        let mirror = move |(u, v): Corner| (east * u, north * v);
        RING.windows(2).map(move |pair| (mirror(pair[0]), mirror(pair[1])))
    });
    let (u, v) = RING[0];
    let crossings = [u, -u].into_iter().flat_map(move |u| {
        let bank = u + u.signum();
        [((u, v), (bank, 0)), ((bank, 0), (bank, -1)), ((bank, -1), (u, -v))]
    });
    quarters.chain(crossings).map(|(from, to)| (from, to, Class::Ring))
}

/// 0 in the centre and 1 on the city's ragged outline.
fn outwardness((u, v): Corner) -> f64 {
    let x = f64::from(u) / f64::from(HALF_WIDTH);
    let y = f64::from(v) / f64::from(HALF_HEIGHT);
    let angle = y.atan2(x);
    x.hypot(y) / (0.9 + 0.05 * (3.0 * angle + 1.0).sin() + 0.04 * (7.0 * angle).sin())
}

fn in_park((u, v): Corner) -> bool {
    PARKS.iter().any(|&(x, y, radius)| (f64::from(u) - x).hypot(f64::from(v) - y) < radius)
}

fn position(corner: Corner, rng: &mut Rng) -> [f64; 2] {
    // Blocks are 95 m long in the centre, and grow outward.
    let metres = |blocks: f64| blocks * (95.0 + 0.6 * blocks.abs());
    let x = metres(f64::from(corner.0));
    let inland = metres(f64::from(corner.1) + 0.5);
    let meander = 480.0 * (TAU * x / 6100.0 + 0.5).sin() + 130.0 * (TAU * x / 2500.0).sin();
    let half_river = 100.0 + x / 110.0;
    let y = inland + half_river * inland.signum() + meander * (-(inland / 2100.0).powi(2)).exp();
    let sway = 170.0 * (TAU * inland / 6500.0 + x / 2600.0).sin();
    let on_main_road = corner.0 % MAIN_EVERY == 0 || corner.1 % MAIN_EVERY == 0 || corner.1 == -1;
    let scatter = if on_main_road { 0.0 } else { 60.0 * outwardness(corner).powi(2) };
    [x + sway, y + 0.1 * x].map(|metres| (metres + scatter * (rng.f64() - 0.5)).round())
}
