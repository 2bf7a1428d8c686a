//! SQLite, with a write-ahead log that is synced at every commit.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

use rusqlite::{ErrorCode, OpenFlags, OptionalExtension, TransactionBehavior};

use super::changes::Table;
use super::connection::{Connection, Log, Write};
use crate::{Error, Result};

/// A database file that this process alone may write.
pub(crate) struct DatabaseFile {
    path: PathBuf,
    /// The system lifts this lock however the process ends. It is on a file of its own, so that backups
    /// and queries can still read the database.
    _lock: File,
}

impl DatabaseFile {
    pub(super) fn claim(given: &Path) -> Result<Self> {
        let unusable =
            |error| Error::input(format_args!("cannot open the database {}: {error}", given.display()));
        if !given.exists() {
            create_private(given).map_err(unusable)?;
        }
        // Every spelling of the path, and every symbolic link to it, must lead to the same lock.
        let path = given.canonicalize().map_err(unusable)?;
        if !path.is_file() {
            return Err(unusable(std::io::Error::other("it is not a file")));
        }
        let mut lock_path = path.clone().into_os_string();
        lock_path.push("-lock");
        let lock = create_private(lock_path.as_ref()).map_err(unusable)?;
        match lock.try_lock() {
            Ok(()) => Ok(Self { path, _lock: lock }),
            Err(TryLockError::Error(error)) => Err(unusable(error)),
            Err(TryLockError::WouldBlock) => Err(Error::input(format_args!(
                "another jitney is already serving from {}; stop it or choose another database. \
                 A standby needs PostgreSQL",
                path.display()
            ))),
        }
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn connect(&self) -> Result<Sqlite> {
        // Without leave to create it, a file that has vanished is a fault and never an empty new database.
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let connection = rusqlite::Connection::open_with_flags(&self.path, flags)?;
        connection.set_prepared_statement_cache_capacity(32);
        Ok(Sqlite { connection, path: self.path.clone() })
    }
}

/// Bookings say where people go, so other users of the machine do not get to read them.
fn create_private(path: &Path) -> std::io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.create(true).append(true).open(path)
}

pub(super) struct Sqlite {
    connection: rusqlite::Connection,
    path: PathBuf,
}

impl Connection for Sqlite {
    fn try_lock_writer(&mut self) -> Result<bool> {
        self.connection.execute_batch(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;
             PRAGMA cache_size = -32768; PRAGMA journal_size_limit = 67108864;",
        )?;
        Ok(true)
    }

    /// SQLite would go on committing to a file that was deleted, and all of that would be lost.
    fn confirm(&mut self) -> Result<()> {
        if self.path.exists() { Ok(()) } else { Err(Error::fault("the file was moved or deleted")) }
    }

    fn version(&mut self) -> Result<i64> {
        if !self.connection.table_exists(None, "jitney_schema")? {
            return Ok(0);
        }
        Ok(self.connection.query_row("SELECT version FROM jitney_schema", [], |row| row.get(0))?)
    }

    fn rows(&mut self, table: Table, ids: Option<&[&str]>) -> Result<Vec<(String, String)>> {
        let all = format!("SELECT id, record FROM {}", table.name());
        let Some(ids) = ids else {
            return Ok(self.connection.prepare(&all)?.query_map([], pair)?.collect::<Result<_, _>>()?);
        };
        // One transaction takes the read lock once for all of them.
        let transaction = self.connection.transaction()?;
        let mut one = transaction.prepare_cached(&(all + " WHERE id = ?1"))?;
        let found = ids.iter().filter_map(|id| one.query_row([id], pair).optional().transpose());
        Ok(found.collect::<Result<_, _>>()?)
    }

    fn log(&mut self, log: Log) -> Result<Vec<(i64, String)>> {
        let sql = format!("SELECT number, record FROM {} ORDER BY number", log.name());
        Ok(self.connection.prepare(&sql)?.query_map([], pair)?.collect::<Result<_, _>>()?)
    }

    fn write(&mut self, writes: &[Write]) -> Result<()> {
        let transaction = self.connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        for write in writes {
            apply(&transaction, write)?;
        }
        transaction.commit()?;
        self.confirm()
    }
}

fn apply(connection: &rusqlite::Connection, write: &Write) -> rusqlite::Result<()> {
    match write {
        Write::Script(script) => connection.execute_batch(script),
        Write::Put(table, rows) => {
            let update = "ON CONFLICT (id) DO UPDATE SET record = excluded.record";
            let sql = format!("INSERT INTO {} VALUES (?1, ?2) {update}", table.name());
            repeat(connection, &sql, rows.iter().copied())
        }
        Write::Delete(table, ids) => repeat(
            connection,
            &format!("DELETE FROM {} WHERE id = ?1", table.name()),
            ids.iter().map(|id| [id]),
        ),
        Write::Append(log, rows) => {
            repeat(connection, &format!("INSERT INTO {} VALUES (?1, ?2)", log.name()), rows.iter().copied())
        }
        Write::Trim(log, last) => {
            repeat(connection, &format!("DELETE FROM {} WHERE number <= ?1", log.name()), [[last]])
        }
    }
}

fn repeat(
    connection: &rusqlite::Connection,
    sql: &str,
    rows: impl IntoIterator<Item = impl rusqlite::Params>,
) -> rusqlite::Result<()> {
    let mut statement = connection.prepare_cached(sql)?;
    rows.into_iter().try_for_each(|row| statement.execute(row).map(drop))
}

fn pair<K: rusqlite::types::FromSql>(row: &rusqlite::Row) -> rusqlite::Result<(K, String)> {
    Ok((row.get(0)?, row.get(1)?))
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::NotADatabase) => Self::input("it is not an SQLite database; choose another path"),
            _ => Self::fault(error),
        }
    }
}
