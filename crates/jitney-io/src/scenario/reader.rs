//! The state of reading the files of one run.

use std::fmt::Display;

use super::loads::LoadKinds;
use super::options::InputOptions;
use super::place::Places;
use super::timeline::Timeline;
use crate::table::{Column, Field, Source, Table, Tally, list};
use crate::{City, Result};

/// What the files of one run share while they are read.
pub(super) struct Reader<'a> {
    pub(super) options: &'a InputOptions,
    pub(super) places: Places<'a>,
    pub(super) times: Timeline,
    pub(super) kinds: LoadKinds,
    pub(super) unused_request_columns: Vec<String>,
    pub(super) tallies: Vec<Tally>,
    pub(super) warnings: Vec<String>,
    pub(super) notes: Vec<String>,
    /// What to do about points that miss the network, where the requests come from a file that is no table.
    pub(super) remedy_for_misses: Option<&'static str>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(city: &'a City, options: &'a InputOptions) -> Result<Self> {
        options.check()?;
        Ok(Self {
            options,
            places: Places::new(city, options.max_snap),
            times: Timeline::new(city, options)?,
            kinds: LoadKinds::default(),
            unused_request_columns: Vec::new(),
            tallies: Vec::new(),
            warnings: Vec::new(),
            notes: Vec::new(),
            remedy_for_misses: None,
        })
    }

    pub(super) fn open(
        &self,
        source: &Source,
        file: &str,
        fields: impl IntoIterator<Item = Field>,
    ) -> Result<Table> {
        Table::open(source, &fields.into_iter().collect::<Vec<_>>(), &self.options.table_of(file))
    }

    pub(super) fn warn(&mut self, source: &Source, warning: impl Display) {
        self.warnings.push(format!("{}: {warning}", source.name().display()));
    }

    /// A misspelt optional column would otherwise be lost without a word.
    pub(super) fn note_unused(&mut self, source: &Source, table: &Table) {
        let unused: Vec<&str> =
            table.unused().map(|column| table.name(column)).filter(|name| !name.is_empty()).collect();
        if !unused.is_empty() {
            self.notes.push(format!("{}: ignored the columns {}", source.name().display(), list(&unused)));
        }
    }

    pub(super) fn finish(&mut self, tally: Tally) {
        self.warnings.extend(tally.warnings());
        self.tallies.push(tally);
    }

    pub(super) fn into_warnings(mut self) -> Vec<String> {
        self.warnings.extend(self.times.warning());
        self.warnings
    }
}

/// The column of a field that must be there. `file` is what `--column` needs before a field of this table.
pub(super) fn require(table: &Table, field: Field, file: &str) -> Result<Column> {
    table.find(field)?.ok_or_else(|| {
        let remedy =
            format!("Add it, or name the column that holds it with --column {file}{}=NAME", field[0]);
        table.missing(&format!("{:?}", field[0])).with_remedy(remedy)
    })
}

pub(super) fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
