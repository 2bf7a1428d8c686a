//! Guards speed without a clock: a fixed day may take only so much counted work.

use fastrand::Rng;
use jitney::*;

use crate::street::*;

const REQUESTS: u64 = 1500;

/// A 40 × 40 grid with noisy hourly traffic, 80 vehicles, and two hours of demand.
pub(crate) fn city_day(settings: &[(&str, &str)]) -> Outcome {
    changed_day(settings, 1.0, |_, _| ())
}

/// The same with every travel time `scale` times as long, after a change to its scenario.
fn changed_day(settings: &[(&str, &str)], scale: f64, change: impl Fn(&mut Scenario, &Network)) -> Outcome {
    let mut rng = Rng::with_seed(1);
    let width = 40;
    let blocks = (0..width * width)
        .flat_map(|k| [(k, k + 1, (k + 1) % width > 0), (k, k + width, k + width < width * width)]);
    let streets: Vec<_> = blocks.filter(|block| block.2).flat_map(|(a, b, _)| [(a, b), (b, a)]).collect();
    let router = roads(
        width * width,
        streets.into_iter().map(|(from, to)| {
            let usual = scale * (10.0 + 20.0 * rng.f64());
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
        (0..REQUESTS).map(|id| (28_800.0 + 5.0 * scale * id as f64, ride(id, place(), place()))).collect();
    let mut day = scenario(&vehicles, &trips);
    change(&mut day, router.network());
    simulate(&router, settings, day)
}

#[test]
fn a_request_takes_few_queries_and_each_settles_few_nodes() {
    let paper =
        [("max-wait", "none"), ("max-trip-time", "15m"), ("objective", "finish-time"), ("divert", "never")];
    // Each budget is about 5% above the count: queries, settled nodes and scanned gaps, for each request.
    for (settings, budget) in [(&[("dwell", "30")][..], [5.75, 156.0, 211.0]), (&paper, [3.0, 105.0, 32.5])] {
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

/// Books one trip in `every` at a random time, from `least` to `most` seconds ahead, on the next day.
fn book_ahead(day: &mut Scenario, every: usize, least: f64, most: f64) {
    let mut rng = Rng::with_seed(2);
    day.trips.iter_mut().for_each(|trip| trip.time += span(86_400.0));
    for trip in day.trips.iter_mut().step_by(every) {
        trip.request.earliest_pickup = Some(trip.time);
        trip.time = trip.time - span(least + (most - least) * rng.f64());
    }
}

fn spread_over_a_month(day: &mut Scenario, _: &Network) {
    let mut rng = Rng::with_seed(2);
    day.trips.iter_mut().for_each(|trip| trip.time += span(86_400.0 * f64::from(rng.u32(0..30))));
}

fn add_live_feed(day: &mut Scenario, network: &Network) {
    let mut rng = Rng::with_seed(2);
    for start in (0..24).map(|report| at(28_800.0 + 300.0 * f64::from(report))) {
        for edge in network.edges().iter().step_by(5) {
            let time = edge.travel_time.free_flow() * (1.0 + 1.5 * rng.f64());
            day.incidents.push(Incident::new(edge.from, edge.to, start, start + span(300.0), time));
        }
    }
}

#[test]
fn no_kind_of_day_takes_much_more_work_than_an_ordinary_one() {
    let regional = [("max-wait", "200m"), ("detour-slack", "200m"), ("dwell", "10m")];
    // Each budget is about 10% above the count: queries, and settled nodes, for each request.
    let days = [
        ("booked", changed_day(&[], 1.0, |day, _| book_ahead(day, 3, 3600.0, 7200.0)), [7.0, 180.0]),
        ("day before", changed_day(&[], 1.0, |day, _| book_ahead(day, 1, 50_000.0, 86_400.0)), [8.2, 195.0]),
        ("regional", changed_day(&regional, 20.0, |_, _| ()), [11.3, 625.0]),
        ("month", changed_day(&[], 1.0, spread_over_a_month), [4.3, 160.0]),
        ("free flow", city_day(&[("dwell", "30"), ("plan-with", "free-flow")]), [8.4, 212.0]),
        ("snapshot", city_day(&[("dwell", "30"), ("plan-with", "snapshot")]), [15.8, 350.0]),
        ("live feed", changed_day(&[], 1.0, add_live_feed), [12.7, 420.0]),
    ];
    for (name, outcome, [queries, settled]) in days {
        let counts = [outcome.work.exact_queries, outcome.work.settled_nodes]
            .map(|count| count as f64 / REQUESTS as f64);
        assert!(counts[0] <= queries && counts[1] <= settled, "{name}: {counts:?}");
    }
}
