//! A connection to PostgreSQL, and its SQL.

use std::collections::HashMap;
use std::time::Duration;

use tokio::runtime::Runtime;
use tokio_postgres::types::ToSql;
use tokio_postgres::{Client, Config, Row, Statement};
use tokio_postgres_rustls::MakeRustlsConnect;

use crate::storage::changes::Table;
use crate::storage::connection::{Connection, Log, Write};
use crate::{Error, Result};

/// How long the server may take over a connection or a transaction before it counts as lost.
const TIMEOUT: Duration = Duration::from_secs(10);

/// The key is "jitn" and the schema, so that services in different schemas do not wait for each other.
const LOCK: &str = "SELECT pg_try_advisory_lock(x'6a69746e'::int, oid::int) FROM pg_namespace \
                    WHERE nspname = current_schema()";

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

    async fn script(&self, script: &str) -> Result<()> {
        Ok(self.client.batch_execute(script).await?)
    }

    async fn apply(&mut self, write: &Write<'_>) -> Result<()> {
        match write {
            Write::Script(script) => return self.script(script).await,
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
}

impl Postgres {
    pub(super) fn connect(config: &Config, tls: MakeRustlsConnect) -> Result<Self> {
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(Error::fault)?;
        let session = block_with_timeout(&runtime, async {
            let (client, connection) = config.connect(tls).await?;
            tokio::spawn(connection);
            let session = Session { client, statements: Default::default() };
            session.script(SESSION_SETTINGS).await?;
            Ok(session)
        })?;
        Ok(Self { session, runtime })
    }

    fn run<T>(&mut self, work: impl AsyncFnOnce(&mut Session) -> Result<T>) -> Result<T> {
        block_with_timeout(&self.runtime, work(&mut self.session))
    }
}

fn block_with_timeout<T>(runtime: &Runtime, work: impl Future<Output = Result<T>>) -> Result<T> {
    let timed = runtime.block_on(async { tokio::time::timeout(TIMEOUT, work).await });
    timed.unwrap_or_else(|_| Err(Error::fault(format_args!("no answer within {TIMEOUT:?}"))))
}

impl Connection for Postgres {
    fn try_lock_writer(&mut self) -> Result<bool> {
        self.run(async |session| {
            session.script(WRITER_SETTINGS).await?;
            match session.query(LOCK, &[]).await?.first() {
                Some(row) => Ok(row.try_get(0)?),
                None => Err(Error::input("no schema on its search_path exists; create one")),
            }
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

    fn log(&mut self, log: Log) -> Result<Vec<(i64, String)>> {
        let sql = format!("SELECT number, record FROM {} ORDER BY number", log.name());
        pairs(self.run(async |session| session.query(&sql, &[]).await)?)
    }

    fn write(&mut self, writes: &[Write]) -> Result<()> {
        self.run(async |session| {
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
