//! Trips from a map alone, by a gravity model: a destination draws by its size, and less the farther it is.

use fastrand::Rng;

use super::day::{DayProfile, FIRST_SECOND, Purpose, party};
use super::locations::{Location, Locations};
use super::trip::DrawnTrip;
use super::weighted::WeightedIndex;

/// People walk trips that are shorter than this in a straight line.
const SHORTEST_M: f64 = 600.0;
/// A destination's pull falls to 1/e over this distance.
const DECAY_M: f64 = 4000.0;
/// A destination is chosen by its distance among this many that were drawn by size.
const CANDIDATES: usize = 32;

pub(super) fn trips(locations: &Locations, count: usize, rng: &mut Rng) -> Vec<DrawnTrip> {
    let by = |weight: fn(&Location) -> f64| WeightedIndex::new(locations.all.iter().map(weight));
    let homes = by(|location| location.homes);
    let visits = by(|location| location.visits);
    let profile = DayProfile::new();
    let trip = |_| {
        let second = profile.draw(rng);
        let mut either = || if rng.bool() { &homes } else { &visits };
        let other = [either(), either()];
        let [origins, destinations] = match Purpose::draw(second, rng) {
            Purpose::ToWork => [&homes, &visits],
            Purpose::ToHome => [&visits, &homes],
            Purpose::Other => other,
        };
        let origin = origins.draw(rng);
        let ends = [origin, destination(locations, origin, destinations, rng)]
            .map(|index| locations.all[index].node);
        DrawnTrip {
            departure: (FIRST_SECOND + second) as u64,
            booked: None,
            ends,
            zones: None,
            passengers: party(rng),
        }
    };
    (0..count).map(trip).collect()
}

/// Never the origin. In a place too small for any ride, it is the farthest of the candidates.
fn destination(locations: &Locations, origin: usize, by_size: &WeightedIndex, rng: &mut Rng) -> usize {
    let distance = |index: usize| {
        let ends = locations.all[origin].position.zip(locations.all[index].position);
        ends.map_or(SHORTEST_M, |(from, to)| locations.plane.distance(from, to))
    };
    let drawn =
        std::iter::repeat_with(|| by_size.draw(rng)).take(CANDIDATES).filter(|&index| index != origin);
    let (far, near): (Vec<_>, Vec<_>) =
        drawn.map(|index| (index, distance(index))).partition(|&(_, metres)| metres >= SHORTEST_M);
    if far.is_empty() {
        let farthest = near.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
        return farthest.map_or((origin + 1) % locations.all.len(), |(index, _)| index);
    }
    far[WeightedIndex::new(far.iter().map(|&(_, metres)| (-metres / DECAY_M).exp())).draw(rng)].0
}
