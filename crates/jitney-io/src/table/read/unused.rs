//! The columns that a reader passes over, and which of them look as if they matter.

use super::header::{Column, Field, key, list};
use super::reader::Table;
use crate::words::words;

/// What the cells of a field look like.
#[derive(Clone, Copy)]
pub(crate) enum Cells {
    /// Small whole numbers, or yes and no.
    Counts,
    /// Clock times, or numbers.
    Times,
    Any,
}

/// An optional field, and how to tell that a column of another name may hold it.
#[derive(Clone, Copy)]
pub(crate) struct Hint {
    field: Field,
    cells: Cells,
    /// A word of the column's name starts with one of these.
    stems: &'static [&'static str],
}

impl Hint {
    pub(crate) const fn new(field: Field, cells: Cells, stems: &'static [&'static str]) -> Self {
        Self { field, cells, stems }
    }

    fn fits_name(&self, name: &str) -> bool {
        let words = words(name);
        let has_stem = words.iter().any(|word| self.stems.iter().any(|stem| word.starts_with(stem)));
        let own = key(self.field[0]);
        // Short words are too near to each other: date and rate, say.
        let is_misspelt = strsim::osa_distance(&key(name), &own) <= (own.len() / 5).min(2);
        is_misspelt || (has_stem && words.last().is_none_or(|last| last != "id"))
    }
}

impl Cells {
    /// Whether the column has values in its first rows, and most are of this kind.
    pub(crate) fn fit(self, table: &Table, column: Column) -> bool {
        let number = |cell: &str| cell.replace(',', ".").parse::<f64>().ok();
        let is_answer =
            |cell: &str| ["true", "false", "yes", "no", "y", "n", "x"].contains(&&*cell.to_lowercase());
        let fits = |cell: &&str| match self {
            Self::Counts => {
                is_answer(cell) || number(cell).is_some_and(|count| count.fract() == 0.0 && count < 100.0)
            }
            Self::Times => cell.starts_with(|first: char| first.is_ascii_digit()) || cell.contains(':'),
            Self::Any => true,
        };
        let filled = || table.sampled(column).filter(|cell| !cell.is_empty());
        filled().filter(fits).count() * 2 > filled().count()
    }
}

/// The columns of a table that its reader has not asked for.
pub(crate) struct Unused<'a> {
    table: &'a Table,
    columns: Vec<Column>,
}

impl<'a> Unused<'a> {
    /// Call this when the reader has asked for all that it needs.
    pub(crate) fn of(table: &'a Table) -> Self {
        Self { table, columns: table.unused().filter(|&column| !table.name(column).is_empty()).collect() }
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.columns.iter().map(|&column| self.table.name(column))
    }

    pub(crate) fn note(&self) -> Option<String> {
        let names: Vec<&str> = self.names().collect();
        let file = self.table.file().display();
        (!names.is_empty()).then(|| format!("{file}: ignored the columns {}", list(&names)))
    }

    /// A warning for each column that is ignored, but may hold a field.
    pub(crate) fn warnings(&self, hints: &[Hint]) -> Vec<String> {
        let unsettled: Vec<&Hint> = hints.iter().filter(|hint| !self.table.is_mapped(hint.field)).collect();
        let warning = |column| {
            let hinted = || unsettled.iter().find_map(|hint| self.may_hold(column, hint));
            self.repeats(column).or_else(hinted)
        };
        let file = self.table.file().display();
        self.columns
            .iter()
            .filter_map(|&column| warning(column))
            .map(|text| format!("{file}: {text}"))
            .collect()
    }

    /// pandas calls the second column of a name `time.1`, and R `time...5`.
    fn repeats(&self, column: Column) -> Option<String> {
        let name = self.table.name(column);
        let first = name.trim_end_matches(|letter: char| letter.is_ascii_digit()).strip_suffix('.')?;
        let first = first.trim_end_matches('.');
        let is_read =
            self.table.names().any(|other| other == first) && self.names().all(|other| other != first);
        is_read.then(|| {
            format!("the column {first:?} is read, and {name:?} is ignored. Keep only the right one")
        })
    }

    fn may_hold(&self, column: Column, hint: &Hint) -> Option<String> {
        let name = self.table.name(column);
        let field = hint.field[0];
        let remedy = self.table.how_to_map(field, name);
        match self.table.find(hint.field).ok()? {
            None => (hint.fits_name(name) && hint.cells.fit(self.table, column))
                .then(|| format!("the column {name:?} is ignored. If it holds {field}, {remedy}")),
            Some(used) => {
                let is_rival = hint.field.iter().any(|other| key(other) == key(name));
                let differs = !self.table.sampled(column).eq(self.table.sampled(used));
                let used = self.table.name(used);
                (is_rival && differs).then(|| {
                    format!(
                        "{field} is read from {used:?}, and {name:?} is ignored. To read that one, {remedy}"
                    )
                })
            }
        }
    }
}
