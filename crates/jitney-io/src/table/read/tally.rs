//! Accounts for every row of a table.

use std::path::PathBuf;

use crate::{Error, Result};

/// How many different faults are told apart.
const MOST_FAULTS: usize = 20;

/// What became of a table's rows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tally {
    /// The file, or the name of a table in memory.
    pub file: PathBuf,
    /// The rows below the header that are not blank, skipped ones included.
    pub rows: u64,
    /// The rows that were skipped as unreadable.
    pub skipped: u64,
    /// The first example of each fault, and how many rows were skipped for it.
    pub faults: Vec<(Error, u64)>,
    /// What had to be guessed.
    pub(crate) guesses: Vec<String>,
    /// Which part of the file was read.
    pub(crate) notes: Vec<String>,
    /// What its rows are called: `line` or `row`.
    pub(crate) unit: &'static str,
    pub(super) skip_bad_rows: bool,
}

impl Tally {
    /// Stops at a bad row, or counts it if bad rows are skipped.
    pub(crate) fn refuse(&mut self, line: u64, error: Error) -> Result<()> {
        let error = error.in_file(&self.file).at(self.unit, line);
        if !error.is_skippable() {
            return Err(error);
        } else if !self.skip_bad_rows {
            return Err(error.or_skip());
        }
        self.skipped += 1;
        let alike = |known: &Error| known.column() == error.column() && known.problem() == error.problem();
        match self.faults.iter().position(|(known, _)| alike(known)) {
            Some(index) => self.faults[index].1 += 1,
            None if self.faults.len() < MOST_FAULTS => self.faults.push((error, 1)),
            None => {}
        }
        Ok(())
    }

    /// What the user should be told: guesses, and how many rows were skipped and why.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let file = self.file.display();
        let mut warnings: Vec<String> = self.guesses.iter().map(|guess| format!("{file}: {guess}")).collect();
        if self.skipped > 0 {
            let mut text = format!("{file}: skipped {} of {} rows", self.skipped, self.rows);
            text.extend(self.faults.iter().map(|(first, count)| format!("\n  {count} like {first}")));
            let others = self.skipped - self.faults.iter().map(|(_, count)| count).sum::<u64>();
            text.extend((others > 0).then(|| format!("\n  {others} for other faults")));
            warnings.push(text);
        }
        warnings
    }
}
