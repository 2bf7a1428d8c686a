//! Reads a `postgres://` URL, and connects to it.

use std::fmt;

use percent_encoding::percent_decode_str;
use tokio_postgres::Config;
use tokio_postgres::config::{Host, SslMode};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::client::Postgres;
use super::tls;
use crate::{Error, Result};

/// A PostgreSQL server, and how to log in to it.
pub(crate) struct Server {
    config: Config,
    tls: MakeRustlsConnect,
}

impl Server {
    pub(in crate::storage) fn parse(url: &str) -> Result<Self> {
        Self::read(url).map_err(|error| Error::input(error).within("the database's URL"))
    }

    fn read(url: &str) -> Result<Self> {
        // Split in the wrong place, a part of the password would pass for the host, and hosts are logged.
        let login = url.split_once("://").and_then(|(_, rest)| rest.rsplit_once('@'));
        if login.is_some_and(|(login, _)| login.contains(['@', '/', '?'])) {
            return Err(Error::input("write @, / and ? in a name or password as %40, %2F and %3F"));
        }

        // The driver leaves the checking of certificates to us, and does not know these two options.
        let (base, query) = url.split_once('?').unwrap_or((url, ""));
        let mut mode = "prefer";
        let mut root = None;
        let mut others = Vec::new();
        for option in query.split('&').filter(|option| !option.is_empty()) {
            match option.split_once('=') {
                Some(("sslmode", value)) => mode = value,
                Some(("sslrootcert", value)) => root = Some(percent_decode_str(value).decode_utf8_lossy()),
                _ => others.push(option),
            }
        }
        let mut config: Config = format!("{base}?{}", others.join("&")).parse()?;
        config.ssl_mode(match mode {
            "disable" => SslMode::Disable,
            "prefer" => SslMode::Prefer,
            "require" | "verify-full" => SslMode::Require,
            _ => return Err(Error::input("sslmode must be disable, prefer, require or verify-full")),
        });
        if config.get_password().is_none()
            && let Ok(password) = std::env::var("PGPASSWORD")
        {
            config.password(password);
        }
        if config.get_application_name().is_none() {
            config.application_name("jitney");
        }
        let tls = tls::connector(mode == "verify-full" || root.is_some(), root.as_deref())?;
        Ok(Self { config, tls })
    }

    pub(in crate::storage) fn connect(&self) -> Result<Postgres> {
        Postgres::connect(&self.config, self.tls.clone())
    }
}

impl fmt::Display for Server {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let host = match self.config.get_hosts().first() {
            Some(Host::Tcp(name)) => name.clone(),
            #[cfg(unix)]
            Some(Host::Unix(path)) => path.display().to_string(),
            None => String::new(),
        };
        let port = self.config.get_ports().first().unwrap_or(&5432);
        write!(formatter, "postgres://{host}:{port}/{}", self.config.get_dbname().unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neither_the_name_nor_an_error_shows_the_password() {
        let server = Server::parse("postgres://app:s3cret@db.test:6000/rides?sslmode=require").unwrap();
        assert_eq!(server.to_string(), "postgres://db.test:6000/rides");
        for url in [
            "postgres://app:a@s3cret@db.test/rides",
            "postgres://app:a/s3cret@db.test/rides",
            "postgres://db.test/rides?password=a@s3cret",
            "postgres://app:s3cret/rides",
            "postgres://app:s3cret@db.test/rides?sslmode=maybe",
        ] {
            let error = Server::parse(url).err().unwrap();
            assert!(error.is_bad_input() && !error.to_string().contains("s3cret"), "{error}");
        }
    }
}
