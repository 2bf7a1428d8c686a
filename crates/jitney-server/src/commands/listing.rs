//! Lists of requests, a page at a time.

use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};

use super::answers::present;
use crate::api::{Answer, Problem, RequestFilter, RequestPage};
use crate::state::ServiceState;
use crate::storage::records::Status;
use crate::storage::{Archive, Cursor, Selection};

pub(crate) fn list(
    state: &ServiceState,
    archive: &mut Archive,
    filter: &RequestFilter,
) -> Answer<RequestPage> {
    let limit = filter.limit.unwrap_or(100);
    if !(1..=1000).contains(&limit) {
        return Err(Problem::invalid("limit", "limit must be from 1 to 1000"));
    }
    let clock = state.write_time(None)?;
    let place = |field, moment| {
        Ok::<_, Problem>(clock.optional(field, moment)?.map(|time| Cursor::before(time.seconds())))
    };
    let after = filter.after.as_deref().map_or(Ok(Cursor::START), str::parse);
    let after = after.map_err(|()| Problem::invalid("after", "give the `next` of the page before"))?;
    let selection = Selection {
        statuses: filter.status.as_deref().map_or(Ok(Status::ALL.into()), statuses)?,
        vehicle: filter.vehicle.as_ref().map(|vehicle| vehicle.0.clone()),
        after: after.max(place("from", filter.from)?.unwrap_or(Cursor::START)),
        before: place("until", filter.until)?.unwrap_or(Cursor::END),
        limit: limit + 1,
    };
    let mut found = state.requests.select(&selection, archive)?;
    let has_more = found.len() > limit;
    found.truncate(limit);
    Ok(RequestPage {
        next: found.last().filter(|_| has_more).map(|(_, last)| Cursor::of(last).to_string()),
        requests: found.iter().map(|(id, record)| present(state, id, record)).collect(),
    })
}

fn statuses(list: &str) -> Answer<Vec<Status>> {
    let named: Result<Vec<Status>, Error> =
        list.split(',').map(|name| Status::deserialize(StrDeserializer::new(name))).collect();
    let named = named.map_err(|error| Problem::invalid("status", error))?;
    Ok(Status::ALL.into_iter().filter(|status| named.contains(status)).collect())
}
