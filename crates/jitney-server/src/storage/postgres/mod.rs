//! PostgreSQL. The writer holds an advisory lock on the very session that it commits with, so it cannot
//! lose the lock and still commit.

mod client;
mod server;
mod tls;

pub(crate) use server::Server;
