//! The container: named columns, each compressed on its own. `web/src/data/columns.js` reads it too.
//!
//! After [`MAGIC`] come the version, and then each column's name and zlib stream, all with their lengths. A
//! reader passes over columns that it does not know, so adding one needs no new version.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::varint;
use crate::{Error, Result};

const MAGIC: &[u8] = b"jitney report data\n";
const VERSION: u32 = 1;
/// The fastest level. Higher ones take several times as long to save a tenth.
const COMPRESSION: u8 = 1;
const LARGEST_COLUMN: usize = 1 << 31;
/// JavaScript must hold twice a difference of two such numbers exactly.
const LARGEST_NUMBER: f64 = (1u64 << 50) as f64;

/// How a column of numbers is rounded and written.
#[derive(Clone, Copy)]
pub(crate) struct Coding {
    decimals: u8,
    /// Whether each number is written as its difference from the last, which is shorter if they are close.
    steps: bool,
}

impl Coding {
    pub(crate) const fn plain(decimals: u8) -> Self {
        Self { decimals, steps: false }
    }

    pub(crate) const fn steps(decimals: u8) -> Self {
        Self { decimals, steps: true }
    }

    fn scale(self) -> f64 {
        10f64.powi(self.decimals.into())
    }

    fn units(self, value: f64) -> Option<i64> {
        value
            .is_finite()
            .then(|| (value * self.scale()).round().clamp(-LARGEST_NUMBER, LARGEST_NUMBER) as i64)
    }

    /// What reading gives back for `value`.
    pub(crate) fn round(self, value: Option<f64>) -> Option<f64> {
        Some(self.units(value?)? as f64 / self.scale())
    }
}

#[derive(Default)]
pub(crate) struct Columns(BTreeMap<String, Vec<u8>>);

impl Columns {
    pub(crate) fn put_bytes(&mut self, name: &str, bytes: Vec<u8>) {
        self.0.insert(name.into(), bytes);
    }

    pub(crate) fn put_json(&mut self, name: &str, value: &impl Serialize) {
        self.put_bytes(name, serde_json::to_vec(value).expect("plain data with text keys"));
    }

    /// Writes zero for a missing number, and otherwise one more than its zigzag code.
    pub(crate) fn put_numbers(
        &mut self,
        name: &str,
        coding: Coding,
        values: impl Iterator<Item = Option<f64>>,
    ) {
        let mut bytes = vec![coding.decimals, coding.steps.into()];
        let mut last = 0;
        for value in values {
            let code = value.and_then(|value| coding.units(value)).map_or(0, |units| {
                let step = if coding.steps { units - std::mem::replace(&mut last, units) } else { units };
                ((step << 1) ^ (step >> 63)) as u64 + 1
            });
            varint::push(&mut bytes, code);
        }
        self.put_bytes(name, bytes);
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub(crate) fn bytes(&self, name: &str) -> Result<&[u8]> {
        self.0.get(name).map(Vec::as_slice).ok_or_else(|| damaged(name))
    }

    pub(crate) fn json<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        serde_json::from_slice(self.bytes(name)?).map_err(|_| damaged(name))
    }

    pub(crate) fn numbers(&self, name: &str) -> Result<Vec<Option<f64>>> {
        let &[decimals, steps, ref codes @ ..] = self.bytes(name)? else { return Err(damaged(name)) };
        let mut codes = codes;
        let scale = Coding::plain(decimals).scale();
        let mut values = Vec::new();
        let mut last = 0i64;
        while !codes.is_empty() {
            let code = varint::take(&mut codes).ok_or_else(|| damaged(name))?;
            values.push(code.checked_sub(1).map(|zigzag| {
                let step = (zigzag >> 1) as i64 ^ -((zigzag & 1) as i64);
                last = if steps == 0 { step } else { last.wrapping_add(step) };
                last as f64 / scale
            }));
        }
        Ok(values)
    }

    pub(crate) fn pack(&self) -> Vec<u8> {
        let columns: Vec<_> = self.0.iter().collect();
        let compress = |raw| miniz_oxide::deflate::compress_to_vec_zlib(raw, COMPRESSION);
        let streams: Vec<_> = columns.par_iter().with_max_len(1).map(|(_, raw)| compress(raw)).collect();
        let mut bytes = MAGIC.to_vec();
        varint::push(&mut bytes, VERSION.into());
        for ((name, _), stream) in columns.iter().zip(&streams) {
            varint::push_slice(&mut bytes, name.as_bytes());
            varint::push_slice(&mut bytes, stream);
        }
        bytes
    }

    pub(crate) fn unpack(bytes: &[u8]) -> Result<Self> {
        let mut rest = bytes.strip_prefix(MAGIC).ok_or(Error::NotReportData)?;
        match varint::take(&mut rest).and_then(|version| u32::try_from(version).ok()) {
            Some(1..=VERSION) => {}
            Some(0) | None => return Err(damaged("version")),
            Some(later) => return Err(Error::LaterVersion(later)),
        }
        let mut columns = Self::default();
        while !rest.is_empty() {
            let name = varint::take_slice(&mut rest).and_then(|name| str::from_utf8(name).ok());
            let name = name.ok_or_else(|| damaged("a column's name"))?;
            let inflate =
                |stream| miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(stream, LARGEST_COLUMN);
            let raw = varint::take_slice(&mut rest).and_then(|stream| inflate(stream).ok());
            columns.put_bytes(name, raw.ok_or_else(|| damaged(name))?);
        }
        Ok(columns)
    }
}

pub(crate) fn damaged(column: &str) -> Error {
    Error::Damaged(column.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_come_back_as_they_were_rounded() {
        let mut random = fastrand::Rng::with_seed(1);
        for coding in [Coding::plain(0), Coding::plain(1), Coding::steps(1), Coding::steps(6)] {
            let mut values = vec![None, Some(f64::INFINITY), Some(f64::NAN), Some(1e300), Some(-1e300)];
            values.extend((0..500).map(|_| Some((random.f64() - 0.5) * 10f64.powi(random.i32(0..9)))));
            let mut columns = Columns::default();
            columns.put_numbers("n", coding, values.iter().copied());
            let read = Columns::unpack(&columns.pack()).unwrap().numbers("n").unwrap();
            assert_eq!(read, values.iter().map(|&value| coding.round(value)).collect::<Vec<_>>());
        }
        assert_eq!(Coding::plain(1).round(Some(-12.26)), Some(-12.3));
    }
}
