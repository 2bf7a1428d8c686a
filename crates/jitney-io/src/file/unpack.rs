//! Opens a file as a stream of bytes, unpacking gzip, zstd and bzip2 within limits.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use bzip2::read::MultiBzDecoder;
use flate2::read::MultiGzDecoder;

use crate::{Error, Result};

/// The most that a packed file may unpack to.
const MOST_UNPACKED: u64 = 64 << 30;
/// Real tables and maps shrink to a twentieth at best, and a bomb to a thousandth.
const MOST_RATIO: u64 = 200;
/// Any file may unpack to this much, however small it is.
const ALWAYS_ALLOWED: u64 = 64 << 20;
/// zstd's widest window, which `zstd --long=31` uses, as a power of two.
const WIDEST_WINDOW: u32 = if usize::BITS < 64 { 30 } else { 31 };

/// A file's name without the ending of a packer.
pub(crate) fn plain_name(name: &str) -> &str {
    let is_packer =
        |ending: &str| ["gz", "zst", "zstd", "bz2"].iter().any(|own| own.eq_ignore_ascii_case(ending));
    name.rsplit_once('.').filter(|(_, ending)| is_packer(ending)).map_or(name, |(plain, _)| plain)
}

/// The most bytes that a file of this size may unpack to.
pub(crate) fn allowance(packed: u64) -> u64 {
    packed.saturating_mul(MOST_RATIO).clamp(ALWAYS_ALLOWED, MOST_UNPACKED)
}

pub(crate) fn too_large(allowance: u64) -> Error {
    Error::input(format_args!("it unpacks to more than {} MiB, the limit for its size", allowance >> 20))
        .with_remedy("If it is sound, unpack it first, or save it as plain text")
}

/// Opens a file, and unpacks it if it starts as gzip, zstd or bzip2 does. Pass read errors to [`Error::reading`].
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>> {
    let open = || -> io::Result<Box<dyn Read>> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        // A pipe has no size to compare with.
        let allowance = if metadata.is_file() { allowance(metadata.len()) } else { MOST_UNPACKED };
        let (start, bytes) = peek(file, 8)?;
        let inner: Box<dyn Read> = match start[..] {
            [0x1f, 0x8b, ..] => Box::new(MultiGzDecoder::new(bytes)),
            // The parallel packer `pzstd` starts with a frame that is to be skipped.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                let mut decoder = zstd::Decoder::new(bytes)?;
                decoder.window_log_max(WIDEST_WINDOW)?;
                Box::new(decoder)
            }
            // Text can start with `BZh` too, so the mark of a block, or of the end, must follow.
            [b'B', b'Z', b'h', _, 0x31, 0x41, 0x59, 0x26] | [b'B', b'Z', b'h', _, 0x17, 0x72, 0x45, 0x38] => {
                Box::new(MultiBzDecoder::new(bytes))
            }
            [0xfd, b'7', b'z', b'X', ..] => return Err(unknown_packer("xz")),
            [0x04, 0x22, 0x4d, 0x18, ..] => return Err(unknown_packer("LZ4")),
            [b'7', b'z', 0xbc, 0xaf, ..] => return Err(unknown_packer("7-Zip")),
            _ => return Ok(Box::new(bytes)),
        };
        Ok(Box::new(Limited { inner, unpacked: 0, allowance }))
    };
    open().map_err(|error| Error::reading(path, &error))
}

fn unknown_packer(name: &str) -> io::Error {
    let error = Error::input(format_args!("it is packed with {name}"));
    io::Error::other(error.with_remedy("Unpack it, or pack it with gzip, zstd or bzip2"))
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
        // zstd reports a corrupt file as an error of no particular kind, which would pass for the system's.
        let count = self.inner.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::Other => io::Error::new(io::ErrorKind::InvalidData, error),
            _ => error,
        })?;
        self.unpacked += count as u64;
        if self.unpacked > self.allowance {
            return Err(io::Error::other(too_large(self.allowance)));
        }
        Ok(count)
    }
}
