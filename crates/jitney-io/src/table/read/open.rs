//! Tells the kinds of table apart by their first bytes, whatever the file is called.

use std::fs::File;
use std::path::Path;

use encoding_rs::Encoding;

use super::decode::Text;
use super::delimited::Delimited;
use super::header::Expected;
use super::record::Records;
use super::source::MemoryRecords;
use super::{Source, TableOptions};
use crate::file::unpack;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    CommaSeparated,
    /// Text with another separator, as is usual where the comma is the decimal mark.
    OtherText,
    /// Cells that were typed, and are written out here with decimal points.
    Typed,
    /// Made from a file that is no table, whose line numbers it keeps.
    Converted,
}

pub(super) fn records(
    source: &Source,
    expected: &Expected,
    options: &TableOptions,
) -> Result<(Box<dyn Records>, Kind)> {
    if let Some(cells) = &source.memory {
        let kind = if cells.lines.is_empty() { Kind::Typed } else { Kind::Converted };
        return Ok((Box::new(MemoryRecords { cells: cells.clone(), next: 0 }), kind));
    }
    let path = source.name();
    #[cfg(feature = "parquet")]
    if path.is_dir() {
        return Ok((Box::new(super::parquet::Parquet::open(path)?), Kind::Typed));
    }
    let (start, bytes) =
        unpack::peek(unpack::open(path)?, 8).map_err(|error| Error::reading(path, &error))?;
    let refuse =
        |what: &str, remedy: &str| Err(Error::input(format_args!("this is {what}")).with_remedy(remedy));
    match start[..] {
        [b'P', b'A', b'R', b'1', 0x15, ..] | [b'P', b'K', 3, 4, ..] if !can_seek(path, &start) => {
            return refuse("a Parquet or xlsx file that is packed or piped", "Give it as a plain file");
        }
        #[cfg(feature = "parquet")]
        [b'P', b'A', b'R', b'1', 0x15, ..] => {
            return Ok((Box::new(super::parquet::Parquet::open(path)?), Kind::Typed));
        }
        #[cfg(not(feature = "parquet"))]
        [b'P', b'A', b'R', b'1', 0x15, ..] => {
            return refuse("Parquet", "Build jitney with the feature parquet");
        }
        #[cfg(feature = "xlsx")]
        [b'P', b'K', 3, 4, ..] => {
            let sheet = super::workbook::open(path, options, expected)?;
            return Ok((Box::new(sheet), Kind::Typed));
        }
        #[cfg(not(feature = "xlsx"))]
        [b'P', b'K', 3, 4, ..] => {
            return refuse("a zip archive", "For workbooks, build jitney with the feature xlsx");
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return refuse("an old or encrypted Excel workbook", "Save it as xlsx or CSV, with no password");
        }
        [b'P', b'A', b'R', b'E', _, _, 0, 0] => {
            return refuse("an encrypted Parquet file", "Save it with no encryption");
        }
        _ => {}
    }
    let encoding = options.encoding.as_deref().map(encoding).transpose()?;
    let text = Delimited::new(path.into(), Text::new(Box::new(bytes), encoding), |row| expected.score(row))?;
    let kind = if text.is_comma_separated() { Kind::CommaSeparated } else { Kind::OtherText };
    Ok((Box::new(text), kind))
}

/// Whether the file itself holds the bytes that were read from it, so that it can be opened again.
fn can_seek(path: &Path, start: &[u8]) -> bool {
    path.is_file()
        && File::open(path).and_then(|file| unpack::peek(file, 8)).is_ok_and(|(raw, _)| raw == start)
}

fn encoding(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::input(format_args!("--encoding {label:?} is unknown"))
            .with_remedy("Use one such as utf-8, windows-1252, gbk or shift_jis")
    })
}
