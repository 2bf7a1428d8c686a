//! Limits on a vehicle's size and weight.

use super::access::modes;
use super::tags::Tags;
use crate::network::reading::{Profile, Reading};

/// In metres and tonnes.
struct Size {
    height: f64,
    width: f64,
    length: f64,
    weight: f64,
}

/// That of OSRM's car, which a passenger van just fits.
const VAN: Size = Size { height: 2.0, width: 1.9, length: 4.8, weight: 2.0 };
const MINIBUS: Size = Size { height: 2.9, width: 2.2, length: 7.5, weight: 5.0 };

/// Whether a way or a node is too low, narrow, short or weak. `side` is `forward` or `backward`.
pub(super) fn is_too_small(tags: Tags<'_>, reading: Reading, side: Option<&str>) -> bool {
    if reading.is_legacy() {
        return false;
    }
    let size = if reading.profile == Profile::Bus { MINIBUS } else { VAN };
    let value = |key: &str| {
        let own = modes(reading.profile).iter().find_map(|mode| tags.get_joined(&[key, mode]));
        own.or(side.and_then(|side| tags.get_joined(&[key, side]))).or(tags.get(key))
    };
    let is_below = |keys: &[&str], parse: fn(&str) -> Option<f64>, needed: f64| {
        keys.iter().filter_map(|key| parse(value(key)?)).any(|limit| limit > 0.0 && limit < needed)
    };
    is_below(&["maxheight", "maxheight:physical"], metres, size.height)
        || is_below(&["maxwidth", "maxwidth:physical", "width"], metres, size.width)
        || is_below(&["maxlength"], metres, size.length)
        || is_below(&["maxweight", "maxweightrating"], tonnes, size.weight)
}

fn number_and_unit(value: &str) -> Option<(f64, &str)> {
    let end =
        value.find(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter)).unwrap_or(value.len());
    Some((value[..end].replace(',', ".").parse().ok()?, value[end..].trim()))
}

/// Reads `1.8`, `180 cm` or `6'6"`.
fn metres(value: &str) -> Option<f64> {
    const FOOT: f64 = 0.3048;
    let (number, unit) = number_and_unit(value)?;
    match unit {
        "" | "m" => Some(number),
        "cm" => Some(number / 100.0),
        _ => {
            let inches = unit.strip_prefix('\'').or(unit.strip_prefix("ft"))?;
            Some((number + number_and_unit(inches.trim()).map_or(0.0, |(inches, _)| inches / 12.0)) * FOOT)
        }
    }
}

/// Reads `3.5`, `1500 kg`, `3 st` or `4000 lbs`.
fn tonnes(value: &str) -> Option<f64> {
    let (number, unit) = number_and_unit(value)?;
    match unit {
        "" | "t" => Some(number),
        "kg" => Some(number / 1e3),
        "st" => Some(number * 0.907_185),
        "lbs" => Some(number * 0.000_453_592),
        _ => None,
    }
}
