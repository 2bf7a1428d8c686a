//! The writer's side of the database.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::archive::{Archive, decode};
use super::changes::{Changes, Entry};
use super::connection::{Connection, Log, Write};
use super::location::Location;
use super::records::NetworkRecord;
use super::schema;
use crate::Result;

/// How many events are kept for subscribers that resume.
pub(crate) const KEPT_EVENTS: u64 = 50_000;

/// This often the journal is folded or, if it is empty, the database is checked. On PostgreSQL that also
/// keeps the writer's session alive.
pub(crate) const HEARTBEAT: Duration = Duration::from_secs(1);

/// The journal is folded sooner at this size, which bounds both a restart's replay and the pause of a fold.
const FOLD_BYTES: usize = 16 << 20;

/// The one connection that may write. After an error it must be dropped: whether the commit happened is
/// then known only to the database.
pub(crate) struct Store {
    connection: Box<dyn Connection>,
    /// All that is in the journal.
    unfolded: Vec<Changes>,
    unfolded_bytes: usize,
    last_entry: i64,
    folded_at: Instant,
}

impl Store {
    /// Becomes the writer and brings the tables up to date, or returns `None` while another process writes.
    pub(crate) fn open(location: &Location, network: Option<&NetworkRecord>) -> Result<Option<Self>> {
        let mut archive = Archive::open(location)?;
        // A standby with the wrong network should hear of it now, and not when it is needed.
        archive.check_network(network)?;
        if !archive.0.try_lock_writer()? {
            return Ok(None);
        }
        let mut connection = archive.0;
        schema::migrate(&mut *connection, location.counter_type())?;

        let mut unfolded = Vec::new();
        let mut last_entry = 0;
        for (number, entry) in connection.log(Log::Journal)? {
            unfolded.push(decode::<Entry>(&entry, Log::Journal.name(), &number)?.into());
            last_entry = number;
        }
        let mut store =
            Self { connection, unfolded, unfolded_bytes: 0, last_entry, folded_at: Instant::now() };
        store.fold()?;
        // The last writer may have changed the network since the check above, or in its journal.
        let mut archive = Archive(store.connection);
        archive.check_network(network)?;
        Ok(Some(Self { connection: archive.0, ..store }))
    }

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

    /// Whether an [`Archive`] sees every commit so far.
    pub(crate) fn is_folded(&self) -> bool {
        self.unfolded.is_empty()
    }

    /// Moves the journal into the tables. With an empty journal it checks that this is still the writer.
    pub(crate) fn fold(&mut self) -> Result<()> {
        let changes = std::mem::take(&mut self.unfolded);
        if changes.is_empty() {
            self.connection.confirm()?;
        } else {
            self.connection.write(&fold_writes(&changes, self.last_entry))?;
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
        writes.push(Write::Put(table, put));
        if !deleted.is_empty() {
            writes.push(Write::Delete(table, deleted));
        }
    }
    let events = changes.iter().flat_map(|changes| &changes.events);
    let events: Vec<_> = events.map(|(number, event)| (*number as i64, event.get())).collect();
    if let Some(&(last, _)) = events.last() {
        writes.push(Write::Append(Log::Events, events));
        writes.push(Write::Trim(Log::Events, last - KEPT_EVENTS as i64));
    }
    writes
}
