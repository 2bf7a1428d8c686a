//! What Prometheus scrapes.

use prometheus_client::encoding::text;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::{Metric, Registry};

pub(crate) struct Metrics {
    registry: Registry,
    pub(crate) responses: Family<[(&'static str, String); 3], Counter>,
    pub(crate) response_seconds: Histogram,
    pub(crate) decisions: Family<[(&'static str, String); 1], Counter>,
    pub(crate) job_seconds: Histogram,
    pub(crate) improve_seconds: Histogram,
    pub(crate) commit_seconds: Histogram,
    pub(crate) commit_calls: Histogram,
    pub(crate) failures: Counter,
    pub(crate) writer: Gauge,
    pub(crate) vehicles: Gauge,
    pub(crate) open_bookings: Gauge,
    pub(crate) queued: Gauge,
    pub(crate) subscribers: Gauge,
}

impl Metrics {
    pub(crate) const MEDIA_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

    pub(crate) fn new() -> Self {
        fn add<M: Metric + Clone>(registry: &mut Registry, metric: M, name: &str, help: &str) -> M {
            registry.register(name, help, metric.clone());
            metric
        }
        let mut registry = Registry::with_prefix("jitney");
        let to = &mut registry;
        let seconds = || Histogram::new(exponential_buckets(25e-6, 2.0, 19));
        let sizes = Histogram::new(exponential_buckets(1.0, 2.0, 11));
        Self {
            responses: add(to, Family::default(), "http_responses", "Answers by method, route and status"),
            response_seconds: add(
                to,
                seconds(),
                "http_response_seconds",
                "Time from a request's head to its answer",
            ),
            decisions: add(to, Family::default(), "decisions", "Stored decisions: accepted, or the reason"),
            job_seconds: add(to, seconds(), "dispatch_seconds", "Time that each call holds the dispatcher"),
            improve_seconds: add(
                to,
                seconds(),
                "improve_seconds",
                "Time that each step of improvement takes",
            ),
            commit_seconds: add(to, seconds(), "commit_seconds", "Time that each commit takes"),
            commit_calls: add(to, sizes, "commit_calls", "Calls that share each commit"),
            failures: add(
                to,
                Counter::default(),
                "storage_failures",
                "Times that the state had to be restored",
            ),
            writer: add(to, Gauge::default(), "writer", "1 while this process can take bookings"),
            vehicles: add(to, Gauge::default(), "vehicles", "Vehicles in the fleet"),
            open_bookings: add(to, Gauge::default(), "open_bookings", "Bookings that wait or are on board"),
            queued: add(
                to,
                Gauge::default(),
                "queued_calls",
                "Calls that wait for the dispatcher or a commit",
            ),
            subscribers: add(to, Gauge::default(), "subscribers", "Open event streams"),
            registry,
        }
    }

    pub(crate) fn encode(&self) -> String {
        let mut page = String::new();
        text::encode(&mut page, &self.registry).expect("writing to a string cannot fail");
        page
    }
}
