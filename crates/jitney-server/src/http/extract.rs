//! Reads bodies, paths and queries, with errors that name the field.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use axum::body::{Bytes, HttpBody};
use axum::extract::{FromRequest, FromRequestParts, Path, Query, Request};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::api::{Answer, BookingChange, Id, Incidents, Moment, Problem, ProgressBody, Shifts, Timed};

const MOST_BODY_BYTES: usize = 256 << 10;
const BODY_TIME: Duration = Duration::from_secs(10);

/// A JSON object, in or out.
pub(super) struct Json<T>(pub(super) T);

impl<T: Serialize> IntoResponse for Json<T> {
    fn into_response(self) -> Response {
        let body = serde_json::to_vec(&self.0).expect("answers are plain data with text keys");
        ([(header::CONTENT_TYPE, "application/json")], body).into_response()
    }
}

impl<T: DeserializeOwned, S: Sync> FromRequest<S> for Json<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Answer<Self> {
        parse_object(&read(request).await?).map(Self)
    }
}

impl<S: Sync> FromRequest<S> for Incidents {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Answer<Self> {
        let body = read(request).await?;
        if is_list(&body) { parse(&body).map(Self::Many) } else { parse(&body).map(Self::One) }
    }
}

impl<S: Sync> FromRequest<S> for Shifts {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Answer<Self> {
        let body = read(request).await?;
        if is_list(&body) { parse(&body).map(Self::Plain) } else { parse(&body).map(Self::Timed) }
    }
}

impl<S: Sync> FromRequest<S> for BookingChange {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Answer<Self> {
        let body = read(request).await?;
        let named: BTreeMap<String, IgnoredAny> = parse_object(&body)?;
        Ok(Self { body: parse_object(&body)?, named: named.into_keys().collect() })
    }
}

/// A report that may be left out, and whose `time` may come from the query.
pub(super) struct OptionalReport(pub(super) ProgressBody);

impl<S: Sync> FromRequest<S> for OptionalReport {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Answer<Self> {
        let query: Timed = query(request.uri(), "time")?;
        let body = read(request).await?;
        let mut report: ProgressBody =
            if body.is_empty() { ProgressBody::default() } else { parse_object(&body)? };
        report.time = report.time.or(query.time);
        Ok(Self(report))
    }
}

/// The `time` of a write that needs no body: from the query, or from a body if there is one.
pub(super) struct When(pub(super) Option<Moment>);

impl<S: Sync> FromRequest<S> for When {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Answer<Self> {
        let query: Timed = query(request.uri(), "time")?;
        let body = read(request).await?;
        let body: Timed = if body.is_empty() { Timed::default() } else { parse_object(&body)? };
        Ok(Self(body.time.or(query.time)))
    }
}

/// Reads a query. An error names the parameter at fault, or else `field`.
pub(super) fn query<T: DeserializeOwned>(uri: &axum::http::Uri, field: &str) -> Answer<T> {
    Query::try_from_uri(uri).map(|query| query.0).map_err(|error| {
        let text = error.body_text();
        let is_given = |name: &&str| uri.query().is_some_and(|query| query.contains(&format!("{name}=")));
        Problem::invalid(text.split(": ").nth(1).filter(is_given).unwrap_or(field), &text)
    })
}

/// The id in a route's path.
pub(super) struct PathId(pub(super) Arc<str>);

impl<S: Send + Sync> FromRequestParts<S> for PathId {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Answer<Self> {
        let text = Path::<String>::from_request_parts(parts, state).await.ok();
        let id = text.and_then(|text| Id::new(&text));
        id.map(|id| Self(id.0))
            .ok_or_else(|| Problem::invalid("id", format_args!("expected {}", Id::EXPECTED)))
    }
}

async fn read(request: Request) -> Answer<Bytes> {
    let too_large = || {
        Problem::new(
            StatusCode::PAYLOAD_TOO_LARGE,
            format_args!("a body may have up to {MOST_BODY_BYTES} bytes"),
        )
    };
    if request.body().size_hint().lower() > MOST_BODY_BYTES as u64 {
        return Err(too_large());
    }
    let media_type = request.headers().get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
    let media_type = media_type.and_then(|value| value.split(';').next());
    let is_json = media_type.is_some_and(|value| value.trim().eq_ignore_ascii_case("application/json"));

    let collecting = Limited::new(request.into_body(), MOST_BODY_BYTES).collect();
    let body = match tokio::time::timeout(BODY_TIME, collecting).await {
        Ok(Ok(body)) => body.to_bytes(),
        Ok(Err(error)) if error.is::<LengthLimitError>() => return Err(too_large()),
        Ok(Err(_)) => return Err(Problem::new(StatusCode::BAD_REQUEST, "the body broke off")),
        Err(_) => {
            let detail = format!("the body did not arrive within {BODY_TIME:?}");
            return Err(Problem::new(StatusCode::REQUEST_TIMEOUT, detail));
        }
    };
    // A form on a stranger's page cannot send this type, nor can its scripts without our leave.
    if !is_json && !body.is_empty() {
        let detail = "send the body with Content-Type: application/json";
        return Err(Problem::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, detail).about("Content-Type"));
    }
    Ok(body)
}

fn is_list(body: &[u8]) -> bool {
    body.trim_ascii_start().starts_with(b"[")
}

/// Serde would read a list as a struct's fields in order.
fn parse_object<T: DeserializeOwned>(body: &[u8]) -> Answer<T> {
    if is_list(body) {
        return Err(Problem::new(
            StatusCode::UNPROCESSABLE_ENTITY,
            "the body must be an object, and not a list",
        ));
    }
    parse(body)
}

fn parse<T: DeserializeOwned>(body: &[u8]) -> Answer<T> {
    let error = match serde_json::from_slice(body) {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    // Keeping track of the path takes time, so only a faulty body is read that way.
    let traced = serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_slice(body));
    let path = traced.err().map(|error| error.path().to_string()).filter(|path| path != "." && path != "?");
    let message = error.to_string();
    let absent =
        ["missing field `", "duplicate field `"].iter().find_map(|start| message.strip_prefix(start));
    let field = match (path, absent.and_then(|rest| rest.split('`').next())) {
        (Some(path), Some(name)) => Some(format!("{path}.{name}")),
        (path, name) => path.or(name.map(String::from)),
    };
    let problem = if error.is_data() {
        Problem::new(StatusCode::UNPROCESSABLE_ENTITY, &message)
    } else {
        Problem::new(StatusCode::BAD_REQUEST, format_args!("the body is not valid JSON: {message}"))
    };
    Err(match field {
        Some(field) => problem.about(field),
        None => problem,
    })
}
