//! What a service is started with.

use std::collections::HashMap;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::path::PathBuf;

use jitney::{Duration, NodeId, Rules};
use jitney_io::internal::{InputOptions, LoadedFleet, PreparedByDay};
use jitney_io::{City, Snapper};

use crate::access::Tokens;
use crate::area::Area;
use crate::calendar::CalendarWishes;
use crate::commands::Seed;
use crate::http::LiveMap;
use crate::service::CheckedSettings;
use crate::storage::Location;
use crate::storage::records::NetworkRecord;
use crate::{Clock, Error, Result, Service};

/// The settings of a [`Service`]. They hold secrets, so they have no `Debug`.
#[must_use]
pub struct Settings {
    city: City,
    rules: Rules,
    database: String,
    listen: SocketAddr,
    clock: Clock,
    token: Option<String>,
    token_file: Option<PathBuf>,
    confirm_stops: bool,
    incidents_ahead: bool,
    stop_names: HashMap<NodeId, String>,
    first_day: Option<String>,
    adopt_network: bool,
    max_snap: f64,
    fleet: Option<LoadedFleet>,
    map: Option<LiveMap>,
    keep: Option<Duration>,
}

impl Settings {
    /// The default rules and the wall clock, on `127.0.0.1:8080`, stored in `jitney.db`.
    pub fn new(city: City) -> Self {
        Self {
            city,
            rules: Rules::default(),
            database: "jitney.db".into(),
            listen: (Ipv4Addr::LOCALHOST, 8080).into(),
            clock: Clock::Wall,
            token: None,
            token_file: None,
            confirm_stops: false,
            incidents_ahead: true,
            stop_names: HashMap::new(),
            first_day: None,
            adopt_network: false,
            max_snap: InputOptions::default().max_snap,
            fleet: None,
            map: None,
            keep: None,
        }
    }

    /// The rules for new requests. Stored bookings keep the promises that they were given.
    pub fn rules(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }

    /// The path of an SQLite file, or a `postgres://` URL.
    pub fn database(self, database: impl Into<String>) -> Self {
        Self { database: database.into(), ..self }
    }

    /// Where to listen. Anywhere but on loopback needs a token.
    pub fn listen(self, listen: SocketAddr) -> Self {
        Self { listen, ..self }
    }

    /// What moves the clock.
    pub fn clock(self, clock: Clock) -> Self {
        Self { clock, ..self }
    }

    /// An operator's bearer token. With any token set, every route with data needs one.
    pub fn token(self, token: Option<String>) -> Self {
        Self { token, ..self }
    }

    /// A file of more tokens, each with its role.
    pub fn token_file(self, token_file: Option<PathBuf>) -> Self {
        Self { token_file, ..self }
    }

    /// Whether only a driver's report makes a stop.
    pub fn confirm_stops(self, confirm_stops: bool) -> Self {
        Self { confirm_stops, ..self }
    }

    /// Whether an incident counts from when it is entered, which is the default, or only from its start.
    pub fn incidents_ahead(self, incidents_ahead: bool) -> Self {
        Self { incidents_ahead, ..self }
    }

    /// How drivers know the listed stops.
    pub fn stop_names(self, stop_names: HashMap<NodeId, String>) -> Self {
        Self { stop_names, ..self }
    }

    /// The date from whose midnight a new database counts its seconds, such as `2030-05-01`.
    pub fn first_day(self, first_day: Option<String>) -> Self {
        Self { first_day, ..self }
    }

    /// Whether to take over a database that was made with other roads or traffic. The network must have
    /// the nodes of the vehicles, their depots and the open bookings.
    pub fn adopt_network(self, adopt_network: bool) -> Self {
        Self { adopt_network, ..self }
    }

    /// How many metres a point may lie from the network.
    pub fn max_snap(self, max_snap: f64) -> Self {
        Self { max_snap, ..self }
    }

    /// The fleet of a new database. One that is in use keeps its own.
    pub fn fleet(self, fleet: Option<LoadedFleet>) -> Self {
        Self { fleet, ..self }
    }

    /// How long after its told pickup a closed request is erased.
    pub fn keep(self, keep: Option<Duration>) -> Self {
        Self { keep, ..self }
    }

    /// The page to serve at `/`, the bytes that it reads from `/v1/roads`, and the page at `/driver`.
    pub fn live_map(self, page: String, roads: Vec<u8>, driver_page: String) -> Self {
        Self {
            map: Some(LiveMap { page: page.into(), roads: roads.into(), driver_page: driver_page.into() }),
            ..self
        }
    }

    /// Prepares the network, restores the stored state, and starts to serve on threads of its own.
    pub fn start(self) -> Result<Service> {
        let tokens = Tokens::new(self.token.as_deref(), self.token_file.as_deref())?;
        if tokens.is_empty() && !self.listen.ip().is_loopback() {
            return Err(Error::input(format_args!(
                "other machines could reach {}, so it needs a token; set JITNEY_TOKEN, or listen on 127.0.0.1",
                self.listen
            )));
        }
        self.rules.check().map_err(Error::input)?;
        let calendar = CalendarWishes::parse(self.first_day.as_deref(), self.city.time_zone())?;
        let seed = self.fleet.map(Seed::new).transpose()?;
        let listener = TcpListener::bind(self.listen).map_err(|error| {
            Error::fault(format_args!("cannot listen on {}: {error}; choose another --listen", self.listen))
        })?;
        let location = Location::claim(&self.database)?;

        let network = self.city.network();
        let nodes = network.nodes().len();
        let edges = network.edges().len();
        let prepared = PreparedByDay::new(network);
        // With weekly traffic, the index may have to wait for the database to name the first day.
        if calendar.first_day.is_some() || !network.is_weekly() {
            prepared.starting_on(calendar.first_day).map_err(Error::input)?;
        }
        let area = Area {
            identity: NetworkRecord { fingerprint: self.city.fingerprint(), nodes, edges },
            prepared,
            snapper: Snapper::new(&self.city, self.max_snap),
            city: self.city,
            rules: self.rules,
            clock: self.clock,
            calendar,
            confirm_stops: self.confirm_stops,
            incidents_ahead: self.incidents_ahead,
            stop_names: self.stop_names,
            keep: self.keep.filter(|keep| keep.is_finite()),
        };
        Service::start(CheckedSettings {
            area,
            location,
            seed,
            adopt_network: self.adopt_network,
            listener,
            tokens,
            map: self.map,
        })
    }
}
