//! Tells the kinds of table apart by their first bytes, whatever the file is called.

use encoding_rs::Encoding;

use super::decode::Text;
use super::delimited::Delimited;
use super::header::Expected;
use super::record::Records;
use super::source::MemoryRecords;
use super::{Source, TableOptions};
use crate::{Error, Result, unpack};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    CommaSeparated,
    /// Text with another separator, as is usual where the comma is the decimal mark.
    OtherText,
    /// Cells that were typed, and are written out here with decimal points.
    Typed,
}

pub(super) fn records(
    source: &Source,
    expected: &Expected,
    options: &TableOptions,
) -> Result<(Box<dyn Records>, Kind)> {
    if let Some(cells) = &source.memory {
        return Ok((Box::new(MemoryRecords { cells: cells.clone(), next: 0 }), Kind::Typed));
    }
    let path = source.name();
    let (_start, bytes) =
        unpack::peek(unpack::open(path)?, 8).map_err(|error| Error::reading(path, &error))?;
    let encoding = options.encoding.as_deref().map(encoding).transpose()?;
    let text = Delimited::new(path.into(), Text::new(Box::new(bytes), encoding), |row| expected.score(row))?;
    let kind = if text.is_comma_separated() { Kind::CommaSeparated } else { Kind::OtherText };
    Ok((Box::new(text), kind))
}

fn encoding(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::input(format_args!("--encoding {label:?} is unknown"))
            .with_remedy("Use one such as utf-8, windows-1252, gbk or shift_jis")
    })
}
