//! The writer's side of the database.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::archive::decode;
use super::changes::{Changes, Entry, Table};
use super::connection::{Connection, Log, Obstacle, Write};
use super::location::Location;
use super::records::{NetworkRecord, Setting};
use super::schema;
use crate::{Error, Result};

/// How many events are kept for subscribers that resume.
pub(crate) const KEPT_EVENTS: u64 = 50_000;

/// This often the journal is folded or, if it is empty, the database is checked. On PostgreSQL that also
/// keeps the writer's session alive.
pub(crate) const HEARTBEAT: Duration = Duration::from_secs(1);

/// The journal is folded sooner at this size, which bounds both a restart's replay and the pause of a fold.
const FOLD_BYTES: usize = 16 << 20;

/// The setting that is there from an erasure until the files have been purged of it.
const PURGE_DUE: &str = "purge-due";

/// The setting that is there from the migration to schema 3 until the files have been written anew.
const REWRITE_DUE: &str = "rewrite-due";

/// How long a purge is put off when more erasures will follow, or a reader is in its way.
const PURGE_DELAY: Duration = Duration::from_secs(60);

/// A connection that asks to be the writer.
pub(crate) struct Candidate(Box<dyn Connection>);

pub(crate) enum Claim {
    /// The flag says whether the database was empty.
    Won(Store, bool),
    /// It can ask again on the same connection.
    Lost(Candidate, Obstacle),
}

impl Candidate {
    pub(crate) fn connect(location: &Location) -> Result<Self> {
        location.connect().map(Self)
    }

    /// Becomes the writer if it can, and brings the tables up to date.
    pub(crate) fn claim(mut self, location: &Location, network: Option<&NetworkRecord>) -> Result<Claim> {
        // A standby with the wrong network should hear of it now, and not when it is needed.
        check_network(&mut *self.0, network)?;
        if let Some(obstacle) = self.0.try_lock_writer()? {
            return Ok(Claim::Lost(self, obstacle));
        }
        let mut connection = self.0;
        let is_new = schema::version(&mut *connection)? == 0;
        schema::migrate(&mut *connection, location.counter_type())?;

        let mut unfolded = Vec::new();
        let mut last_entry = 0;
        for (number, entry) in connection.log(Log::Journal)? {
            unfolded.push(decode::<Entry>(&entry, Log::Journal.name(), &number)?.into());
            last_entry = number;
        }
        let now = Instant::now();
        let purge_at = connection.rows(Table::Settings, Some(&[PURGE_DUE]))?.pop().map(|_| now);
        let mut store =
            Store { connection, unfolded, unfolded_bytes: 0, last_entry, folded_at: now, purge_at };
        store.fold()?;
        // The last writer may have changed the network since the check above, or in its journal.
        check_network(&mut *store.connection, network)?;
        store.rewrite_if_due()?;
        Ok(Claim::Won(store, is_new))
    }
}

fn check_network(connection: &mut dyn Connection, network: Option<&NetworkRecord>) -> Result<()> {
    let is_new = schema::version(connection)? == 0;
    let Some(network) = network.filter(|_| !is_new) else { return Ok(()) };
    let Some((id, text)) = connection.rows(Table::Settings, Some(&[NetworkRecord::ID]))?.pop() else {
        return Ok(());
    };
    let stored: NetworkRecord = decode(&text, Table::Settings.name(), &id)?;
    if stored.fingerprint == network.fingerprint {
        return Ok(());
    }
    Err(Error::other_network(format_args!(
        "it belongs to another network ({stored}), and this one has {network}; \
         give the network that it was made with, choose a new database, or pass --adopt-network"
    )))
}

/// The one connection that may write. After an error it must be dropped: whether the commit happened is
/// then known only to the database.
pub(crate) struct Store {
    connection: Box<dyn Connection>,
    /// All that is in the journal.
    unfolded: Vec<Changes>,
    unfolded_bytes: usize,
    last_entry: i64,
    folded_at: Instant,
    /// When to purge the files of what has been erased.
    purge_at: Option<Instant>,
}

impl Store {
    /// Makes the changes durable. When a fold is due, they go straight into the tables with it.
    pub(crate) fn commit(&mut self, mut changes: Vec<Changes>) -> Result<()> {
        changes.retain(|changes| !changes.is_empty());
        if self.folded_at.elapsed() >= HEARTBEAT || self.unfolded_bytes >= FOLD_BYTES {
            self.unfolded.append(&mut changes);
            return self.fold();
        }
        if !changes.is_empty() {
            let entries: Vec<String> = changes.iter().map(Changes::to_entry).collect();
            let rows = (self.last_entry + 1..).zip(entries.iter().map(String::as_str));
            self.connection.write(&[Write::Append(Log::Journal, rows.collect())])?;
            self.last_entry += entries.len() as i64;
            self.unfolded_bytes += entries.iter().map(String::len).sum::<usize>();
            self.unfolded.append(&mut changes);
        }
        Ok(())
    }

    /// Commits changes that erase requests. The journal goes in the same transaction, and `blank` takes the place
    /// of these events. With `more_follow`, the purge waits for them.
    pub(crate) fn commit_erasure(
        &mut self,
        mut changes: Vec<Changes>,
        events: &[u64],
        blank: &str,
        more_follow: bool,
    ) -> Result<()> {
        self.unfolded.append(&mut changes);
        let numbers = events.iter().map(|&number| number as i64).collect();
        let flag = Write::Put(Table::Settings, vec![(PURGE_DUE, "true")]);
        self.fold_with(vec![Write::Overwrite(Log::Events, numbers, blank), flag])?;
        self.purge_at = Some(Instant::now() + if more_follow { PURGE_DELAY } else { Duration::ZERO });
        Ok(())
    }

    /// Purges the files of what has been erased, if it is time to.
    pub(crate) fn purge_if_due(&mut self) -> Result<()> {
        if self.purge_at.is_none_or(|time| Instant::now() < time) {
            return Ok(());
        } else if !(self.rewrite_if_due()? && self.connection.purge()?) {
            tracing::warn!("erased requests are still in the database's files; trying again in a minute");
            self.purge_at = Some(Instant::now() + PURGE_DELAY);
            return Ok(());
        }
        self.purge_at = None;
        self.connection.write(&[Write::Delete(Table::Settings, vec![PURGE_DUE])])
    }

    /// Returns false if a rewrite is still due.
    fn rewrite_if_due(&mut self) -> Result<bool> {
        if self.connection.rows(Table::Settings, Some(&[REWRITE_DUE]))?.is_empty() {
            return Ok(true);
        } else if !self.connection.rewrite() {
            return Ok(false);
        }
        self.connection.write(&[Write::Delete(Table::Settings, vec![REWRITE_DUE])]).map(|()| true)
    }

    /// Runs `work` while showing the database that this writer is alive, however long it takes.
    pub(crate) fn with_heartbeat<T>(&mut self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        std::thread::scope(|scope| {
            let (_working, done) = mpsc::channel::<()>();
            scope.spawn(move || {
                while done.recv_timeout(HEARTBEAT) == Err(RecvTimeoutError::Timeout) {
                    // A session that is lost here fails the next commit too, which reports it.
                    let _ = self.connection.confirm();
                }
            });
            work()
        })
    }

    /// Whether an [`Archive`](super::Archive) sees every commit so far.
    pub(crate) fn is_folded(&self) -> bool {
        self.unfolded.is_empty()
    }

    /// Moves the journal into the tables. With an empty journal it checks that this is still the writer.
    pub(crate) fn fold(&mut self) -> Result<()> {
        self.fold_with(Vec::new())
    }

    fn fold_with(&mut self, more: Vec<Write>) -> Result<()> {
        let changes = std::mem::take(&mut self.unfolded);
        if changes.is_empty() {
            self.connection.confirm()?;
        } else {
            let mut writes = fold_writes(&changes, self.last_entry);
            writes.extend(more);
            self.connection.write(&writes)?;
        }
        self.unfolded_bytes = 0;
        self.folded_at = Instant::now();
        Ok(())
    }
}

fn fold_writes(changes: &[Changes], last_entry: i64) -> Vec<Write<'_>> {
    let mut writes = vec![Write::Trim(Log::Journal, last_entry)];
    for (table, rows) in Changes::latest(changes) {
        let mut put = Vec::new();
        let mut deleted = Vec::new();
        for (id, record) in rows {
            match record {
                Some(record) => put.push((id, record)),
                None => deleted.push(id),
            }
        }
        writes.push(Write::put(table, put));
        if !deleted.is_empty() {
            writes.push(Write::Delete(table, deleted));
        }
    }
    let history: Vec<_> = changes.iter().flat_map(|changes| &changes.history).collect();
    if !history.is_empty() {
        writes.push(Write::AppendHistory(history));
    }
    writes.extend(changes.iter().flat_map(|changes| &changes.erased_history).map(Write::DeleteHistory));
    let events = changes.iter().flat_map(|changes| &changes.events);
    let events: Vec<_> = events.map(|(number, event)| (*number as i64, event.get())).collect();
    if let Some(&(last, _)) = events.last() {
        writes.push(Write::Append(Log::Events, events));
        writes.push(Write::Trim(Log::Events, last - KEPT_EVENTS as i64));
    }
    writes
}
