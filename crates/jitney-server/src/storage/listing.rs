//! The order in which requests are listed, and the columns that an index keeps in that order.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::records::{RequestRecord, Status};

/// A place in the list: by the millisecond at which a request is due, and then in the order of decisions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cursor {
    pub(super) due: i64,
    pub(super) number: i64,
}

impl Cursor {
    pub(crate) const START: Self = Self { due: i64::MIN, number: -1 };
    pub(crate) const END: Self = Self { due: i64::MAX, number: -1 };

    pub(crate) fn of(record: &RequestRecord) -> Self {
        Self { number: record.number as i64, ..Self::before(record.due()) }
    }

    /// The place before all that is due at `seconds`.
    pub(crate) fn before(seconds: f64) -> Self {
        Self { due: (seconds * 1e3).floor() as i64, number: -1 }
    }
}

impl fmt::Display for Cursor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}-{}", self.due, self.number)
    }
}

impl FromStr for Cursor {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let (due, number) = text.split_once('-').ok_or(())?;
        Ok(Self { due: due.parse().map_err(drop)?, number: number.parse().map_err(drop)? })
    }
}

/// The first `limit` requests between two places, that have one of some statuses.
#[derive(Clone, Debug)]
pub(crate) struct Selection {
    pub(crate) statuses: Vec<Status>,
    pub(crate) vehicle: Option<Arc<str>>,
    pub(crate) after: Cursor,
    pub(crate) before: Cursor,
    pub(crate) limit: usize,
}

impl Selection {
    pub(crate) fn holds(&self, record: &RequestRecord) -> bool {
        let place = Cursor::of(record);
        self.statuses.contains(&record.status)
            && (self.vehicle.is_none() || self.vehicle == record.vehicle)
            && self.after < place
            && place < self.before
    }

    /// The index of which its query reads one range.
    pub(super) fn index(&self) -> &'static str {
        if self.vehicle.is_some() { "jitney_requests_by_vehicle" } else { "jitney_requests_by_status" }
    }

    /// The query for one status, from its `WHERE` on. Its values are the status, `after`, `before`, the limit, and
    /// the vehicle if there is one.
    pub(super) fn conditions(&self) -> String {
        let vehicle = if self.vehicle.is_some() { "vehicle = $7 AND" } else { "" };
        format!(
            "WHERE {vehicle} status = $1 AND (due, number) > ($2, $3) AND (due, number) < ($4, $5) \
             ORDER BY due, number LIMIT $6"
        )
    }
}

/// A row of the requests' table. All but `record` is a copy, for the indexes.
pub(super) struct RequestRow<'a> {
    pub(super) id: &'a str,
    pub(super) record: &'a str,
    pub(super) status: &'static str,
    pub(super) vehicle: Option<Arc<str>>,
    pub(super) place: Cursor,
}

impl<'a> RequestRow<'a> {
    /// The rows that schema 1 wrote, and that have no copies yet.
    pub(super) const UNINDEXED: &'static str =
        "SELECT id, record FROM jitney_requests WHERE status IS NULL LIMIT 20000";

    /// A record that cannot be read is in no list, so that it stops nothing but a call for it.
    pub(super) fn new((id, record): (&'a str, &'a str)) -> Self {
        match serde_json::from_str::<RequestRecord>(record) {
            Ok(read) => Self {
                id,
                record,
                status: read.status.as_str(),
                place: Cursor::of(&read),
                vehicle: read.vehicle,
            },
            Err(_) => Self { id, record, status: "damaged", vehicle: None, place: Cursor::default() },
        }
    }

    /// Adds or replaces the rows that `source` yields.
    pub(super) fn upsert(source: &str) -> String {
        format!(
            "INSERT INTO jitney_requests (id, record, status, vehicle, due, number) {source} \
             ON CONFLICT (id) DO UPDATE SET record = excluded.record, status = excluded.status, \
             vehicle = excluded.vehicle, due = excluded.due, number = excluded.number"
        )
    }
}
