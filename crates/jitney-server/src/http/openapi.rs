//! Completes the routes' own descriptions with what holds for them all.

use utoipa::openapi::path::Operation;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityRequirement, SecurityScheme};
use utoipa::openapi::{Content, OpenApi, Ref, ResponseBuilder};

use super::guard::OPEN_ROUTES;
use crate::api::{Event, Moment, Problem};

/// A client that is generated from a plain `enum` would fail on a value that a later release adds.
const GROWING_ENUMS: [&str; 6] =
    ["Activity", "Clock", "EventType", "RequestStatus", "StopKind", "VehicleStatus"];

#[derive(utoipa::OpenApi)]
#[openapi(
    info(
        title = "jitney",
        description = "Exact ride-pooling dispatch. Times are seconds from midnight of the first day. Later \
                       releases may add routes, fields, and values to each `x-extensible-enum`, so pass over \
                       those that you do not know."
    ),
    components(schemas(Problem, Event, Moment))
)]
struct Frame;

pub(super) fn document(routes: OpenApi, has_token: bool) -> String {
    let mut document = <Frame as utoipa::OpenApi>::openapi().merge_from(routes);
    for (path, item) in &mut document.paths.paths {
        let writes = [&mut item.post, &mut item.put, &mut item.patch, &mut item.delete]
            .map(|operation| (operation, true));
        for (operation, writes) in writes.into_iter().chain([(&mut item.get, false)]) {
            let Some(operation) = operation else { continue };
            let guarded = has_token && !OPEN_ROUTES.contains(&path.as_str());
            add_problems(operation, path, writes, guarded);
            if guarded {
                operation.security = Some(vec![SecurityRequirement::new("token", [""; 0])]);
            }
        }
    }
    if has_token {
        let scheme = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
        document.components.get_or_insert_default().add_security_scheme("token", scheme);
    }
    let mut document = serde_json::to_value(document).expect("the schema is plain data with text keys");
    for name in GROWING_ENUMS {
        let schema = &mut document["components"]["schemas"][name];
        let values = schema.as_object_mut().and_then(|schema| schema.remove("enum"));
        schema["x-extensible-enum"] = values.expect("the list names only enums");
    }
    document.to_string()
}

fn add_problems(operation: &mut Operation, path: &str, writes: bool, guarded: bool) {
    let names_one = path.contains("{id}");
    let problems = [
        (400, writes, "The body is not JSON"),
        (401, guarded, "The token is missing or wrong"),
        (403, !guarded, "With no token set, the call came from another origin or by another host name"),
        (403, guarded, "The token's role does not allow this"),
        (404, names_one || ["/", "/driver"].contains(&path), "There is no such thing"),
        (408, writes, "The body came too slowly"),
        (409, writes, "The call conflicts with the clock, or with the state of a request or vehicle"),
        (413, writes, "The body is too large"),
        (415, writes, "The body is not sent as application/json"),
        (
            422,
            writes || names_one || operation.parameters.is_some(),
            "A field is missing, unknown or out of range",
        ),
        (429, path.starts_with("/v1"), "Too many calls or subscribers are waiting"),
        (503, true, "Storage is unavailable, this process is a standby, or too many connections are open"),
    ];
    for (status, _, description) in problems.into_iter().filter(|problem| problem.1) {
        let content = Content::new(Some(Ref::from_schema_name("Problem")));
        let response = ResponseBuilder::new().description(description).content(Problem::MEDIA_TYPE, content);
        operation.responses.responses.insert(status.to_string(), response.build().into());
    }
}
