//! Guards speed without a clock: a fixed day may take only so much counted work.

use fastrand::Rng;
use jitney::*;

use crate::street::*;

const REQUESTS: u64 = 1500;

/// A 40 × 40 grid with noisy hourly traffic, 80 vehicles, and two hours of demand.
pub(crate) fn city_day(settings: &[(&str, &str)]) -> Outcome {
    let mut rng = Rng::with_seed(1);
    let width = 40;
    let blocks = (0..width * width)
        .flat_map(|k| [(k, k + 1, (k + 1) % width > 0), (k, k + width, k + width < width * width)]);
    let streets: Vec<_> = blocks.filter(|block| block.2).flat_map(|(a, b, _)| [(a, b), (b, a)]).collect();
    let router = roads(
        width * width,
        streets.into_iter().map(|(from, to)| {
            let usual = 10.0 + 20.0 * rng.f64();
            (
                from,
                to,
                daily(
                    &(0..24)
                        .map(|hour| (3600.0 * f64::from(hour), usual * (1.0 + 0.5 * rng.f64())))
                        .collect::<Vec<_>>(),
                ),
            )
        }),
    );
    let mut place = || rng.u32(0..width * width);
    let vehicles: Vec<_> = (0..80).map(|id| van(id, place())).collect();
    let trips: Vec<_> =
        (0..REQUESTS).map(|id| (28_800.0 + 5.0 * id as f64, ride(id, place(), place()))).collect();
    simulate(&router, settings, scenario(&vehicles, &trips))
}

#[test]
fn a_request_takes_few_queries_and_each_settles_few_nodes() {
    let paper =
        [("max-wait", "none"), ("max-trip-time", "15m"), ("objective", "finish-time"), ("divert", "never")];
    // Each budget is about 5% above the count: queries, settled nodes and scanned gaps, for each request.
    for (settings, budget) in [(&[("dwell", "30")][..], [6.1, 181.0, 240.0]), (&paper, [3.2, 119.0, 41.5])] {
        let work = city_day(settings).work;
        let counts = [work.exact_queries, work.settled_nodes, work.gaps_scanned]
            .map(|count| count as f64 / REQUESTS as f64);
        assert!(
            counts.iter().zip(budget).all(|(&count, most)| count <= most),
            "{counts:?} is over {budget:?}"
        );
        assert_eq!(work.leg_functions, 0);
    }
}
