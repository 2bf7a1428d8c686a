//! The lines of a benchmark file, as words and numbers, with errors that name the place.

use crate::{Error, Result};

/// No time, distance or load of a real instance is larger.
const LARGEST: f64 = 1e8;

/// A line that is not blank.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    number: u64,
    pub(super) text: &'a str,
}

pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    let all = text.lines().zip(1..).map(|(text, number)| Line { number, text: text.trim() });
    all.filter(|line| !line.text.is_empty()).collect()
}

impl Line<'_> {
    pub(super) fn error(self, problem: impl std::fmt::Display) -> Error {
        Error::input(problem).at_line(self.number)
    }

    pub(super) fn word_count(self) -> usize {
        self.text.split_whitespace().count()
    }

    /// One field for each of these columns.
    pub(super) fn fields<const N: usize>(self, columns: [&'static str; N]) -> Result<[Field; N]> {
        if self.word_count() != N {
            let error = self.error(format_args!("this line has {} values, but needs {N}", self.word_count()));
            return Err(error.with_remedy(format_args!("Write: {}", columns.join(" "))));
        }
        let mut fields = columns.map(|column| Field { column, value: 0.0, line: self.number });
        for (field, word) in fields.iter_mut().zip(self.text.split_whitespace()) {
            *field = self.field(field.column, word)?;
        }
        Ok(fields)
    }

    pub(super) fn field(self, column: &'static str, word: &str) -> Result<Field> {
        let value = word.parse().ok().filter(|value: &f64| value.abs() <= LARGEST);
        let unreadable = || {
            self.error("this is not a number from -1e8 to 1e8")
                .in_column(column, word)
                .with_remedy("Correct it")
        };
        Ok(Field { column, value: value.ok_or_else(unreadable)?, line: self.number })
    }
}

/// A number, and where it stands.
#[derive(Clone, Copy)]
pub(super) struct Field {
    column: &'static str,
    pub(super) value: f64,
    line: u64,
}

impl Field {
    pub(super) fn error(self, problem: impl std::fmt::Display) -> Error {
        Error::input(problem).at_line(self.line).in_column(self.column, &self.value.to_string())
    }

    pub(super) fn amount(self) -> Result<f64> {
        if self.value < 0.0 { Err(self.error("this cannot be negative")) } else { Ok(self.value) }
    }

    pub(super) fn count(self) -> Result<usize> {
        if self.amount()?.fract() == 0.0 {
            Ok(self.value as usize)
        } else {
            Err(self.error("this must be a whole number"))
        }
    }
}
