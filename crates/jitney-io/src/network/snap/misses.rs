//! Works out why points miss the network.

use super::{Point, Snapper};
use crate::Error;
use crate::network::globe::is_on_earth;

/// How many of the missed points are looked into.
const EXAMINED: usize = 200;
/// Points this far away, in metres, belong to some other place.
const ANOTHER_CITY: f64 = 30_000.0;

/// The points of a file that were too far from the network.
#[derive(Default)]
pub(crate) struct Misses {
    /// All points but those at (0, 0), which say nothing about where the file's places lie.
    points: usize,
    missed: Vec<Point>,
}

impl Misses {
    pub(crate) fn record(&mut self, point: Point, snapped: bool) {
        let (Point::LonLat(pair) | Point::Xy(pair)) = point;
        if pair != [0.0; 2] {
            self.points += 1;
            self.missed.extend((!snapped).then_some(point));
        }
    }

    /// The likely cause, if most points missed.
    pub(crate) fn diagnose(&self, snapper: &Snapper) -> Option<Error> {
        let missed = self.missed.len();
        (missed * 2 > self.points).then(|| {
            let examined: Vec<Point> =
                self.missed.iter().step_by(missed.div_ceil(EXAMINED)).copied().collect();
            let (cause, remedy) = snapper.explain(&examined);
            let points = self.points;
            let limit = snapper.max_snap;
            Error::input(format_args!(
                "{missed} of {points} points are more than {limit} m from the network: {cause}"
            ))
            .with_remedy(format_args!("{remedy}, or give --allow-off-network to reject them and go on"))
        })
    }
}

impl Snapper {
    /// The likely cause of these misses, and its remedy.
    pub(crate) fn explain(&self, missed: &[Point]) -> (String, &'static str) {
        let median = |change: &dyn Fn([f64; 2]) -> [f64; 2]| {
            let changed = missed.iter().map(|point| match *point {
                Point::LonLat(pair) => Point::LonLat(change(pair)),
                Point::Xy(pair) => Point::Xy(change(pair)),
            });
            self.median_distance(changed)
        };
        let (Point::LonLat(example) | Point::Xy(example)) = missed[missed.len() / 2];
        let in_degrees = self.is_in_degrees(missed[0]);
        let distance = median(&|pair| pair);
        let helps = |after: f64| after < ANOTHER_CITY && after < distance / 10.0;
        let (cause, remedy) = if helps(median(&|[first, second]| [second, first])) {
            let cause =
                if in_degrees { "longitude and latitude look swapped" } else { "x and y look swapped" };
            (cause.into(), "Swap the columns' names, or map them with --column")
        } else if in_degrees
            && helps(median(&|[lon, lat]| [-lon, lat]).min(median(&|[lon, lat]| [lon, -lat])))
        {
            ("a minus sign looks lost or added".into(), "Make longitudes west and latitudes south negative")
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
                format!("the nearest node is {far} away, so this is probably another city"),
                "Use a network of that place",
            )
        } else {
            (
                format!("the nearest node is about {distance:.0} m away"),
                "Raise --max-snap or use a larger network",
            )
        };
        (format!("{cause}, as at ({}, {})", example[0], example[1]), remedy)
    }

    fn median_distance(&self, points: impl Iterator<Item = Point>) -> f64 {
        let distance = |point| self.nearest(point).ok().flatten().map_or(f64::INFINITY, |(_, metres)| metres);
        let mut distances: Vec<f64> = points.map(distance).collect();
        distances.sort_by(f64::total_cmp);
        distances[distances.len() / 2]
    }
}
