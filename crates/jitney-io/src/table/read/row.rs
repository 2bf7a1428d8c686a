//! Reads the cells of one row as ids, numbers and answers.

use std::fmt::Display;

use jitney::{Duration, TravelTime};
use unicode_normalization::UnicodeNormalization;

use super::header::Column;
use super::number::Unreadable;
use super::record::Record;
use super::schema::Schema;
use crate::table::formula::unguarded;
use crate::time::Weekdays;
use crate::time::{TimeUnit, undated_seconds};
use crate::{Error, Result};

const WITH_UNIT: &str = "Write each with its unit, as in 15m, 2h or 90s";

/// A row of a table.
pub(crate) struct Row<'a> {
    pub(super) schema: &'a Schema,
    pub(super) record: &'a Record,
    pub(super) ordinal: u64,
}

impl<'a> Row<'a> {
    /// Its line in a text file, or its number in any other table.
    pub(crate) fn line(&self) -> u64 {
        self.record.line
    }

    /// What [`Self::line`] counts: `line` or `row`.
    pub(crate) fn unit(&self) -> &'static str {
        self.schema.unit()
    }

    /// Its place among the rows below the header that are not blank, from 1.
    pub(crate) fn ordinal(&self) -> u64 {
        self.ordinal
    }

    /// A column's name as the file has it.
    pub(crate) fn name(&self, column: Column) -> &'a str {
        self.schema.name(column)
    }

    /// A cell without the spaces around it.
    #[inline]
    pub(crate) fn text(&self, column: Column) -> &'a str {
        self.record.cell(column.0)
    }

    /// The column, if the table has it and this row has a value there. R and databases write `NA` and `NULL`
    /// where there is none.
    pub(crate) fn filled(&self, column: Option<Column>) -> Option<Column> {
        column.filter(|&column| {
            !matches!(self.text(column), "" | "NA" | "NULL" | "null" | "\\N" | "NaT" | "<NA>")
        })
    }

    /// An error that names this cell.
    pub(crate) fn error(&self, column: Column, problem: impl Display) -> Error {
        let error = Error::input(problem).in_column(self.schema.name(column), self.text(column));
        self.schema.locate(error, self.line())
    }

    /// A cell that must not be empty.
    #[inline]
    pub(crate) fn required(&self, column: Column) -> Result<&'a str> {
        match self.text(column) {
            "" => Err(self.error(column, "a value is needed here").with_remedy("Fill it in")),
            text => Ok(text),
        }
    }

    /// The id that this row defines. Ids are text, but a column that runs `1.0`, `2.0`, ... holds whole
    /// numbers that passed through floating point, and loses the `.0`.
    pub(crate) fn id(&self, column: Column) -> Result<&'a str> {
        let text = self.required(column)?;
        Ok(if self.schema.floated[column.0] { without_point_zero(text).unwrap_or(text) } else { text })
    }

    /// What an id refers to. One that is unknown as it stands is tried as a whole number, so `12.0` finds `12`.
    #[inline]
    pub(crate) fn lookup<T>(&self, column: Column, find: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
        let text = self.required(column)?;
        Ok(find(text).or_else(|| match without_point_zero(text) {
            Some(whole) => find(whole),
            // It may come from a table that jitney wrote.
            None if unguarded(text) != text => find(unguarded(text)),
            // macOS stores accents as letters of their own.
            None if !text.is_ascii() && text.contains(char::is_alphabetic) => {
                find(&text.nfc().collect::<String>()).or_else(|| find(&text.nfd().collect::<String>()))
            }
            // Leading zeros belong to an id.
            None if text.bytes().all(|byte| byte.is_ascii_digit()) => None,
            None => {
                let number = self.schema.numbers.parse(text).ok();
                find(&number.filter(|number| number.fract() == 0.0 && number.abs() < 1e15)?.to_string())
            }
        }))
    }

    /// A finite number.
    #[inline]
    pub(crate) fn number(&self, column: Column) -> Result<f64> {
        self.schema.numbers.parse(self.required(column)?).map_err(|fault| match fault {
            Unreadable::NotANumber => {
                self.error(column, "this is not a finite number").with_remedy("Write one such as 12 or 12.5")
            }
            Unreadable::Ambiguous => self
                .error(column, "this number is ambiguous: its mark may start decimals or group thousands")
                .with_remedy("Give the decimal mark with --decimal point or --decimal comma")
                .fatal(),
        })
    }

    /// A number, or `None` if the cell holds something else.
    pub(crate) fn number_if_any(&self, column: Column) -> Result<Option<f64>> {
        match self.schema.numbers.parse(self.text(column)) {
            Err(Unreadable::Ambiguous) => self.number(column).map(Some),
            number => Ok(number.ok()),
        }
    }

    /// A number from `least` to `most`.
    #[inline]
    pub(crate) fn number_in(&self, column: Column, least: f64, most: f64) -> Result<f64> {
        let number = self.number(column)?;
        if (least..=most).contains(&number) {
            return Ok(number);
        }
        Err(self
            .error(column, "this number is out of range")
            .with_remedy(format_args!("Write one from {least} to {most}")))
    }

    /// Seconds, which may be negative, or `15m`, `1h`, `0:15:00` or `none`.
    pub(crate) fn duration(&self, column: Column) -> Result<Duration> {
        let text = self.text(column);
        let span = match text.matches(':').count() {
            0 if !text.ends_with(char::is_alphabetic) => {
                Some(Duration::from_seconds(self.plain_seconds(column)?))
            }
            2 => undated_seconds(text).map(Duration::from_seconds),
            // 15:00 may be minutes or hours.
            _ => text.parse().ok(),
        };
        span.ok_or_else(|| {
            self.error(column, "this is not a duration").with_remedy("Write one such as 900, 15m or 0:15:00")
        })
    }

    fn plain_seconds(&self, column: Column) -> Result<f64> {
        self.check_unit(column)?;
        let number = self.number(column)?;
        if number > 0.0 && number < 0.5 {
            return Err(self
                .error(column, "this duration is ambiguous: it may be a spreadsheet's fraction of a day")
                .with_remedy(WITH_UNIT)
                .fatal());
        }
        Ok(number)
    }

    /// Refuses a plain number as a duration in a column whose name gives it another unit than seconds.
    pub(crate) fn check_unit(&self, column: Column) -> Result<()> {
        let is_plain = || self.number(column).is_ok_and(|number| number != 0.0);
        match TimeUnit::named_in(self.name(column)) {
            Some(unit @ (TimeUnit::Minutes | TimeUnit::Hours)) if is_plain() => Err(self
                .error(
                    column,
                    format_args!("durations are in seconds, but the column's name suggests {unit}"),
                )
                .with_remedy(WITH_UNIT)
                .fatal()),
            _ => Ok(()),
        }
    }

    /// The seconds that an edge takes, which may also be written as any duration.
    #[inline]
    pub(crate) fn travel_seconds(&self, column: Column) -> Result<f64> {
        let most = TravelTime::MAX.seconds();
        self.number_in(column, 0.0, most).or_else(|error| {
            let seconds = self.duration(column).ok().map(Duration::seconds);
            seconds.filter(|seconds| (0.0..=most).contains(seconds)).ok_or(error)
        })
    }

    /// The cells after the named columns of a table with no header, but for empty ones.
    pub(crate) fn further_cells(&self) -> impl Iterator<Item = &'a str> {
        self.record.iter().skip(self.schema.header.names.len()).filter(|cell| !cell.is_empty())
    }

    /// The days of the week in a cell, unless it is empty or the table has no such column.
    pub(crate) fn weekdays(&self, column: Option<Column>) -> Result<Option<Weekdays>> {
        let read = |column| {
            let text = self.text(column);
            text.parse().map_err(|error: Error| error.in_column(self.name(column), text))
        };
        self.filled(column).map(read).transpose()
    }

    /// A yes or a no.
    pub(crate) fn flag(&self, column: Column) -> Result<bool> {
        match self.text(column).to_lowercase().as_str() {
            "true" | "t" | "yes" | "y" | "x" => Ok(true),
            "false" | "f" | "no" | "n" | "" => Ok(false),
            other => match self.schema.numbers.parse(other) {
                Ok(1.0) => Ok(true),
                Ok(0.0) => Ok(false),
                _ => Err(self.error(column, "this is neither yes nor no").with_remedy("Write true or false")),
            },
        }
    }
}

/// `12` for `12.0` or `12,00`. Three zeros may be a group of thousands.
pub(super) fn without_point_zero(text: &str) -> Option<&str> {
    let whole = [".0", ",0", ".00", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros))?;
    let digits = whole.strip_prefix('-').unwrap_or(whole);
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(whole)
}
