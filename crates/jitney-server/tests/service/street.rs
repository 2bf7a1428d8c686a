//! A service on one street, and a small client for it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::PathBuf;
use std::time::Duration as Wait;

use jitney::{Coordinates, Duration, NetworkBuilder, TravelTime};
use jitney_io::City;
use jitney_server::{Clock, Service, Settings};
use serde_json::{Value, json};
use tempfile::TempDir;

/// Nodes "0" to "9" lie 0.01 degrees apart along the equator, and "island" has no road.
pub(crate) fn city(seconds_a_block: f64) -> City {
    let mut builder = NetworkBuilder::new(Coordinates::LonLat);
    let nodes: Vec<_> = (0..10)
        .map(|n| builder.add_node(&n.to_string(), Some([f64::from(n) / 100.0, 0.0])).unwrap())
        .collect();
    builder.add_node("island", Some([1.0, 1.0])).unwrap();
    let time = TravelTime::constant(Duration::from_seconds(seconds_a_block)).unwrap();
    for pair in nodes.windows(2) {
        builder.add_edge(pair[0], pair[1], 1113.0, time.clone()).unwrap();
        builder.add_edge(pair[1], pair[0], 1113.0, time.clone()).unwrap();
    }
    builder.build().into()
}

pub(crate) struct Street {
    pub(crate) service: Option<Service>,
    folder: TempDir,
}

#[derive(Debug)]
pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) head: String,
    pub(crate) text: String,
    pub(crate) body: Value,
}

impl Reply {
    #[track_caller]
    pub(crate) fn expect(self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text);
        self.body
    }

    #[track_caller]
    pub(crate) fn refused(self, status: u16, field: &str) {
        assert!(self.head.contains("content-type: application/problem+json"), "{self:?}");
        assert_has(&self.expect(status), json!({"status": status, "field": field}));
    }
}

/// Compares the fields that `expected` has. Numbers may differ by rounding.
#[track_caller]
pub(crate) fn assert_has(actual: &Value, expected: Value) {
    fn has(actual: &Value, expected: &Value) -> bool {
        match (actual, expected) {
            (_, Value::Object(fields)) => fields.iter().all(|(name, value)| has(&actual[name], value)),
            (Value::Array(a), Value::Array(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| has(a, b))
            }
            (Value::Number(a), Value::Number(b)) => (a.as_f64().unwrap() - b.as_f64().unwrap()).abs() < 1e-6,
            _ => actual == expected,
        }
    }
    assert!(has(actual, &expected), "\n  actual {actual}\nexpected {expected}");
}

pub(crate) fn ride(id: &str, time: u32, origin: u32, destination: u32) -> Value {
    json!({"id": id, "time": time, "origin": origin.to_string(), "destination": destination.to_string()})
}

pub(crate) fn pickup(request: &str, time: u32) -> Value {
    json!({"request": request, "kind": "pickup", "time": time})
}

pub(crate) fn dropoff(request: &str, time: u32) -> Value {
    json!({"request": request, "kind": "dropoff", "time": time})
}

/// `body` with more fields.
pub(crate) fn with(mut body: Value, more: Value) -> Value {
    body.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    body
}

impl Street {
    pub(crate) fn unopened() -> Self {
        Self { service: None, folder: TempDir::new().unwrap() }
    }

    /// A block takes 60 s and a stop 30 s. Vehicle "a" has four seats and stands at node 0.
    pub(crate) fn new() -> Self {
        let mut street = Self::unopened();
        street.start(|settings| settings);
        street.put("/v1/vehicles/a", json!({"node": "0", "capacity": 4})).expect(201);
        street
    }

    /// The same, where only reports make stops.
    pub(crate) fn confirming() -> Self {
        let mut street = Self::new();
        street.start(|settings| settings.confirm_stops(true));
        street
    }

    pub(crate) fn database(&self) -> PathBuf {
        self.folder.path().join("rides.db")
    }

    pub(crate) fn settings(&self, city: City) -> Settings {
        let database = self.database().display().to_string();
        Settings::new(city).database(database).listen(([127, 0, 0, 1], 0).into()).clock(Clock::Manual)
    }

    /// Starts, or stops and starts again.
    pub(crate) fn start(&mut self, change: impl FnOnce(Settings) -> Settings) {
        self.stop();
        self.service = Some(change(self.settings(city(60.0))).start().unwrap());
    }

    pub(crate) fn stop(&mut self) {
        self.service.take().into_iter().for_each(|service| service.stop().unwrap());
    }

    pub(crate) fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET {path}"), &[], "")
    }

    pub(crate) fn delete(&self, path: &str) -> Reply {
        self.send(&format!("DELETE {path}"), &[], "")
    }

    pub(crate) fn post(&self, path: &str, body: Value) -> Reply {
        self.send(&format!("POST {path}"), &[JSON], &body.to_string())
    }

    pub(crate) fn put(&self, path: &str, body: Value) -> Reply {
        self.send(&format!("PUT {path}"), &[JSON], &body.to_string())
    }

    pub(crate) fn patch(&self, id: &str, body: Value) -> Reply {
        self.send(&format!("PATCH /v1/requests/{id}"), &[JSON], &body.to_string())
    }

    pub(crate) fn add_vehicle(&self, id: &str, node: u32) {
        self.put(&format!("/v1/vehicles/{id}"), json!({"node": node, "capacity": 4})).expect(201);
    }

    pub(crate) fn report(&self, vehicle: &str, body: Value) -> Reply {
        self.post(&format!("/v1/vehicles/{vehicle}/progress"), body)
    }

    pub(crate) fn book(&self, body: Value) -> Value {
        self.post("/v1/requests", body).expect(201)
    }

    /// Moves the manual clock.
    pub(crate) fn wait_until(&self, time: u32) {
        self.post("/v1/quotes", ride("quote", time, 0, 1)).expect(200);
    }

    /// HTTP/1.0 keeps the answer free of chunks.
    pub(crate) fn open(&self, line: &str, headers: &[&str], body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(self.service.as_ref().unwrap().address()).unwrap();
        stream.set_read_timeout(Some(Wait::from_secs(30))).unwrap();
        let mut head = format!("{line} HTTP/1.0\r\n");
        let length = format!("Content-Length: {}", body.len());
        for default in ["Host: localhost", &length] {
            if !headers.iter().any(|header| header.split(':').next() == default.split(':').next()) {
                head += &format!("{default}\r\n");
            }
        }
        head.extend(headers.iter().map(|header| format!("{header}\r\n")));
        stream.write_all(format!("{head}\r\n{body}").as_bytes()).unwrap();
        stream
    }

    pub(crate) fn send(&self, line: &str, headers: &[&str], body: &str) -> Reply {
        let mut answer = String::new();
        self.open(line, headers, body).read_to_string(&mut answer).unwrap();
        let (head, text) = answer.split_once("\r\n\r\n").unwrap();
        let body = serde_json::from_str(text).unwrap_or_default();
        Reply { status: head[9..12].parse().unwrap(), head: head.into(), text: text.into(), body }
    }

    /// The events from a stream that is open by the time this returns, each with its `id` as a field.
    pub(crate) fn follow(&self, headers: &[&str]) -> impl Iterator<Item = Value> + use<> {
        let mut lines = BufReader::new(self.open("GET /v1/events", headers, "")).lines().map(Result::unwrap);
        assert!(lines.next().unwrap().contains("200"));
        let mut id = 0;
        lines.filter_map(move |line| {
            id = line.strip_prefix("id: ").map_or(id, |number| number.parse::<u64>().unwrap());
            Some(with(serde_json::from_str(line.strip_prefix("data: ")?).unwrap(), json!({"id": id})))
        })
    }

    /// The kept events after the one with this number.
    pub(crate) fn events_after(&self, seen: u64) -> Vec<Value> {
        let count = self.last_event() - seen;
        self.follow(&[&format!("Last-Event-ID: {seen}")]).take(count as usize).collect()
    }

    /// The types of the events after `seen` that name this request.
    pub(crate) fn told(&self, request: &str, seen: u64) -> Vec<Value> {
        let own = self.events_after(seen).into_iter().filter(|event| event["request"] == request);
        own.map(|event| event["type"].clone()).collect()
    }

    pub(crate) fn last_event(&self) -> u64 {
        self.get("/v1/status").expect(200)["last_event"].as_u64().unwrap()
    }

    /// Compares the fields that `expected` has with those of a request.
    #[track_caller]
    pub(crate) fn assert_request(&self, id: &str, expected: Value) {
        assert_has(&self.get(&format!("/v1/requests/{id}")).expect(200), expected);
    }
}

pub(crate) const JSON: &str = "Content-Type: application/json";
