//! The routes for those who run the service: health, metrics, the schema and the live map.

use axum::Extension;
use axum::body::Bytes;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;

use super::app::{App, LiveMap, State};
use super::events::MOST_SUBSCRIBERS;
use super::extract::Json;
use crate::access::Access;
use crate::api::{Answer, Caller, Health, Problem, ServiceStatus};
use crate::commands;
use crate::metrics::Metrics;
use crate::worker::Role;

/// Show the clock, the totals and the rules
#[utoipa::path(get, path = "/v1/status", tag = "operations",
    responses((status = 200, description = "The service as a whole", body = ServiceStatus)))]
pub(super) async fn status(app: State) -> Answer<Json<ServiceStatus>> {
    app.queue.call(Vec::new(), |state| Ok(commands::status(state))).await.map(Json)
}

/// Show whom the token stands for
#[utoipa::path(get, path = "/v1/caller", tag = "operations",
    responses((status = 200, description = "Its role", body = Caller)))]
pub(super) async fn caller(app: State, Extension(access): Extension<Access>) -> Json<Caller> {
    let (role, vehicle) = match access {
        Access::Operator => ("operator", None),
        Access::Booking => ("booking", None),
        Access::Driver(vehicle) => ("driver", Some(vehicle.to_string())),
    };
    Json(Caller { role, vehicle, clock: app.shared.area.clock })
}

/// Check that this process can take bookings
///
/// A standby answers 503, and so does a writer whose storage has failed.
#[utoipa::path(get, path = "/healthz", tag = "operations",
    responses((status = 200, description = "It can", body = Health)))]
pub(super) async fn health(app: State) -> Answer<Json<Health>> {
    match app.shared.role() {
        Role::Writer => Ok(Json(Health { status: "ok" })),
        role => Err(Problem::unavailable(role.unavailable_reason())),
    }
}

/// Read the Prometheus metrics
#[utoipa::path(get, path = "/metrics", tag = "operations",
    responses((status = 200, description = "OpenMetrics text", content_type = "application/openmetrics-text", body = String)))]
pub(super) async fn metrics(app: State) -> impl IntoResponse {
    let metrics = &app.shared.metrics;
    metrics.queued.set(app.queue.len() as i64);
    metrics.subscribers.set((MOST_SUBSCRIBERS - app.subscribers.available_permits()) as i64);
    ([(header::CONTENT_TYPE, Metrics::MEDIA_TYPE)], metrics.encode())
}

/// Read this schema
#[utoipa::path(get, path = "/openapi.json", tag = "operations",
    responses((status = 200, description = "OpenAPI 3.1", body = Object)))]
pub(super) async fn schema(app: State) -> impl IntoResponse {
    ([(header::CONTENT_TYPE, "application/json")], app.schema.clone())
}

/// Open the live map
#[utoipa::path(get, path = "/", operation_id = "live_map", tag = "operations",
    responses((status = 200, description = "A page that needs no other site", content_type = "text/html", body = String)))]
pub(super) async fn page(app: State) -> Answer<impl IntoResponse> {
    Ok(html(&map(&app)?.page))
}

/// Open the driver's page
#[utoipa::path(get, path = "/driver", tag = "operations",
    responses((status = 200, description = "A page for a phone", content_type = "text/html", body = String)))]
pub(super) async fn driver_page(app: State) -> Answer<impl IntoResponse> {
    Ok(html(&map(&app)?.driver_page))
}

fn html(page: &Bytes) -> impl IntoResponse + use<> {
    // In a stranger's frame, the page could be made to book rides with the user's clicks.
    let headers = [
        (header::CONTENT_TYPE, "text/html; charset=utf-8"),
        (header::CONTENT_SECURITY_POLICY, "frame-ancestors 'none'"),
    ];
    (headers, page.clone())
}

/// The roads that the live map draws. Their encoding changes with the page, so the schema leaves this out.
pub(super) async fn roads(app: State) -> Answer<Bytes> {
    Ok(map(&app)?.roads.clone())
}

fn map(app: &App) -> Answer<&LiveMap> {
    app.map
        .as_ref()
        .ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, "this service was started without a map"))
}
