//! Taking in, listing and calling off live traffic and planned closures.

use jitney::{Duration, Incident};

use crate::api::{
    Answer, Event, EventType, IncidentBody, IncidentList, IncidentState, Incidents, IncidentsTaken, Moment,
    Problem, TravelTime,
};
use crate::area::Area;
use crate::state::ServiceState;
use crate::state::clock::WriteTime;
use crate::storage::records::IncidentReport;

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
    let mut ids = Vec::new();
    for (body, group) in bodies.iter().zip(&groups) {
        let id = state.recorder.counters.incidents;
        let report = IncidentReport { id, from: body.from.0.clone(), to: body.to.0.clone() };
        // One that is over already is only told, and uses up its id.
        state.recorder.counters.incidents += u64::from(group[0].end <= now);
        for &(mut incident) in group.iter().filter(|incident| incident.end > now) {
            // It was not known before now, and a restored dispatcher must not take it to have been.
            incident.start = incident.start.max(now);
            state.incidents.add(incident, &report, &state.area, &mut state.recorder);
        }
        announce(state, EventType::Incident, &describe(&report, &group[0]));
        ids.push(id.to_string());
    }
    state.apply_incidents()?;
    Ok(IncidentsTaken { time: now.seconds(), incidents: bodies.len(), ids })
}

pub(crate) fn list(state: &ServiceState) -> IncidentList {
    IncidentList {
        incidents: state.incidents.reports().map(|(report, incident)| describe(report, incident)).collect(),
    }
}

pub(crate) fn call_off(state: &mut ServiceState, id: &str, time: Option<Moment>) -> Answer<IncidentState> {
    let write = state.write_time(time)?;
    let found = state.incidents.reports().find(|(report, _)| report.id.to_string() == id);
    let (report, incident) = found.ok_or_else(|| Problem::not_found("incident", id))?;
    let number = report.id;
    let shown = describe(report, incident);
    state.move_to(write);
    state.incidents.delete(|id, _| id == number, &mut state.recorder.changes);
    announce(state, EventType::IncidentCancelled, &shown);
    state.apply_incidents()?;
    Ok(shown)
}

fn describe(report: &IncidentReport, incident: &Incident) -> IncidentState {
    IncidentState {
        id: report.id.to_string(),
        from: report.from.to_string(),
        to: report.to.to_string(),
        start: incident.start.seconds(),
        end: incident.end.seconds(),
        travel_time_s: TravelTime::new(incident.travel_time.map(Duration::seconds)),
    }
}

fn announce(state: &mut ServiceState, r#type: EventType, incident: &IncidentState) {
    state.recorder.announce(&Event {
        r#type,
        time: Some(state.dispatcher.now().seconds()),
        incident: Some(&incident.id),
        from: Some(&incident.from),
        to: Some(&incident.to),
        start: Some(incident.start),
        end: Some(incident.end),
        ..Event::default()
    });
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
