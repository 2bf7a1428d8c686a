use serde_json::{Value, json};

use crate::street::{Street, ride, with};

/// The ids of every page.
fn ids(street: &Street, filter: &str) -> Vec<String> {
    let mut found = Vec::new();
    let mut after = String::new();
    loop {
        let page = street.get(&format!("/v1/requests?{filter}{after}")).expect(200);
        let id = |request: &Value| request["id"].as_str().unwrap().to_owned();
        found.extend(page["requests"].as_array().unwrap().iter().map(id));
        let Some(next) = page["next"].as_str() else { return found };
        after = format!("&after={next}");
    }
}

#[test]
fn pages_list_each_request_once_in_the_order_of_pickups_wherever_it_is_kept() {
    let mut street = Street::new();
    street.put("/v1/vehicles/b", json!({"node": "9", "capacity": 4})).expect(201);
    street.book(with(ride("tomorrow", 0, 9, 8), json!({"earliest_pickup": 90_000})));
    street.book(ride("served", 0, 1, 2));
    street.book(with(ride("rejected", 0, 1, 2), json!({"passengers": 9, "earliest_pickup": 5000})));
    street.book(with(ride("cancelled", 0, 9, 8), json!({"earliest_pickup": 4000})));
    street.start(|settings| settings);
    street.delete("/v1/requests/cancelled").expect(200);
    street.book(ride("on-board", 3000, 2, 5));
    for _ in 0..2 {
        for limit in [1, 2, 100] {
            let all = ["served", "on-board", "cancelled", "rejected", "tomorrow"];
            assert_eq!(ids(&street, &format!("limit={limit}")), all);
        }
        assert_eq!(ids(&street, "status=accepted,on-board"), ["on-board", "tomorrow"]);
        assert_eq!(ids(&street, "vehicle=a"), ["served", "on-board"]);
        assert_eq!(ids(&street, "vehicle=b&status=cancelled"), ["cancelled"]);
        assert_eq!(ids(&street, "from=3000&until=5000&limit=1"), ["on-board", "cancelled"]);
        street.start(|settings| settings);
    }
    for (field, value) in
        [("status", "lost"), ("limit", "0"), ("limit", "x"), ("after", "x"), ("from", "noon")]
    {
        street.get(&format!("/v1/requests?{field}={value}")).refused(422, field);
    }
}

#[test]
fn a_page_reads_only_its_own_range_of_an_index() {
    let mut street = Street::new();
    for (id, time) in [("old", 0), ("new", 9000)] {
        street.book(with(ride(id, time, 2, 5), json!({"passengers": 9})));
    }
    street.stop();
    let database = rusqlite::Connection::open(street.database()).unwrap();
    database.execute("UPDATE jitney_requests SET record = 'unreadable' WHERE id = 'old'", []).unwrap();
    street.start(|settings| settings);
    assert_eq!(ids(&street, "from=1"), ["new"]);
    street.get("/v1/requests").expect(503);
}
