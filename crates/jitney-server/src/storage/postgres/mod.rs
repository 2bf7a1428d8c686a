//! PostgreSQL. The writer holds an advisory lock on the very session that it commits with, so it cannot
//! lose the lock and still commit.

mod client;
mod options;
mod server;
mod tls;

pub(super) use client::Postgres;
pub(crate) use server::Server;
