//! A vehicle's shifts.

use serde::de::IntoDeserializer;
use serde::{Deserialize, Deserializer, Serialize};
use utoipa::openapi::RefOr;
use utoipa::openapi::schema::{ObjectBuilder, OneOfBuilder, Schema, Type};
use utoipa::{PartialSchema, ToSchema};

use super::Moment;

/// A shift. In clock times it holds on every day, or on `days`. In seconds or with a date it holds once.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ShiftBody {
    pub(crate) start: ShiftTime,
    /// A clock time that is not after `start` is on the next day. Only a shift that holds once may have no end.
    pub(crate) end: Option<ShiftTime>,
    /// The days on which it starts, such as `mon-fri` or `sat,sun`.
    pub(crate) days: Option<String>,
    /// The break starts no sooner. The default is the start of the shift.
    pub(crate) break_earliest: Option<ShiftTime>,
    /// The break starts no later. The default is `break_earliest`.
    pub(crate) break_latest: Option<ShiftTime>,
    pub(crate) break_duration: Option<Length>,
}

/// Seconds, or text such as `30m`.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(untagged, expecting = "expected seconds, or text such as \"30m\"")]
pub(crate) enum Length {
    Seconds(f64),
    Text(String),
}

/// Shifts, with the time at which they are given.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"shifts": [{"start": "06:00", "end": "14:00", "break_earliest": "09:30",
    "break_latest": "11:00", "break_duration": "30m"}]})))]
pub(crate) struct ShiftList {
    pub(crate) time: Option<Moment>,
    pub(crate) shifts: Vec<ShiftBody>,
}

/// All of a vehicle's shifts. An empty list gives it back its own `shift_start` and `shift_end`.
#[derive(Debug, ToSchema)]
#[serde(untagged)]
pub(crate) enum Shifts {
    Timed(ShiftList),
    Plain(Vec<ShiftBody>),
}

/// A vehicle's shifts, in a form that can be sent back.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct ShiftsState {
    pub(crate) shifts: Vec<ShiftState>,
}

/// A shift that repeats has clock times, and one that holds once has seconds.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct ShiftState {
    pub(crate) start: ShiftTime,
    pub(crate) end: Option<ShiftTime>,
    /// Null for every day, and for a shift that holds once.
    pub(crate) days: Option<String>,
    pub(crate) break_earliest: Option<ShiftTime>,
    pub(crate) break_latest: Option<ShiftTime>,
    /// In seconds.
    pub(crate) break_duration: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ShiftTime {
    /// Seconds from midnight of any day.
    Clock(u32),
    Once(Moment),
}

impl ShiftTime {
    /// Reads `6:00` or `06:00:30`, up to `48:00`.
    fn clock(text: &str) -> Option<Self> {
        let two_digits = |part: &str| {
            let is_plain = (1..=2).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit());
            part.parse::<u32>().ok().filter(|_| is_plain)
        };
        let (hours, minutes, seconds) = match text.split(':').map(two_digits).collect::<Option<Vec<_>>>()?[..]
        {
            [hours, minutes] => (hours, minutes, 0),
            [hours, minutes, seconds] => (hours, minutes, seconds),
            _ => return None,
        };
        (hours <= 48 && minutes < 60 && seconds < 60)
            .then_some(Self::Clock(hours * 3600 + minutes * 60 + seconds))
    }
}

impl<'de> Deserialize<'de> for ShiftTime {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = serde_json::Value::deserialize(deserializer)?;
        let clock = value.as_str().and_then(Self::clock);
        clock.or_else(|| Moment::deserialize(value.into_deserializer()).ok().map(Self::Once)).ok_or_else(
            || serde::de::Error::custom("expected a clock time such as 06:00, seconds, or an RFC 3339 time"),
        )
    }
}

impl Serialize for ShiftTime {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Once(moment) => moment.serialize(serializer),
            Self::Clock(time) => {
                let seconds = if time % 60 > 0 { format!(":{:02}", time % 60) } else { String::new() };
                serializer.collect_str(&format_args!("{:02}:{:02}{seconds}", time / 3600, time / 60 % 60))
            }
        }
    }
}

impl PartialSchema for ShiftTime {
    fn schema() -> RefOr<Schema> {
        OneOfBuilder::new()
            .item(ObjectBuilder::new().schema_type(Type::Number).minimum(Some(0)))
            .item(ObjectBuilder::new().schema_type(Type::String))
            .description(Some("A clock time such as `06:00`, seconds, or an RFC 3339 time."))
            .into()
    }
}

impl ToSchema for ShiftTime {}
