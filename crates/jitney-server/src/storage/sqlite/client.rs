//! A connection to SQLite, and its SQL.

use std::sync::Arc;

use rusqlite::config::DbConfig;
use rusqlite::{ErrorCode, OpenFlags, OptionalExtension, ToSql, TransactionBehavior};

use super::file::{DatabaseFile, Loss};
use crate::storage::changes::Table;
use crate::storage::connection::{Connection, Log, Obstacle, Write};
use crate::storage::history::{HistoryRange, HistoryRow, PastRow};
use crate::storage::listing::{RequestRow, Selection};
use crate::storage::records::Status;
use crate::{Error, Result};

pub(in crate::storage) struct Sqlite {
    connection: rusqlite::Connection,
    file: Arc<DatabaseFile>,
    /// The identity of the log that it commits to, once it is the writer.
    log: Option<u64>,
}

impl Sqlite {
    pub(in crate::storage) fn connect(file: &Arc<DatabaseFile>) -> Result<Self> {
        file.check()?;
        if !file.is_in_place() {
            return Err(Error::fault(
                "the file was moved, replaced or deleted; put it back, or start jitney again",
            ));
        }
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let connection = rusqlite::Connection::open_with_flags(file.path(), flags)?;
        connection.set_prepared_statement_cache_capacity(32);
        Ok(Self { connection, file: file.clone(), log: None })
    }

    /// Moves the log into the database and empties it. Returns false if a reader is in the way.
    fn checkpoint(&self) -> Result<bool> {
        Ok(self.connection.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get::<_, i64>(0))? == 0)
    }

    /// Copies a database that has lost its path to a new file, and says where that is.
    fn rescue(&self) -> Result<String> {
        // A file that was only moved then has everything, too.
        let _ = self.checkpoint();
        let path = self.file.create_rescue_file().map_err(Error::fault)?.display().to_string();
        self.connection.execute("VACUUM INTO ?1", [&path])?;
        Ok(path)
    }

    /// SQLite would go on committing to a file that has been deleted or replaced, and all of that would be lost.
    fn check_file(&self) -> Result<()> {
        self.file.check()?;
        let Some(loss) = self.log.and_then(|_| self.file.loss()) else { return Ok(()) };
        let what = match loss {
            Loss::Overwritten => "another file was copied over it while it was in use".into(),
            Loss::Moved => match self.rescue() {
                Ok(copy) => {
                    format!("the file was moved, replaced or deleted, and all that it had is now in {copy}")
                }
                Err(error) => {
                    format!("the file was moved, replaced or deleted, and no copy could be made ({error})")
                }
            },
        };
        self.file.give_up(format!("{what}; stop jitney, and start it on the database that you want"));
        self.file.check()
    }
}

impl Drop for Sqlite {
    /// The last connection to close moves the log into the file, which must not happen to another's.
    fn drop(&mut self) {
        if self.check_file().is_err() {
            let _ = self.connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true);
        }
    }
}

impl Connection for Sqlite {
    fn try_lock_writer(&mut self) -> Result<Option<Obstacle>> {
        self.connection.execute_batch(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;
             PRAGMA cache_size = -32768; PRAGMA journal_size_limit = 67108864; PRAGMA secure_delete = ON;",
        )?;
        // The first read makes the log.
        self.connection.query_row("SELECT count(*) FROM sqlite_schema", [], |_| Ok(()))?;
        self.log = self.file.log();
        self.file.note_log().map_err(Error::fault)?;
        Ok(None)
    }

    fn confirm(&mut self) -> Result<()> {
        self.check_file()?;
        if self.log != self.file.log() {
            self.checkpoint()?;
            return Err(Error::fault("its write-ahead log was moved or deleted"));
        }
        Ok(())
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

    fn requests(&mut self, selection: &Selection, status: Status) -> Result<Vec<(String, String)>> {
        let Selection { after, before, vehicle, .. } = selection;
        let status = status.as_str();
        let limit = selection.limit as i64;
        let mut values: Vec<&dyn ToSql> =
            vec![&status, &after.due, &after.number, &before.due, &before.number, &limit];
        values.extend(vehicle.as_ref().map(|vehicle| vehicle as &dyn ToSql));
        // Left to itself, SQLite looks for one vehicle's requests among all of a status.
        let index = selection.index();
        let conditions = selection.conditions().replace('$', "?");
        let sql = format!("SELECT id, record FROM jitney_requests INDEXED BY {index} {conditions}");
        let mut statement = self.connection.prepare_cached(&sql)?;
        Ok(statement.query_map(&*values, pair)?.collect::<Result<_, _>>()?)
    }

    fn unindexed_requests(&mut self) -> Result<Vec<(String, String)>> {
        Ok(self.connection.prepare(RequestRow::UNINDEXED)?.query_map([], pair)?.collect::<Result<_, _>>()?)
    }

    fn history(&mut self, range: &HistoryRange) -> Result<Vec<PastRow<String>>> {
        let mut statement = self.connection.prepare(&HistoryRange::select().replace('$', "?"))?;
        Ok(statement.query_map(history_values(range), |row| row.try_into())?.collect::<Result<_, _>>()?)
    }

    fn rewrite(&mut self) -> bool {
        let warn = |error: &rusqlite::Error| {
            tracing::warn!(%error, "cannot write the database anew, which needs twice its size in free space");
        };
        self.connection.execute_batch("VACUUM").inspect_err(warn).is_ok()
    }

    /// `secure_delete` has zeroed the rows in their pages, so only the log still has them.
    fn purge(&mut self) -> Result<bool> {
        self.checkpoint()
    }

    fn log(&mut self, log: Log) -> Result<Vec<(i64, String)>> {
        let sql = format!("SELECT number, record FROM {} ORDER BY number", log.name());
        Ok(self.connection.prepare(&sql)?.query_map([], pair)?.collect::<Result<_, _>>()?)
    }

    fn write(&mut self, writes: &[Write]) -> Result<()> {
        self.check_file()?;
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
        Write::PutRequests(rows) => repeat(
            connection,
            &RequestRow::upsert("VALUES (?1, ?2, ?3, ?4, ?5, ?6)"),
            rows.iter()
                .map(|row| (row.id, row.record, row.status, &row.vehicle, row.place.due, row.place.number)),
        ),
        Write::Overwrite(log, numbers, record) => repeat(
            connection,
            &format!("UPDATE {} SET record = ?2 WHERE number = ?1", log.name()),
            numbers.iter().map(|number| (number, record)),
        ),
        Write::Delete(table, ids) => repeat(
            connection,
            &format!("DELETE FROM {} WHERE id = ?1", table.name()),
            ids.iter().map(|id| [id]),
        ),
        Write::Append(log, rows) => {
            repeat(connection, &format!("INSERT INTO {} VALUES (?1, ?2)", log.name()), rows.iter().copied())
        }
        Write::AppendHistory(rows) => repeat(
            connection,
            &format!("{} VALUES (?1, ?2, ?3, ?4, ?5)", HistoryRow::INSERT),
            rows.iter().map(|row| (row.kind.as_str(), &row.vehicle, row.since, row.until, row.record.get())),
        ),
        Write::DeleteHistory(range) => {
            repeat(connection, &HistoryRange::delete().replace('$', "?"), [history_values(range)])
        }
        Write::Trim(log, last) => {
            repeat(connection, &format!("DELETE FROM {} WHERE number <= ?1", log.name()), [[last]])
        }
    }
}

fn history_values(range: &HistoryRange) -> impl rusqlite::Params {
    let [begun_from, until, from] = range.bounds();
    (range.kind.as_str(), &range.vehicle, begun_from, until, from)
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
