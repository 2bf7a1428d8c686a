//! What every call passes through: the guard, the common headers, the metrics and the log.

use std::time::Instant;

use axum::extract::{MatchedPath, Request};
use axum::http::{HeaderValue, Method, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::app::State;
use super::guard;

pub(super) async fn guard_and_record(app: State, mut request: Request, next: Next) -> Response {
    let started = Instant::now();
    // Labels come from fixed sets, so that no client can make the metrics grow, or put its text in a log.
    let route = request.extensions().get::<MatchedPath>().map_or("other", MatchedPath::as_str).to_owned();
    let known = [Method::GET, Method::POST, Method::PUT, Method::PATCH, Method::DELETE];
    let method = known.iter().find(|method| *method == request.method()).map_or("other", Method::as_str);

    let call = guard::Call { method, route: &route, path: request.uri().path(), headers: request.headers() };
    let mut response = match guard::admit(&app.tokens, &call) {
        Ok(access) => {
            access.into_iter().for_each(|access| _ = request.extensions_mut().insert(access));
            next.run(request).await
        }
        Err(problem) => problem.into_response(),
    };
    let headers = response.headers_mut();
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));

    let status = response.status();
    let seconds = started.elapsed().as_secs_f64();
    tracing::debug!(method, route, status = status.as_u16(), seconds, "answered");
    let metrics = &app.shared.metrics;
    metrics.response_seconds.observe(seconds);
    let labels = [("method", method.into()), ("route", route), ("status", status.as_str().into())];
    metrics.responses.get_or_create(&labels).inc();
    response
}
