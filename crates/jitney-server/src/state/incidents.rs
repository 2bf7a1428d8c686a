//! The incidents that have not ended.

use jitney::{Incident, Time};

use super::convert;
use super::recorder::Recorder;
use crate::Result;
use crate::area::Area;
use crate::storage::records::{IncidentRecord, IncidentReport};
use crate::storage::{Archive, Changes, Table};

struct Entry {
    number: u64,
    incident: Incident,
    report: IncidentReport,
}

/// In the order of reports.
pub(crate) struct ActiveIncidents(Vec<Entry>);

impl ActiveIncidents {
    /// Those on roads that the network no longer has are deleted.
    pub(crate) fn restore(archive: &mut Archive, area: &Area, changes: &mut Changes) -> Result<Self> {
        let mut entries = Vec::new();
        for (id, record) in archive.records::<IncidentRecord>(Table::Incidents, None)? {
            let Ok(incident) = convert::incident(&record, area) else {
                tracing::warn!(
                    record.from,
                    record.to,
                    "dropping an incident on a road that this network lacks"
                );
                changes.delete(Table::Incidents, id);
                continue;
            };
            let IncidentRecord { number, from, to, report, .. } = record;
            let report = report.unwrap_or(IncidentReport { id: number, from: from.into(), to: to.into() });
            entries.push(Entry { number, incident, report });
        }
        entries.sort_by_key(|entry| entry.number);
        Ok(Self(entries))
    }

    /// Those that plans allow for at `now`. Where they overlap, the last holds.
    pub(crate) fn counted(&self, area: &Area, now: Time) -> Vec<Incident> {
        let mut counted: Vec<Incident> = self.0.iter().map(|entry| entry.incident).collect();
        if !area.incidents_ahead {
            counted.retain(|incident| incident.start <= now);
            counted.sort_by(|a, b| a.start.seconds().total_cmp(&b.start.seconds()));
        }
        counted
    }

    /// The next time after `now` at which one begins to count.
    pub(super) fn next_counted(&self, area: &Area, now: Time) -> Option<Time> {
        let starts = self.0.iter().map(|entry| entry.incident.start);
        starts.filter(|&start| !area.incidents_ahead && now < start).reduce(Time::min)
    }

    /// Each as it was reported, with one of its copies.
    pub(crate) fn reports(&self) -> impl Iterator<Item = (&IncidentReport, &Incident)> {
        let groups = self.0.chunk_by(|a, b| a.report.id == b.report.id);
        groups.map(|copies| (&copies[0].report, &copies[0].incident))
    }

    pub(crate) fn add(
        &mut self,
        incident: Incident,
        report: &IncidentReport,
        area: &Area,
        recorder: &mut Recorder,
    ) {
        let number = recorder.counters.incidents;
        recorder.counters.incidents += 1;
        let record = convert::incident_record(number, &incident, report, area);
        recorder.changes.put(Table::Incidents, number.to_string().into(), &record);
        self.0.push(Entry { number, incident, report: report.clone() });
    }

    /// Whether one starts or ends after `from`, and no later than `to`.
    pub(super) fn any_starts_or_ends(&self, from: Time, to: Time) -> bool {
        let passed = |time: Time| from < time && time <= to;
        self.0.iter().any(|entry| passed(entry.incident.start) || passed(entry.incident.end))
    }

    /// Deletes those for which `test` holds. It is given the id of each.
    pub(crate) fn delete(&mut self, test: impl Fn(u64, &Incident) -> bool, changes: &mut Changes) {
        for entry in self.0.extract_if(.., |entry| test(entry.report.id, &entry.incident)) {
            changes.delete(Table::Incidents, entry.number.to_string().into());
        }
    }
}
