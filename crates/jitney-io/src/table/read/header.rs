//! Finds columns by name.

use unicode_normalization::UnicodeNormalization;

use super::record::Record;
use crate::error::shorten;
use crate::{Error, Result};

/// The header is looked for among this many rows.
pub(super) const HEADER_WITHIN: usize = 50;
/// As many as in the widest sheet that Excel makes.
pub(super) const MOST_COLUMNS: usize = 16_384;

/// The names of a column: jitney's own first, then those of other tools, best first. Letter case, spaces
/// and punctuation do not count. A field such as `load_NAME` lets `--column` map any name with that stem.
pub(crate) type Field = &'static [&'static str];

/// A column of the table that it was found in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Column(pub(super) usize);

/// A name without what people vary in it.
pub(crate) fn key(name: &str) -> String {
    name.nfkc().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Tells a header from the title above it.
pub(super) struct Expected(Vec<String>);

impl Expected {
    pub(super) fn new(fields: &[Field], mapped: &[(String, String)]) -> Self {
        let names = fields.iter().flat_map(|field| field.iter().copied());
        Self(names.chain(mapped.iter().map(|(_, name)| name.as_str())).map(key).collect())
    }

    /// Which of the first rows is the header. If none has an expected name, it is the first that is about as
    /// full as the others, so that a message can list the columns.
    pub(super) fn header_among<'a>(&self, rows: impl Iterator<Item = &'a Record>) -> Option<usize> {
        let filled = |row: &Record| row.iter().filter(|cell| !cell.is_empty()).count();
        let rows: Vec<(usize, usize)> =
            rows.take(HEADER_WITHIN).map(|row| (self.score(row), filled(row))).collect();
        let &(best, fullest) = rows.iter().max()?;
        rows.iter()
            .position(|&(score, filled)| score == best && (best > 0 || filled * 2 > fullest || fullest == 0))
    }

    /// How many of the expected names are in the row.
    pub(super) fn score(&self, record: &Record) -> usize {
        let mut found: Vec<String> = record.iter().map(key).filter(|cell| self.0.contains(cell)).collect();
        found.sort_unstable();
        found.dedup();
        found.len()
    }
}

pub(super) struct Header {
    pub(super) names: Vec<String>,
    keys: Vec<String>,
    /// The columns that the user gave for fields.
    pub(super) mapped: Vec<(String, Column)>,
}

impl Header {
    pub(super) fn new(names: Vec<String>, fields: &[Field], mapping: &[(String, String)]) -> Result<Self> {
        let mut header =
            Self { keys: names.iter().map(|name| key(name)).collect(), names, mapped: Vec::new() };
        for (field, name) in mapping {
            let known = fields.iter().any(|known| key(known[0]) == key(field));
            if !known
                && !fields
                    .iter()
                    .any(|known| known[0].strip_suffix("NAME").is_some_and(|stem| field.starts_with(stem)))
            {
                let known: Vec<&str> = fields.iter().map(|known| known[0]).collect();
                return Err(Error::input(format_args!(
                    "--column names {field:?}, which is no field of this file"
                ))
                .with_remedy(format_args!("Write --column FIELD=NAME with one of: {}", known.join(", "))));
            }
            let exact = header.names.iter().position(|known| known == name.trim()).map(Column);
            let column = exact.map_or_else(|| header.named(name), |column| Ok(Some(column)))?;
            let column = column.ok_or_else(|| {
                Error::input(format_args!(
                    "--column names {name:?}, but the columns are {}",
                    list(&header.names)
                ))
            })?;
            header.mapped.push((field.clone(), column));
        }
        Ok(header)
    }

    pub(super) fn given(&self, field: &[&str]) -> Option<Column> {
        let own = key(field[0]);
        self.mapped.iter().rfind(|(field, _)| key(field) == own).map(|&(_, column)| column)
    }

    pub(super) fn find(&self, field: &[&str]) -> Result<Option<Column>> {
        if let Some(column) = self.given(field) {
            return Ok(Some(column));
        }
        for name in field {
            // A column that the user gave another meaning does not also keep its usual one.
            let free = |column: &Column| self.mapped.iter().all(|(_, taken)| taken != column);
            if let Some(column) = self.named(name)?.filter(free) {
                return Ok(Some(column));
            }
        }
        Ok(None)
    }

    fn named(&self, name: &str) -> Result<Option<Column>> {
        let wanted = key(name);
        let mut matches = (0..self.keys.len()).filter(|&index| self.keys[index] == wanted);
        match (matches.next(), matches.next()) {
            (Some(first), Some(second)) => Err(Error::input(format_args!(
                "columns {} and {} are both called {name:?}",
                first + 1,
                second + 1
            ))
            .with_remedy("Rename or remove one")),
            (first, _) => Ok(first.map(Column)),
        }
    }
}

/// Names of columns, for a message.
pub(crate) fn list(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<String> =
        names.iter().take(30).map(|name| format!("{:?}", shorten(name.as_ref()))).collect();
    shown.join(", ") + if names.len() > shown.len() { ", ..." } else { "" }
}
