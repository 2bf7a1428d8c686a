//! The stream of server-sent events.

use std::convert::Infallible;
use std::fmt::Write;
use std::time::Duration;

use axum::body::Body;
use axum::http::{HeaderMap, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};
use serde::Deserialize;
use tokio::sync::{OwnedSemaphorePermit, watch};
use utoipa::IntoParams;

use super::app::State;
use super::extract::query;
use crate::api::{Answer, Event, EventType, Problem};
use crate::feed::{Next, Recent};
use crate::storage::json;
use crate::worker::Role;

pub(super) const MOST_SUBSCRIBERS: usize = 1024;

/// A comment this often keeps proxies from closing a quiet stream, and shows up a client that has gone.
const KEEP_ALIVE: Duration = Duration::from_secs(10);

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
struct Resume {
    /// For clients that cannot set `Last-Event-ID`, which wins if both are given.
    after: Option<u64>,
}

/// Follow the events
///
/// Server-sent events, numbered without gaps. Each is sent once it is durable, and its data is an `Event`.
/// The stream starts at the present, unless it is told which event was seen last.
#[utoipa::path(get, path = "/v1/events", operation_id = "follow_events", tag = "events",
    params(Resume, ("Last-Event-ID" = Option<u64>, Header, nullable = false, description = "The last event seen")),
    responses((status = 200, description = "An endless stream", content_type = "text/event-stream", body = String)))]
pub(super) async fn follow(app: State, uri: Uri, headers: HeaderMap) -> Answer<Response> {
    let mut seen = query::<Resume>(&uri, "after")?.after;
    if let Some(value) = headers.get("last-event-id").filter(|value| !value.is_empty()) {
        let number = value.to_str().ok().and_then(|text| text.parse().ok());
        seen =
            Some(number.ok_or_else(|| Problem::invalid("Last-Event-ID", "expected the number of an event"))?);
    }
    let role = app.shared.role();
    if role != Role::Writer {
        return Err(Problem::unavailable(role.unavailable_reason()));
    }
    let permit = app.subscribers.clone().try_acquire_owned().map_err(|_| {
        Problem::new(
            StatusCode::TOO_MANY_REQUESTS,
            format_args!("there are already {MOST_SUBSCRIBERS} subscribers"),
        )
    })?;
    let recent = app.shared.feed.subscribe();
    let last = recent.borrow().last();
    // An id with no data is no event, but a client that is cut off before the first one resumes from it.
    let opening = if seen.is_some() { ":\n\n".into() } else { format!("id: {last}\n\n") };
    let seen = seen.unwrap_or(last);
    let subscriber = Subscriber {
        recent,
        seen,
        role: app.shared.role.subscribe(),
        stopping: app.stopping.clone(),
        _permit: permit,
    };
    let events =
        stream::unfold(subscriber, async |mut subscriber| Some((subscriber.next().await?, subscriber)));
    let chunks = stream::iter([opening]).chain(events).map(Ok::<_, Infallible>);
    let headers = [(header::CONTENT_TYPE.as_str(), "text/event-stream"), ("x-accel-buffering", "no")];
    Ok((headers, Body::from_stream(chunks)).into_response())
}

struct Subscriber {
    recent: watch::Receiver<Recent>,
    seen: u64,
    role: watch::Receiver<Role>,
    stopping: watch::Receiver<bool>,
    _permit: OwnedSemaphorePermit,
}

impl Subscriber {
    /// The stream ends when this process stops being the writer, so that the client finds the next one.
    async fn next(&mut self) -> Option<String> {
        loop {
            let next = self.recent.borrow_and_update().after(self.seen);
            let events = match next {
                Next::Events(events) => events,
                Next::Reset(last) => {
                    vec![(last, json(&Event { r#type: EventType::Reset, ..Event::default() }).into())]
                }
                Next::Nothing => tokio::select! {
                    // What is durable is sent before the stream ends.
                    biased;
                    _ = self.recent.changed() => continue,
                    () = tokio::time::sleep(KEEP_ALIVE) => return Some(":\n\n".into()),
                    _ = self.role.wait_for(|role| *role != Role::Writer) => return None,
                    _ = self.stopping.wait_for(|stop| *stop) => return None,
                },
            };
            let mut chunk = String::new();
            for (number, data) in events {
                let _ = write!(chunk, "id: {number}\ndata: {}\n\n", data.get());
                self.seen = number;
            }
            return Some(chunk);
        }
    }
}
