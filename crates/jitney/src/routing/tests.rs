use fastrand::Rng;

use super::Legs;
use crate::testing::{
    Size, any_node, dijkstra, random_incident, random_network, random_time, with_weekly_traffic,
};
use crate::units::DAY;
use crate::{Duration, Network, Router, Time};

#[track_caller]
fn assert_same(found: Option<Time>, expected: Option<Time>, seed: u64) {
    let close = found.zip(expected).is_some_and(|(a, b)| (a - b).0.abs() < 1e-5);
    assert!(close || found == expected, "seed {seed}: {found:?} is not {expected:?}");
}

/// The latest departure is in time, on its own path too, and a moment later is not.
fn assert_latest_departure(
    context: &mut super::QueryContext,
    [from, to]: [crate::NodeId; 2],
    by: Time,
    now: Time,
    seed: u64,
) {
    let latest = context.latest_departure(from, to, by, now).expect("some departure is in time");
    let path = context.path_arriving(from, to, by, now).unwrap();
    let traffic = &context.bounds.traffic;
    let driven = path.iter().rev().fold(latest.0, |time, &edge| traffic.pass(edge, time).arrival);
    assert!(driven <= by.0 + 1e-4, "seed {seed}: {driven} is after {by}");
    assert_eq!(path.first().map_or(from, |&edge| traffic.network().edge(edge).to), to, "seed {seed}");
    assert!(dijkstra(traffic, from, to, latest + Duration(1e-3)).unwrap() > by, "seed {seed}");
    assert!(latest.keeps(context.bounds.latest_possible(from, to, by)), "seed {seed}");
    assert_eq!(context.latest_departure(from, to, by, latest + Duration(1e-3)), None, "seed {seed}");
}

fn size(seed: u64) -> Size {
    if seed.is_multiple_of(10) { Size::Town } else { Size::Hamlet }
}

/// A third have weekly traffic.
fn some_network(rng: &mut Rng, seed: u64) -> Network {
    let network = random_network(rng, size(seed), seed.is_multiple_of(4));
    if seed.is_multiple_of(3) { with_weekly_traffic(rng, &network) } else { network }
}

/// Where the traffic is weekly, it is around any midnight of two weeks.
fn some_time(rng: &mut Rng, network: &Network) -> Time {
    let day = if network.is_weekly() { rng.u8(0..14) } else { 0 };
    random_time(rng) + Duration(DAY * f64::from(day))
}

#[test]
fn a_week_that_starts_on_another_day_has_the_same_traffic() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let network = some_network(&mut rng, 3 * seed + 3);
        let day = rng.u8(0..7);
        let later = Duration(DAY * f64::from(day));
        let router = Router::on_demand(&network.starting_on_day(day));
        for _ in 0..20 {
            let from = any_node(&mut rng, &network);
            let to = any_node(&mut rng, &network);
            let depart = some_time(&mut rng, &network);
            let expected = dijkstra(&super::Traffic::new(&network), from, to, depart + later);
            assert_same(router.arrival(from, to, depart).unwrap().map(|time| time + later), expected, seed);
        }
    }
}

#[test]
fn arrivals_and_paths_are_those_of_dijkstra() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let network = some_network(&mut rng, seed);
        let router = Router::new(&network);
        let on_demand = Router::on_demand(&network);
        let traffic = super::Traffic::new(&network);
        let queries: Vec<_> = (0..40)
            .map(|_| {
                (any_node(&mut rng, &network), any_node(&mut rng, &network), some_time(&mut rng, &network))
            })
            .collect();
        for (&(from, to, depart), found) in queries.iter().zip(router.arrivals(&queries).unwrap()) {
            assert_same(found, dijkstra(&traffic, from, to, depart), seed);
            let path = router.path(from, to, depart).unwrap().unwrap_or_default();
            assert_eq!(on_demand.path(from, to, depart).unwrap().unwrap_or_default(), path, "seed {seed}");
            assert_same(path.last().map(|visit| visit.arrival), found, seed);
            assert!(path.last().is_none_or(|visit| visit.node == to && path[0].node == from));
            for pair in path.windows(2) {
                let arrives = |edge| Time(traffic.pass(edge, pair[0].departure.0).arrival) == pair[1].arrival;
                assert!(network.edges_between(pair[0].node, pair[1].node).any(arrives), "seed {seed}");
            }
        }
    }
}

#[test]
fn searches_profiles_and_bounds_hold_as_the_clock_runs_and_incidents_come() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let network = some_network(&mut rng, seed);
        let mut context =
            Router::with_label_limit(&network, if seed % 20 < 10 { 0 } else { usize::MAX }).context();
        let mut now = some_time(&mut rng, &network);
        // Labels that were made for the same hours of the day before must not be taken for today's.
        for _ in 0..if network.is_weekly() { 20 } else { 0 } {
            context.bounds.want(now, now + Duration(3000.0), 1000);
            context.refresh_bounds();
        }
        now += Duration(if network.is_weekly() { DAY } else { 0.0 });
        let mut known = Vec::new();
        for _ in 0..30 {
            now += Duration(f64::from(rng.u32(0..100)));
            context.set_clock(now);
            context.drop_incidents(now);
            context.refresh_bounds();
            if seed % 4 == 3 || seed % 8 == 2 {
                // These are known ahead, overlap, and are sometimes called off.
                let start = now + Duration(rng.f64().powi(2) * 900.0);
                known.extend(random_incident(&mut rng, &network, start));
                known.retain(|incident| incident.end > now && rng.u8(0..20) > 0);
                context.replace_incidents(&known);
            } else if seed % 2 == 1 {
                context.add_incidents(&context.edges_of(random_incident(&mut rng, &network, now).as_slice()));
            }
            let from = any_node(&mut rng, &network);
            let to = any_node(&mut rng, &network);
            let first = now + Duration(rng.f64().powi(4) * 9000.0);
            let profile = context.profile(from, to, first, first + Duration(400.0));
            let mut before = Time::ZERO;
            for step in 0..5 {
                let depart = first + Duration(100.0 * f64::from(step));
                let exact = dijkstra(&context.bounds.traffic, from, to, depart);
                assert_same(context.uncached_arrival(from, to, depart, Time::NEVER), exact, seed);
                if context.is_continuous() {
                    assert_same(profile.as_ref().map(|curve| Time(curve.at(depart.0))), exact, seed);
                }
                let Some(exact) = exact else { continue };
                assert!(
                    std::mem::replace(&mut before, exact).keeps(exact),
                    "seed {seed}: a later start arrives sooner"
                );
                assert_same(context.uncached_arrival(from, to, depart, exact), Some(exact), seed);
                assert_eq!(context.uncached_arrival(from, to, depart, exact - Duration(0.001)), None);
                assert!(context.bounds.soonest(from, to, depart).keeps(exact), "seed {seed}");
                assert_latest_departure(&mut context, [from, to], exact + Duration(0.3), now, seed);
                let roads = &context.bounds.roads;
                let labels = context.bounds.labels(depart, exact);
                let mut source = Default::default();
                let mut target = Default::default();
                labels.set_source(roads, from, &mut source);
                labels.set_target(roads, to, &mut target);
                let bound = labels.between(roads, from, to);
                assert!((depart + Duration(bound)).keeps(exact), "seed {seed}");
                assert_eq!(
                    [labels.node_to(roads, from, &target), labels.node_from(roads, &source, to)],
                    [bound; 2]
                );
                assert!(f64::from(labels.cells_from(roads, &source)[roads.cell(to)]) <= bound, "seed {seed}");
                assert!(f64::from(labels.cells_to(roads, &target)[roads.cell(from)]) <= bound, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_dense_batch_has_the_arrivals_of_single_queries() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let network = some_network(&mut rng, 5 * seed);
        let router = Router::on_demand(&network);
        let start = some_time(&mut rng, &network);
        let query = |_| {
            (any_node(&mut rng, &network), any_node(&mut rng, &network), start + Duration(9000.0 * rng.f64()))
        };
        let queries: Vec<_> = (0..3000).map(query).collect();
        for (&(from, to, depart), found) in queries.iter().zip(router.arrivals(&queries).unwrap()) {
            assert_same(found, router.arrival(from, to, depart).unwrap(), seed);
        }
    }
}

#[test]
fn a_cell_bounds_each_of_its_nodes_with_or_without_labels_for_all_junctions() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let network = random_network(&mut rng, Size::Town, seed % 4 == 0);
        let contexts = [usize::MAX, 0].map(|limit| Router::with_label_limit(&network, limit).context());
        for _ in 0..10 {
            let end = any_node(&mut rng, &network);
            let [whole, partial] = contexts.each_ref().map(|context| {
                let roads = &context.bounds.roads;
                let labels = context.bounds.labels(Time::ZERO, Time::NEVER);
                let [mut source, mut target] = Default::default();
                labels.set_source(roads, end, &mut source);
                labels.set_target(roads, end, &mut target);
                let by_cell = [labels.cells_from(roads, &source), labels.cells_to(roads, &target)];
                let bounds = |node| {
                    let own = [labels.node_from(roads, &source, node), labels.node_to(roads, node, &target)];
                    assert!(
                        (0..2).all(|way| f64::from(by_cell[way][roads.cell(node)]) <= own[way]),
                        "seed {seed}"
                    );
                    own
                };
                network.nodes().map(bounds).collect::<Vec<_>>()
            });
            assert_eq!(whole, partial, "seed {seed}");
        }
    }
}

#[test]
fn the_index_is_the_same_at_any_thread_count() {
    let network = random_network(&mut Rng::with_seed(7), Size::Town, false);
    let arcs = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Router::new(&network)).context().bounds.roads.hierarchy.heads.clone()
    });
    assert_eq!(arcs[0], arcs[1]);
}

#[test]
fn a_path_does_not_depend_on_the_bounds_that_guide_its_search() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let network = random_network(&mut rng, size(seed), seed % 4 == 0);
        let router = Router::on_demand(&network);
        let mut with_windows = router.context();
        for _ in 0..60 {
            let from = any_node(&mut rng, &network);
            let to = any_node(&mut rng, &network);
            let time = random_time(&mut rng);
            with_windows.refresh_bounds();
            let [own, plain] = [&mut with_windows, &mut router.context()].map(|context| {
                (context.path_leaving(from, to, time), context.path_arriving(from, to, time, Time::ZERO))
            });
            assert_eq!(own, plain, "seed {seed}");
        }
    }
}
