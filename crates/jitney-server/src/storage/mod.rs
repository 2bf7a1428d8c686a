//! Keeps the dispatcher's decisions in SQLite or PostgreSQL.
//!
//! Every table maps a key to a JSON record, so both databases share all logic but their SQL. A commit
//! appends to a journal, which touches few pages. About once a second the journal is folded into
//! the tables, where a vehicle that changed twenty times is written once.

mod archive;
mod changes;
mod connection;
pub(crate) mod history;
mod listing;
mod location;
mod postgres;
pub(crate) mod records;
mod schema;
mod sqlite;
mod store;

pub(crate) use archive::Archive;
pub(crate) use changes::{Changes, Json, Table, json};
pub(crate) use connection::Obstacle;
pub(crate) use listing::{Cursor, Selection};
pub(crate) use location::Location;
pub(crate) use store::{Candidate, Claim, HEARTBEAT, KEPT_EVENTS, Store};
