//! Who travels in the demo city: commuters at the peaks, and errands all day.

use fastrand::Rng;
use jitney::{Load, NodeId, Request, RequestId, Time, Trip};

/// From 06:00 on, each hour's share of the requests, and the shares of those that go to work and go home.
const HOURS: [(f64, f64, f64); 16] = [
    (3.0, 0.7, 0.0),
    (7.0, 0.8, 0.0),
    (9.5, 0.75, 0.0),
    (7.0, 0.5, 0.05),
    (5.0, 0.25, 0.1),
    (5.0, 0.2, 0.15),
    (6.0, 0.2, 0.2),
    (5.5, 0.2, 0.2),
    (5.0, 0.15, 0.25),
    (6.0, 0.1, 0.4),
    (8.0, 0.05, 0.65),
    (9.5, 0.05, 0.75),
    (8.0, 0.1, 0.6),
    (5.5, 0.15, 0.45),
    (4.0, 0.1, 0.5),
    (3.0, 0.05, 0.65),
];

/// Where people work: each district's middle and radius in metres, and how many work there.
const WORKPLACES: [([f64; 2], f64, f64); 3] =
    [([100.0, 800.0], 900.0, 1.0), ([2300.0, -900.0], 550.0, 0.8), ([-2500.0, 1100.0], 500.0, 0.6)];

/// Draws an index, in proportion to its weight.
struct WeightedIndex(Vec<f64>);

impl WeightedIndex {
    fn new(weights: impl Iterator<Item = f64>) -> Self {
        let running_totals = weights.scan(0.0, |total, weight| {
            *total += weight;
            Some(*total)
        });
        Self(running_totals.collect())
    }

    fn draw(&self, rng: &mut Rng) -> usize {
        let drawn = rng.f64() * self.0[self.0.len() - 1];
        self.0.partition_point(|&total| total < drawn)
    }
}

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
    let hours = WeightedIndex::new(HOURS.iter().map(|hour| hour.0));

    let mut times: Vec<usize> =
        (0..count).map(|_| 3600 * hours.draw(rng) + rng.u16(..3600) as usize).collect();
    times.sort_unstable();
    let trip = |(second, id): (usize, u64)| {
        let (_, to_work, to_home) = HOURS[second / 3600];
        let (origins, destinations) = match rng.f64() {
            purpose if purpose < to_work => (&homes, &workplaces),
            purpose if purpose < to_work + to_home => (&workplaces, &homes),
            _ => (&homes, &homes),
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
        let time = (6 * 3600 + second) as f64;
        let mut request = Request::new(RequestId(id), origin, destination);
        request.load = Load::seats([1, 1, 1, 1, 1, 1, 1, 2, 2, 3][usize::from(rng.u8(..10))]);
        if rng.u8(..20) == 0 {
            request.earliest_pickup = Some(Time::from_seconds(time + 60.0 * f64::from(rng.u8(15..=30))));
        }
        Trip::new(Time::from_seconds(time), request)
    };
    times.into_iter().zip(0..).map(trip).collect()
}
