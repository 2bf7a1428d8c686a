use std::fs;

use serde_json::json;

use crate::street::{JSON, Street, assert_has, city, ride};

const TOKENS: &str = "# The office\noperator desk\nbooking app\n\ndriver phone van 1\n";

fn with_tokens() -> Street {
    let mut street = Street::new();
    street.put("/v1/vehicles/van%201", json!({"node": "9", "capacity": 4})).expect(201);
    street.book(ride("own", 0, 8, 7));
    street.book(ride("other", 0, 1, 2));
    let file = street.database().with_file_name("tokens");
    fs::write(&file, TOKENS).unwrap();
    let pages = || "<p>".to_owned();
    street.start(|settings| {
        settings.token(Some("sesame".into())).token_file(Some(file)).live_map(pages(), vec![], pages())
    });
    street
}

fn status(street: &Street, token: &str, line: &str, body: &str) -> u16 {
    // The stream of events has no end, so it is asked for with a fault that comes after the guard.
    let line = line.replace("/v1/events", "/v1/events?after=x");
    street.send(&line, &[JSON, &format!("Authorization: Bearer {token}")], body).status
}

#[test]
fn every_route_is_open_to_exactly_its_roles() {
    let street = with_tokens();
    let schema = street.get("/openapi.json").expect(200);
    let mut routes = vec!["GET /v1/roads".to_owned()];
    for (path, item) in schema["paths"].as_object().unwrap() {
        routes.extend(
            item.as_object().unwrap().keys().map(|method| format!("{} {path}", method.to_uppercase())),
        );
    }
    routes.retain(|route| status(&street, "wrong", route, "") != 200);
    routes.sort();
    // A body that is not JSON lets no write through.
    let allowed = |token: &str, id: &str| -> Vec<&str> {
        let passes =
            |route: &&String| ![401, 403].contains(&status(&street, token, &route.replace("{id}", id), "?"));
        routes.iter().filter(passes).map(String::as_str).collect()
    };
    assert_eq!(allowed("sesame", "a"), routes);
    assert_eq!(allowed("desk", "a"), routes);
    assert_eq!(allowed("wrong", "a"), [""; 0]);
    let booking = [
        "DELETE /v1/requests/{id}",
        "GET /v1/caller",
        "GET /v1/events",
        "GET /v1/requests/{id}",
        "PATCH /v1/requests/{id}",
        "POST /v1/quotes",
        "POST /v1/requests",
    ];
    assert_eq!(allowed("app", "a"), booking);
    let driver = [
        "GET /v1/caller",
        "GET /v1/vehicles/{id}",
        "GET /v1/vehicles/{id}/manifest",
        "GET /v1/vehicles/{id}/shifts",
        "POST /v1/requests/{id}/no-show",
        "POST /v1/vehicles/{id}/breakdown",
        "POST /v1/vehicles/{id}/progress",
    ];
    assert_eq!(allowed("phone", "van%201"), driver);
    assert_eq!(allowed("phone", "a"), ["GET /v1/caller", "POST /v1/requests/{id}/no-show"]);
}

#[test]
fn a_driver_reports_only_their_own_riders_and_an_app_chooses_no_vehicle() {
    let street = with_tokens();
    let caller = street.send("GET /v1/caller", &["Authorization: Bearer phone"], "").expect(200);
    assert_has(&caller, json!({"role": "driver", "vehicle": "van 1"}));
    for (id, expected) in [("other", 403), ("unknown", 403), ("own", 200)] {
        assert_eq!(status(&street, "phone", &format!("POST /v1/requests/{id}/no-show"), ""), expected);
    }
    let made = r#"{"made": [{"request": "other", "kind": "pickup", "time": 0}]}"#;
    assert_eq!(status(&street, "phone", "POST /v1/vehicles/van%201/progress", made), 422);
    for (body, expected) in
        [(r#"{"vehicle": "a"}"#, 403), (r#"{"pinned": true}"#, 403), (r#"{"note": "x"}"#, 200)]
    {
        assert_eq!(status(&street, "app", "PATCH /v1/requests/other", body), expected);
    }
}

#[test]
fn a_faulty_file_of_tokens_names_the_line_and_never_the_token() {
    let street = Street::unopened();
    let file = street.database().with_file_name("tokens");
    for line in ["s3cret booking", "driver s3cret", "booking s3cret van", "operator s3cret-1"] {
        fs::write(&file, format!("booking s3cret-1\n{line}\n")).unwrap();
        let error =
            street.settings(city(60.0)).token_file(Some(file.clone())).start().err().unwrap().to_string();
        assert!(error.contains("line 2") && !error.contains("s3cret"), "{error}");
    }
}
