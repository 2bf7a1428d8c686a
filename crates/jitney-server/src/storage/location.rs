//! Where the database is.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::connection::Connection;
use super::postgres::{Postgres, Server};
use super::sqlite::{DatabaseFile, Sqlite};
use crate::{Error, Result};

/// A database to connect to. It is displayed without its password.
#[derive(Clone)]
pub(crate) enum Location {
    Sqlite(Arc<DatabaseFile>),
    Postgres(Arc<Server>),
}

impl Location {
    /// Reads a path or a `postgres://` URL. An SQLite file is made if need be, and is locked from now on.
    pub(crate) fn claim(text: &str) -> Result<Self> {
        Self::parse(text, DatabaseFile::claim)
    }

    /// As `claim`, for a database that exists and is only read.
    pub(crate) fn for_reading(text: &str) -> Result<Self> {
        Self::parse(text, DatabaseFile::for_reading)
    }

    fn parse(text: &str, open: fn(&Path) -> Result<DatabaseFile>) -> Result<Self> {
        if text.starts_with("postgres://") || text.starts_with("postgresql://") {
            return Ok(Self::Postgres(Arc::new(Server::parse(text)?)));
        }
        // A mistyped URL must not become a file whose name holds the password, nor be quoted in the error.
        let like_url = text.contains("://") || text.starts_with("postgres:") || text.contains("password=");
        if like_url || text.is_empty() || text == ":memory:" {
            return Err(Error::input("the database must be the path of an SQLite file or a postgres:// URL"));
        }
        open(text.as_ref()).map(|file| Self::Sqlite(Arc::new(file)))
    }

    pub(super) fn connect(&self) -> Result<Box<dyn Connection>> {
        Ok(match self {
            Self::Sqlite(file) => Box::new(Sqlite::connect(file)?),
            Self::Postgres(server) => Box::new(Postgres::connect(server)?),
        })
    }

    /// The column type of a log's number. In SQLite only this spelling makes it the row's own key.
    pub(super) fn counter_type(&self) -> &'static str {
        match self {
            Self::Sqlite(_) => "INTEGER",
            Self::Postgres(_) => "BIGINT",
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqlite(file) => file.path().display().fmt(formatter),
            Self::Postgres(server) => server.fmt(formatter),
        }
    }
}
