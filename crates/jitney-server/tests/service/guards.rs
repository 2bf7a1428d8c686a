use serde_json::json;

use crate::street::{JSON, Street, assert_has, city, ride};

#[test]
fn with_a_token_every_route_with_data_needs_it() {
    let mut street = Street::new();
    street.start(|settings| {
        settings.token(Some("sesame\n".into())).live_map("<p>".into(), vec![1], "<p>".into())
    });
    let schema = street.get("/openapi.json").expect(200);
    let mut open = Vec::new();
    for (path, item) in schema["paths"].as_object().unwrap() {
        for method in item.as_object().unwrap().keys() {
            let reply =
                street.send(&format!("{} {}", method.to_uppercase(), path.replace("{id}", "a")), &[], "");
            if reply.status == 200 {
                open.push(path.as_str());
            } else {
                assert!(reply.head.contains("www-authenticate: Bearer"));
                reply.refused(401, "Authorization");
            }
        }
    }
    open.sort_unstable();
    assert_eq!(open, ["/", "/driver", "/healthz", "/openapi.json"]);
    street.get("/v1/roads").refused(401, "Authorization");
    for wrong in ["Bearer sesam", "Bearer sesamesesame", "Bearer ", "Basic sesame", "sesame"] {
        street.send("GET /v1/status", &[&format!("Authorization: {wrong}")], "").expect(401);
    }
    street.send("GET /v1/status", &["Authorization: bearer sesame", "Host: rides.test"], "").expect(200);
}

#[test]
fn listening_beyond_loopback_needs_a_real_token() {
    let street = Street::unopened();
    let everywhere = street.settings(city(60.0)).listen(([0, 0, 0, 0], 0).into());
    assert!(everywhere.start().err().unwrap().to_string().contains("JITNEY_TOKEN"));
    assert!(street.settings(city(60.0)).token(Some(" ".into())).start().err().unwrap().is_bad_input());
    assert!(!street.database().exists());
}

#[test]
fn without_a_token_a_page_from_elsewhere_can_neither_act_nor_read() {
    let street = Street::new();
    let body = ride("r", 0, 2, 5).to_string();
    let post = |headers: &[&str]| street.send("POST /v1/requests", headers, &body);
    for origin in ["http://elsewhere.test", "http://localhost:3000", "null"] {
        post(&[JSON, &format!("Origin: {origin}")]).refused(403, "Origin");
    }
    for host in ["rebound.test", "localhost.rebound.test", "127.0.0.1.rebound.test:8080"] {
        post(&[JSON, &format!("Host: {host}"), &format!("Origin: http://{host}")]).refused(403, "Host");
        street.send("GET /v1/vehicles", &[&format!("Host: {host}")], "").refused(403, "Host");
    }
    for form in ["text/plain", "application/x-www-form-urlencoded", "text/plain; application/json"] {
        post(&[&format!("Content-Type: {form}")]).refused(415, "Content-Type");
    }
    street.send("GET /v1/events", &["Sec-Fetch-Site: cross-site"], "").refused(403, "Origin");
    assert_has(&street.get("/v1/status").expect(200), json!({"accepted": 0, "rejected": 0}));

    post(&[JSON, "Host: [::1]:8080", "Origin: http://[::1]:8080", "Sec-Fetch-Site: same-origin"]).expect(201);
}

#[test]
fn an_oversized_body_is_refused_before_it_is_sent() {
    let street = Street::new();
    street.send("POST /v1/requests", &[JSON, "Content-Length: 262145"], "").expect(413);
    street.send("POST /v1/incidents", &[JSON], &"[".repeat(10_000)).expect(422);
}

#[test]
fn metrics_count_decisions_and_never_quote_a_client() {
    let street = Street::new();
    street.book(ride("r", 0, 2, 5));
    street.get("/v1/requests/r").expect(200);
    street.get("/mine").expect(404);
    street.send("BREW /v1/status", &[], "").expect(405);
    let page = street.get("/metrics").text;
    assert!(page.contains("jitney_decisions_total{outcome=\"accepted\"} 1\n"), "{page}");
    assert!(page.contains("{method=\"GET\",route=\"/v1/requests/{id}\",status=\"200\"} 1\n"), "{page}");
    assert!(!page.contains("mine") && !page.contains("BREW"));
}
