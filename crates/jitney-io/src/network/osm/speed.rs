//! How fast a way is driven. The likely speeds and the caps are the values of OSRM's car profile.

use super::access::modes;
use super::tags::Tags;
use crate::network::reading::{OsmReading, Reading};

const KMH_PER_MPH: f64 = 1.609_344;
/// The share of the limit at which traffic moves.
const SHARE_OF_LIMIT: f64 = 0.8;

/// A value of `highway`, with its speeds in km/h where no limit is tagged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Class {
    pub(super) name: &'static str,
    at_limit: f64,
    likely: f64,
}

const fn class(name: &'static str, at_limit: f64, likely: f64) -> Class {
    Class { name, at_limit, likely }
}

pub(super) const ROADS: [Class; 15] = [
    class("motorway", 100.0, 90.0),
    class("motorway_link", 60.0, 45.0),
    class("trunk", 80.0, 85.0),
    class("trunk_link", 50.0, 40.0),
    class("primary", 55.0, 65.0),
    class("primary_link", 40.0, 30.0),
    class("secondary", 50.0, 55.0),
    class("secondary_link", 40.0, 25.0),
    class("tertiary", 40.0, 40.0),
    class("tertiary_link", 30.0, 20.0),
    class("unclassified", 30.0, 25.0),
    class("residential", 30.0, 25.0),
    class("road", 30.0, 25.0),
    class("service", 15.0, 15.0),
    class("living_street", 10.0, 10.0),
];

/// Ways that a vehicle may use only where a tag says so.
pub(super) const BY_PERMISSION: [Class; 2] = [class("track", 15.0, 10.0), class("pedestrian", 10.0, 10.0)];
pub(super) const BUSWAY: Class = class("busway", 40.0, 30.0);

/// A key, its values, and the most km/h that they allow.
const CAPS: [(&str, &[&str], f64); 17] = [
    ("surface", &["cement", "compacted", "fine_gravel"], 80.0),
    ("surface", &["paving_stones", "metal", "bricks"], 60.0),
    (
        "surface",
        &["grass", "grass_paver", "wood", "sett", "gravel", "pebblestone", "unpaved", "ground", "dirt"],
        40.0,
    ),
    ("surface", &["cobblestone", "unhewn_cobblestone", "clay", "snow"], 30.0),
    ("surface", &["earth", "stone", "rocky", "sand", "ice"], 20.0),
    ("surface", &["laterite"], 15.0),
    ("surface", &["mud"], 10.0),
    ("tracktype", &["grade1"], 60.0),
    ("tracktype", &["grade2"], 40.0),
    ("tracktype", &["grade3"], 30.0),
    ("tracktype", &["grade4"], 25.0),
    ("tracktype", &["grade5"], 20.0),
    ("smoothness", &["intermediate"], 80.0),
    ("smoothness", &["bad"], 40.0),
    ("smoothness", &["very_bad"], 20.0),
    ("smoothness", &["horrible"], 10.0),
    ("smoothness", &["very_horrible"], 5.0),
];

/// The limit that the tags give, in km/h. `side` is `forward` or `backward`.
pub(super) fn limit(tags: Tags<'_>, reading: Reading, side: &str) -> Option<f64> {
    let lowest = |value: &str| {
        let parts = value.split([';', '|']).map(|part| part.trim().to_ascii_lowercase());
        parts.filter_map(|part| one_limit(&part, reading)).reduce(f64::min)
    };
    let posted =
        [tags.get_joined(&["maxspeed", side]), tags.get("maxspeed")].into_iter().flatten().find_map(lowest);
    if reading.is_legacy() {
        return posted;
    }
    let zones = ["zone:maxspeed", "maxspeed:type", "source:maxspeed", "zone:traffic"];
    let general = posted.or_else(|| zones.into_iter().find_map(|key| lowest(tags.get(key)?)));
    let own = modes(reading.profile).iter().find_map(|mode| lowest(tags.get_joined(&["maxspeed", mode])?));
    own.or(general)
}

/// The speed that is driven, in km/h.
pub(super) fn driven(tags: Tags<'_>, reading: Reading, class: Class, limit: Option<f64>) -> f64 {
    let kmh = match reading.osm {
        OsmReading::Legacy => return limit.unwrap_or(class.at_limit),
        OsmReading::AtLimit => limit.unwrap_or(class.at_limit),
        OsmReading::Likely => {
            let advised = tags.get("maxspeed:advisory").and_then(number_with_unit);
            advised
                .into_iter()
                .chain(limit)
                .reduce(f64::min)
                .map_or(class.likely, |limit| limit * SHARE_OF_LIMIT)
        }
    };
    let caps =
        CAPS.iter().filter(|(key, values, _)| tags.get(key).is_some_and(|value| values.contains(&value)));
    caps.map(|(.., cap)| *cap).fold(kmh, f64::min)
}

fn one_limit(value: &str, reading: Reading) -> Option<f64> {
    match value.split_once(':') {
        Some((country, kind)) if reading.is_legacy() => implicit_limit(country, kind),
        Some((country, kind)) => national_limit(country, kind).or_else(|| implicit_limit(country, kind)),
        None if value == "none" => Some(130.0),
        None if value == "walk" => Some(7.0),
        None => number_with_unit(value),
    }
}

/// A limit such as `DE:urban` or `DE:zone:30`, as far as it is the same in most countries.
fn implicit_limit(country: &str, kind: &str) -> Option<f64> {
    match kind {
        "nsl_single" => Some(60.0 * KMH_PER_MPH),
        "nsl_dual" => Some(70.0 * KMH_PER_MPH),
        "urban" => Some(50.0),
        "rural" => Some(80.0),
        "walk" | "living_street" => Some(7.0),
        _ => Some(
            number_with_unit(kind.strip_prefix("zone")?.trim_start_matches(':'))? * kmh_per_unit(country),
        ),
    }
}

fn national_limit(country: &str, kind: &str) -> Option<f64> {
    match (country, kind) {
        ("be-bru", "urban") | (_, "bicycle_road") => Some(30.0),
        ("by" | "ru" | "za", "urban") => Some(60.0),
        ("gb" | "uk", "nsl_restricted") => Some(30.0 * KMH_PER_MPH),
        ("be-bru" | "be-vlg", "rural") => Some(70.0),
        ("ca-on" | "ch" | "dk" | "fr" | "nl" | "no" | "ph", "rural") => Some(80.0),
        ("at" | "de" | "za", "rural") | (_, "trunk") => Some(100.0),
        (_, "rural") => Some(90.0),
        ("gb" | "uk", "motorway") => Some(70.0 * KMH_PER_MPH),
        (_, "motorway") => Some(130.0),
        _ => kind
            .parse::<u8>()
            .ok()
            .filter(|&number| number > 0)
            .map(|number| f64::from(number) * kmh_per_unit(country)),
    }
}

fn kmh_per_unit(country: &str) -> f64 {
    if matches!(country, "gb" | "uk" | "us") { KMH_PER_MPH } else { 1.0 }
}

fn number_with_unit(value: &str) -> Option<f64> {
    let (number, unit) = value.split_at(value.find(|c: char| c.is_alphabetic()).unwrap_or(value.len()));
    let kmh = number.trim().parse::<f64>().ok()?
        * match unit {
            "" | "km/h" | "kmh" | "kph" => 1.0,
            "mph" => KMH_PER_MPH,
            "knots" => 1.852,
            _ => return None,
        };
    (1.0..=300.0).contains(&kmh).then_some(kmh)
}
