//! What storage asks of a database.

use super::changes::Table;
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
    Delete(Table, Vec<&'a str>),
    Append(Log, Vec<(i64, &'a str)>),
    /// Deletes the rows up to this number.
    Trim(Log, i64),
}

/// A connection to either database.
pub(super) trait Connection: Send {
    /// Tries to become the only writer, for as long as this connection lasts.
    fn try_lock_writer(&mut self) -> Result<bool>;

    /// Checks that the database is still there and that this is still its writer.
    fn confirm(&mut self) -> Result<()>;

    /// The version of the schema, which is zero in a new database.
    fn version(&mut self) -> Result<i64>;

    /// The ids and records of these rows, or of all.
    fn rows(&mut self, table: Table, ids: Option<&[&str]>) -> Result<Vec<(String, String)>>;

    /// A log's rows, in order.
    fn log(&mut self, log: Log) -> Result<Vec<(i64, String)>>;

    /// Makes all of the writes or none, and returns once they are durable.
    fn write(&mut self, writes: &[Write]) -> Result<()>;
}
