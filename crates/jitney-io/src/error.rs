//! What can go wrong while reading and writing files.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

/// The result of reading or writing.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A problem, where it was found, and what to do about it.
///
/// It reads `trips.csv, line 7, column "time", value "soon": this is not a time. Write ...`.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, Default)]
struct Details {
    bad_input: bool,
    file: Option<String>,
    /// The word for it, `line` or `row`, and its number.
    line: Option<(&'static str, u64)>,
    column: Option<String>,
    value: Option<String>,
    problem: String,
    remedy: Option<String>,
    /// Whether it concerns the whole file, so that skipping a row would not help.
    fatal: bool,
}

impl Error {
    /// The user's input or usage is at fault.
    #[doc(hidden)]
    pub fn input(problem: impl Display) -> Self {
        Self(Box::new(Details { bad_input: true, problem: problem.to_string(), ..Details::default() }))
    }

    /// Something other than the input is at fault.
    pub(crate) fn failure(problem: impl Display) -> Self {
        Self(Box::new(Details { problem: problem.to_string(), ..Details::default() }))
    }

    /// A file could not be read. That is bad input, unless the system itself failed.
    #[doc(hidden)]
    pub fn reading(path: impl AsRef<Path>, error: &io::Error) -> Self {
        use io::ErrorKind::*;
        if let Some(own) = error.get_ref().and_then(|inner| inner.downcast_ref::<Self>()) {
            return own.clone().in_file(path);
        }
        let error = match error.kind() {
            NotFound | NotADirectory | InvalidFilename => {
                Self::input("there is no such file").with_remedy("Check the path")
            }
            IsADirectory => Self::input("this is a folder").with_remedy("Give the path of a file"),
            PermissionDenied => Self::input("permission to read it was denied"),
            InvalidData | InvalidInput | UnexpectedEof => Self::corrupt(error),
            _ => Self::failure(format_args!("it could not be read: {error}")),
        };
        error.in_file(path)
    }

    /// A file could not be written.
    #[doc(hidden)]
    pub fn writing(path: impl AsRef<Path>, error: &io::Error) -> Self {
        Self::failure(format_args!("it could not be written: {error}")).in_file(path)
    }

    /// A file is truncated or corrupt, as a decoder found.
    pub(crate) fn corrupt(detail: impl Display) -> Self {
        Self::input(format_args!("the file is truncated or corrupt ({detail})"))
            .with_remedy("Download or export it again")
    }

    /// Names the file, unless one is named already.
    #[must_use]
    #[doc(hidden)]
    pub fn in_file(mut self, path: impl AsRef<Path>) -> Self {
        self.0.file.get_or_insert_with(|| path.as_ref().display().to_string());
        self
    }

    /// Names the line, counted from 1, unless one is named already.
    #[must_use]
    pub(crate) fn at_line(self, line: u64) -> Self {
        self.at("line", line)
    }

    pub(crate) fn at(mut self, unit: &'static str, number: u64) -> Self {
        self.0.line.get_or_insert((unit, number));
        self
    }

    /// Names the column or attribute, and the value found there.
    #[must_use]
    pub(crate) fn in_column(mut self, column: &str, value: &str) -> Self {
        self.0.column = Some(shorten(column));
        self.0.value = Some(shorten(value));
        self
    }

    /// The same place, with another problem.
    #[must_use]
    pub(crate) fn with_problem(mut self, problem: impl Display) -> Self {
        self.0.problem = problem.to_string();
        self
    }

    /// Says what to do, as a sentence without its full stop.
    #[must_use]
    #[doc(hidden)]
    pub fn with_remedy(mut self, remedy: impl Display) -> Self {
        self.0.remedy = Some(remedy.to_string());
        self
    }

    /// Marks a problem that skipping bad rows must not hide.
    #[must_use]
    pub(crate) fn fatal(mut self) -> Self {
        self.0.fatal = true;
        self
    }

    /// Adds the remedy that any bad row has.
    #[must_use]
    pub(crate) fn or_skip(self) -> Self {
        let own = self.0.remedy.as_ref().map(|remedy| format!("{remedy}. ")).unwrap_or_default();
        self.with_remedy(own + "To go on without such rows, give --skip-bad-rows")
    }

    pub(crate) fn is_skippable(&self) -> bool {
        self.0.bad_input && !self.0.fatal
    }

    /// Whether the files or the options are at fault, and not the system.
    pub fn is_bad_input(&self) -> bool {
        self.0.bad_input
    }

    /// The file at fault, as its path was given.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line or row, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line.map(|(_, number)| number)
    }

    /// The column, or the XML attribute.
    pub fn column(&self) -> Option<&str> {
        self.0.column.as_deref()
    }

    /// The value, shortened if it is long.
    pub fn value(&self) -> Option<&str> {
        self.0.value.as_deref()
    }

    /// What is wrong, without the place and the remedy.
    pub(crate) fn problem(&self) -> &str {
        &self.0.problem
    }
}

/// Keeps one huge cell from flooding the terminal.
pub(crate) fn shorten(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, line, column, value, problem, remedy, .. } = &*self.0;
        let place = [
            file.clone(),
            line.map(|(unit, number)| format!("{unit} {number}")),
            column.as_ref().map(|column| format!("column {column:?}")),
            value.as_ref().map(|value| format!("value {value:?}")),
        ];
        let place: Vec<String> = place.into_iter().flatten().collect();
        if !place.is_empty() {
            write!(formatter, "{}: ", place.join(", "))?;
        }
        formatter.write_str(problem)?;
        remedy.iter().try_for_each(|remedy| write!(formatter, ". {remedy}."))
    }
}

impl std::error::Error for Error {}

/// The engine refuses only what it was given.
impl From<jitney::Error> for Error {
    fn from(error: jitney::Error) -> Self {
        Self::input(error)
    }
}
