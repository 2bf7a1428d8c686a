//! The routes for vehicles.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

use super::app::State;
use super::extract::{Json, PathId, When};
use crate::api::{
    Answer, FleetState, Problem, ProgressBody, Removal, Shifts, ShiftsState, Timed, VehicleBody, VehicleState,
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
    PathId(id): PathId,
    Json(body): Json<ProgressBody>,
) -> Answer<Json<VehicleState>> {
    let requests: Vec<_> = body.made.iter().flatten().map(|stop| stop.request.0.clone()).collect();
    if requests.len() > 256 {
        return Err(Problem::invalid("made", "a report may list up to 256 stops"));
    }
    let snapshot =
        app.queue.call(requests, move |state| commands::vehicles::report_progress(state, &id, &body)).await?;
    Ok(Json(snapshot.describe(&app.shared.area)))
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
