//! A table's columns are described once, and give both its CSV file and its columns in memory.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Write};

use super::cells;

/// The values of one column of a [`Table`].
#[derive(Clone, Debug, PartialEq)]
pub enum Column {
    /// Text as it was given, with `None` for an empty cell.
    Text(Vec<Option<String>>),
    /// Numbers, with NaN for an empty cell.
    Number(Vec<f64>),
    /// Whole numbers, none of them missing.
    Count(Vec<u64>),
}

/// A table of results. It borrows them, and makes its cells only when asked.
pub struct Table<'a>(Box<dyn Content + 'a>);

impl Table<'_> {
    /// Writes it as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        self.0.write_csv(out).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }

    /// Each column's name and values, as a data frame wants them.
    pub fn columns(&self) -> Vec<(String, Column)> {
        self.0.columns()
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Table").finish_non_exhaustive()
    }
}

/// Hides the type of the rows.
trait Content {
    fn write_csv(&self, out: &mut dyn Write) -> csv::Result<()>;
    fn columns(&self) -> Vec<(String, Column)>;
}

type Getter<'a, Row, Value> = Box<dyn Fn(&Row) -> Value + 'a>;

enum Cell<'a, Row> {
    Text(Getter<'a, Row, Option<Cow<'a, str>>>),
    Number(Getter<'a, Row, Option<f64>>),
    Count(Getter<'a, Row, u64>),
}

/// Columns in the making: the name of each, and how its cell is got from a row.
pub(crate) struct Layout<'a, Row>(Vec<(String, Cell<'a, Row>)>);

impl<'a, Row: 'a> Layout<'a, Row> {
    pub(crate) fn new() -> Self {
        Self(Vec::new())
    }

    fn with(mut self, name: &str, cell: Cell<'a, Row>) -> Self {
        self.0.push((name.into(), cell));
        self
    }

    pub(crate) fn text<T: Into<Option<&'a str>>>(self, name: &str, get: impl Fn(&Row) -> T + 'a) -> Self {
        self.with(name, Cell::Text(Box::new(move |row| get(row).into().map(Cow::Borrowed))))
    }

    pub(crate) fn formatted(self, name: &str, get: impl Fn(&Row) -> Option<String> + 'a) -> Self {
        self.with(name, Cell::Text(Box::new(move |row| get(row).map(Cow::Owned))))
    }

    /// An infinite number is a limit that does not apply, so its cell is empty.
    pub(crate) fn number<T: Number>(self, name: &str, get: impl Fn(&Row) -> T + 'a) -> Self {
        self.with(name, Cell::Number(Box::new(move |row| get(row).value().filter(|value| value.is_finite()))))
    }

    pub(crate) fn count<T: Into<u64>>(self, name: &str, get: impl Fn(&Row) -> T + 'a) -> Self {
        self.with(name, Cell::Count(Box::new(move |row| get(row).into())))
    }

    pub(crate) fn of(self, rows: impl Iterator<Item = Row> + Clone + 'a) -> Table<'a> {
        Table(Box::new((self, rows)))
    }
}

/// What a column of numbers can be made of.
pub(crate) trait Number {
    fn value(self) -> Option<f64>;
}

impl Number for f64 {
    fn value(self) -> Option<f64> {
        Some(self)
    }
}

impl Number for jitney::Time {
    fn value(self) -> Option<f64> {
        Some(self.seconds())
    }
}

impl Number for jitney::Duration {
    fn value(self) -> Option<f64> {
        Some(self.seconds())
    }
}

impl<T: Number> Number for Option<T> {
    fn value(self) -> Option<f64> {
        self?.value()
    }
}

impl<Row, Rows: Iterator<Item = Row> + Clone> Content for (Layout<'_, Row>, Rows) {
    fn write_csv(&self, out: &mut dyn Write) -> csv::Result<()> {
        let (Layout(columns), rows) = self;
        let mut writer = csv::WriterBuilder::new().buffer_capacity(1 << 16).from_writer(out);
        let mut record = csv::ByteRecord::new();
        let mut spelled = Vec::new();
        // The header comes first, as the row that is not there.
        for row in std::iter::once(None).chain(rows.clone().map(Some)) {
            record.clear();
            for (name, cell) in columns {
                spelled.clear();
                match (&row, cell) {
                    (None, _) => cells::push_text(&mut spelled, name),
                    (Some(row), Cell::Text(get)) => {
                        cells::push_text(&mut spelled, &get(row).unwrap_or_default())
                    }
                    (Some(row), Cell::Count(get)) => cells::push_count(&mut spelled, get(row)),
                    (Some(row), Cell::Number(get)) => {
                        if let Some(number) = get(row) {
                            cells::push_number(&mut spelled, number);
                        }
                    }
                }
                record.push_field(&spelled);
            }
            writer.write_byte_record(&record)?;
        }
        Ok(writer.flush()?)
    }

    fn columns(&self) -> Vec<(String, Column)> {
        let (Layout(columns), rows) = self;
        let rows: Vec<Row> = rows.clone().collect();
        let values = |cell: &Cell<'_, Row>| match cell {
            Cell::Text(get) => Column::Text(rows.iter().map(|row| get(row).map(Cow::into_owned)).collect()),
            Cell::Number(get) => {
                Column::Number(rows.iter().map(|row| get(row).unwrap_or(f64::NAN)).collect())
            }
            Cell::Count(get) => Column::Count(rows.iter().map(get).collect()),
        };
        columns.iter().map(|(name, cell)| (name.clone(), values(cell))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_file_guards_and_quotes_text_and_the_columns_do_not() {
        let table = Layout::<(&str, f64)>::new()
            .text("id", |row| row.0)
            .number("limit", |row| row.1)
            .count("one", |_| true)
            .of([("=1", 1.5), ("a,\"b\"", f64::INFINITY)].into_iter());
        let mut file = Vec::new();
        table.write_csv(&mut file).unwrap();
        assert_eq!(String::from_utf8(file).unwrap(), "id,limit,one\n'=1,1.500000,1\n\"a,\"\"b\"\"\",,1\n");
        let columns = table.columns();
        assert_eq!(columns[0], ("id".into(), Column::Text(vec![Some("=1".into()), Some("a,\"b\"".into())])));
        assert!(matches!(&columns[1].1, Column::Number(limits) if limits[0] == 1.5 && limits[1].is_nan()));
    }
}
