//! The table of what vehicles have done, from which a day is exported. Its times are milliseconds.

use std::sync::Arc;

use jitney::Time;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

/// Tracks show places, so an erasure deletes them. The rows about duties show none.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum HistoryKind {
    Track,
    Duty,
}

impl HistoryKind {
    pub(super) fn as_str(self) -> &'static str {
        match self {
            Self::Track => "track",
            Self::Duty => "duty",
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct HistoryRow {
    pub(super) kind: HistoryKind,
    pub(super) vehicle: Arc<str>,
    pub(super) since: i64,
    pub(super) until: i64,
    pub(super) record: Box<RawValue>,
}

impl HistoryRow {
    pub(super) const INSERT: &'static str =
        "INSERT INTO jitney_history (kind, vehicle, since, until, record)";
}

/// A row as it is read: its vehicle, `since`, `until` and record.
pub(crate) type PastRow<Record> = (String, i64, i64, Record);

/// The rows of one kind that overlap a time.
#[derive(Clone, Debug)]
pub(crate) struct HistoryRange {
    pub(crate) kind: HistoryKind,
    /// With none, those of every vehicle.
    pub(crate) vehicle: Option<Arc<str>>,
    pub(crate) from: Time,
    pub(crate) until: Time,
    /// Rows that began sooner are left out, so that only one range of the index is read.
    pub(crate) begun_from: Time,
}

impl HistoryRange {
    const ROWS: &'static str = "FROM jitney_history \
        WHERE kind = $1 AND vehicle = coalesce($2, vehicle) AND since BETWEEN $3 AND $4 AND until >= $5";

    /// This and `delete` take the kind, the vehicle and the `bounds`.
    pub(super) fn select() -> String {
        format!("SELECT vehicle, since, until, record {} ORDER BY since, until", Self::ROWS)
    }

    pub(super) fn delete() -> String {
        format!("DELETE {}", Self::ROWS)
    }

    pub(super) fn bounds(&self) -> [i64; 3] {
        [self.begun_from, self.until, self.from].map(milliseconds)
    }
}

pub(crate) fn milliseconds(time: Time) -> i64 {
    (time.seconds() * 1e3).round() as i64
}

pub(crate) fn time_of_milliseconds(milliseconds: i64) -> Time {
    Time::from_seconds(milliseconds as f64 / 1e3)
}
