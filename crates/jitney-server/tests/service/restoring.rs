use jitney::{Duration, NetworkBuilder, Rules, TravelTime};
use jitney_io::City;
use jitney_io::internal::{Source, read_vehicles};
use serde_json::{Value, json};

use crate::stored::stored_file;
use crate::street::{JSON, Street, assert_has, city, ride, with};

const SEEDS: u64 = 2;

fn start_on_grid(street: &mut Street, seed: u64, has_ties: bool) {
    street.stop();
    street.service = Some(street.settings(grid(has_ties)).confirm_stops(seed % 2 == 1).start().unwrap());
}

fn random_day(seed: u64) -> impl Iterator<Item = (String, String)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut time = 0;
    (0..90).map(move |step| {
        time += rng.u32(0..70);
        let (line, body) = random_call(&mut rng, step, time);
        println!("seed {seed}: {line} {body}");
        (line, body.to_string())
    })
}

#[test]
fn a_restart_shows_the_same_state_also_where_many_paths_are_as_fast() {
    for seed in 0..SEEDS {
        let mut street = Street::unopened();
        start_on_grid(&mut street, seed, true);
        for (step, (line, body)) in random_day(seed).enumerate() {
            assert!(street.send(&line, &[JSON], &body).status < 500);
            if step % 5 == 0 {
                let state = |street: &Street| {
                    json!(
                        ["vehicles", "requests", "incidents", "status"]
                            .map(|path| street.get(&format!("/v1/{path}")).body)
                    )
                };
                let before = state(&street);
                start_on_grid(&mut street, seed, true);
                assert_has(&state(&street), before);
            }
        }
    }
}

/// Sends the same random day to two services, and restarts one of them again and again.
#[test]
fn a_restart_changes_no_later_answer() {
    for seed in 0..SEEDS {
        let [mut steady, mut restarted] = [Street::unopened(), Street::unopened()];
        start_on_grid(&mut steady, seed, false);
        for (step, (line, body)) in random_day(seed).enumerate() {
            if step % 7 == 0 {
                start_on_grid(&mut restarted, seed, false);
            }
            let [a, b] = [&steady, &restarted].map(|street| street.send(&line, &[JSON], &body));
            assert!(a.status == b.status && a.status < 500, "{a:?}\n{b:?}");
            assert_has(&b.body, a.body);
        }
        assert_has(&restarted.get("/v1/requests").body, steady.get("/v1/requests").body);
    }
}

/// Nodes "0" to "24" in five rows, a minute apart. Without ties, each road takes up to a second more.
fn grid(has_ties: bool) -> City {
    let mut builder = NetworkBuilder::default();
    let nodes: Vec<_> = (0..25).map(|n| builder.add_node(&n.to_string(), None).unwrap()).collect();
    let mut rng = fastrand::Rng::with_seed(0);
    let pairs = (0..25).filter(|n| n % 5 < 4).map(|n| (n, n + 1)).chain((0..20).map(|n| (n, n + 5)));
    for (a, b) in pairs.flat_map(|(a, b)| [(a, b), (b, a)]) {
        let time = Duration::from_seconds(if has_ties { 60.0 } else { 60.0 + rng.f64() });
        builder.add_edge(nodes[a], nodes[b], 500.0, TravelTime::constant(time).unwrap()).unwrap();
    }
    builder.build().into()
}

fn random_call(rng: &mut fastrand::Rng, step: u32, time: u32) -> (String, Value) {
    let vehicle = rng.char('a'..='c');
    let recent = step.saturating_sub(rng.u32(1..8));
    let node = rng.u32(0..24);
    let now = json!({"time": time});
    match rng.u8(0..26) {
        0..2 | 16 => (
            format!("PUT /v1/vehicles/{vehicle}"),
            with(now, json!({"node": node, "capacity": rng.u8(1..5)})),
        ),
        2 => (format!("DELETE /v1/vehicles/{vehicle}"), now),
        3 => (format!("DELETE /v1/requests/{recent}"), now),
        4 => (format!("POST /v1/requests/{recent}/no-show"), now),
        5 | 6 => {
            let made = rng.bool().then(Vec::<Value>::new);
            (format!("POST /v1/vehicles/{vehicle}/progress"), with(now, json!({"node": node, "made": made})))
        }
        7 => {
            let travel_time = if rng.bool() { json!("closed") } else { json!(rng.u32(10..400)) };
            let start = time + rng.u32(0..2) * 100;
            let end = time + rng.u32(100..600);
            let incident = json!({"from": node, "to": node + 1, "start": start, "end": end, "travel_time_s": travel_time});
            ("POST /v1/incidents".into(), with(now, incident))
        }
        8 => (format!("DELETE /v1/incidents/{}", rng.u8(0..3)), now),
        9 => (format!("POST /v1/vehicles/{vehicle}/breakdown"), now),
        10 => (format!("PATCH /v1/requests/{recent}"), with(now, json!({"destination": node}))),
        11 => (
            format!("PATCH /v1/requests/{recent}"),
            with(now, json!({"vehicle": vehicle, "pinned": rng.bool()})),
        ),
        12 => (format!("DELETE /v1/requests/{recent}/data"), now),
        13 | 14 => {
            let stop = |kind| json!({"request": recent, "kind": kind, "time": time.saturating_sub(40)});
            let made: Vec<Value> = ["pickup", "dropoff"].map(stop)[..rng.usize(1..=2)].into();
            (format!("POST /v1/vehicles/{vehicle}/progress"), with(now, json!({"made": made})))
        }
        15 => {
            let shift = json!({"start": 0, "end": 9000, "break_earliest": time, "break_latest": time + 900,
                "break_duration": 200});
            (format!("PUT /v1/vehicles/{vehicle}/shifts"), with(now, json!({"shifts": [shift]})))
        }
        _ => {
            let ahead = (rng.u8(0..4) == 0).then(|| time + rng.u32(0..900));
            let body = ride(&step.to_string(), time, node, rng.u32(0..25));
            ("POST /v1/requests".into(), with(body, json!({"earliest_pickup": ahead})))
        }
    }
}

#[test]
fn other_rules_keep_the_stored_vehicle_and_promise() {
    let mut street = Street::new();
    street.book(ride("r", 0, 8, 9));
    street.put("/v1/vehicles/nearer", json!({"node": "8", "capacity": 4})).expect(201);
    let before = street.get("/v1/requests/r").expect(200);
    let mut rules = Rules::default();
    rules.set("max-wait", "1m").unwrap();
    street.start(|settings| settings.rules(rules));
    assert_eq!(street.get("/v1/requests/r").expect(200), before);
}

#[test]
fn a_restart_with_slower_roads_or_rules_repairs_and_tells() {
    let mut longer_dwell = Rules::default();
    longer_dwell.set("dwell", "5m").unwrap();
    for (seconds_a_block, rules) in [(100.0, Rules::default()), (60.0, longer_dwell)] {
        let mut street = Street::new();
        street.book(with(ride("first", 0, 1, 2), json!({"deadline": 200})));
        street.book(ride("r", 0, 8, 9));
        street.add_vehicle("b", 8);
        street.patch("first", json!({"pinned": true})).expect(200);
        let seen = street.last_event();
        for _ in 0..2 {
            street.stop();
            let settings = street.settings(city(seconds_a_block)).rules(rules.clone()).adopt_network(true);
            street.service = Some(settings.start().unwrap());
            street.assert_request("r", json!({"vehicle": "b", "late_s": 0}));
            assert_eq!(street.told("r", seen), ["reassigned", "pickup"]);
            assert_eq!(street.told("first", seen), ["late"]);
        }
    }
}

#[test]
fn only_a_node_that_is_still_in_use_keeps_a_network_from_being_adopted() {
    let mut street = Street::new();
    street.book(ride("over", 0, 1, 8));
    street
        .post("/v1/incidents", json!({"from": "1", "to": "0", "end": 9000, "travel_time_s": 99}))
        .expect(201);
    street.book(with(ride("open", 600, 7, 9), json!({"earliest_pickup": 5000})));
    street.stop();
    let part = |nodes: std::ops::Range<u32>| {
        let mut builder = NetworkBuilder::default();
        let nodes: Vec<_> = nodes.map(|n| builder.add_node(&n.to_string(), None).unwrap()).collect();
        let minute = TravelTime::constant(Duration::from_seconds(60.0)).unwrap();
        for (a, b) in nodes.windows(2).flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])]) {
            builder.add_edge(a, b, 500.0, minute.clone()).unwrap();
        }
        street.settings(builder.build().into()).adopt_network(true).start()
    };
    assert!(part(8..10).err().unwrap().to_string().contains("node \"7\""));
    street.service = Some(part(7..10).unwrap());
    street.assert_request("open", json!({"pickup_time": 5000}));
    street.assert_request("over", json!({"status": "served"}));
    assert_has(&street.get("/v1/incidents").expect(200), json!({"incidents": []}));
}

#[test]
fn a_fleet_fills_a_new_database_and_leaves_a_used_one() {
    let mut street = Street::unopened();
    for id in ["first", "second"] {
        let columns = jitney_io::internal::TextColumn::from_rows(
            4,
            [[id, "3", "4", "2030-05-03 06:00"].map(String::from)],
        );
        let header = ["id", "node", "capacity", "shift_start"].map(String::from).into();
        let fleet = read_vehicles(Source::memory("fleet", header, columns), &city(60.0), &Default::default());
        street.start(|settings| settings.fleet(Some(fleet.unwrap())).first_day(Some("2030-05-01".into())));
        let vehicle = json!({"id": "first", "node": "3", "shift_start": 2 * 86_400 + 6 * 3600});
        assert_has(&street.get("/v1/vehicles").expect(200), json!({"vehicles": [vehicle]}));
    }
}

#[test]
fn another_network_is_refused_unless_it_is_adopted() {
    let mut street = Street::new();
    street.book(ride("r", 0, 2, 5));
    street.stop();
    let error = street.settings(city(70.0)).start().err().unwrap();
    assert!(error.is_bad_input() && error.to_string().contains("another network"), "{error}");

    street.service = Some(street.settings(city(70.0)).adopt_network(true).start().unwrap());
    assert_has(&street.get("/v1/requests/r").expect(200), json!({"pickup_time": 140, "latest_pickup": 600}));
    street.stop();
    assert!(street.settings(city(60.0)).start().is_err());
}

#[test]
fn a_database_that_is_not_ours_to_use_is_refused_and_left_whole() {
    let mut street = Street::new();
    let refusal = |street: &Street| {
        let error = street.settings(city(60.0)).start().err().unwrap();
        assert!(error.is_bad_input(), "{error}");
        error.to_string()
    };
    assert!(refusal(&street).contains("another jitney is already serving"));
    street.stop();
    rusqlite::Connection::open(street.database())
        .unwrap()
        .execute("UPDATE jitney_schema SET version = 99", [])
        .unwrap();
    assert!(refusal(&street).contains("upgrade jitney"));

    let text = "id,node,capacity\n".repeat(20);
    std::fs::write(street.database(), &text).unwrap();
    assert!(refusal(&street).contains("not an SQLite database"));
    assert_eq!(std::fs::read_to_string(street.database()).unwrap(), text);
}

#[test]
fn a_restart_reads_no_finished_request() {
    let mut street = Street::new();
    street.book(ride("old", 0, 2, 5));
    street
        .post(
            "/v1/vehicles/a/progress",
            json!({"time": 9000, "node": "5", "made": [{"request": "old", "kind": "dropoff"}]}),
        )
        .expect(200);
    street.book(ride("open", 9000, 2, 5));
    street.stop();
    let database = rusqlite::Connection::open(street.database()).unwrap();
    assert_eq!(
        database.execute("UPDATE jitney_requests SET record = 'unreadable' WHERE id = 'old'", []),
        Ok(1)
    );
    street.start(|settings| settings);
    assert_has(&street.get("/v1/requests/open").expect(200), json!({"status": "accepted"}));
}

/// Each file in `tests/stored` was left by a killed service, so its journal is not empty.
#[test]
fn the_database_of_every_version_opens() {
    let mut street = Street::new();
    street.stop();
    let database = rusqlite::Connection::open(street.database()).unwrap();
    let latest: u32 = database.query_row("SELECT version FROM jitney_schema", [], |row| row.get(0)).unwrap();
    for version in 1..=latest {
        let mut street = Street::stored(version);
        street.start_stored();
        for call in serde_json::from_str::<Vec<Value>>(&stored_file(version, "calls.json")).unwrap() {
            let body = call.get("body").map(Value::to_string).unwrap_or_default();
            let reply = street.send(call["call"].as_str().unwrap(), &[JSON], &body);
            assert_has(&reply.expect(200), call["answer"].clone());
        }
    }
}
