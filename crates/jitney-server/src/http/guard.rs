//! Decides who may call.

use std::net::IpAddr;

use axum::http::uri::Authority;
use axum::http::{HeaderMap, StatusCode};
use percent_encoding::percent_decode_str;

use crate::access::{Access, Tokens};
use crate::api::{Answer, Problem};

/// The routes that show no data.
pub(super) const OPEN_ROUTES: [&str; 4] = ["/", "/driver", "/healthz", "/openapi.json"];

/// What a booking app may call. A route that is in neither list is for operators alone.
const BOOKING_ROUTES: [(&str, &str); 7] = [
    ("GET", "/v1/caller"),
    ("POST", "/v1/quotes"),
    ("POST", "/v1/requests"),
    ("GET", "/v1/requests/{id}"),
    ("PATCH", "/v1/requests/{id}"),
    ("DELETE", "/v1/requests/{id}"),
    ("GET", "/v1/events"),
];

/// What a driver may call, for their own vehicle and its riders.
const DRIVER_ROUTES: [(&str, &str); 7] = [
    ("GET", "/v1/caller"),
    ("GET", "/v1/vehicles/{id}"),
    ("GET", "/v1/vehicles/{id}/manifest"),
    ("GET", "/v1/vehicles/{id}/shifts"),
    ("POST", "/v1/vehicles/{id}/progress"),
    ("POST", "/v1/vehicles/{id}/breakdown"),
    ("POST", "/v1/requests/{id}/no-show"),
];

/// A call, as far as the guard looks at it.
pub(super) struct Call<'a> {
    pub(super) method: &'a str,
    /// The pattern that `path` matched.
    pub(super) route: &'a str,
    pub(super) path: &'a str,
    pub(super) headers: &'a HeaderMap,
}

/// The caller's role, which is `None` on a route that needs none.
pub(super) fn admit(tokens: &Tokens, call: &Call) -> Answer<Option<Access>> {
    let open = OPEN_ROUTES.contains(&call.route);
    if tokens.is_empty() {
        return check_local(call.headers, open).map(|()| Some(Access::Operator));
    } else if open {
        return Ok(None);
    }
    let access = authenticate(tokens, call.headers)?;
    let route = (call.method, call.route);
    match access {
        Access::Booking if !BOOKING_ROUTES.contains(&route) => Err(Problem::forbidden(
            "a booking app's token is only for booking, showing, changing and cancelling rides",
        )),
        Access::Driver(own) if !DRIVER_ROUTES.contains(&route) || names_other_vehicle(call.path, own) => {
            Err(Problem::forbidden("a driver's token is only for seeing and reporting its own vehicle"))
        }
        _ => Ok(Some(access.clone())),
    }
}

fn authenticate<'a>(tokens: &'a Tokens, headers: &HeaderMap) -> Answer<&'a Access> {
    let given = text(headers, "authorization").and_then(|value| value.split_once(' '));
    let given = given.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
    let detail = if given.is_some() {
        "the token is wrong"
    } else {
        "this route needs the header Authorization: Bearer TOKEN"
    };
    given
        .and_then(|(_, token)| tokens.find(token.trim().as_bytes()))
        .ok_or_else(|| Problem::new(StatusCode::UNAUTHORIZED, detail).about("Authorization"))
}

fn names_other_vehicle(path: &str, own: &str) -> bool {
    let named = path.strip_prefix("/v1/vehicles/").and_then(|rest| rest.split('/').next());
    named.is_some_and(|named| !percent_decode_str(named).eq(own.bytes()))
}

fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name).map(|value| value.to_str().unwrap_or_default())
}

/// With no token, anything on this machine may call, and that includes a browser showing a stranger's page.
/// Such a page gives itself away by its host name, if that was rebound to this machine, or by its origin.
fn check_local(headers: &HeaderMap, open: bool) -> Answer<()> {
    let forbidden = |field, detail| Err(Problem::new(StatusCode::FORBIDDEN, detail).about(field));
    let host = text(headers, "host");
    if host.is_some_and(|host| !is_loopback(host)) {
        return forbidden("Host", "with no token set, call this service by localhost or a loopback address");
    }
    let other_origin = text(headers, "origin")
        .is_some_and(|origin| Some(origin) != host.map(|host| format!("http://{host}")).as_deref());
    let other_site =
        text(headers, "sec-fetch-site").is_some_and(|site| !["same-origin", "none"].contains(&site));
    if !open && (other_origin || other_site) {
        return forbidden("Origin", "with no token set, pages from other origins cannot call this service");
    }
    Ok(())
}

fn is_loopback(host: &str) -> bool {
    let Ok(authority) = host.parse::<Authority>() else { return false };
    let name = authority.host();
    name.eq_ignore_ascii_case("localhost")
        || name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok_and(|address| address.is_loopback())
}
