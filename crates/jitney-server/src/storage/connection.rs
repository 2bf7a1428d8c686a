//! What storage asks of a database.

use super::changes::Table;
use super::history::{HistoryRange, HistoryRow, PastRow};
use super::listing::{RequestRow, Selection};
use super::records::Status;
use crate::Result;

/// A table whose rows are numbered in order.
#[derive(Clone, Copy, Debug)]
pub(super) enum Log {
    Journal,
    Events,
}

impl Log {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Journal => "jitney_journal",
            Self::Events => "jitney_events",
        }
    }
}

/// One step of a transaction.
pub(super) enum Write<'a> {
    Script(&'a str),
    Put(Table, Vec<(&'a str, &'a str)>),
    PutRequests(Vec<RequestRow<'a>>),
    Delete(Table, Vec<&'a str>),
    Append(Log, Vec<(i64, &'a str)>),
    AppendHistory(Vec<&'a HistoryRow>),
    DeleteHistory(&'a HistoryRange),
    /// Deletes the rows up to this number.
    Trim(Log, i64),
    /// Gives these rows one and the same record.
    Overwrite(Log, Vec<i64>, &'a str),
}

impl<'a> Write<'a> {
    pub(super) fn put(table: Table, rows: Vec<(&'a str, &'a str)>) -> Self {
        match table {
            Table::Requests => Self::PutRequests(rows.into_iter().map(RequestRow::new).collect()),
            _ => Self::Put(table, rows),
        }
    }
}

/// Why this process cannot be the writer for now.
#[derive(Debug)]
pub(crate) enum Obstacle {
    /// Another process is.
    OtherWriter,
    /// The lock is with this session of the server, which serves nobody.
    StuckSession(i32),
}

/// A connection to either database.
pub(super) trait Connection: Send {
    /// Becomes the only writer for as long as this connection lasts, unless something is in the way.
    fn try_lock_writer(&mut self) -> Result<Option<Obstacle>>;

    /// Checks that the database is still there and that this is still its writer.
    fn confirm(&mut self) -> Result<()>;

    /// The version of the schema, which is zero in a new database.
    fn version(&mut self) -> Result<i64>;

    /// The ids and records of these rows, or of all.
    fn rows(&mut self, table: Table, ids: Option<&[&str]>) -> Result<Vec<(String, String)>>;

    /// The requests of a selection that have this status, in order.
    fn requests(&mut self, selection: &Selection, status: Status) -> Result<Vec<(String, String)>>;

    /// The rows of [`RequestRow::UNINDEXED`].
    fn unindexed_requests(&mut self) -> Result<Vec<(String, String)>>;

    /// In the order of time.
    fn history(&mut self, range: &HistoryRange) -> Result<Vec<PastRow<String>>>;

    /// Writes the files anew, without what a release that did not erase has left in them. Returns false if it cannot.
    fn rewrite(&mut self) -> bool;

    /// Removes what deleted rows have left in the files. Returns false if a reader keeps it from that.
    fn purge(&mut self) -> Result<bool>;

    /// A log's rows, in order.
    fn log(&mut self, log: Log) -> Result<Vec<(i64, String)>>;

    /// Makes all of the writes or none, and returns once they are durable.
    fn write(&mut self, writes: &[Write]) -> Result<()>;
}
