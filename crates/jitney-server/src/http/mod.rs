//! The routes, and the guards in front of them.

mod app;
mod connections;
mod events;
mod extract;
mod guard;
mod incidents;
mod middleware;
mod openapi;
mod operations;
mod requests;
mod vehicles;

use std::sync::Arc;

use app::App;
pub(crate) use app::LiveMap;
use axum::http::StatusCode;
pub(crate) use connections::accept;
use tokio::sync::{Semaphore, watch};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::access::Tokens;
use crate::api::Problem;
use crate::worker::{Queue, Shared};

pub(crate) fn router(
    shared: Arc<Shared>,
    queue: Queue,
    tokens: Tokens,
    map: Option<LiveMap>,
    stopping: watch::Receiver<bool>,
) -> axum::Router {
    let (router, paths) = OpenApiRouter::new()
        .routes(routes!(requests::decide, requests::list))
        .routes(routes!(requests::erase))
        .routes(routes!(requests::show, requests::change, requests::cancel))
        .routes(routes!(requests::no_show))
        .routes(routes!(requests::quote))
        .routes(routes!(requests::explain))
        .routes(routes!(vehicles::list))
        .routes(routes!(vehicles::put, vehicles::show, vehicles::remove))
        .routes(routes!(vehicles::progress))
        .routes(routes!(vehicles::put_shifts, vehicles::show_shifts))
        .routes(routes!(incidents::report, incidents::list))
        .routes(routes!(incidents::call_off))
        .routes(routes!(vehicles::manifest))
        .routes(routes!(vehicles::break_down))
        .routes(routes!(operations::caller))
        .routes(routes!(operations::driver_page))
        .routes(routes!(events::follow))
        .routes(routes!(operations::status))
        .routes(routes!(operations::health))
        .routes(routes!(operations::metrics))
        .routes(routes!(operations::schema))
        .routes(routes!(operations::page))
        .route("/v1/roads", axum::routing::get(operations::roads))
        .split_for_parts();
    let schema = openapi::document(paths, !tokens.is_empty()).into();
    let subscribers = Arc::new(Semaphore::new(events::MOST_SUBSCRIBERS));
    let app = Arc::new(App { shared, queue, tokens, map, subscribers, stopping, schema });
    router
        .fallback(async || {
            Problem::new(StatusCode::NOT_FOUND, "there is no such route; /openapi.json lists them")
        })
        .method_not_allowed_fallback(async || {
            Problem::new(
                StatusCode::METHOD_NOT_ALLOWED,
                "this route takes other methods; see the Allow header",
            )
        })
        .layer(axum::middleware::from_fn_with_state(app.clone(), middleware::guard_and_record))
        .with_state(app)
}
