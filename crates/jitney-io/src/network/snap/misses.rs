//! Works out why points miss the network.

use super::{Point, Snapper};
use crate::Error;
use crate::network::globe::is_on_earth;

/// How many of the missed points are looked into.
const EXAMINED: usize = 200;
/// Points this far away, in metres, belong to some other place.
pub(crate) const ANOTHER_CITY: f64 = 30_000.0;

/// The points of a file that were too far from the network, among its origins and among its destinations.
#[derive(Default)]
pub(crate) struct Misses {
    /// All points but those at (0, 0), which say nothing about where the file's places lie.
    points: [usize; 2],
    missed: [Vec<Point>; 2],
}

impl Misses {
    /// `end` is 0 for an origin, and 1 for a destination.
    pub(crate) fn record(&mut self, end: usize, point: Point, snapped: bool) {
        let (Point::LonLat(pair) | Point::Xy(pair)) = point;
        if pair != [0.0; 2] {
            self.points[end] += 1;
            self.missed[end].extend((!snapped).then_some(point));
        }
    }

    /// The likely cause, if most points missed, or most at one end by a slip in writing them.
    pub(crate) fn diagnose(&self, snapper: &Snapper) -> Option<Error> {
        let at_one_end = |(end, noun): (usize, &str)| {
            let missed = &self.missed[end];
            diagnosis(snapper, missed, self.points[end], noun)
                .filter(|_| snapper.slip(&examined(missed)).is_some())
        };
        diagnosis(snapper, &self.missed.concat(), self.points.iter().sum(), "points")
            .or_else(|| ["origins", "destinations"].into_iter().enumerate().find_map(at_one_end))
    }
}

fn examined(missed: &[Point]) -> Vec<Point> {
    missed.iter().step_by(missed.len().div_ceil(EXAMINED)).copied().collect()
}

fn diagnosis(snapper: &Snapper, missed: &[Point], points: usize, noun: &str) -> Option<Error> {
    (missed.len() * 2 > points).then(|| {
        let (cause, remedy) = snapper.explain(&examined(missed));
        let limit = snapper.max_snap;
        let missed = missed.len();
        Error::input(format_args!(
            "{missed} of {points} {noun} are more than {limit} m from the network: {cause}"
        ))
        .with_remedy(format_args!("{remedy}, or give --allow-off-network to reject them and go on"))
    })
}

impl Snapper {
    /// The likely cause of these misses, and its remedy.
    pub(crate) fn explain(&self, missed: &[Point]) -> (String, &'static str) {
        let (Point::LonLat(example) | Point::Xy(example)) = missed[missed.len() / 2];
        let in_degrees = self.is_in_degrees(missed[0]);
        let distance = self.median_distance(missed, |pair| pair);
        let (cause, remedy) = if let Some((cause, remedy)) = self.slip(missed) {
            (cause.into(), remedy)
        } else if missed.iter().filter(|&&point| self.is_cut_off(point)).count() * 2 > missed.len() {
            (
                "the roads there lie outside the largest connected part".into(),
                "Join them to the others in both directions, or raise --max-snap",
            )
        } else if in_degrees && !is_on_earth(example) {
            (
                "the numbers are not degrees".into(),
                "Give longitude and latitude, or x and y on a projected network",
            )
        } else if !in_degrees && distance > ANOTHER_CITY && is_on_earth(example) {
            ("the numbers look like degrees, not x and y".into(), "Name the columns lon and lat")
        } else if distance > ANOTHER_CITY {
            let far =
                if distance.is_finite() { format!("about {:.0} km", distance / 1e3) } else { "far".into() };
            (
                format!("the nearest road is {far} away, so this is probably another city"),
                "Use a network of that place",
            )
        } else {
            (
                format!("the nearest road is about {distance:.0} m away"),
                "Raise --max-snap or use a larger network",
            )
        };
        (format!("{cause}, as at ({}, {})", example[0], example[1]), remedy)
    }

    /// The cause and remedy, if the points would be near the network but for a slip in writing them.
    fn slip(&self, missed: &[Point]) -> Option<(&'static str, &'static str)> {
        let in_degrees = self.is_in_degrees(missed[0]);
        let distance = self.median_distance(missed, |pair| pair);
        let helps = |change: fn([f64; 2]) -> [f64; 2]| {
            let after = self.median_distance(missed, change);
            after < ANOTHER_CITY && after < distance / 10.0
        };
        if helps(|[first, second]| [second, first]) {
            let cause =
                if in_degrees { "longitude and latitude look swapped" } else { "x and y look swapped" };
            Some((cause, "Swap the columns' names, or map them with --column"))
        } else if in_degrees && (helps(|[lon, lat]| [-lon, lat]) || helps(|[lon, lat]| [lon, -lat])) {
            Some(("a minus sign looks lost or added", "Make longitudes west and latitudes south negative"))
        } else {
            None
        }
    }

    /// The median distance to the network, after a change to each point.
    fn median_distance(&self, points: &[Point], change: fn([f64; 2]) -> [f64; 2]) -> f64 {
        let changed = points.iter().map(|point| match *point {
            Point::LonLat(pair) => Point::LonLat(change(pair)),
            Point::Xy(pair) => Point::Xy(change(pair)),
        });
        let distance = |point| self.nearest(point).ok().flatten().map_or(f64::INFINITY, |(_, metres)| metres);
        let mut distances: Vec<f64> = changed.map(distance).collect();
        distances.sort_by(f64::total_cmp);
        distances[distances.len() / 2]
    }
}
