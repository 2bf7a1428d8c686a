//! How the three operators grow with the length of a route: `cargo bench -p jitney --bench growth`.
//!
//! One vehicle on a grid with changing traffic gets a route of 4 to 256 stops. Seats and deadlines are ample,
//! so that no pair of positions is ruled out early and each operator does its full work. Each edge
//! changes steadily all day, so that a longer route does not also cross more corners of the profiles.

use fastrand::Rng;
use jitney::*;

const WIDTH: u32 = 24;
const START: Time = Time::from_seconds(28_800.0);

fn grid(rng: &mut Rng) -> Result<Router> {
    let mut builder = NetworkBuilder::default();
    let nodes =
        (0..WIDTH * WIDTH).map(|k| builder.add_node(&k.to_string(), None)).collect::<Result<Vec<_>>>()?;
    for k in 0..WIDTH * WIDTH {
        let neighbours =
            [((k + 1) % WIDTH > 0).then_some(k + 1), (k + WIDTH < WIDTH * WIDTH).then_some(k + WIDTH)];
        for (from, to) in neighbours.into_iter().flatten().flat_map(|next| [(k, next), (next, k)]) {
            let usual = 2.0 + rng.f64();
            let ramp = [6, 20].map(|hour| {
                (
                    Time::from_seconds(3600.0 * f64::from(hour)),
                    Duration::from_seconds(usual * (1.0 + 0.2 * rng.f64())),
                )
            });
            builder.add_edge(nodes[from as usize], nodes[to as usize], 30.0, TravelTime::daily(ramp)?)?;
        }
    }
    Ok(Router::new(&builder.build()))
}

fn request(rng: &mut Rng, id: u64) -> Request {
    let mut place = || NodeId::from_index(rng.u32(0..WIDTH * WIDTH));
    Request::new(RequestId(id), place(), place())
}

/// A vehicle that serves `stops / 2` requests one after another, each with five minutes to spare.
fn route(router: &Router, rng: &mut Rng, stops: u64) -> Result<Dispatcher> {
    let mut state =
        VehicleState::new(Vehicle::new(VehicleId(0), NodeId::from_index(0), 4), NodeId::from_index(0), START);
    let mut node = state.node;
    let mut clock = START;
    for id in 0..stops / 2 {
        let request = request(rng, id);
        let mut promise = Promise::new(START, Duration::ZERO);
        for next in [request.origin, request.destination] {
            clock = router.arrival(node, next, clock)?.expect("the grid is connected");
            node = next;
        }
        promise.deadline = clock + Duration::from_minutes(5.0);
        state.bookings.push(Booking::new(request, promise));
        state.stops.extend([(request.id, StopKind::Pickup), (request.id, StopKind::Dropoff)]);
    }
    let mut rules = Rules::paper();
    rules.max_trip_time = Some(Duration::UNLIMITED);
    rules.divert = Divert::NextNode;
    Dispatcher::restore(router, rules, START, &[], vec![state])
}

fn main() -> Result<()> {
    let mut rng = Rng::with_seed(1);
    let router = grid(&mut rng)?;
    let new = request(&mut rng, u64::MAX);
    println!(
        "Growth is the exponent of n since the row above. Memory is that of the functions, or else of the route.\n"
    );
    println!("| Operator | Stops | Queries | Growth | Time (ms) | Growth | Memory (kB) | Growth |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for algorithm in [Algorithm::Cubic, Algorithm::Quadratic, Algorithm::Linear] {
        let mut before: Option<[f64; 3]> = None;
        for stops in [4, 8, 16, 32, 64, 128, 256] {
            let mut dispatcher = route(&router, &mut Rng::with_seed(2), stops)?;
            let bare = dispatcher.trial(&new, Algorithm::Linear, true).work.route_memory_bytes;
            let repeats = if algorithm == Algorithm::Cubic && stops > 64 { 1 } else { 5 };
            let trials = (0..repeats).map(|_| dispatcher.trial(&new, algorithm, false));
            let best = trials.min_by_key(|trial| trial.search_time).expect("there is at least one trial");
            let bytes = best.work.route_memory_bytes - if algorithm == Algorithm::Cubic { 0 } else { bare };
            let row =
                [best.work.exact_queries as f64, best.search_time.as_secs_f64() * 1e3, bytes as f64 / 1e3];
            let growth = |k: usize| {
                before.map_or(String::new(), |before| format!("{:.1}", (row[k] / before[k]).log2()))
            };
            let [queries, time, memory] = row;
            println!(
                "| {algorithm} | {stops} | {queries} | {} | {time:.2} | {} | {memory:.1} | {} |",
                growth(0),
                growth(1),
                growth(2)
            );
            before = Some(row);
        }
    }
    Ok(())
}
