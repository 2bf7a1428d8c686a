//! jitney's own format: a folder of tables.

mod about;
mod read;
mod traffic_rows;
mod write;

pub(super) use read::{from_folder, from_tables, warn_of_other_files};

pub(super) const NODES: &str = "nodes.csv";
const EDGES: &str = "edges.csv";
const TRAFFIC: &str = "traffic.csv";
const ABOUT: &str = "network.json";
