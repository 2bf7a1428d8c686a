//! Opens a file as a stream of bytes, unpacking gzip within limits.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::{Error, Result};

/// The most that a packed file may unpack to.
const MOST_UNPACKED: u64 = 64 << 30;
/// Real tables and maps shrink to a twentieth at best, and a bomb to a thousandth.
const MOST_RATIO: u64 = 200;
/// Any file may unpack to this much, however small it is.
const ALWAYS_ALLOWED: u64 = 64 << 20;

/// The most bytes that a file of this size may unpack to.
pub(crate) fn allowance(packed: u64) -> u64 {
    packed.saturating_mul(MOST_RATIO).clamp(ALWAYS_ALLOWED, MOST_UNPACKED)
}

pub(crate) fn too_large(allowance: u64) -> Error {
    Error::input(format_args!("it unpacks to more than {} MiB, the limit for its size", allowance >> 20))
        .with_remedy("If it is sound, unpack it first, or save it as plain text")
}

/// Opens a file, and unpacks it if it starts as gzip does. Pass read errors to [`Error::reading`].
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>> {
    let open = || -> io::Result<Box<dyn Read>> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        // A pipe has no size to compare with.
        let allowance = if metadata.is_file() { allowance(metadata.len()) } else { MOST_UNPACKED };
        let (start, bytes) = peek(file, 2)?;
        if start != [0x1f, 0x8b] {
            return Ok(Box::new(bytes));
        }
        Ok(Box::new(Limited { inner: MultiGzDecoder::new(bytes), unpacked: 0, allowance }))
    };
    open().map_err(|error| Error::reading(path, &error))
}

/// The first bytes of a stream, and the whole stream again.
pub(crate) fn peek<R: Read>(mut reader: R, count: u64) -> io::Result<(Vec<u8>, impl Read)> {
    let mut start = Vec::new();
    reader.by_ref().take(count).read_to_end(&mut start)?;
    Ok((start.clone(), Cursor::new(start).chain(reader)))
}

struct Limited<R> {
    inner: R,
    unpacked: u64,
    allowance: u64,
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.unpacked += count as u64;
        if self.unpacked > self.allowance {
            return Err(io::Error::other(too_large(self.allowance)));
        }
        Ok(count)
    }
}
