//! What drivers report, with and without `--confirm-stops`.

use jitney::{Coordinates, Duration, NetworkBuilder, TravelTime};
use serde_json::json;

use crate::street::{Street, assert_has, dropoff, pickup, ride, with};

#[test]
fn only_a_report_makes_a_stop_and_an_overdue_plan_slips() {
    let mut street = Street::confirming();
    street.book(ride("r", 0, 2, 5));
    street.wait_until(700);
    // The pickup was due at 120 s and promised by 600 s. The ride takes 210 s.
    let slipped = json!({"status": "accepted", "pickup_time": 700, "dropoff_time": 910, "late_s": 100});
    street.assert_request("r", slipped.clone());
    street.start(|settings| settings.confirm_stops(true));
    street.assert_request("r", slipped);
    assert_eq!(street.told("r", 0), ["accepted", "late"]);

    let boarded = json!({"time": 710, "made": [{"request": "r", "kind": "pickup"}]});
    assert_has(&street.report("a", boarded.clone()).expect(200), json!({"node": "2", "ready": 740}));
    street.report("a", with(boarded, json!({"time": 720}))).expect(200);
    street.assert_request("r", json!({"status": "on-board", "pickup_time": 710, "dropoff_time": 920}));
    street.wait_until(90_000);
    street.assert_request("r", json!({"status": "on-board", "dropoff_time": 90_000}));
    street.report("a", json!({"time": 930, "made": [{"request": "r", "kind": "dropoff"}]})).expect(200);
    street.assert_request("r", json!({"status": "served", "pickup_time": 710, "dropoff_time": 930}));
}

#[test]
fn a_driver_who_sends_only_positions_has_picked_nobody_up() {
    let street = Street::confirming();
    street.book(ride("r", 0, 1, 4));
    (1..6).for_each(|minute| _ = street.report("a", json!({"time": 61 * minute, "node": "0"})).expect(200));
    street.assert_request("r", json!({"status": "accepted", "pickup_time": 365}));
    street.report("a", json!({"time": 1, "node": "9"})).expect(200);
    assert_has(&street.get("/v1/vehicles/a").expect(200), json!({"node": "0"}));
    street.delete("/v1/requests/r").expect(200);
}

#[test]
fn an_offline_driver_takes_back_riders_who_were_moved_or_cancelled() {
    let street = Street::confirming();
    street.book(ride("moved", 0, 2, 5));
    street.book(ride("cancelled", 0, 3, 4));
    street.add_vehicle("b", 2);
    street.patch("moved", json!({"vehicle": "b"})).expect(200);
    street.delete("/v1/requests/cancelled?time=100").expect(200);
    street.wait_until(400);
    let seen = street.last_event();
    let made = json!({"made": [pickup("moved", 120), pickup("cancelled", 210), dropoff("cancelled", 300)]});
    for _ in 0..2 {
        let plan = street.report("a", made.clone()).expect(200);
        assert_has(
            &plan,
            json!({"node": "4", "passengers": 1, "stops": [{"request": "moved", "start": 460}]}),
        );
    }
    street.assert_request("moved", json!({"status": "on-board", "vehicle": "a", "pickup_time": 120}));
    street.assert_request("cancelled", json!({"status": "served", "dropoff_time": 300}));
    assert_has(&street.get("/v1/vehicles/b").expect(200), json!({"stops": []}));
    assert_eq!(street.told("moved", seen), ["reassigned", "pickup"]);
    street.report("b", json!({"made": [pickup("moved", 390)]})).refused(409, "made");
    street.report("a", json!({"made": [dropoff("moved", 9000)]})).refused(422, "made[0].time");
    assert_has(&street.get("/v1/status").expect(200), json!({"open_bookings": 1}));
}

#[test]
fn riders_who_board_out_of_turn_displace_those_who_no_longer_fit() {
    let street = Street::confirming();
    let party = |id, origin, destination| with(ride(id, 0, origin, destination), json!({"passengers": 3}));
    street.book(party("first", 1, 2));
    street.book(party("second", 3, 4));
    street.add_vehicle("b", 0);
    street.report("a", json!({"time": 180, "made": [pickup("second", 180)]})).expect(200);
    street.assert_request("second", json!({"status": "on-board"}));
    street.assert_request("first", json!({"status": "accepted", "vehicle": "b"}));
    // Six in four seats is still what happened.
    let plan = street.report("a", json!({"made": [pickup("first", 180)]})).expect(200);
    assert_has(&plan, json!({"passengers": 6}));
}

#[test]
fn no_report_reopens_a_ride_that_is_long_over() {
    for street in [Street::new(), Street::confirming()] {
        street.book(ride("cancelled", 0, 2, 5));
        street.delete("/v1/requests/cancelled").expect(200);
        street.book(ride("served", 0, 1, 4));
        street.wait_until(300);
        street.report("a", json!({"made": [pickup("served", 60), dropoff("served", 270)]})).expect(200);
        let made = json!([pickup("cancelled", 43_000), {"request": "served", "kind": "pickup"}]);
        assert_has(
            &street.report("a", json!({"time": 43_000, "made": made})).expect(200),
            json!({"stops": []}),
        );
        street.assert_request("served", json!({"status": "served", "pickup_time": 60}));
        street.assert_request("cancelled", json!({"status": "cancelled"}));
    }
    let street = Street::new();
    street.book(ride("evening", 0, 1, 4));
    let morning = json!({"time": 43_000, "node": "0", "made": []});
    street.wait_until(43_000);
    street.post("/v1/requests/evening/no-show", json!({})).refused(409, "id");
    assert_has(&street.report("a", morning).expect(200), json!({"stops": []}));
    street.assert_request("evening", json!({"status": "served"}));
}

#[test]
fn where_the_clock_makes_stops_a_driver_can_still_put_them_right() {
    let street = Street::new();
    street.book(ride("absent", 0, 1, 2));
    let closed = street.post("/v1/requests/absent/no-show?time=360", json!({})).expect(200);
    assert_has(&closed, json!({"status": "no-show", "pickup_time": null, "dropoff_time": null}));
    street.book(ride("late", 1000, 3, 9));
    street.report("a", json!({"time": 1200, "node": "3", "made": [pickup("late", 1190)]})).expect(200);
    street.assert_request("late", json!({"status": "on-board", "pickup_time": 1190}));
}

#[test]
fn a_point_is_matched_to_the_planned_path_before_the_nearest_node() {
    // A one-way loop at 10 m/s, whose way back runs 20 m beside the way out.
    let mut builder = NetworkBuilder::new(Coordinates::Metres);
    let places =
        [("w", 0.0, 0.0), ("e1", 400.0, 0.0), ("e2", 800.0, 0.0), ("e", 3000.0, 0.0), ("back", 200.0, 20.0)];
    let nodes = places.map(|(name, x, y)| builder.add_node(name, Some([x, y])).unwrap());
    for (from, metres) in [400.0, 400.0, 2200.0, 2800.0, 200.0].into_iter().enumerate() {
        let time = TravelTime::constant(Duration::from_seconds(metres / 10.0)).unwrap();
        builder.add_edge(nodes[from], nodes[(from + 1) % 5], metres, time).unwrap();
    }
    let mut street = Street::unopened();
    street.service = Some(street.settings(builder.build().into()).start().unwrap());
    street.put("/v1/vehicles/a", json!({"node": "w", "capacity": 4})).expect(201);
    street.book(json!({"id": "r", "time": 0, "origin": "e2", "destination": "e"}));
    // It is on time, then stands for 45 s, which takes the clock past this edge, and then drives on.
    for (time, x, pickup_time) in [(20, 200, 80), (65, 200, 125), (85, 400, 125)] {
        street.report("a", json!({"time": time, "x": x, "y": 12})).expect(200);
        street.assert_request("r", json!({"pickup_time": pickup_time}));
    }
    street.report("a", json!({"time": 300, "x": 1900, "y": 0})).expect(200);
    street.assert_request("r", json!({"dropoff_time": 410}));
    street.report("a", json!({"x": 1900, "y": 900})).refused(422, "node");
}

#[test]
fn a_manifest_has_one_day_with_head_counts_and_notes() {
    let mut street = Street::new();
    street.start(|settings| settings.first_day(Some("2030-05-01".into())));
    street.book(with(ride("r", 0, 1, 5), json!({"passengers": 2, "note": "<b>Ring</b>"})));
    street.book(ride("s", 0, 2, 4));
    street.book(with(ride("tomorrow", 0, 2, 4), json!({"earliest_pickup": 90_000})));
    street.wait_until(100);
    let today = json!({"date": "2030-05-01",
        "made": [{"request": "r", "kind": "pickup", "start": 60, "passengers": 2, "note": "<b>Ring</b>"}],
        "stops": [{"request": "s", "on_board": 3}, {"request": "s", "on_board": 2}, {"request": "r", "on_board": 0}]});
    assert_has(&street.get("/v1/vehicles/a/manifest").expect(200), today);
    for day in ["1", "2030-05-02"] {
        let next = json!({"day": 1, "made": [], "stops": [{"node": "2", "start": 90_000}, {"node": "4"}]});
        assert_has(&street.get(&format!("/v1/vehicles/a/manifest?day={day}")).expect(200), next);
    }
    street.get("/v1/vehicles/a/manifest?day=2030-04-30").refused(422, "day");
}
