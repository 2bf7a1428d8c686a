//! The reader's side of the database.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::changes::Table;
use super::connection::{Connection, Log};
use super::location::Location;
use super::records::{NetworkRecord, Setting};
use super::schema;
use crate::{Error, Result};

/// Reads what has been folded into the tables.
pub(crate) struct Archive(pub(super) Box<dyn Connection>);

impl Archive {
    pub(crate) fn open(location: &Location) -> Result<Self> {
        location.connect().map(Self)
    }

    /// These rows, where they exist, or all rows.
    pub(crate) fn records<T: DeserializeOwned>(
        &mut self,
        table: Table,
        ids: Option<&[&str]>,
    ) -> Result<Vec<(Arc<str>, T)>> {
        let rows = self.0.rows(table, ids)?.into_iter();
        rows.map(|(id, text)| Ok((id.as_str().into(), decode(&text, table.name(), &id)?))).collect()
    }

    pub(crate) fn setting<T: Setting>(&mut self) -> Result<Option<T>> {
        Ok(self.records(Table::Settings, Some(&[T::ID]))?.pop().map(|(_, record)| record))
    }

    pub(crate) fn events(&mut self) -> Result<Vec<(u64, Arc<RawValue>)>> {
        let rows = self.0.log(Log::Events)?.into_iter();
        rows.map(|(number, text)| Ok((number as u64, decode(&text, Log::Events.name(), &number)?))).collect()
    }

    pub(super) fn check_network(&mut self, network: Option<&NetworkRecord>) -> Result<()> {
        let is_new = schema::version(&mut *self.0)? == 0;
        let Some(network) = network.filter(|_| !is_new) else { return Ok(()) };
        match self.setting::<NetworkRecord>()? {
            Some(stored) if stored.fingerprint != network.fingerprint => Err(Error::input(format_args!(
                "it belongs to another network ({stored}), and this one has {network}; \
                 give the network that it was made with, choose a new database, or pass --adopt-network"
            ))),
            _ => Ok(()),
        }
    }
}

pub(super) fn decode<T: DeserializeOwned>(text: &str, table: &str, id: &dyn std::fmt::Debug) -> Result<T> {
    serde_json::from_str(text)
        .map_err(|error| Error::fault(format_args!("row {id:?} of {table} is damaged: {error}")))
}
