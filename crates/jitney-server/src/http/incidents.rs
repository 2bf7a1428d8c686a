//! The route for live traffic.

use axum::http::StatusCode;

use super::app::State;
use super::extract::Json;
use crate::api::{Answer, Incidents, IncidentsTaken};
use crate::commands;

/// Report live traffic
///
/// Routes are retimed and rerouted at once. Where incidents overlap, the one reported last holds.
#[utoipa::path(post, path = "/v1/incidents", operation_id = "report_incidents", tag = "traffic",
    request_body = Incidents, responses((status = 201, description = "Taken in", body = IncidentsTaken)))]
pub(super) async fn report(app: State, incidents: Incidents) -> Answer<(StatusCode, Json<IncidentsTaken>)> {
    let taken =
        app.queue.call(Vec::new(), move |state| commands::incidents::report(state, &incidents)).await?;
    Ok((StatusCode::CREATED, Json(taken)))
}
