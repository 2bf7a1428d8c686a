//! Taking in live traffic, and forgetting it when it ends.

use jitney::{Duration, Incident, Time};

use super::clock::Occasion;
use super::events::announce;
use super::{Desk, convert};
use crate::api::{Answer, Event, EventType, IncidentBody, Incidents, IncidentsTaken, Problem};
use crate::storage::Table;

impl Desk {
    pub(crate) fn report_incidents(&mut self, report: &Incidents) -> Answer<IncidentsTaken> {
        let (bodies, is_list) = match report {
            Incidents::One(body) => (std::slice::from_ref(body), false),
            Incidents::Many(bodies) => (bodies.as_slice(), true),
        };
        let occasion = self.occasion(bodies.iter().rev().find_map(|body| body.time))?;
        let read = |(index, body)| {
            self.read_incident(body, &occasion)
                .map_err(|problem| if is_list { problem.in_item(index) } else { problem })
        };
        let groups: Vec<Vec<Incident>> = bodies.iter().enumerate().map(read).collect::<Answer<_>>()?;
        self.move_to(occasion);

        let now = self.dispatcher.now();
        let mut current: Vec<Incident> =
            groups.iter().flatten().copied().filter(|incident| incident.end > now).collect();
        // It was not known before now, and a restored dispatcher must not take it to have been.
        current.iter_mut().for_each(|incident| incident.start = incident.start.max(now));
        self.dispatcher.add_incidents(&current)?;
        for incident in current {
            let number = self.progress.incidents;
            self.progress.incidents += 1;
            let record = convert::incident_record(number, &incident, &self.area);
            self.changes.put(Table::Incidents, number.to_string().into(), &record);
            self.incidents.push((number, incident));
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
            announce(&mut self.changes, &mut self.progress, &event);
        }
        self.store_every_vehicle();
        Ok(IncidentsTaken { time: now.seconds(), incidents: bodies.len() })
    }

    /// At least one incident: a network with turn restrictions may hold several copies of a road.
    fn read_incident(&self, body: &IncidentBody, occasion: &Occasion) -> Answer<Vec<Incident>> {
        let (from, to) = (self.area.node("from", &body.from.0)?, self.area.node("to", &body.to.0)?);
        let start = occasion.optional("start", body.start)?.unwrap_or(occasion.time);
        let end = occasion.resolve("end", body.end)?;
        let pairs = self.area.city.node_pairs(from, to);
        if pairs.is_empty() {
            let detail =
                format!("no road leads from node {:?} straight to node {:?}", body.from.0, body.to.0);
            return Err(Problem::invalid("to", detail));
        }
        let incident = |(from, to)| {
            let mut incident = Incident::closure(from, to, start, end);
            incident.travel_time = body.travel_time().map(Duration::from_seconds);
            incident.check(self.area.network())?;
            Ok(incident)
        };
        pairs.into_iter().map(incident).collect()
    }

    /// Deletes the incidents that ended as the clock moved.
    pub(super) fn pass_incidents(&mut self, from: Time, to: Time) {
        let passed = |time: Time| from < time && time <= to;
        if self.incidents.iter().any(|(_, incident)| passed(incident.start) || passed(incident.end)) {
            for (number, _) in self.incidents.extract_if(.., |(_, incident)| incident.end <= to) {
                self.changes.delete(Table::Incidents, number.to_string().into());
            }
            self.store_every_vehicle();
        }
    }

    /// A restored vehicle drives on from its stored place in the stored traffic. When the traffic changes,
    /// that place must not lie before the change, even if the vehicle's plan stays the same.
    fn store_every_vehicle(&mut self) {
        self.changed_vehicles.extend(self.dispatcher.vehicles());
    }
}
