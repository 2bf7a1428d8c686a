//! Finds a PostgreSQL server that takes writes, among the hosts of a URL.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};
use std::time::Duration;

use tokio_postgres::config::{SslMode, TargetSessionAttrs};
use tokio_postgres::{Client, Config};

use super::options::Options;
use super::tls::Tls;
use crate::{Error, Result};

/// How long each host may take to answer, unless `connect_timeout` says otherwise.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

/// One of the hosts to try.
struct Host {
    name: String,
    config: Config,
    is_socket: bool,
}

/// A PostgreSQL server, and how to log in to it.
pub(crate) struct Server {
    hosts: Vec<Host>,
    tls: Tls,
    has_warned: AtomicBool,
    /// The server's id for the session in which this process last was the writer.
    pub(super) own_session: AtomicI32,
}

impl Server {
    pub(in crate::storage) fn parse(url: &str) -> Result<Self> {
        let server = Options::read(url, |name| std::env::var(name).ok()).and_then(Self::new);
        server.map_err(|error| Error::input(error).within("the database's URL"))
    }

    fn new(mut options: Options) -> Result<Self> {
        let tls = Tls::new(&mut options)?;
        let [names, addresses, ports] = ["host", "hostaddr", "port"].map(|name| {
            options.take(name).map_or(Vec::new(), |list| list.split(',').map(String::from).collect())
        });
        let role = options.take("target_session_attrs");
        if role.is_some_and(|role| !["any", "read-write", "primary"].contains(&role.as_str())) {
            return Err(Error::input(
                "jitney writes, so target_session_attrs must be read-write, primary or any",
            ));
        }
        options.set_default("application_name", "jitney");
        // The probes keep a firewall from dropping a connection that is idle.
        options.set_default("keepalives_idle", "30");
        let mut common: Config = options.to_pairs().parse()?;
        common.target_session_attrs(TargetSessionAttrs::ReadWrite);

        let count = names.len().max(addresses.len()).max(1);
        let fits = |list: &[String]| list.is_empty() || list.len() == count;
        if !fits(&names) || !fits(&addresses) || !(fits(&ports) || ports.len() == 1) {
            return Err(Error::input("give as many of host, hostaddr and port, or one port for all hosts"));
        }
        let host = |index: usize| {
            let given =
                |list: &[String]| list.get(index).or(list.first()).filter(|text| !text.is_empty()).cloned();
            Host::new(&common, given(&names), given(&addresses), given(&ports))
        };
        let hosts = (0..count).map(host).collect::<Result<_>>()?;
        Ok(Self { hosts, tls, has_warned: AtomicBool::new(false), own_session: AtomicI32::new(0) })
    }

    /// Logs in to the first host that answers in time and takes writes.
    pub(super) async fn log_in(&self) -> Result<Client> {
        let mut failures = Vec::new();
        for host in &self.hosts {
            let timeout = host.config.get_connect_timeout().copied().unwrap_or(CONNECT_TIMEOUT);
            let failure = match tokio::time::timeout(timeout, self.log_in_to(host)).await {
                Ok(Ok(client)) => return Ok(client),
                Ok(Err(error)) => error,
                Err(_) => Error::fault(format_args!("no answer within {timeout:?}")),
            };
            failures
                .push(if self.hosts.len() > 1 { failure.within(&host.name) } else { failure }.to_string());
        }
        Err(Error::fault(failures.join("; ")))
    }

    async fn log_in_to(&self, host: &Host) -> Result<Client> {
        let mut failures: Vec<String> = Vec::new();
        // As in libpq, a local socket is never encrypted.
        for &mode in if host.is_socket { &[SslMode::Disable] } else { self.tls.attempts } {
            match host.config.clone().ssl_mode(mode).connect(self.tls.connector.clone()).await {
                Ok((client, connection)) => {
                    tokio::spawn(connection);
                    let is_unasked =
                        mode == SslMode::Disable && !host.is_socket && self.tls.attempts.len() > 1;
                    if is_unasked && !self.has_warned.swap(true, Ordering::Relaxed) {
                        let remedy = "set sslmode to require to refuse that, or to disable to accept it";
                        tracing::warn!(
                            host = host.name,
                            "the connection to PostgreSQL is not encrypted; {remedy}"
                        );
                    }
                    return Ok(client);
                }
                Err(error) => failures.push(Error::from(error).to_string()),
            }
        }
        failures.dedup();
        Err(Error::fault(failures.join("; then ")))
    }
}

impl Host {
    fn new(
        common: &Config,
        name: Option<String>,
        address: Option<String>,
        port: Option<String>,
    ) -> Result<Self> {
        // The text is not quoted, since it may be a password that stands in the wrong place.
        let port: u16 =
            port.map_or(Ok(5432), |port| port.parse()).map_err(|_| Error::input("a port is no number"))?;
        let name = name.or(address.clone()).unwrap_or_else(|| "localhost".into());
        let mut config = common.clone();
        config.host(&name).port(port);
        if let Some(address) = &address {
            config.hostaddr(address.parse().map_err(|_| Error::input("hostaddr is no IP address"))?);
        }
        Ok(Self {
            is_socket: address.is_none() && name.starts_with('/'),
            name: format!("{name}:{port}"),
            config,
        })
    }
}

impl fmt::Display for Server {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hosts: Vec<&str> = self.hosts.iter().map(|host| host.name.as_str()).collect();
        let database = self.hosts[0].config.get_dbname().unwrap_or_default();
        write!(formatter, "postgres://{}/{database}", hosts.join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_url_overrules_the_environment_and_may_name_several_hosts() {
        let variable = |name: &str| match name {
            "PGUSER" => Some("app".into()),
            "PGDATABASE" => Some("other".into()),
            "PGSSLMODE" => Some("require".into()),
            _ => None,
        };
        let url = "postgres://:it's%20a%5C@one.test,[::1]:6000,%2Frun%2Fdb/rides";
        let server = Server::new(Options::read(url, variable).unwrap()).unwrap();
        assert_eq!(server.to_string(), "postgres://one.test:5432,::1:6000,/run/db:5432/rides");
        let config = &server.hosts[1].config;
        assert_eq!(config.get_user(), Some("app"));
        assert_eq!(config.get_password(), Some(&b"it's a\\"[..]));
        assert_eq!(server.tls.attempts, [SslMode::Require]);
    }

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
