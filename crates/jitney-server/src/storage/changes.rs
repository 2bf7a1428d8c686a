//! A set of changes to the tables, which is also the form of a journal row.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

/// A record that is already written out.
pub(crate) type Json = Box<RawValue>;

/// A table whose rows have text ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Table {
    Settings,
    Vehicles,
    Requests,
    Incidents,
}

impl Table {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Settings => "jitney_settings",
            Self::Vehicles => "jitney_vehicles",
            Self::Requests => "jitney_requests",
            Self::Incidents => "jitney_incidents",
        }
    }
}

/// The latest record of each changed row, or `None` where it is deleted, and the new events.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Changes {
    pub(super) rows: BTreeMap<Table, BTreeMap<Arc<str>, Option<Json>>>,
    pub(crate) events: Vec<(u64, Arc<RawValue>)>,
}

impl Changes {
    pub(crate) fn put(&mut self, table: Table, id: Arc<str>, record: &impl Serialize) {
        self.rows.entry(table).or_default().insert(id, Some(json(record)));
    }

    pub(crate) fn delete(&mut self, table: Table, id: Arc<str>) {
        self.rows.entry(table).or_default().insert(id, None);
    }

    pub(crate) fn announce(&mut self, number: u64, event: &impl Serialize) {
        self.events.push((number, json(event).into()));
    }

    /// Adds changes that were made after these.
    pub(crate) fn merge(&mut self, later: Self) {
        for (table, rows) in later.rows {
            self.rows.entry(table).or_default().extend(rows);
        }
        self.events.extend(later.events);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty() && self.events.is_empty()
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.values().map(BTreeMap::len).sum()
    }
}

pub(crate) fn json(record: &impl Serialize) -> Json {
    serde_json::value::to_raw_value(record).expect("records are plain data with text keys")
}
