//! What the user is told about a network that was read.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::table::{Column, Field, Hint, Row, Source, Table, TableOptions, Unused};
use crate::time::Weekdays;
use crate::words::words;

#[derive(Clone, Debug, Default)]
pub(super) struct Log {
    pub(super) warnings: Vec<String>,
    pub(super) notes: Vec<String>,
    pub(super) files: Vec<PathBuf>,
}

impl Log {
    pub(super) fn warn(&mut self, text: impl Display) {
        self.warnings.push(text.to_string());
    }

    pub(super) fn note(&mut self, text: impl Display) {
        self.notes.push(text.to_string());
    }

    /// Notes `what: count`, unless there are none.
    pub(super) fn count(&mut self, what: &str, count: usize) {
        if count > 0 {
            self.note(format_args!("{what}: {count}"));
        }
    }

    pub(super) fn read(&mut self, file: &Path) {
        if !self.files.iter().any(|known| known == file) {
            self.files.push(file.into());
        }
    }

    /// Reports the share of a traffic file that was used. Less than half suggests another map.
    pub(super) fn matched(&mut self, file: &Path, what: &str, matched: u64, all: u64, target: &str) {
        self.read(file);
        // Rounding down keeps a few misses from showing as 100%.
        let percent = (matched * 1000 / all.max(1)) as f64 / 10.0;
        let text = format!("{}: {matched} of {all} {what} ({percent:.1}%) matched {target}", file.display());
        if matched * 2 < all.max(1) {
            self.warn(format_args!("{text}. Check that the file is meant for this network"));
        } else {
            self.note(text);
        }
    }

    pub(super) fn unused(&mut self, file: &Path) {
        self.warn(format_args!("{} is not used. To use it, give it to --speeds", file.display()));
    }

    pub(super) fn too_late(&mut self, file: &Path, changes: usize) {
        if changes > 0 {
            self.warn(format_args!(
                "{}: changes from 24:00 on are left out ({changes}), because traffic repeats every day",
                file.display()
            ));
        }
    }

    pub(super) fn open(
        &mut self,
        source: &Source,
        fields: &[Field],
        options: &TableOptions,
    ) -> Result<Table> {
        source.path().inspect(|path| self.read(path));
        Table::open(source, fields, options)
    }

    /// Warns of each column that is ignored, but repeats another or may hold one of these fields.
    pub(super) fn warn_of_unused(&mut self, table: &Table, hints: &[Hint]) {
        self.warnings.extend(Unused::of(table).warnings(hints));
    }

    /// Warns if a table of traffic tells days apart.
    pub(super) fn warn_of_days(&mut self, table: &Table) {
        let varies = |column| table.sampled(column).any(|cell| Some(cell) != table.sampled(column).next());
        let is_filled = |column| table.sampled(column).any(|cell| !cell.is_empty());
        let tells_days = |&column: &Column| {
            words(table.name(column)).iter().any(|word| match word.as_str() {
                "date" => varies(column),
                "day" | "days" | "weekday" | "weekend" | "dow" => is_filled(column),
                _ => false,
            })
        };
        self.warn_of_column_of_days(table, table.unused().find(tells_days));
    }

    /// The same for a table whose rows of several dates are averaged, so that only days of the week matter.
    pub(super) fn warn_of_weekdays(&mut self, table: &Table) {
        let tells_weekdays = |&column: &Column| {
            let is_named_so = |word: &String| matches!(word.as_str(), "weekday" | "weekend" | "dow" | "week");
            words(table.name(column)).iter().any(is_named_so)
                || table.sampled(column).next().is_some_and(|cell| cell.parse::<Weekdays>().is_ok())
        };
        self.warn_of_column_of_days(table, table.unused().find(tells_weekdays));
    }

    fn warn_of_column_of_days(&mut self, table: &Table, column: Option<Column>) {
        if let Some(column) = column {
            self.warn(format_args!(
                "{}: the column {:?} is ignored. To give traffic by day of the week, use a column days, with cells such as mon-fri",
                table.file().display(),
                table.name(column),
            ));
        }
    }

    /// Reads a table's rows, keeps its warnings, and returns how many rows were readable.
    pub(super) fn rows(&mut self, table: Table, visit: impl FnMut(&Row<'_>) -> Result<()>) -> Result<u64> {
        let tally = table.for_each(visit)?;
        self.warnings.extend(tally.warnings());
        self.notes.extend(tally.notes);
        Ok(tally.rows - tally.skipped)
    }
}
