//! Ids, times and places, in each of the forms that a client may give them.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use jiff::Timestamp;
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;
use jitney::Time;
use serde::de::{self, Deserializer, Unexpected, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use utoipa::openapi::schema::{ObjectBuilder, OneOfBuilder, Schema, SchemaFormat, Type};
use utoipa::openapi::{KnownFormat, RefOr};
use utoipa::{IntoParams, PartialSchema, ToSchema};

/// JSON has no infinity, so a limit that does not apply is null.
pub(crate) fn finite(seconds: f64) -> Option<f64> {
    seconds.is_finite().then_some(seconds)
}

/// The id of a request, a vehicle or a node. A whole number stands for its digits.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Id(pub(crate) Arc<str>);

impl Id {
    const MOST_CHARACTERS: usize = 256;
    pub(crate) const EXPECTED: &str = "an id of 1 to 256 characters, none of them a control character";

    /// PostgreSQL could store neither a NUL nor a very long key.
    pub(crate) fn new(text: &str) -> Option<Self> {
        let fits = (1..=Self::MOST_CHARACTERS).contains(&text.chars().count());
        (fits && !text.contains(|character: char| character.is_ascii_control())).then(|| Self(text.into()))
    }
}

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Forms;
        impl Visitor<'_> for Forms {
            type Value = Id;
            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str(Id::EXPECTED)
            }
            fn visit_str<E: de::Error>(self, text: &str) -> Result<Id, E> {
                Id::new(text).ok_or_else(|| E::custom(format_args!("expected {}", Id::EXPECTED)))
            }
            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Id, E> {
                self.visit_i64(number.try_into().map_err(|_| E::custom("write so long an id as text"))?)
            }
            fn visit_i64<E: de::Error>(self, number: i64) -> Result<Id, E> {
                Ok(Id(number.to_string().into()))
            }
        }
        deserializer.deserialize_any(Forms)
    }
}

impl PartialSchema for Id {
    fn schema() -> RefOr<Schema> {
        let text = ObjectBuilder::new()
            .schema_type(Type::String)
            .min_length(Some(1))
            .max_length(Some(Self::MOST_CHARACTERS))
            .pattern(Some(r"^[^\x00-\x1f\x7f]*$"));
        let number = ObjectBuilder::new()
            .schema_type(Type::Integer)
            .format(Some(SchemaFormat::KnownFormat(KnownFormat::Int64)));
        let about = "An id. It is text, and a whole number stands for its digits.";
        OneOfBuilder::new().item(text).item(number).description(Some(about)).into()
    }
}

impl ToSchema for Id {}

/// A time, as seconds from midnight of the first day or in RFC 3339.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Moment {
    Seconds(f64),
    Dated(Timestamp, Offset),
}

impl Moment {
    /// Some 28 years. It is short of the engine's limit, since the times of a plan lie beyond those given,
    /// and must still be fit to restore.
    pub(crate) const LATEST: Time = Time::from_seconds(9e8);

    fn seconds(seconds: f64) -> Option<Self> {
        (0.0..=Self::LATEST.seconds()).contains(&seconds).then_some(Self::Seconds(seconds.abs()))
    }

    fn dated(text: &str) -> Option<Self> {
        Some(Self::Dated(text.parse().ok()?, Pieces::parse(text).ok()?.to_numeric_offset()?))
    }
}

/// Two spellings of one time are written alike, so that a retry may use either.
impl Serialize for Moment {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Seconds(seconds) => serializer.serialize_f64(*seconds),
            Self::Dated(timestamp, _) => serializer.collect_str(timestamp),
        }
    }
}

impl<'de> Deserialize<'de> for Moment {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Forms;
        impl Visitor<'_> for Forms {
            type Value = Moment;
            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter
                    .write_str("seconds from 0 to 9e8, or an RFC 3339 time such as 2030-05-01T08:00:00+02:00")
            }
            fn visit_str<E: de::Error>(self, text: &str) -> Result<Moment, E> {
                let moment = text.parse().map_or_else(|_| Moment::dated(text), Moment::seconds);
                moment.ok_or_else(|| E::invalid_value(Unexpected::Str(text), &self))
            }
            fn visit_f64<E: de::Error>(self, number: f64) -> Result<Moment, E> {
                Moment::seconds(number).ok_or_else(|| E::invalid_value(Unexpected::Float(number), &self))
            }
            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Moment, E> {
                self.visit_f64(number as f64)
            }
        }
        deserializer.deserialize_any(Forms)
    }
}

impl PartialSchema for Moment {
    fn schema() -> RefOr<Schema> {
        let text = || ObjectBuilder::new().schema_type(Type::String);
        OneOfBuilder::new()
            .item(
                ObjectBuilder::new()
                    .schema_type(Type::Number)
                    .minimum(Some(0))
                    .maximum(Some(Self::LATEST.seconds())),
            )
            .item(text().pattern(Some("^[0-9.eE+-]+$")))
            .item(text().pattern(Some(":")).format(Some(SchemaFormat::KnownFormat(KnownFormat::DateTime))))
            .description(Some("Seconds from midnight of the first day, or an RFC 3339 time."))
            .into()
    }
}

impl ToSchema for Moment {
    fn name() -> Cow<'static, str> {
        "Time".into()
    }
}

/// The time of a write that has nothing else to say.
#[derive(Debug, Default, Deserialize, ToSchema, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub(crate) struct Timed {
    /// Under the manual clock, when it happens. The default is the present.
    pub(crate) time: Option<Moment>,
}

/// The fields of a body that can give one place.
pub(crate) struct Place<'a> {
    /// The field that takes a node's id, such as `origin`.
    pub(crate) field: &'static str,
    /// What the names of the coordinates start with, such as `origin_`.
    pub(crate) prefix: &'static str,
    pub(crate) node: Option<&'a Id>,
    pub(crate) lon_lat: [Option<f64>; 2],
    pub(crate) x_y: [Option<f64>; 2],
}

impl<'a> Place<'a> {
    /// A place whose fields are `node`, `lon`, `lat`, `x` and `y`.
    pub(super) fn plain(node: &'a Option<Id>, lon_lat: [Option<f64>; 2], x_y: [Option<f64>; 2]) -> Self {
        Self { field: "node", prefix: "", node: node.as_ref(), lon_lat, x_y }
    }

    pub(crate) fn is_given(&self) -> bool {
        self.node.is_some() || self.lon_lat.iter().chain(&self.x_y).any(Option::is_some)
    }
}
