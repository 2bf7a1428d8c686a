//! The reader's side of the database.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::changes::Table;
use super::connection::{Connection, Log};
use super::history::{HistoryRange, PastRow};
use super::listing::{Cursor, Selection};
use super::location::Location;
use super::records::{HistoryRecord, RequestRecord, Setting};
use super::schema;
use crate::{Error, Result};

/// Reads what has been folded into the tables.
pub(crate) struct Archive {
    location: Location,
    connection: Box<dyn Connection>,
}

impl Archive {
    pub(crate) fn open(location: &Location) -> Result<Self> {
        Ok(Self { location: location.clone(), connection: location.connect()? })
    }

    /// A firewall or the server may have dropped a connection that was idle, so a failed read gets a new one.
    fn read<T>(&mut self, read: impl Fn(&mut dyn Connection) -> Result<T>) -> Result<T> {
        read(&mut *self.connection).or_else(|_| {
            self.connection = self.location.connect()?;
            read(&mut *self.connection)
        })
    }

    /// Checks that a reader which is not the service can list the requests. Returns whether the tables have every
    /// write so far.
    pub(crate) fn check_readable(&mut self) -> Result<bool> {
        if !schema::is_current(&mut *self.connection)? {
            return Err(Error::input("it is empty, or of an earlier release; start jitney serve on it once"));
        }
        Ok(self.read(|connection| connection.log(Log::Journal))?.is_empty())
    }

    /// These rows, where they exist, or all rows.
    pub(crate) fn records<T: DeserializeOwned>(
        &mut self,
        table: Table,
        ids: Option<&[&str]>,
    ) -> Result<Vec<(Arc<str>, T)>> {
        decode_rows(self.read(|connection| connection.rows(table, ids))?, table)
    }

    /// The requests of a selection, in order.
    pub(crate) fn requests(&mut self, selection: &Selection) -> Result<Vec<(Arc<str>, RequestRecord)>> {
        let mut found: Vec<(Arc<str>, RequestRecord)> = Vec::new();
        for &status in &selection.statuses {
            let rows = self.read(|connection| connection.requests(selection, status))?;
            found.extend(decode_rows(rows, Table::Requests)?);
        }
        found.sort_by_key(|(_, record)| Cursor::of(record));
        found.truncate(selection.limit);
        Ok(found)
    }

    /// In the order of time.
    pub(crate) fn history(&mut self, range: &HistoryRange) -> Result<Vec<PastRow<HistoryRecord>>> {
        let rows = self.read(|connection| connection.history(range))?.into_iter();
        rows.map(|(vehicle, since, until, text)| {
            Ok((vehicle, since, until, decode(&text, "jitney_history", &since)?))
        })
        .collect()
    }

    pub(crate) fn setting<T: Setting>(&mut self) -> Result<Option<T>> {
        Ok(self.records(Table::Settings, Some(&[T::ID]))?.pop().map(|(_, record)| record))
    }

    pub(crate) fn events(&mut self) -> Result<Vec<(u64, Arc<RawValue>)>> {
        let rows = self.read(|connection| connection.log(Log::Events))?.into_iter();
        rows.map(|(number, text)| Ok((number as u64, decode(&text, Log::Events.name(), &number)?))).collect()
    }
}

fn decode_rows<T: DeserializeOwned>(rows: Vec<(String, String)>, table: Table) -> Result<Vec<(Arc<str>, T)>> {
    rows.into_iter().map(|(id, text)| Ok((id.as_str().into(), decode(&text, table.name(), &id)?))).collect()
}

pub(super) fn decode<T: DeserializeOwned>(text: &str, table: &str, id: &dyn std::fmt::Debug) -> Result<T> {
    serde_json::from_str(text)
        .map_err(|error| Error::fault(format_args!("row {id:?} of {table} is damaged: {error}")))
}
