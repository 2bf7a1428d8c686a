//! Errors, as RFC 9457 problem documents.

use std::fmt::{self, Display};

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

/// What a route answers.
pub(crate) type Answer<T> = Result<T, Problem>;

/// An RFC 9457 problem document.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Problem {
    /// `about:blank`, which means that the status says what kind of problem it is. Later releases may be
    /// more specific.
    r#type: &'static str,
    /// The name of the status.
    title: &'static str,
    status: u16,
    /// The cause, and the remedy. The wording may change.
    detail: String,
    /// The field, parameter or header at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<String>,
}

impl Problem {
    pub(crate) const MEDIA_TYPE: &str = "application/problem+json";

    pub(crate) fn new(status: StatusCode, detail: impl Display) -> Self {
        Self {
            r#type: "about:blank",
            title: status.canonical_reason().unwrap_or_default(),
            status: status.as_u16(),
            detail: detail.to_string(),
            field: None,
        }
    }

    pub(crate) fn about(self, field: impl Into<String>) -> Self {
        Self { field: Some(field.into()), ..self }
    }

    /// The same, for one item of a body that is a list.
    pub(crate) fn in_item(self, index: usize) -> Self {
        Self { field: self.field.map(|field| format!("[{index}].{field}")), ..self }
    }

    /// The same, for a part of a field.
    pub(crate) fn within(self, list: &str) -> Self {
        Self { field: self.field.map(|field| format!("{list}{field}")), ..self }
    }

    pub(crate) fn invalid(field: impl Into<String>, detail: impl Display) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, detail).about(field)
    }

    pub(crate) fn conflict(field: &str, detail: impl Display) -> Self {
        Self::new(StatusCode::CONFLICT, detail).about(field)
    }

    pub(crate) fn forbidden(detail: impl Display) -> Self {
        Self::new(StatusCode::FORBIDDEN, detail).about("Authorization")
    }

    pub(crate) fn not_found(kind: &str, id: &str) -> Self {
        Self::new(StatusCode::NOT_FOUND, format_args!("there is no {kind} with the id {id:?}")).about("id")
    }

    pub(crate) fn unavailable(detail: impl Display) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, detail)
    }
}

impl Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.detail)
    }
}

/// The engine's own messages know vehicles and requests by number, which would mean nothing to a client.
impl From<jitney::Error> for Problem {
    fn from(error: jitney::Error) -> Self {
        use jitney::Error;
        match error {
            Error::InvalidValue { field, .. } => Self::invalid(field, error),
            Error::OnBoard(_) => Self::conflict("id", "the riders are already on board"),
            Error::UnknownRequest(_) => Self::conflict("id", "the booking is no longer open"),
            Error::UnknownVehicle(_) => Self::conflict("id", "the vehicle has left the fleet"),
            Error::Overloaded(_) => Self::conflict("capacity", "the vehicle would carry more than it holds"),
            Error::CutOff(_) => {
                Self::conflict("node", "no road leads from there to the vehicle's stops or depot")
            }
            Error::ShiftsBreakPromise(_) => Self::conflict(
                "shifts",
                "the vehicle could not keep its promises in those shifts; move or cancel its bookings first",
            ),
            _ => Self::new(StatusCode::CONFLICT, error),
        }
    }
}

impl From<crate::Error> for Problem {
    fn from(error: crate::Error) -> Self {
        tracing::error!(%error, "cannot read the stored requests");
        Self::unavailable("the stored requests cannot be read; try again shortly")
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let body = serde_json::to_vec(&self).unwrap_or_default();
        let mut response = (status, [(header::CONTENT_TYPE, Self::MEDIA_TYPE)], body).into_response();
        let (name, value) = match self.status {
            401 => (header::WWW_AUTHENTICATE, "Bearer"),
            429 | 503 => (header::RETRY_AFTER, "1"),
            // The rest of the body is unread, so the connection cannot carry another request.
            408 | 413 => (header::CONNECTION, "close"),
            _ => return response,
        };
        response.headers_mut().insert(name, HeaderValue::from_static(value));
        response
    }
}
