//! Matches a vehicle's position to its planned path. The nearest node may be on the other carriageway, or far off.

use jitney::{Coordinates, NodeId, Time, Visit, Whereabouts};
use jitney_io::Point;

use crate::area::Area;

/// A point further than this many metres from the path is not on it.
const ON_PATH: f64 = 50.0;
/// A point within this many metres of a node of the path is at that node.
const AT_NODE: f64 = 20.0;
/// Of two parts of a path that are as near, the one planned for about now is meant. Each second between them counts
/// as this many metres, up to `ON_PATH`.
const METRES_A_SECOND: f64 = 0.1;
const METRES_A_DEGREE: f64 = 111_195.0;

/// A place on a path.
struct Match {
    whereabouts: Whereabouts,
    score: f64,
}

/// Where on one of `paths` a vehicle is, if the point lies on any.
pub(crate) fn locate(area: &Area, point: Point, paths: [&[Visit]; 2], now: Time) -> Option<Whereabouts> {
    let edges = paths.into_iter().flat_map(|path| path.windows(2));
    let matches = edges.filter_map(|ends| on_edge(area, point, ends[0], ends[1], now));
    matches.min_by(|a, b| a.score.total_cmp(&b.score)).map(|best| best.whereabouts)
}

fn on_edge(area: &Area, point: Point, from: Visit, to: Visit, now: Time) -> Option<Match> {
    let start = offset(area, point, from.node)?;
    let end = offset(area, point, to.node)?;
    let along = [end[0] - start[0], end[1] - start[1]];
    let length = along[0].hypot(along[1]);
    let driven = (-(start[0] * along[0] + start[1] * along[1]) / length.max(1e-9)).clamp(0.0, length);
    let share = driven / length.max(1e-9);
    let distance = (start[0] + share * along[0]).hypot(start[1] + share * along[1]);
    if distance > ON_PATH {
        return None;
    }
    let travel_time = to.arrival - from.departure;
    let behind = travel_time * share;
    let whereabouts = if driven.min(length - driven) <= AT_NODE {
        Whereabouts { node: if share < 0.5 { from.node } else { to.node }, on_the_way: None }
    } else {
        let left = Visit::new(from.node, from.arrival.min(now - behind), now - behind);
        Whereabouts { node: to.node, on_the_way: Some((left, left.departure + travel_time)) }
    };
    let off_schedule = (from.departure + behind - now).seconds().abs();
    Some(Match { whereabouts, score: distance + (off_schedule * METRES_A_SECOND).min(ON_PATH) })
}

/// How many metres east and north of a point a node is.
fn offset(area: &Area, point: Point, node: NodeId) -> Option<[f64; 2]> {
    match point {
        Point::Xy([x, y]) if area.network().coordinates() != Coordinates::LonLat => {
            area.network().position(node).map(|[east, north]| [east - x, north - y])
        }
        Point::Xy([lon, lat]) | Point::LonLat([lon, lat]) => {
            let [east, north] = area.city.lon_lat(node)?;
            Some(
                [(east - lon) * lat.to_radians().cos(), north - lat].map(|degrees| degrees * METRES_A_DEGREE),
            )
        }
        _ => None,
    }
}
