//! The options of a connection as libpq finds them: in the URL, and else in the environment.

use std::collections::BTreeMap;

use percent_encoding::percent_decode_str;

use crate::{Error, Result};

/// Each option that has an environment variable.
const VARIABLES: [(&str, &str); 17] = [
    ("application_name", "PGAPPNAME"),
    ("channel_binding", "PGCHANNELBINDING"),
    ("connect_timeout", "PGCONNECT_TIMEOUT"),
    ("dbname", "PGDATABASE"),
    ("host", "PGHOST"),
    ("hostaddr", "PGHOSTADDR"),
    ("options", "PGOPTIONS"),
    ("password", "PGPASSWORD"),
    ("port", "PGPORT"),
    ("sslcert", "PGSSLCERT"),
    ("sslcrl", "PGSSLCRL"),
    ("sslkey", "PGSSLKEY"),
    ("sslmode", "PGSSLMODE"),
    ("sslnegotiation", "PGSSLNEGOTIATION"),
    ("sslrootcert", "PGSSLROOTCERT"),
    ("target_session_attrs", "PGTARGETSESSIONATTRS"),
    ("user", "PGUSER"),
];

/// They hold the password, so they have no `Debug`.
pub(super) struct Options(BTreeMap<String, String>);

impl Options {
    /// Reads `postgres://[user[:password]@][host[:port],...][/dbname][?name=value&...]`.
    pub(super) fn read(url: &str, variable: impl Fn(&str) -> Option<String>) -> Result<Self> {
        let rest = url.split_once("://").map_or(url, |(_, rest)| rest);
        let (login, rest) = rest.rsplit_once('@').unwrap_or(("", rest));
        // Split in the wrong place, a part of the password would pass for the host, and hosts are logged.
        if login.contains(['@', '/', '?']) {
            return Err(Error::input("write @, / and ? in a name or password as %40, %2F and %3F"));
        }
        let (user, password) = login.split_once(':').unwrap_or((login, ""));
        let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
        let (authority, dbname) = rest.split_once('/').unwrap_or((rest, ""));
        let (hosts, ports): (Vec<&str>, Vec<&str>) = authority.split(',').map(host_and_port).unzip();
        let hosts = hosts.join(",");
        let ports = ports.join(",");

        let mut given = vec![
            ("user", user),
            ("password", password),
            ("host", &hosts),
            ("port", &ports),
            ("dbname", dbname),
        ];
        for option in query.split('&').filter(|option| !option.is_empty()) {
            given
                .push(option.split_once('=').ok_or_else(|| Error::input("write each option as name=value"))?);
        }
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
        let inherited = VARIABLES.iter().filter_map(|&(name, from)| Some((name.into(), variable(from)?)));
        let all = inherited.chain(given.into_iter().map(|(name, value)| (decoded(name), decoded(value))));
        Ok(Self(all.filter(|(_, value): &(String, String)| !value.is_empty()).collect()))
    }

    pub(super) fn take(&mut self, name: &str) -> Option<String> {
        self.0.remove(name)
    }

    pub(super) fn set_default(&mut self, name: &str, value: &str) {
        self.0.entry(name.into()).or_insert_with(|| value.into());
    }

    /// Those that are left, as the driver reads them.
    pub(super) fn to_pairs(&self) -> String {
        let quoted = |value: &str| value.replace('\\', "\\\\").replace('\'', "\\'");
        self.0.iter().map(|(name, value)| format!("{name}='{}' ", quoted(value))).collect()
    }
}

/// An IPv6 address stands in square brackets.
fn host_and_port(text: &str) -> (&str, &str) {
    match text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((host, port)) => (host, port.trim_start_matches(':')),
        None => text.split_once(':').unwrap_or((text, "")),
    }
}
