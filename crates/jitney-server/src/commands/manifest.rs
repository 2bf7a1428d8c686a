//! A driver's stops for one day.

use super::plans::describe_break;
use crate::api::{Answer, Manifest, ManifestStop, Problem};
use crate::area::Area;
use crate::calendar::{self, DAY};
use crate::state::{ServiceState, convert};
use crate::storage::records::{RequestRecord, Status, StopKind};
use crate::storage::{Archive, Cursor, Selection};

/// Far more rides than a vehicle can make in three days.
const MOST_RIDES: usize = 10_000;

/// Its stops have no streets yet: see [`name_streets`].
pub(crate) fn manifest(
    state: &ServiceState,
    archive: &mut Archive,
    id: &str,
    day: Option<&str>,
) -> Answer<Manifest> {
    let number = state.fleet.number(id)?;
    let plan = state.dispatcher.plan(number).ok_or_else(|| Problem::not_found("vehicle", id))?;
    let day = day_number(state, day)?;
    let midnight = f64::from(day) * DAY;
    let is_in_day = |time: f64| (midnight..midnight + DAY).contains(&time);

    let mut stops = Vec::new();
    let mut on_board = plan.load.get(0);
    for planned in &plan.stops {
        let request = state.requests.id(planned.request);
        let Some(record) = state.requests.get(request) else { continue };
        let stop = describe(state, request, record, planned.kind.into(), planned.start.seconds());
        on_board = match stop.kind {
            StopKind::Pickup => on_board + stop.passengers,
            StopKind::Dropoff => on_board.saturating_sub(stop.passengers),
        };
        stops.extend(is_in_day(stop.start).then_some(ManifestStop { on_board: Some(on_board), ..stop }));
    }

    // A stop may be made on the day before or after its ride was due.
    let selection = Selection {
        statuses: vec![Status::OnBoard, Status::Served],
        vehicle: Some(id.into()),
        after: Cursor::before(midnight - DAY),
        before: Cursor::before(midnight + 2.0 * DAY),
        limit: MOST_RIDES,
    };
    let mut made = Vec::new();
    for (request, record) in state.requests.select(&selection, archive)? {
        for (kind, time) in [(StopKind::Pickup, record.picked_up), (StopKind::Dropoff, record.dropped_off)] {
            made.extend(
                time.filter(|&time| is_in_day(time))
                    .map(|time| describe(state, &request, &record, kind, time)),
            );
        }
    }
    made.sort_by(|a, b| a.start.total_cmp(&b.start));

    let breaks = plan.breaks.iter().filter(|planned| is_in_day(planned.start.seconds()));
    let date = state.clock.calendar().and_then(|calendar| calendar::date_of_day(calendar, day));
    Ok(Manifest {
        vehicle: id.into(),
        time: state.dispatcher.now().seconds(),
        day,
        date: date.map(|date| date.to_string()),
        stops,
        made,
        breaks: breaks.map(|planned| describe_break(planned, &state.area)).collect(),
    })
}

/// The first call may read the whole map again, so it is not for the deciding thread.
pub(crate) fn name_streets(manifest: &mut Manifest, area: &Area) {
    for stop in manifest.stops.iter_mut().chain(&mut manifest.made) {
        stop.street =
            area.network().node(&stop.node).and_then(|node| area.city.street(node)).map(String::from);
    }
}

fn day_number(state: &ServiceState, given: Option<&str>) -> Answer<u32> {
    let Some(text) = given else { return Ok((state.dispatcher.now().seconds() / DAY) as u32) };
    calendar::day_number(text, state.clock.calendar()).map_err(|error| Problem::invalid("day", error))
}

fn describe(
    state: &ServiceState,
    id: &str,
    record: &RequestRecord,
    kind: StopKind,
    start: f64,
) -> ManifestStop {
    let booking = record.booking.as_ref();
    let load = booking.map(|booking| convert::load(&booking.load)).unwrap_or_default();
    let (node, latest) = match kind {
        StopKind::Pickup => (
            record.left_at.as_ref().or(record.origin.as_ref()),
            booking.and_then(|booking| booking.latest_pickup),
        ),
        StopKind::Dropoff => (record.destination.as_ref(), booking.and_then(|booking| booking.deadline)),
    };
    let node = node.cloned().unwrap_or_default();
    let known_node = state.area.network().node(&node);
    let walks = booking.and_then(|booking| booking.walks.as_ref());
    ManifestStop {
        stop: walks.map(|walks| walks.stops[usize::from(kind == StopKind::Dropoff)].clone()),
        stop_name: known_node.and_then(|node| state.area.stop_names.get(&node)).cloned(),
        request: id.into(),
        kind,
        position: known_node.and_then(|node| state.area.position(node)),
        node,
        street: None,
        start,
        told_pickup: record.told_pickup().filter(|_| kind == StopKind::Pickup),
        latest,
        passengers: load.get(0),
        load: state.load_kinds.needed(&load),
        on_board: None,
        note: record.note.clone(),
    }
}
