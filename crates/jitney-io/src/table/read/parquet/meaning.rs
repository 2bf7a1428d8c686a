//! What the numbers and bytes of a Parquet column stand for, and how they are written as text.

use std::fmt::{self, Write};

use half::f16;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::schema::types::ColumnDescriptor;

use super::hints::{Hint, MICROS, MILLIS, NANOS};
use crate::time::civil;

/// The most digits that any writer's decimals have.
const MOST_DIGITS: usize = 76;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Plain,
    Unsigned,
    Decimal {
        scale: usize,
    },
    Float16,
    Uuid,
    Date,
    /// A duration, or a time of day, which is the duration since midnight.
    Duration {
        per_second: i64,
    },
    /// Months, days and milliseconds.
    Interval,
    Timestamp {
        per_second: i64,
        utc: bool,
    },
}

impl Meaning {
    pub(super) fn of(column: &ColumnDescriptor, hint: Option<Hint>) -> Self {
        let per_second = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => MILLIS,
            TimeUnit::MICROS => MICROS,
            TimeUnit::NANOS => NANOS,
        };
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(kind)), _) => {
                Self::Timestamp { per_second: per_second(&kind.unit), utc: kind.is_adjusted_to_u_t_c }
            }
            (Some(LogicalType::Time(kind)), _) => Self::Duration { per_second: per_second(&kind.unit) },
            (Some(LogicalType::Uuid), _) => Self::Uuid,
            (Some(LogicalType::Float16), _) => Self::Float16,
            (_, ConvertedType::TIMESTAMP_MILLIS) => Self::old_timestamp(MILLIS, hint),
            (_, ConvertedType::TIMESTAMP_MICROS) => Self::old_timestamp(MICROS, hint),
            (_, ConvertedType::TIME_MILLIS) => Self::Duration { per_second: MILLIS },
            (_, ConvertedType::TIME_MICROS) => Self::Duration { per_second: MICROS },
            (_, ConvertedType::INTERVAL) => Self::Interval,
            (_, ConvertedType::DATE) => Self::Date,
            (_, ConvertedType::DECIMAL) => Self::Decimal { scale: column.type_scale().max(0) as usize },
            (_, ConvertedType::UINT_32 | ConvertedType::UINT_64) => Self::Unsigned,
            _ => match (column.physical_type(), hint) {
                (Type::INT96, _) => Self::Timestamp { per_second: MICROS, utc: hint == Some(Hint::Instant) },
                (Type::INT64, Some(Hint::Duration { per_second })) => Self::Duration { per_second },
                (Type::FIXED_LEN_BYTE_ARRAY, Some(Hint::Uuid)) => Self::Uuid,
                _ => Self::Plain,
            },
        }
    }

    /// The format's first timestamps were all meant as UTC, but pandas stored local times in them too.
    fn old_timestamp(per_second: i64, hint: Option<Hint>) -> Self {
        Self::Timestamp { per_second, utc: hint != Some(Hint::LocalTime) }
    }

    /// `unsigned` is the same bits read without a sign.
    pub(super) fn write_integer(self, value: i64, unsigned: u64, text: &mut String) -> fmt::Result {
        match self {
            Self::Unsigned => write!(text, "{unsigned}"),
            Self::Decimal { scale } => write_decimal(value.into(), scale, text),
            Self::Date => match civil(value as i32, 0.0) {
                Some(moment) => write!(text, "{}", moment.date()),
                None => write!(text, "day {value}"),
            },
            // This is how NumPy stores "not a time".
            Self::Duration { .. } | Self::Timestamp { .. } if value == i64::MIN => Ok(()),
            Self::Duration { per_second } => write_duration(value, per_second, text),
            Self::Timestamp { per_second, utc } => {
                let per_day = per_second * 86_400;
                let day = i32::try_from(value.div_euclid(per_day)).ok();
                let seconds = value.rem_euclid(per_day) as f64 / per_second as f64;
                match day.and_then(|day| civil(day, seconds)) {
                    Some(moment) => write!(text, "{moment}{}", if utc { "Z" } else { "" }),
                    None => write!(text, "tick {value}"),
                }
            }
            _ => write!(text, "{value}"),
        }
    }

    pub(super) fn write_bytes(self, bytes: &[u8], text: &mut String) -> fmt::Result {
        match (self, bytes) {
            (Self::Decimal { scale }, _) => match signed(bytes) {
                Some(value) => write_decimal(value, scale, text),
                None => text.write_str("a decimal of more than 38 digits"),
            },
            (Self::Float16, &[low, high]) => write_float(f16::from_le_bytes([low, high]).to_f32(), text),
            (Self::Uuid, _) if bytes.len() == 16 => {
                [0..4, 4..6, 6..8, 8..10, 10..16].into_iter().try_for_each(|group| {
                    text.write_str(if group.start > 0 { "-" } else { "" })?;
                    write_hexadecimal(&bytes[group], text)
                })
            }
            (Self::Interval, _) if let &[months, days, millis] = bytes.as_chunks::<4>().0 => {
                match [months, days, millis].map(u32::from_le_bytes).map(i64::from) {
                    [0, days, millis] => write_duration(days * 86_400 * MILLIS + millis, MILLIS, text),
                    [months, ..] => write!(text, "{months} months"),
                }
            }
            _ => match str::from_utf8(bytes) {
                Ok(own) => text.write_str(own),
                Err(_) => write_hexadecimal(bytes, text),
            },
        }
    }
}

/// pandas stores a missing number as NaN.
pub(super) fn write_float<F: Copy + fmt::Display + Into<f64>>(value: F, text: &mut String) -> fmt::Result {
    if value.into().is_nan() { Ok(()) } else { write!(text, "{value}") }
}

/// A number in two's complement, with its highest byte first.
fn signed(bytes: &[u8]) -> Option<i128> {
    let (&first, rest) = bytes.split_first()?;
    let append = |value: i128, &byte: &u8| value.checked_mul(256)?.checked_add(byte.into());
    rest.iter().try_fold(first.cast_signed().into(), append)
}

fn write_decimal(value: i128, scale: usize, text: &mut String) -> fmt::Result {
    match scale {
        0 => write!(text, "{value}"),
        1..=MOST_DIGITS => {
            let sign = if value < 0 { "-" } else { "" };
            write!(text, "{sign}{:0width$}", value.unsigned_abs(), width = scale + 1)?;
            text.insert(text.len() - scale, '.');
            Ok(())
        }
        _ => write!(text, "{value}e-{scale}"),
    }
}

/// `HH:MM:SS`, with any number of hours. No clock time is negative, so such a duration is written in seconds.
fn write_duration(ticks: i64, per_second: i64, text: &mut String) -> fmt::Result {
    if ticks < 0 {
        return write!(text, "{}", ticks as f64 / per_second as f64);
    }
    let seconds = ticks / per_second;
    write!(text, "{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)?;
    match ticks % per_second {
        0 => Ok(()),
        fraction => write!(text, ".{fraction:0width$}", width = per_second.ilog10() as usize),
    }
}

fn write_hexadecimal(bytes: &[u8], text: &mut String) -> fmt::Result {
    bytes.iter().try_for_each(|byte| write!(text, "{byte:02x}"))
}
