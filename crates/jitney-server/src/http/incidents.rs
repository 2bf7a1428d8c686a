//! The routes for live traffic and planned closures.

use axum::http::StatusCode;

use super::app::State;
use super::extract::{Json, PathId, When};
use crate::api::{Answer, IncidentList, IncidentState, Incidents, IncidentsTaken, Timed};
use crate::commands;

/// Report live traffic
///
/// An incident counts from now on, however late it starts. Routes are retimed and rerouted at once. Where
/// incidents overlap, the one reported last holds.
#[utoipa::path(post, path = "/v1/incidents", operation_id = "report_incidents", tag = "traffic",
    request_body = Incidents, responses((status = 201, description = "Taken in", body = IncidentsTaken)))]
pub(super) async fn report(app: State, incidents: Incidents) -> Answer<(StatusCode, Json<IncidentsTaken>)> {
    let taken =
        app.queue.call(Vec::new(), move |state| commands::incidents::report(state, &incidents)).await?;
    Ok((StatusCode::CREATED, Json(taken)))
}

/// List the incidents
#[utoipa::path(get, path = "/v1/incidents", operation_id = "list_incidents", tag = "traffic",
    responses((status = 200, description = "Those under way and ahead", body = IncidentList)))]
pub(super) async fn list(app: State) -> Answer<Json<IncidentList>> {
    app.queue.call(Vec::new(), |state| Ok(commands::incidents::list(state))).await.map(Json)
}

/// Call off an incident
#[utoipa::path(delete, path = "/v1/incidents/{id}", operation_id = "call_off_incident", tag = "traffic",
    params(("id" = String, Path, example = "0"), Timed),
    responses((status = 200, description = "It no longer counts", body = IncidentState)))]
pub(super) async fn call_off(
    app: State,
    PathId(id): PathId,
    When(time): When,
) -> Answer<Json<IncidentState>> {
    app.queue.call(Vec::new(), move |state| commands::incidents::call_off(state, &id, time)).await.map(Json)
}
