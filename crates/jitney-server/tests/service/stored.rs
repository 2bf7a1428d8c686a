//! The sample databases of each version of the schema.

use jitney_io::City;

use crate::street::Street;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");

pub(crate) fn stored_file(version: u32, name: &str) -> String {
    std::fs::read_to_string(format!("{FOLDER}/{version}/{name}")).unwrap()
}

pub(crate) fn stored_city() -> City {
    City::load(format!("{FOLDER}/network"), &Default::default()).unwrap()
}

impl Street {
    /// It is not yet started.
    pub(crate) fn stored(version: u32) -> Self {
        let street = Self::unopened();
        let database = rusqlite::Connection::open(street.database()).unwrap();
        database.execute_batch(&stored_file(version, "sqlite.sql")).unwrap();
        street
    }

    pub(crate) fn start_stored(&mut self) {
        self.service = Some(self.settings(stored_city()).start().unwrap());
    }
}
