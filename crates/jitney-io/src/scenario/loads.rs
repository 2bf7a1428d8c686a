//! Kinds of capacity besides seats, as like-named columns of requests and vehicles.

use jitney::Load;

use crate::table::{Cells, Column, Field, Row, Table, key};
use crate::{Error, Result};

/// The kinds that need no prefix, then the pattern for any other.
pub(super) const FIELDS: [Field; 5] = [
    &["wheelchairs", "wheelchair"],
    &["parcels", "parcel"],
    &["bicycles", "bikes"],
    &["luggage"],
    &["load_NAME"],
];

/// The names of kinds 1 and up.
#[derive(Default)]
pub(super) struct LoadKinds(pub(super) Vec<String>);

/// The columns of one table, each with its kind.
pub(super) struct LoadColumns(Vec<(usize, Column)>);

impl LoadKinds {
    /// Adds the kinds that a table names.
    pub(super) fn learn(&mut self, table: &Table) -> Result<()> {
        for name in table.names() {
            let parts = name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
            let name = parts.collect::<Vec<_>>().join("_").to_lowercase();
            if name.starts_with("load_") && holds_amounts(table, &name)? {
                self.0.push(name);
            }
        }
        for field in &FIELDS[..FIELDS.len() - 1] {
            self.0.extend(table.find(field)?.map(|_| field[0].into()));
        }
        self.0.sort_unstable_by_key(|name| key(name));
        self.0.dedup_by_key(|name| key(name));
        if self.0.len() >= Load::KINDS {
            let count = self.0.len();
            let most = Load::KINDS - 1;
            return Err(Error::input(format_args!(
                "it has {count} kinds of load besides seats, and the limit is {most}"
            ))
            .with_remedy(format_args!("Remove some of: {}", self.0.join(", "))));
        }
        Ok(())
    }

    pub(super) fn columns(&self, table: &Table) -> Result<LoadColumns> {
        let mut columns = Vec::new();
        for (name, kind) in self.0.iter().zip(1..) {
            let own = [name.as_str()];
            let field = FIELDS.iter().find(|field| field[0] == name).map_or(&own[..], |field| field);
            columns.extend(table.find(field)?.map(|column| (kind, column)));
        }
        Ok(LoadColumns(columns))
    }
}

/// A data warehouse adds columns such as `load_timestamp` and `load_id`, which are no load.
fn holds_amounts(table: &Table, name: &str) -> Result<bool> {
    if table.is_mapped(&[name]) {
        return Ok(table.find(&[name])?.is_some());
    }
    let last_word = name.rsplit('_').next().unwrap_or_default();
    let is_stamp =
        ["id", "at", "ts", "dt", "dts", "date", "time", "datetime", "timestamp"].contains(&last_word);
    let Some(column) = table.unused().find(|&column| key(table.name(column)) == key(name)) else {
        return Ok(false);
    };
    let is_number = |cell: &str| cell.replace(',', ".").parse::<f64>().is_ok();
    let is_empty = table.sampled(column).all(str::is_empty);
    Ok(!is_stamp && (is_empty || table.sampled(column).any(is_number) || Cells::Counts.fit(table, column)))
}

impl LoadColumns {
    /// What a request needs. An amount that makes no sense gives no load at all, which is rejected as invalid.
    pub(super) fn need(&self, row: &Row<'_>, passengers: Option<Column>) -> Result<Load> {
        let seats = row.filled(passengers).map_or(Ok(Some(1)), |column| row.number(column).map(whole))?;
        let mut load = seats.map(Load::seats);
        for (kind, column) in self.filled(row) {
            load = load.zip(amount(row, column)?).map(|(load, amount)| load.with(kind, amount));
        }
        Ok(load.unwrap_or_default())
    }

    /// A vehicle's capacity, with the amounts that this row gives.
    pub(super) fn room(&self, row: &Row<'_>, load: Load) -> Result<Load> {
        self.filled(row).try_fold(load, |load, (kind, column)| {
            Ok(load.with(kind, amount(row, column)?.ok_or_else(|| not_a_capacity(row, column))?))
        })
    }

    fn filled(&self, row: &Row<'_>) -> impl Iterator<Item = (usize, Column)> {
        self.0.iter().copied().filter(|&(_, column)| row.filled(Some(column)).is_some())
    }
}

pub(super) fn seats(row: &Row<'_>, column: Column) -> Result<u32> {
    whole(row.number(column)?).ok_or_else(|| not_a_capacity(row, column))
}

/// Operators often write yes or no for a wheelchair.
fn amount(row: &Row<'_>, column: Column) -> Result<Option<u32>> {
    row.number(column)
        .map(whole)
        .or_else(|error| row.flag(column).map(|yes| Some(yes.into())).map_err(|_| error))
}

fn whole(number: f64) -> Option<u32> {
    (number >= 0.0 && number.fract() == 0.0 && number <= u32::MAX.into()).then_some(number as u32)
}

fn not_a_capacity(row: &Row<'_>, column: Column) -> Error {
    row.error(column, "this is not a capacity")
        .with_remedy(format_args!("Write a whole number from 0 to {}", u32::MAX))
}
