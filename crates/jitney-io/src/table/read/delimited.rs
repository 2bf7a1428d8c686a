//! Splits delimited text into records.
//!
//! Strict CSV parsers do not fit files that people edit: this one allows spaces around quotes, reports a
//! quote that is never closed where others swallow the rest of the file, and counts every kind of line end.

use std::path::PathBuf;

use memchr::{memchr, memchr2, memchr3};

use super::decode::Text;
use super::record::{Record, Records};
use crate::{Error, Result};

/// The longest row, in bytes.
const LONGEST_ROW: usize = 1 << 20;
const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];

pub(super) struct Delimited {
    path: PathBuf,
    text: Text,
    buffer: String,
    /// How much of `buffer` has been split.
    used: usize,
    ended: bool,
    line: u64,
    separator: u8,
}

impl Delimited {
    /// Takes the separator under which one of the first rows scores best, or else has the most cells.
    pub(super) fn new(path: PathBuf, text: Text, score: impl Fn(&Record) -> usize) -> Result<Self> {
        let buffer = String::new();
        let mut this = Self { path, text, buffer, used: 0, ended: false, line: 1, separator: b',' };
        this.refill()?;
        let start = &this.buffer.as_bytes()[..this.buffer.len().min(1024)];
        if start.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25)).count() * 20 > start.len() {
            return Err(Error::input("this is not a table").with_remedy("Give a CSV, Parquet or xlsx file"));
        }
        let fit = |separator: &u8| {
            let mut rest = &this.buffer[..];
            let mut record = Record::default();
            let mut best = (0, 0);
            for _ in 0..super::header::HEADER_WITHIN {
                let Some(length) = split(rest, *separator, true, &mut record) else { break };
                best = best.max((score(&record), record.cells.len()));
                rest = &rest[length..];
            }
            best
        };
        this.separator = SEPARATORS.into_iter().rev().max_by_key(fit).unwrap_or(b',');
        Ok(this)
    }

    pub(super) fn is_comma_separated(&self) -> bool {
        self.separator == b','
    }

    fn refill(&mut self) -> Result<()> {
        self.buffer.drain(..self.used);
        self.used = 0;
        if self.buffer.len() > LONGEST_ROW {
            return Err(Error::input(format_args!("this row is longer than {} MiB", LONGEST_ROW >> 20))
                .with_remedy("Look for a quote that is never closed")
                .at_line(self.line));
        }
        self.ended = self.text.read(&mut self.buffer).map_err(|error| Error::reading(&self.path, &error))?;
        Ok(())
    }
}

impl Records for Delimited {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        loop {
            let rest = &self.buffer[self.used..];
            if let Some(length) = split(rest, self.separator, self.ended, record) {
                let lines = record.line;
                record.line = self.line;
                self.line += lines;
                self.used += length;
                return Ok(true);
            }
            if self.ended {
                return Ok(false);
            }
            self.refill()?;
        }
    }

    fn warning(&self) -> Option<&str> {
        self.text.warning.as_deref()
    }
}

/// Splits off the first row and returns its length, or `None` if more text is needed. It leaves the number
/// of lines that the row spans in `record.line`.
fn split(text: &str, separator: u8, last: bool, record: &mut Record) -> Option<usize> {
    let bytes = text.as_bytes();
    record.start(1);
    let mut end = memchr3(b'\n', b'\r', b'"', bytes).unwrap_or(bytes.len());
    if bytes.get(end) == Some(&b'"') {
        end = split_quoted(text, separator, last, record)?;
    } else {
        record.text.push_str(&text[..end]);
        let mut start = 0;
        for (index, &byte) in bytes[..end].iter().enumerate() {
            if byte == separator {
                record.cells.push(start..index);
                start = index + 1;
            }
        }
        record.cells.push(start..end);
    }
    record.unfinished = end == bytes.len();
    match bytes[end..] {
        [b'\r', b'\n', ..] => Some(end + 2),
        [] | [b'\r'] if !last || bytes.is_empty() => None,
        [] => Some(end),
        _ => Some(end + 1),
    }
}

/// Splits a row that has quotes, and returns where its line end is.
fn split_quoted(text: &str, separator: u8, last: bool, record: &mut Record) -> Option<usize> {
    let bytes = text.as_bytes();
    let cell_end =
        |from| memchr3(separator, b'\n', b'\r', &bytes[from..]).map_or(bytes.len(), |at| from + at);
    let mut start = 0;
    loop {
        let opening = start + bytes[start..].iter().take_while(|&&byte| byte == b' ').count();
        let mut end = cell_end(start);
        if bytes.get(opening) == Some(&b'"') {
            let closing = closing_quote(bytes, opening + 1);
            if closing.is_none() && !last {
                return None;
            }
            match closing.filter(|&closing| text[closing + 1..cell_end(closing)].trim().is_empty()) {
                Some(closing) => {
                    let inside = &text[opening + 1..closing];
                    record.push(&inside.replace("\"\"", "\""));
                    record.line += inside.replace("\r\n", "\n").matches(['\n', '\r']).count() as u64;
                    end = cell_end(closing);
                }
                // Only this line is given up, so that the rows below are still counted.
                None => {
                    let fault = Error::input("a quote is not closed at the end of its cell");
                    record.fault = Some(fault.with_remedy("Close it, and double any quotes inside a cell"));
                    return Some(memchr2(b'\n', b'\r', &bytes[start..]).map_or(bytes.len(), |at| start + at));
                }
            }
        } else {
            record.push(&text[start..end]);
        }
        if bytes.get(end) != Some(&separator) {
            return Some(end);
        }
        start = end + 1;
    }
}

fn closing_quote(bytes: &[u8], mut from: usize) -> Option<usize> {
    loop {
        let quote = from + memchr(b'"', &bytes[from..])?;
        if bytes.get(quote + 1) != Some(&b'"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}
