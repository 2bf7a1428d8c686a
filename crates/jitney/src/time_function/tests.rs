use fastrand::Rng;

use super::*;
use crate::{Duration, Time};

fn daily(points: &[(f64, f64)]) -> TravelTime {
    TravelTime::daily(points.iter().map(|&(time, seconds)| (Time(time), Duration(seconds)))).unwrap()
}

/// Points close together and far apart in value, so that most need repair.
fn steep_points(rng: &mut Rng) -> Vec<(f64, f64)> {
    let mut times: Vec<u32> = (0..rng.usize(1..8)).map(|_| (86_100 + 20 * rng.u32(0..30)) % 86_400).collect();
    times.sort_unstable();
    times.dedup();
    times.into_iter().map(|time| (f64::from(time), f64::from(rng.u32(0..200)))).collect()
}

fn assert_close(a: f64, b: f64) {
    assert!((a - b).abs() < 1e-7, "{a} is not {b}");
}

#[test]
fn a_profile_interpolates_across_midnight_and_repeats() {
    // From 100 s at 23:00 to 300 s at 01:00, so 200 s at midnight.
    let road = daily(&[(3600.0, 300.0), (82_800.0, 100.0)]);
    for midnight in [0.0, 86_400.0, 864_000.0] {
        assert_close(road.at(Time(midnight)).0, 200.0);
        assert_close(road.at(Time(midnight + 1800.0)).0, 250.0);
    }
    assert_close(road.least(84_600.0, 90_000.0), 150.0);
    assert!(!road.was_repaired());
}

#[test]
fn a_profile_that_overtakes_is_repaired_by_waiting() {
    // Entering at 100 would arrive at 600, but waiting until 200 arrives at 210.
    let road = daily(&[(0.0, 10.0), (100.0, 500.0), (200.0, 10.0)]);
    assert!(road.was_repaired());
    assert_close(road.at(Time(100.0)).0, 110.0);
    assert_close(road.at(Time(10.0)).0, 59.0);
}

#[test]
fn repair_gives_the_best_of_all_later_entries() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let points = steep_points(&mut rng);
        let road = daily(&points);
        let days = (-1..3)
            .flat_map(|day| points.iter().map(move |p| Knot { x: p.0 + 86_400.0 * f64::from(day), y: p.1 }));
        let raw: Vec<Knot> = days.collect();
        for _ in 0..20 {
            let entry = 86_000.0 + 800.0 * rng.f64();
            let next = raw.partition_point(|knot| knot.x <= entry);
            let at_once = entry + raw[next - 1].toward(raw[next], entry);
            let best = raw[next..].iter().fold(at_once, |best, knot| best.min(knot.x + knot.y));
            assert_close(entry + road.at(Time(entry)).0, best);
        }
    }
}

#[test]
fn bad_points_are_refused() {
    for points in
        [&[][..], &[(0.0, -1.0)], &[(f64::NAN, 1.0)], &[(0.0, 1e300)], &[(0.0, 1.0), (86_400.0, 2.0)]]
    {
        assert!(
            TravelTime::daily(points.iter().map(|&(x, y)| (Time(x), Duration(y)))).is_err(),
            "{points:?}"
        );
    }
}

#[test]
fn operations_on_curves_agree_with_their_definitions() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let a = daily(&steep_points(&mut rng));
        let b = daily(&steep_points(&mut rng));
        let arrive = |road: &TravelTime, entry: f64| entry + road.at(Time(entry)).0;
        let from = 86_000.0;
        let to = 86_900.0;
        let f = a.curve(from, to);
        let g = b.curve(from, to);
        let composed = f.then(&b.curve(f.first().y, f.last().y));
        let lower = f.min(&g);
        let upper = f.max(&g);
        let chained = TravelTime::chain([&a, &b].into_iter());
        for _ in 0..20 {
            let x = from + (to - from) * rng.f64();
            assert_close(f.at(x), arrive(&a, x));
            assert_close(composed.at(x), arrive(&b, arrive(&a, x)));
            assert_close(arrive(&chained, x), composed.at(x));
            assert_close(lower.at(x), f.at(x).min(g.at(x)));
            assert_close(upper.at(x), f.at(x).max(g.at(x)));
            assert_close(f.cut(x, to).at(x.midpoint(to)), f.at(x.midpoint(to)));
            assert!(a.least(from, to) <= a.at(Time(x)).0 + 1e-9);
            let latest = f.latest(f.at(x) + 1e-9).unwrap();
            assert_close(f.at(latest), f.at(x));
            assert!(latest >= x && (latest == to || f.at(latest + 0.01) > f.at(x)));
        }
        assert_eq!(f.latest(f.first().y - 1.0), None);
    }
}
