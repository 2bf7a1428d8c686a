//! The tables, and the steps from each version of them to the next.

use super::connection::{Connection, Write};
use crate::{Error, Result};

/// Step `n` leads from version `n` to `n + 1`, on both databases. A released step is never edited: add
/// another, and a database of the new version under `tests/stored`.
const MIGRATIONS: &[&str] = &["
    CREATE TABLE jitney_schema (version BIGINT NOT NULL);
    CREATE TABLE jitney_settings (id TEXT PRIMARY KEY, record TEXT NOT NULL);
    CREATE TABLE jitney_vehicles (id TEXT PRIMARY KEY, record TEXT NOT NULL);
    CREATE TABLE jitney_requests (id TEXT PRIMARY KEY, record TEXT NOT NULL);
    CREATE TABLE jitney_incidents (id TEXT PRIMARY KEY, record TEXT NOT NULL);
    CREATE TABLE jitney_events (number {counter} PRIMARY KEY, record TEXT NOT NULL);
    CREATE TABLE jitney_journal (number {counter} PRIMARY KEY, record TEXT NOT NULL);
    INSERT INTO jitney_schema VALUES (0);
"];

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

/// Brings the schema up to date in one transaction. `counter` is the database's type for a 64-bit key.
pub(super) fn migrate(connection: &mut dyn Connection, counter: &str) -> Result<()> {
    let steps = &MIGRATIONS[version(connection)?..];
    if steps.is_empty() {
        return Ok(());
    }
    let script = steps.concat().replace("{counter}", counter);
    let stamp = format!("UPDATE jitney_schema SET version = {}", MIGRATIONS.len());
    connection.write(&[Write::Script(&script), Write::Script(&stamp)])
}
