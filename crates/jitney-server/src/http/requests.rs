//! The routes for requests.

use axum::Extension;
use axum::http::{StatusCode, Uri};
use serde::Deserialize;
use utoipa::IntoParams;

use super::app::State;
use super::extract::{Json, PathId, When, query};
use crate::access::Access;
use crate::api::{
    Answer, BookingChange, ChangeBody, Erasure, Explanation, Problem, RequestBody, RequestFilter,
    RequestPage, RequestState, Timed,
};
use crate::commands;
use crate::storage::json;
use crate::storage::records::Status;

/// Book a ride
///
/// The decision is durable before it is answered. The same id and body again get the first answer, so after
/// a timeout or a 503, send the request again.
#[utoipa::path(post, path = "/v1/requests", operation_id = "book", tag = "requests", request_body = RequestBody,
    responses(
        (status = 201, description = "Decided: `accepted` or `rejected`", body = RequestState),
        (status = 200, description = "Decided before; this is the first answer", body = RequestState),
))]
pub(super) async fn decide(
    app: State,
    Json(body): Json<RequestBody>,
) -> Answer<(StatusCode, Json<RequestState>)> {
    let id = body.id.clone().ok_or_else(|| Problem::invalid("id", "a request needs an id of your choice"))?.0;
    let given = json(&body.given());
    let (is_new, answer) = app
        .queue
        .call(vec![id.clone()], move |state| commands::requests::decide(state, id, &body, given))
        .await?;
    if is_new {
        let outcome = answer.reason.clone().unwrap_or_else(|| "accepted".into());
        tracing::debug!(request = answer.id, vehicle = answer.vehicle, outcome, "decided");
        app.shared.metrics.decisions.get_or_create(&[("outcome", outcome)]).inc();
    }
    Ok((if is_new { StatusCode::CREATED } else { StatusCode::OK }, Json(answer)))
}

/// Quote a ride
///
/// The answer that booking would get now, with nothing booked.
#[utoipa::path(post, path = "/v1/quotes", tag = "requests", request_body = RequestBody,
    responses((status = 200, description = "What would be decided", body = RequestState)))]
pub(super) async fn quote(app: State, Json(body): Json<RequestBody>) -> Answer<Json<RequestState>> {
    app.queue.call(Vec::new(), move |state| commands::requests::quote(state, &body)).await.map(Json)
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
struct Nearest {
    /// How many vehicles to explain.
    #[param(minimum = 1, maximum = 50, default = 5)]
    count: Option<usize>,
}

/// Explain a decision
///
/// For each of the nearest vehicles, what it would cost, or which limit rules it out and by how much.
/// Nothing is booked.
#[utoipa::path(post, path = "/v1/explanations", tag = "requests", params(Nearest), request_body = RequestBody,
    responses((status = 200, description = "The quote and the verdicts", body = Explanation)))]
pub(super) async fn explain(
    app: State,
    uri: Uri,
    Json(body): Json<RequestBody>,
) -> Answer<Json<Explanation>> {
    let count = query::<Nearest>(&uri, "count")?.count.unwrap_or(5);
    if !(1..=50).contains(&count) {
        return Err(Problem::invalid("count", "count must be from 1 to 50"));
    }
    app.queue.call(Vec::new(), move |state| commands::explain::explain(state, &body, count)).await.map(Json)
}

/// Show a request
#[utoipa::path(get, path = "/v1/requests/{id}", operation_id = "show_request", tag = "requests",
    params(("id" = String, Path, example = "r1")),
    responses((status = 200, description = "Its state and present times", body = RequestState)))]
pub(super) async fn show(app: State, PathId(id): PathId) -> Answer<Json<RequestState>> {
    app.queue.call(vec![id.clone()], move |state| commands::answers::show(state, &id)).await.map(Json)
}

/// Cancel a request
///
/// Riders who are on board cannot cancel. The request can still be shown afterwards.
#[utoipa::path(delete, path = "/v1/requests/{id}", tag = "requests",
    params(("id" = String, Path, example = "r1"), Timed),
    responses((status = 200, description = "Cancelled, now or before", body = RequestState)))]
pub(super) async fn cancel(
    app: State,
    Extension(access): Extension<Access>,
    PathId(id): PathId,
    When(time): When,
) -> Answer<Json<RequestState>> {
    let ids = vec![id.clone()];
    let close = move |state: &mut _| commands::requests::close(state, &id, time, Status::Cancelled, &access);
    app.queue.call(ids, close).await.map(Json)
}

/// Change a booking
///
/// Changes its places, times, load or note, moves it to a vehicle, or pins it. If all of that cannot be done, the
/// answer is 409 and the booking stands. A stranded booking is booked again.
#[utoipa::path(patch, path = "/v1/requests/{id}", operation_id = "change_request", tag = "requests",
    params(("id" = String, Path, example = "r1")), request_body = ChangeBody,
    responses((status = 200, description = "Changed, now or before", body = RequestState)))]
pub(super) async fn change(
    app: State,
    Extension(access): Extension<Access>,
    PathId(id): PathId,
    change: BookingChange,
) -> Answer<Json<RequestState>> {
    let ChangeBody { vehicle, pinned, .. } = &change.body;
    if access != Access::Operator && (vehicle.is_some() || pinned.is_some()) {
        return Err(Problem::forbidden("only an operator's token can choose or pin a vehicle"));
    }
    app.queue
        .call(vec![id.clone()], move |state| commands::changes::change(state, &id, &change))
        .await
        .map(Json)
}

/// Report a no-show
///
/// The riders were not at their pickup. Both stops go, even if the clock has passed the pickup.
#[utoipa::path(post, path = "/v1/requests/{id}/no-show", tag = "requests",
    params(("id" = String, Path, example = "r1"), Timed),
    responses((status = 200, description = "Closed, now or before", body = RequestState)))]
pub(super) async fn no_show(
    app: State,
    Extension(access): Extension<Access>,
    PathId(id): PathId,
    When(time): When,
) -> Answer<Json<RequestState>> {
    let ids = vec![id.clone()];
    let close = move |state: &mut _| commands::requests::close(state, &id, time, Status::NoShow, &access);
    app.queue.call(ids, close).await.map(Json)
}

/// List requests
#[utoipa::path(get, path = "/v1/requests", operation_id = "list_requests", tag = "requests", params(RequestFilter),
    responses((status = 200, description = "One page", body = RequestPage)))]
pub(super) async fn list(app: State, uri: Uri) -> Answer<Json<RequestPage>> {
    let filter: RequestFilter = query(&uri, "query")?;
    let list = move |state: &mut _, archive: &mut _| commands::listing::list(state, archive, &filter);
    app.queue.call_with_archive(Vec::new(), list).await.map(Json)
}

/// Erase a request
///
/// A closed request goes from every table, event and file. After that it is not found, and its id is free.
#[utoipa::path(delete, path = "/v1/requests/{id}/data", tag = "requests",
    params(("id" = String, Path, example = "r1"), Timed),
    responses((status = 200, description = "Erased", body = Erasure)))]
pub(super) async fn erase(app: State, PathId(id): PathId, When(time): When) -> Answer<Json<Erasure>> {
    app.queue.call(vec![id.clone()], move |state| commands::erasure::erase(state, id, time)).await.map(Json)
}
