//! The routes for vehicles.

use std::sync::Arc;

use axum::Extension;
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Response};

use super::app::State;
use super::extract::{Json, OptionalReport, PathId, When, query};
use crate::access::Access;
use crate::api::{
    Answer, FleetState, Manifest, Problem, ProgressBody, Removal, Shifts, ShiftsState, Timed, VehicleBody,
    VehicleState, WhichDay,
};
use crate::commands;

/// List the vehicles
#[utoipa::path(get, path = "/v1/vehicles", operation_id = "list_vehicles", tag = "vehicles",
    responses((status = 200, description = "Every vehicle, with its stops and path", body = FleetState)))]
pub(super) async fn list(app: State) -> Answer<Response> {
    let (status, snapshots) = app
        .queue
        .call(Vec::new(), |state| Ok((commands::status(state), commands::plans::list(state))))
        .await?;
    let area = app.shared.area.clone();
    // A large fleet's paths run to megabytes, which must not hold up the other connections.
    let writing = tokio::task::spawn_blocking(move || {
        let vehicles = snapshots.into_iter().map(|snapshot| snapshot.describe(&area)).collect();
        Json(FleetState { time: status.time, clock: status.clock, last_event: status.last_event, vehicles })
            .into_response()
    });
    writing.await.map_err(|_| Problem::unavailable("the service is stopping"))
}

/// Add or change a vehicle
#[utoipa::path(put, path = "/v1/vehicles/{id}", operation_id = "put_vehicle", tag = "vehicles",
    params(("id" = String, Path, example = "v1")), request_body = VehicleBody,
    responses(
        (status = 201, description = "Added", body = VehicleState),
        (status = 200, description = "Changed", body = VehicleState),
))]
pub(super) async fn put(
    app: State,
    PathId(id): PathId,
    Json(body): Json<VehicleBody>,
) -> Answer<(StatusCode, Json<VehicleState>)> {
    let (is_new, snapshot) =
        app.queue.call(Vec::new(), move |state| commands::vehicles::put(state, id, &body)).await?;
    Ok((if is_new { StatusCode::CREATED } else { StatusCode::OK }, Json(snapshot.describe(&app.shared.area))))
}

/// Show a vehicle
#[utoipa::path(get, path = "/v1/vehicles/{id}", operation_id = "show_vehicle", tag = "vehicles",
    params(("id" = String, Path, example = "v1")),
    responses((status = 200, description = "Its stops and path", body = VehicleState)))]
pub(super) async fn show(app: State, PathId(id): PathId) -> Answer<Json<VehicleState>> {
    let snapshot = app.queue.call(Vec::new(), move |state| commands::plans::show(state, &id)).await?;
    Ok(Json(snapshot.describe(&app.shared.area)))
}

/// Take a vehicle out of service
///
/// It hands its waiting riders to other vehicles, and finishes with those on board.
#[utoipa::path(delete, path = "/v1/vehicles/{id}", operation_id = "remove_vehicle", tag = "vehicles",
    params(("id" = String, Path, example = "v1"), Timed),
    responses((status = 200, description = "What became of it and its riders", body = Removal)))]
pub(super) async fn remove(app: State, PathId(id): PathId, When(time): When) -> Answer<Json<Removal>> {
    app.queue.call(Vec::new(), move |state| commands::vehicles::remove(state, &id, time)).await.map(Json)
}

/// Report a vehicle's progress
#[utoipa::path(post, path = "/v1/vehicles/{id}/progress", operation_id = "report_progress", tag = "vehicles",
    params(("id" = String, Path, example = "v1")), request_body = ProgressBody,
    responses((status = 200, description = "Its plan from there", body = VehicleState)))]
pub(super) async fn progress(
    app: State,
    Extension(access): Extension<Access>,
    PathId(id): PathId,
    Json(body): Json<ProgressBody>,
) -> Answer<Json<VehicleState>> {
    let requests = listed_requests(&body)?;
    let report = move |state: &mut _| commands::progress::report(state, &id, &body, &access);
    Ok(Json(app.queue.call(requests, report).await?.describe(&app.shared.area)))
}

fn listed_requests(body: &ProgressBody) -> Answer<Vec<Arc<str>>> {
    let requests: Vec<_> = body.made.iter().flatten().map(|stop| stop.request.0.clone()).collect();
    if requests.len() > 256 {
        return Err(Problem::invalid("made", "a report may list up to 256 stops"));
    }
    Ok(requests)
}

/// Report a breakdown
///
/// The vehicle stops where it is and leaves the fleet. Other vehicles fetch those on board from there and take over
/// its waiting riders, or they are stranded. The body is a last report of progress, and may be left out.
#[utoipa::path(post, path = "/v1/vehicles/{id}/breakdown", tag = "vehicles",
    params(("id" = String, Path, example = "v2"), Timed), request_body = Option<ProgressBody>,
    responses((status = 200, description = "What became of its riders", body = Removal)))]
pub(super) async fn break_down(
    app: State,
    Extension(access): Extension<Access>,
    PathId(id): PathId,
    OptionalReport(body): OptionalReport,
) -> Answer<Json<Removal>> {
    let requests = listed_requests(&body)?;
    app.queue
        .call(requests, move |state| commands::vehicles::break_down(state, &id, &body, &access))
        .await
        .map(Json)
}

/// Show a driver's manifest
#[utoipa::path(get, path = "/v1/vehicles/{id}/manifest", tag = "vehicles",
    params(("id" = String, Path, example = "v1"), WhichDay),
    responses((status = 200, description = "Its stops and breaks on one day", body = Manifest)))]
pub(super) async fn manifest(app: State, PathId(id): PathId, uri: Uri) -> Answer<Json<Manifest>> {
    let WhichDay { day } = query(&uri, "day")?;
    let list = move |state: &mut _, archive: &mut _| {
        commands::manifest::manifest(state, archive, &id, day.as_deref())
    };
    let mut manifest = app.queue.call_with_archive(Vec::new(), list).await?;
    let area = app.shared.area.clone();
    let naming = tokio::task::spawn_blocking(move || {
        commands::manifest::name_streets(&mut manifest, &area);
        Json(manifest)
    });
    naming.await.map_err(|_| Problem::unavailable("the service is stopping"))
}

/// Set a vehicle's shifts
///
/// They replace all that it had. If it could not keep a promise in them, nothing changes.
#[utoipa::path(put, path = "/v1/vehicles/{id}/shifts", tag = "vehicles",
    params(("id" = String, Path, example = "v1")), request_body = Shifts,
    responses((status = 200, description = "Its shifts from now on", body = ShiftsState)))]
pub(super) async fn put_shifts(app: State, PathId(id): PathId, shifts: Shifts) -> Answer<Json<ShiftsState>> {
    app.queue.call(Vec::new(), move |state| commands::shifts::put(state, &id, &shifts)).await.map(Json)
}

/// Show a vehicle's shifts
#[utoipa::path(get, path = "/v1/vehicles/{id}/shifts", tag = "vehicles",
    params(("id" = String, Path, example = "v1")),
    responses((status = 200, description = "Those that replace its own", body = ShiftsState)))]
pub(super) async fn show_shifts(app: State, PathId(id): PathId) -> Answer<Json<ShiftsState>> {
    app.queue.call(Vec::new(), move |state| commands::shifts::show(state, &id)).await.map(Json)
}
