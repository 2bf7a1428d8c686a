//! Where the database is.

use std::fmt;

use super::connection::Connection;
use super::postgres::Server;
use super::sqlite::DatabaseFile;
use crate::{Error, Result};

/// A database to connect to. It is displayed without its password.
pub(crate) enum Location {
    Sqlite(DatabaseFile),
    Postgres(Box<Server>),
}

impl Location {
    /// Reads a path or a `postgres://` URL. An SQLite file is made if need be, and is locked from now on.
    pub(crate) fn claim(text: &str) -> Result<Self> {
        if text.starts_with("postgres://") || text.starts_with("postgresql://") {
            return Ok(Self::Postgres(Box::new(Server::parse(text)?)));
        }
        // A mistyped URL must not become a file whose name holds the password, nor be quoted in the error.
        let like_url = text.contains("://") || text.starts_with("postgres:") || text.contains("password=");
        if like_url || text.is_empty() || text == ":memory:" {
            return Err(Error::input("the database must be the path of an SQLite file or a postgres:// URL"));
        }
        DatabaseFile::claim(text.as_ref()).map(Self::Sqlite)
    }

    pub(super) fn connect(&self) -> Result<Box<dyn Connection>> {
        Ok(match self {
            Self::Sqlite(file) => Box::new(file.connect()?),
            Self::Postgres(server) => Box::new(server.connect()?),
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
