//! SQLite, with a write-ahead log that is synced at every commit.

mod client;
mod file;

pub(super) use client::Sqlite;
pub(crate) use file::DatabaseFile;
