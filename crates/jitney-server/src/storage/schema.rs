//! The tables, and the steps from each version of them to the next.

use super::changes::Table;
use super::connection::{Connection, Write};
use crate::{Error, Result};

/// Step `n` leads from version `n` to `n + 1`, on both databases. A released step is never edited: add
/// another, and a database of the new version under `tests/stored`.
const MIGRATIONS: &[&str] = &[
    "
    CREATE TABLE jitney_schema (version BIGINT NOT NULL);
    CREATE TABLE jitney_settings (id TEXT PRIMARY KEY, record TEXT NOT NULL);
    CREATE TABLE jitney_vehicles (id TEXT PRIMARY KEY, record TEXT NOT NULL);
    CREATE TABLE jitney_requests (id TEXT PRIMARY KEY, record TEXT NOT NULL);
    CREATE TABLE jitney_incidents (id TEXT PRIMARY KEY, record TEXT NOT NULL);
    CREATE TABLE jitney_events (number {counter} PRIMARY KEY, record TEXT NOT NULL);
    CREATE TABLE jitney_journal (number {counter} PRIMARY KEY, record TEXT NOT NULL);
    INSERT INTO jitney_schema VALUES (0);
",
    "
    ALTER TABLE jitney_requests ADD COLUMN status TEXT;
    ALTER TABLE jitney_requests ADD COLUMN vehicle TEXT;
    ALTER TABLE jitney_requests ADD COLUMN due BIGINT;
    ALTER TABLE jitney_requests ADD COLUMN number BIGINT;
    CREATE INDEX jitney_requests_by_status ON jitney_requests (status, due, number);
    CREATE INDEX jitney_requests_by_vehicle ON jitney_requests (vehicle, status, due, number);
",
    "
    CREATE TABLE jitney_history (
        kind TEXT NOT NULL, vehicle TEXT NOT NULL, since BIGINT NOT NULL, until BIGINT NOT NULL, record TEXT NOT NULL
    );
    CREATE INDEX jitney_history_by_time ON jitney_history (kind, since);
    INSERT INTO jitney_settings VALUES ('rewrite-due', 'true');
",
];

/// How many migrations the database has had.
pub(super) fn version(connection: &mut dyn Connection) -> Result<usize> {
    let version = connection.version()?;
    usize::try_from(version).ok().filter(|&version| version <= MIGRATIONS.len()).ok_or_else(|| {
        Error::input(format_args!(
            "its schema has version {version}, and this jitney knows versions up to {}; upgrade jitney",
            MIGRATIONS.len()
        ))
    })
}

pub(super) fn is_current(connection: &mut dyn Connection) -> Result<bool> {
    Ok(version(connection)? == MIGRATIONS.len())
}

/// Brings the schema up to date in one transaction, and then fills the indexes' columns in as many as it takes. A
/// start that is cut short leaves the rest to the next. `counter` is the database's type for a 64-bit key.
pub(super) fn migrate(connection: &mut dyn Connection, counter: &str) -> Result<()> {
    let steps = &MIGRATIONS[version(connection)?..];
    if !steps.is_empty() {
        let script = steps.concat().replace("{counter}", counter);
        let stamp = format!("UPDATE jitney_schema SET version = {}", MIGRATIONS.len());
        connection.write(&[Write::Script(&script), Write::Script(&stamp)])?;
    }
    loop {
        let rows = connection.unindexed_requests()?;
        if rows.is_empty() {
            return Ok(());
        }
        let rows = rows.iter().map(|(id, record)| (id.as_str(), record.as_str()));
        connection.write(&[Write::put(Table::Requests, rows.collect())])?;
    }
}
