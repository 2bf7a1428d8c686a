//! The incidents that have not ended.

use jitney::{Incident, Time};

use super::convert;
use super::recorder::Recorder;
use crate::Result;
use crate::area::Area;
use crate::storage::records::IncidentRecord;
use crate::storage::{Archive, Changes, Table};

/// Each with its number, in the order of reports.
pub(crate) struct ActiveIncidents(Vec<(u64, Incident)>);

impl ActiveIncidents {
    pub(crate) fn restore(archive: &mut Archive, area: &Area) -> Result<Self> {
        let mut incidents = Vec::new();
        for (_, record) in archive.records::<IncidentRecord>(Table::Incidents, None)? {
            incidents.push((record.number, convert::incident(&record, area)?));
        }
        incidents.sort_by_key(|&(number, _)| number);
        Ok(Self(incidents))
    }

    pub(crate) fn to_vec(&self) -> Vec<Incident> {
        self.0.iter().map(|&(_, incident)| incident).collect()
    }

    pub(crate) fn add(&mut self, incident: Incident, area: &Area, recorder: &mut Recorder) {
        let number = recorder.counters.incidents;
        recorder.counters.incidents += 1;
        let record = convert::incident_record(number, &incident, area);
        recorder.changes.put(Table::Incidents, number.to_string().into(), &record);
        self.0.push((number, incident));
    }

    /// Whether one starts or ends after `from`, and no later than `to`.
    pub(super) fn any_starts_or_ends(&self, from: Time, to: Time) -> bool {
        let passed = |time: Time| from < time && time <= to;
        self.0.iter().any(|(_, incident)| passed(incident.start) || passed(incident.end))
    }

    pub(super) fn delete_ended(&mut self, now: Time, changes: &mut Changes) {
        for (number, _) in self.0.extract_if(.., |(_, incident)| incident.end <= now) {
            changes.delete(Table::Incidents, number.to_string().into());
        }
    }
}
