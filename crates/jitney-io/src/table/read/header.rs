//! Finds columns by name.

use unicode_normalization::UnicodeNormalization;

use super::record::Record;
use super::role::Role;
use super::source::TableOptions;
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
        self.found_in(record).len()
    }

    /// The keys of the expected names that are in the row.
    pub(super) fn found_in(&self, record: &Record) -> Vec<String> {
        let mut found: Vec<String> = record.iter().map(key).filter(|cell| self.0.contains(cell)).collect();
        found.sort_unstable();
        found.dedup();
        found
    }
}

pub(super) struct Header {
    pub(super) names: Vec<String>,
    keys: Vec<String>,
    /// The columns that the user gave for fields, or `None` where the table is said not to have a field.
    pub(super) mapped: Vec<(String, Option<Column>)>,
    /// What `--column` needs before a field of this table, if that flag reaches it.
    pub(super) prefix: Option<String>,
}

impl Header {
    pub(super) fn new(names: Vec<String>, fields: &[Field], options: &TableOptions) -> Result<Self> {
        let keys = names.iter().map(|name| key(name)).collect();
        let mut header =
            Self { keys, names, mapped: Vec::new(), prefix: options.role.and_then(Role::prefix) };
        for (field, name) in &options.columns {
            let known = fields.iter().any(|known| key(known[0]) == key(field));
            if !known
                && !fields
                    .iter()
                    .any(|known| known[0].strip_suffix("NAME").is_some_and(|stem| field.starts_with(stem)))
            {
                let mut known: Vec<&str> = fields.iter().map(|known| known[0]).collect();
                known.dedup();
                return Err(Error::input(format_args!(
                    "--column names {field:?}, which is no field of this file"
                ))
                .with_remedy(format_args!("Write --column FIELD=NAME with one of: {}", known.join(", "))));
            }
            let column = header.chosen(field, name.trim())?;
            header.mapped.push((field.clone(), column));
        }
        Ok(header)
    }

    /// The column that `--column` means by a name, by a number such as `#3`, or by `none`.
    fn chosen(&self, field: &str, name: &str) -> Result<Option<Column>> {
        let exact = self.only(field, name, |index| self.names[index] == name)?;
        let number = name.strip_prefix('#').and_then(|number| number.parse::<usize>().ok());
        let numbered = number.filter(|number| (1..=self.names.len()).contains(number));
        let column = match exact.or(numbered.map(|number| Column(number - 1))) {
            None => self.named(field, name)?,
            column => column,
        };
        if column.is_none() && name != "none" {
            let columns = list(&self.names);
            return Err(Error::input(format_args!("--column names {name:?}, but the columns are {columns}")));
        }
        Ok(column)
    }

    /// What the user said of a field, if anything.
    pub(super) fn given(&self, field: &[&str]) -> Option<Option<Column>> {
        let own = key(field[0]);
        self.mapped.iter().rfind(|(field, _)| key(field) == own).map(|&(_, column)| column)
    }

    pub(super) fn find(&self, field: &[&str]) -> Result<Option<Column>> {
        if let Some(column) = self.given(field) {
            return Ok(column);
        }
        for name in field {
            if let Some(column) = self.unmapped(field[0], name)? {
                return Ok(Some(column));
            }
        }
        Ok(None)
    }

    /// A column that the user gave another meaning does not also keep its usual one.
    fn unmapped(&self, field: &str, name: &str) -> Result<Option<Column>> {
        let wanted = key(name);
        let is_free = |index| self.mapped.iter().all(|(_, taken)| *taken != Some(Column(index)));
        self.only(field, name, |index| self.keys[index] == wanted && is_free(index))
    }

    fn named(&self, field: &str, name: &str) -> Result<Option<Column>> {
        let wanted = key(name);
        self.only(field, name, |index| self.keys[index] == wanted)
    }

    /// The one column that matches. The field and the name are for the message.
    fn only(&self, field: &str, name: &str, is_match: impl Fn(usize) -> bool) -> Result<Option<Column>> {
        let mut matches = (0..self.keys.len()).filter(|&index| is_match(index));
        let first = matches.next();
        let Some((first, second)) = first.zip(matches.next()) else { return Ok(first.map(Column)) };
        let remedy = match &self.prefix {
            Some(prefix) => {
                format!("Rename one, or choose by number, as in --column \"{prefix}{field}=#{}\"", first + 1)
            }
            None => "Rename or remove one".into(),
        };
        Err(Error::input(format_args!("columns {} and {} are both called {name:?}", first + 1, second + 1))
            .with_remedy(remedy))
    }
}

/// Names of columns, for a message.
pub(crate) fn list(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<String> =
        names.iter().take(30).map(|name| format!("{:?}", shorten(name.as_ref()))).collect();
    shown.join(", ") + if names.len() > shown.len() { ", ..." } else { "" }
}
