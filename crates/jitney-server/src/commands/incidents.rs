//! Taking in live traffic.

use jitney::{Duration, Incident};

use crate::api::{Answer, Event, EventType, IncidentBody, Incidents, IncidentsTaken, Problem};
use crate::area::Area;
use crate::state::ServiceState;
use crate::state::clock::WriteTime;

pub(crate) fn report(state: &mut ServiceState, report: &Incidents) -> Answer<IncidentsTaken> {
    let (bodies, is_list) = match report {
        Incidents::One(body) => (std::slice::from_ref(body), false),
        Incidents::Many(bodies) => (bodies.as_slice(), true),
    };
    let write = state.write_time(bodies.iter().rev().find_map(|body| body.time))?;
    let read = |(index, body)| {
        read_incident(&state.area, body, &write)
            .map_err(|problem| if is_list { problem.in_item(index) } else { problem })
    };
    let groups: Vec<Vec<Incident>> = bodies.iter().enumerate().map(read).collect::<Answer<_>>()?;
    state.move_to(write);

    let now = state.dispatcher.now();
    let mut current: Vec<Incident> =
        groups.iter().flatten().copied().filter(|incident| incident.end > now).collect();
    // It was not known before now, and a restored dispatcher must not take it to have been.
    current.iter_mut().for_each(|incident| incident.start = incident.start.max(now));
    state.dispatcher.add_incidents(&current)?;
    for incident in current {
        state.incidents.add(incident, &state.area, &mut state.recorder);
    }
    for (body, group) in bodies.iter().zip(&groups) {
        let event = Event {
            r#type: EventType::Incident,
            time: Some(now.seconds()),
            from: Some(&body.from.0),
            to: Some(&body.to.0),
            start: Some(group[0].start.seconds()),
            end: Some(group[0].end.seconds()),
            ..Event::default()
        };
        state.recorder.announce(&event);
    }
    state.traffic_changed();
    Ok(IncidentsTaken { time: now.seconds(), incidents: bodies.len() })
}

/// At least one incident: a network with turn restrictions may hold several copies of a road.
fn read_incident(area: &Area, body: &IncidentBody, write: &WriteTime) -> Answer<Vec<Incident>> {
    let from = area.node("from", &body.from.0)?;
    let to = area.node("to", &body.to.0)?;
    let start = write.optional("start", body.start)?.unwrap_or(write.time);
    let end = write.resolve("end", body.end)?;
    let pairs = area.city.node_pairs(from, to);
    if pairs.is_empty() {
        let detail = format!("no road leads from node {:?} straight to node {:?}", body.from.0, body.to.0);
        return Err(Problem::invalid("to", detail));
    }
    let incident = |(from, to)| {
        let mut incident = Incident::closure(from, to, start, end);
        incident.travel_time = body.travel_time().map(Duration::from_seconds);
        incident.check(area.network())?;
        Ok(incident)
    };
    pairs.into_iter().map(incident).collect()
}
