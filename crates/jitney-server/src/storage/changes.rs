//! A set of changes to the tables, which is also the form of a journal row.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::history::{HistoryRange, HistoryRow};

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

/// Changed rows and new events, in order. Records are written once, straight into the text of the journal row.
#[derive(Debug, Default)]
pub(crate) struct Changes {
    tables: BTreeMap<Table, Rows>,
    pub(crate) events: Vec<(u64, Arc<RawValue>)>,
    pub(crate) history: Vec<HistoryRow>,
    /// What goes with the requests that are erased.
    pub(crate) erased_history: Vec<HistoryRange>,
    /// The requests that are erased, each with the last event that may name it. These changes skip the journal.
    pub(crate) erased: Vec<(Arc<str>, u64)>,
    /// Whether more erasures are about to follow these.
    pub(crate) more_erasures: bool,
}

#[derive(Debug, Default)]
struct Rows {
    /// `,"id":record` for each change. A deleted row's record is `null`.
    text: Vec<u8>,
    records: Vec<(Arc<str>, Range<usize>)>,
}

/// A journal row. Where an id comes twice in a table, the later record holds.
#[derive(Deserialize)]
pub(super) struct Entry {
    rows: BTreeMap<Table, BTreeMap<Arc<str>, Json>>,
    events: Vec<(u64, Arc<RawValue>)>,
    #[serde(default)]
    history: Vec<HistoryRow>,
}

const PLAIN: &str = "records are plain data with text keys";

impl Changes {
    pub(crate) fn put(&mut self, table: Table, id: Arc<str>, record: &impl Serialize) {
        let Rows { text, records } = self.tables.entry(table).or_default();
        text.reserve(4096);
        text.push(b',');
        serde_json::to_writer(&mut *text, &id).expect(PLAIN);
        text.push(b':');
        let start = text.len();
        serde_json::to_writer(&mut *text, record).expect(PLAIN);
        records.push((id, start..text.len()));
    }

    pub(crate) fn delete(&mut self, table: Table, id: Arc<str>) {
        self.put(table, id, &());
    }

    pub(crate) fn push_event(&mut self, number: u64, event: &impl Serialize) {
        self.events.push((number, json(event).into()));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.tables.is_empty() && self.events.is_empty() && self.history.is_empty()
    }

    /// The text of its [`Entry`].
    pub(super) fn to_entry(&self) -> String {
        let rows: usize = self.tables.values().map(|rows| rows.text.len()).sum();
        let mut text = String::with_capacity(rows + 256 * (self.events.len() + 1));
        text.push_str(r#"{"rows":{"#);
        for (index, (table, rows)) in self.tables.iter().enumerate() {
            text.extend([comma(index), json(table).get(), ":{", utf8(&rows.text[1..]), "}"]);
        }
        text.push_str(r#"},"events":["#);
        for (index, (number, event)) in self.events.iter().enumerate() {
            text.extend([comma(index), "[", &number.to_string(), ",", event.get(), "]"]);
        }
        text + r#"],"history":"# + json(&self.history).get() + "}"
    }

    /// The latest record of each row that any of `all` changed, or `None` where it is deleted.
    pub(super) fn latest(all: &[Self]) -> BTreeMap<Table, Vec<(&str, Option<&str>)>> {
        let mut tables: BTreeMap<Table, HashMap<&str, &[u8]>> = BTreeMap::new();
        for (&table, Rows { text, records }) in all.iter().flat_map(|changes| &changes.tables) {
            tables
                .entry(table)
                .or_default()
                .extend(records.iter().map(|(id, at)| (&**id, &text[at.clone()])));
        }
        let sorted = |(table, rows): (Table, HashMap<_, _>)| {
            let record = |text| Some(utf8(text)).filter(|&text| text != "null");
            let mut rows: Vec<_> = rows.into_iter().map(|(id, text)| (id, record(text))).collect();
            // The database's index is then written page by page.
            rows.sort_unstable_by_key(|row| row.0);
            (table, rows)
        };
        tables.into_iter().map(sorted).collect()
    }
}

impl From<Entry> for Changes {
    fn from(Entry { rows, events, history }: Entry) -> Self {
        let mut changes = Self { events, history, ..Self::default() };
        for (table, rows) in rows {
            rows.into_iter().for_each(|(id, record)| changes.put(table, id, &record));
        }
        changes
    }
}

pub(crate) fn json(record: &impl Serialize) -> Json {
    serde_json::value::to_raw_value(record).expect(PLAIN)
}

fn utf8(json: &[u8]) -> &str {
    str::from_utf8(json).expect("JSON is UTF-8")
}

fn comma(index: usize) -> &'static str {
    if index > 0 { "," } else { "" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_latest_records_are_those_of_a_plain_map_and_survive_the_journal() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut all = Vec::new();
        let mut plain = BTreeMap::new();
        for _ in 0..30 {
            let mut changes = Changes::default();
            for number in 0..rng.u64(0..20) {
                let table = [Table::Settings, Table::Vehicles, Table::Requests][rng.usize(0..3)];
                let id: String = (0..2).filter_map(|_| rng.choice(['"', '\\', 'é', '}'])).collect();
                let record = rng.bool().then(|| (id.clone(), rng.f64()));
                match &record {
                    Some(record) => changes.put(table, id.as_str().into(), record),
                    None => changes.delete(table, id.as_str().into()),
                }
                changes.push_event(number, &id);
                plain.insert((table, id), record.map(|record| json(&record)));
            }
            all.push(changes);
        }
        let read = |changes: &Changes| serde_json::from_str::<Entry>(&changes.to_entry()).unwrap().into();
        let read: Vec<Changes> = all.iter().map(read).collect();
        let plain: Vec<_> = plain
            .iter()
            .map(|((table, id), record)| (*table, (&**id, record.as_deref().map(RawValue::get))))
            .collect();
        for all in [&all, &read] {
            let found = Changes::latest(all)
                .into_iter()
                .flat_map(|(table, rows)| rows.into_iter().map(move |row| (table, row)));
            assert_eq!(found.collect::<Vec<_>>(), plain);
        }
        assert!(all.iter().zip(&read).all(|(a, b)| json(&a.events).get() == json(&b.events).get()));
    }
}
