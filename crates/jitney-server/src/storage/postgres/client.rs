//! A connection to PostgreSQL, and its SQL.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use tokio::runtime::Runtime;
use tokio_postgres::types::ToSql;
use tokio_postgres::{Client, Row, Statement};

use super::server::Server;
use crate::storage::changes::Table;
use crate::storage::connection::{Connection, Log, Obstacle, Write};
use crate::storage::history::{HistoryRange, HistoryRow, PastRow};
use crate::storage::listing::{RequestRow, Selection};
use crate::storage::records::Status;
use crate::{Error, Result};

/// How long the server may take over a transaction before it counts as lost.
const TIMEOUT: Duration = Duration::from_secs(10);

/// A migration may have to index every request.
const MIGRATION_TIMEOUT: Duration = Duration::from_secs(3600);

/// The key is "jitn" and the schema, so that services in different schemas do not wait for each other.
const LOCK: &str = "SELECT pg_try_advisory_lock(x'6a69746e'::int, oid::int), pg_backend_pid() \
                    FROM pg_namespace WHERE nspname = current_schema()";

/// The session that has the lock, and whether it has waited long for a synchronous replica.
const LOCK_HOLDER: &str = "
    SELECT pid, coalesce(wait_event = 'SyncRep' AND query_start < now() - interval '5 s', false)
    FROM pg_locks LEFT JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND granted AND classid = x'6a69746e'::int::oid
        AND objid = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
";

/// The writer speaks every second. If it freezes or is cut off, the server ends its session, which frees
/// the lock. A commit must reach the disk whatever the server's default is.
const WRITER_SETTINGS: &str = "
    SET idle_session_timeout = '5s';
    SET idle_in_transaction_session_timeout = '5s';
    SET statement_timeout = '10s';
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';
";

/// A plan made while the tables were empty would scan them whole for each id, however large they grow.
/// A reader may be idle all night.
const SESSION_SETTINGS: &str = "SET enable_seqscan = off; SET jit = off; SET idle_session_timeout = 0";

struct Session {
    client: Client,
    statements: HashMap<String, Statement>,
}

impl Session {
    async fn query(&mut self, sql: &str, values: &[&(dyn ToSql + Sync)]) -> Result<Vec<Row>> {
        if !self.statements.contains_key(sql) {
            self.statements.insert(sql.into(), self.client.prepare(sql).await?);
        }
        Ok(self.client.query(&self.statements[sql], values).await?)
    }

    async fn query_history(&mut self, sql: &str, range: &HistoryRange) -> Result<Vec<Row>> {
        let [begun_from, until, from] = range.bounds();
        self.query(sql, &[&range.kind.as_str(), &range.vehicle.as_deref(), &begun_from, &until, &from]).await
    }

    async fn script(&self, script: &str) -> Result<()> {
        Ok(self.client.batch_execute(script).await?)
    }

    async fn apply(&mut self, write: &Write<'_>) -> Result<()> {
        match write {
            Write::Script(script) => {
                return self.script(&format!("SET LOCAL statement_timeout = 0; {script}")).await;
            }
            Write::PutRequests(rows) => {
                let ids: Vec<&str> = rows.iter().map(|row| row.id).collect();
                let records: Vec<&str> = rows.iter().map(|row| row.record).collect();
                let statuses: Vec<&str> = rows.iter().map(|row| row.status).collect();
                let vehicles: Vec<Option<&str>> = rows.iter().map(|row| row.vehicle.as_deref()).collect();
                let dues: Vec<i64> = rows.iter().map(|row| row.place.due).collect();
                let numbers: Vec<i64> = rows.iter().map(|row| row.place.number).collect();
                let sql = RequestRow::upsert(
                    "SELECT * FROM unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::int8[], $6::int8[])",
                );
                self.query(&sql, &[&ids, &records, &statuses, &vehicles, &dues, &numbers]).await?
            }
            Write::Overwrite(log, numbers, record) => {
                let sql = format!("UPDATE {} SET record = $2 WHERE number = ANY($1)", log.name());
                self.query(&sql, &[numbers, record]).await?
            }
            Write::Put(table, rows) => {
                let (ids, records): (Vec<&str>, Vec<&str>) = rows.iter().copied().unzip();
                let sql = format!(
                    "INSERT INTO {} SELECT * FROM unnest($1::text[], $2::text[]) \
                     ON CONFLICT (id) DO UPDATE SET record = excluded.record",
                    table.name()
                );
                self.query(&sql, &[&ids, &records]).await?
            }
            Write::Delete(table, ids) => {
                self.query(&format!("DELETE FROM {} WHERE id = ANY($1)", table.name()), &[ids]).await?
            }
            Write::Append(log, rows) => {
                let (numbers, records): (Vec<i64>, Vec<&str>) = rows.iter().copied().unzip();
                let sql = format!("INSERT INTO {} SELECT * FROM unnest($1::int8[], $2::text[])", log.name());
                self.query(&sql, &[&numbers, &records]).await?
            }
            Write::AppendHistory(rows) => {
                let kinds: Vec<&str> = rows.iter().map(|row| row.kind.as_str()).collect();
                let vehicles: Vec<&str> = rows.iter().map(|row| &*row.vehicle).collect();
                let (starts, ends): (Vec<i64>, Vec<i64>) =
                    rows.iter().map(|row| (row.since, row.until)).unzip();
                let records: Vec<&str> = rows.iter().map(|row| row.record.get()).collect();
                let source =
                    "SELECT * FROM unnest($1::text[], $2::text[], $3::int8[], $4::int8[], $5::text[])";
                let sql = format!("{} {source}", HistoryRow::INSERT);
                self.query(&sql, &[&kinds, &vehicles, &starts, &ends, &records]).await?
            }
            Write::DeleteHistory(range) => self.query_history(&HistoryRange::delete(), range).await?,
            Write::Trim(log, last) => {
                self.query(&format!("DELETE FROM {} WHERE number <= $1", log.name()), &[last]).await?
            }
        };
        Ok(())
    }
}

/// A blocking connection. After any error it is dropped, which rolls back what it had begun.
pub(in crate::storage) struct Postgres {
    session: Session,
    runtime: Runtime,
    server: Arc<Server>,
}

impl Postgres {
    pub(in crate::storage) fn connect(server: &Arc<Server>) -> Result<Self> {
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(Error::fault)?;
        let session = Session { client: runtime.block_on(server.log_in())?, statements: HashMap::new() };
        let mut connection = Self { session, runtime, server: server.clone() };
        connection.run(async |session| session.script(SESSION_SETTINGS).await)?;
        Ok(connection)
    }

    fn run<T>(&mut self, work: impl AsyncFnOnce(&mut Session) -> Result<T>) -> Result<T> {
        self.run_within(TIMEOUT, work)
    }

    fn run_within<T>(
        &mut self,
        time: Duration,
        work: impl AsyncFnOnce(&mut Session) -> Result<T>,
    ) -> Result<T> {
        let timed =
            self.runtime.block_on(async { tokio::time::timeout(time, work(&mut self.session)).await });
        timed.unwrap_or_else(|_| Err(Error::fault(format_args!("no answer within {time:?}"))))
    }
}

impl Connection for Postgres {
    fn try_lock_writer(&mut self) -> Result<Option<Obstacle>> {
        let server = self.server.clone();
        self.run(async |session| {
            session.script(WRITER_SETTINGS).await?;
            let Some(lock) = session.query(LOCK, &[]).await?.pop() else {
                return Err(Error::input("no schema on its search_path exists; create one"));
            };
            if lock.try_get(0)? {
                server.own_session.store(lock.try_get(1)?, Ordering::Relaxed);
                return Ok(None);
            }
            let Some(holder) = session.query(LOCK_HOLDER, &[]).await?.pop() else {
                return Ok(Some(Obstacle::OtherWriter));
            };
            let id: i32 = holder.try_get(0)?;
            let is_stuck = holder.try_get(1)? || id == server.own_session.load(Ordering::Relaxed);
            Ok(Some(if is_stuck { Obstacle::StuckSession(id) } else { Obstacle::OtherWriter }))
        })
    }

    fn confirm(&mut self) -> Result<()> {
        self.run(async |session| session.script("SELECT 1").await)
    }

    fn version(&mut self) -> Result<i64> {
        self.run(async |session| {
            let sql =
                "SELECT FROM pg_tables WHERE schemaname = current_schema() AND tablename = 'jitney_schema'";
            if session.query(sql, &[]).await?.is_empty() {
                return Ok(0);
            }
            Ok(session.client.query_one("SELECT version FROM jitney_schema", &[]).await?.try_get(0)?)
        })
    }

    fn rows(&mut self, table: Table, ids: Option<&[&str]>) -> Result<Vec<(String, String)>> {
        let all = format!("SELECT id, record FROM {}", table.name());
        pairs(self.run(async |session| match ids {
            Some(ids) => session.query(&(all + " WHERE id = ANY($1)"), &[&ids]).await,
            None => session.query(&all, &[]).await,
        })?)
    }

    fn requests(&mut self, selection: &Selection, status: Status) -> Result<Vec<(String, String)>> {
        let Selection { after, before, .. } = selection;
        let status = status.as_str();
        let limit = selection.limit as i64;
        let vehicle = selection.vehicle.as_deref();
        let mut values: Vec<&(dyn ToSql + Sync)> =
            vec![&status, &after.due, &after.number, &before.due, &before.number, &limit];
        values.extend(vehicle.as_ref().map(|vehicle| vehicle as &(dyn ToSql + Sync)));
        let sql = format!("SELECT id, record FROM jitney_requests {}", selection.conditions());
        pairs(self.run(async |session| session.query(&sql, &values).await)?)
    }

    fn unindexed_requests(&mut self) -> Result<Vec<(String, String)>> {
        pairs(self.run(async |session| session.query(RequestRow::UNINDEXED, &[]).await)?)
    }

    fn history(&mut self, range: &HistoryRange) -> Result<Vec<PastRow<String>>> {
        let rows = self.run(async |session| session.query_history(&HistoryRange::select(), range).await)?;
        rows.iter()
            .map(|row| Ok((row.try_get(0)?, row.try_get(1)?, row.try_get(2)?, row.try_get(3)?)))
            .collect()
    }

    fn rewrite(&mut self) -> bool {
        true
    }

    /// The server's own vacuum frees what deleted rows took.
    fn purge(&mut self) -> Result<bool> {
        Ok(true)
    }

    fn log(&mut self, log: Log) -> Result<Vec<(i64, String)>> {
        let sql = format!("SELECT number, record FROM {} ORDER BY number", log.name());
        pairs(self.run(async |session| session.query(&sql, &[]).await)?)
    }

    fn write(&mut self, writes: &[Write]) -> Result<()> {
        let migrates = writes.iter().any(|write| matches!(write, Write::Script(_)));
        self.run_within(if migrates { MIGRATION_TIMEOUT } else { TIMEOUT }, async |session| {
            // A lone statement is a transaction already, and a journal row then takes one round trip.
            if let [write] = writes {
                return session.apply(write).await;
            }
            session.script("BEGIN").await?;
            for write in writes {
                session.apply(write).await?;
            }
            session.script("COMMIT").await
        })
    }
}

fn pairs<K: tokio_postgres::types::FromSqlOwned>(rows: Vec<Row>) -> Result<Vec<(K, String)>> {
    rows.iter().map(|row| Ok((row.try_get(0)?, row.try_get(1)?))).collect()
}

impl From<tokio_postgres::Error> for Error {
    fn from(error: tokio_postgres::Error) -> Self {
        Self::caused(&error)
    }
}
