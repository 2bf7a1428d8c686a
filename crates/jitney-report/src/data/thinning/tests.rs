use jitney::{Duration, NetworkBuilder, RequestId, Router, Rules, Simulation, Time, TravelTime, Trip};

use super::*;
use crate::{Report, SimulatedDay};

const SIDE: usize = 40;

/// Too few vehicles for the requests, in one corner of a grid whose roads each have their own traffic.
fn crowded_day() -> Report {
    let mut random = fastrand::Rng::with_seed(3);
    let mut builder = NetworkBuilder::default();
    let position = |node: usize| Some([(node % SIDE) as f64 * 200.0, (node / SIDE) as f64 * 200.0]);
    let nodes: Vec<_> =
        (0..SIDE * SIDE).map(|node| builder.add_node(&format!("n{node}"), position(node)).unwrap()).collect();
    for node in 0..nodes.len() {
        let next = [
            (node % SIDE + 1 < SIDE).then_some(node + 1),
            (node + SIDE < nodes.len()).then_some(node + SIDE),
        ];
        for (from, to) in next.into_iter().flatten().flat_map(|next| [(node, next), (next, node)]) {
            let points = [0.0, 40_000.0]
                .map(|time| (Time::from_seconds(time), Duration::from_seconds(20.0 + 10.0 * random.f64())));
            builder.add_edge(nodes[from], nodes[to], 200.0, TravelTime::daily(points).unwrap()).unwrap();
        }
    }
    let network = builder.build();
    let mut anywhere = || nodes[random.usize(..10) * SIDE + random.usize(..10)];
    let mut scenario = Scenario::default();
    scenario.vehicles.extend((0..20).map(|id| Vehicle::new(VehicleId(id), anywhere(), 2)));
    for id in 0..1500 {
        let request = jitney::Request::new(RequestId(id), anywhere(), anywhere());
        scenario.trips.push(Trip::new(Time::from_seconds(id as f64 * 2.0), request));
    }
    let mut simulation = Simulation::new(&Router::new(&network), Rules::default(), scenario.clone()).unwrap();
    simulation.record_tracks(&vehicles_to_track(&scenario));
    let ids: Vec<_> = (0..scenario.trips.len()).map(|id| id.to_string()).collect();
    Report::from_outcome(SimulatedDay {
        shifts: &Default::default(),
        scenery: &Default::default(),
        breakdown: &Default::default(),
        title: "crowded",
        network: &network,
        credit: None,
        crs: None,
        scenario: &scenario,
        request_ids: &ids,
        vehicle_ids: &ids,
        outcome: &simulation.finish(),
        summary_json: "{}",
    })
    .unwrap()
}

/// A vehicle's path and stops by their names, which thinning must not change.
fn story(day: &Day, id: &str) -> Vec<String> {
    let vehicle = day.vehicle_ids.iter().position(|known| known == id).unwrap();
    let place = |node: u32| (&day.roads.names[node as usize], day.roads.positions[node as usize]);
    let visits = day.tracks[vehicle].visits(&day.roads).unwrap();
    let path =
        visits.iter().map(|visit| format!("{:?}", (place(visit.node), visit.arrival, visit.departure)));
    let stops = day.routes().nth(vehicle).unwrap().iter().map(|stop| {
        let request = &day.requests[stop.request as usize];
        assert_eq!(request.vehicle, Some(vehicle as u32));
        format!(
            "{:?}",
            (&day.request_ids[stop.request as usize], request.origin.map(place), stop.start, stop.load)
        )
    });
    path.chain(stops).collect()
}

#[test]
fn a_sample_fits_and_tells_the_same_story() {
    let run = crowded_day();
    let day = &run.day;
    let whole = run.as_bytes();
    let all = Shown { vehicles: [20, 20], requests: [1500, 1500], nodes: [1600, 1600] };
    assert_eq!(fit(day, whole, whole.len()), (whole.into(), all));

    let mut roads = Columns::default();
    day.roads.write(&mut roads);
    let road_bytes = roads.pack().len();
    for most_bytes in [whole.len() - 1, whole.len() / 2, road_bytes / 3] {
        let (bytes, shown) = fit(day, whole, most_bytes);
        assert!(bytes.len() <= most_bytes);
        let part = Day::from_bytes(&bytes).unwrap();
        assert!(
            (1..20).contains(&part.vehicles.len()) && shown.vehicles == [part.vehicles.len(), 20],
            "{shown:?}"
        );
        assert_eq!(shown.nodes[0] == 1600, road_bytes <= most_bytes / 2);
        assert!(part.requests.iter().any(|request| request.vehicle.is_none()));
        part.vehicle_ids.iter().for_each(|id| assert_eq!(story(&part, id), story(day, id)));
    }
    assert_eq!(fit(day, whole, 10).1.requests, [0, 1500]);
}

#[test]
fn of_a_very_large_run_an_even_share_is_tracked() {
    let node = jitney::NodeId::from_index(0);
    let mut scenario = Scenario::default();
    scenario.vehicles.extend((0..6).map(|id| Vehicle::new(VehicleId(id), node, 4)));
    scenario.trips =
        vec![Trip::new(Time::ZERO, jitney::Request::new(RequestId(0), node, node)); 2 * MOST_TRACKED_TRIPS];
    assert_eq!(vehicles_to_track(&scenario), [0, 2, 4].map(VehicleId));
}
