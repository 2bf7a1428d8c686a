//! Who travels in the demo city: commuters at the peaks, and errands all day.

use fastrand::Rng;
use jitney::{Load, NodeId, Request, RequestId, Time, Trip};

use crate::study::demand::{DayProfile, FIRST_SECOND, Purpose, WeightedIndex, party};

/// Where people work: each district's middle and radius in metres, and how many work there.
const WORKPLACES: [([f64; 2], f64, f64); 3] =
    [([100.0, 800.0], 900.0, 1.0), ([2300.0, -900.0], 550.0, 0.8), ([-2500.0, 1100.0], 500.0, 0.6)];

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// `count` trips between the junctions, in order of time.
pub(super) fn trips(junctions: &[[f64; 2]], count: usize, rng: &mut Rng) -> Vec<Trip> {
    let near = |at, middle, radius: f64| (-(distance(at, middle) / radius).powi(2)).exp();
    let jobs =
        |at| WORKPLACES.iter().map(|&(middle, radius, size)| size * near(at, middle, radius)).sum::<f64>();
    let homes = WeightedIndex::new(junctions.iter().map(|&at| near(at, [0.0; 2], 5000.0)));
    let workplaces = WeightedIndex::new(junctions.iter().map(|&at| 0.02 + jobs(at)));
    let profile = DayProfile::new();

    let mut times: Vec<usize> = (0..count).map(|_| profile.draw(rng)).collect();
    times.sort_unstable();
    let trip = |(second, id): (usize, u64)| {
        let (origins, destinations) = match Purpose::draw(second, rng) {
            Purpose::ToWork => (&homes, &workplaces),
            Purpose::ToHome => (&workplaces, &homes),
            Purpose::Other => (&homes, &homes),
        };
        let origin = origins.draw(rng);
        // People walk the shortest trips, and make few of the longest.
        let destination = loop {
            let destination = destinations.draw(rng);
            if (700.0..3000.0 + 5000.0 * rng.f64())
                .contains(&distance(junctions[origin], junctions[destination]))
            {
                break destination;
            }
        };
        let [origin, destination] = [origin, destination].map(|index| NodeId::from_index(index as u32));
        let time = (FIRST_SECOND + second) as f64;
        let mut request = Request::new(RequestId(id), origin, destination);
        request.load = Load::seats(party(rng));
        if rng.u8(..20) == 0 {
            request.earliest_pickup = Some(Time::from_seconds(time + 60.0 * f64::from(rng.u8(15..=30))));
        }
        Trip::new(Time::from_seconds(time), request)
    };
    times.into_iter().zip(0..).map(trip).collect()
}
