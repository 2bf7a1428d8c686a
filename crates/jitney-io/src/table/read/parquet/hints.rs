//! The types that Parquet cannot state, and that Arrow, pandas and Spark leave in a file's metadata instead.

use std::collections::HashMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use parquet::file::metadata::FileMetaData;
use polars_arrow_format::ipc::planus::{self, ReadAsRoot};
use polars_arrow_format::ipc::{FieldRef, MessageHeaderRef, MessageRef, TimeUnit, TypeRef};
use serde_json::Value;

use crate::{Error, Result};

// Ticks in a second.
pub(super) const MILLIS: i64 = 1_000;
pub(super) const MICROS: i64 = 1_000_000;
pub(super) const NANOS: i64 = 1_000_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hint {
    Duration {
        per_second: i64,
    },
    /// A timestamp in UTC.
    Instant,
    /// A timestamp with no zone.
    LocalTime,
    Uuid,
}

/// An index of pandas that runs in equal steps, of which only these facts are stored.
#[derive(Clone)]
pub(super) struct RangeIndex {
    pub(super) name: String,
    pub(super) start: i64,
    pub(super) step: i64,
}

#[derive(Default)]
pub(super) struct Hints {
    /// By the column's path, with dots between its parts.
    columns: HashMap<String, Hint>,
    /// Whether Spark or Hive wrote the file. Their INT96 times are in UTC.
    has_instants: bool,
    pub(super) index: Option<RangeIndex>,
}

impl Hints {
    pub(super) fn read(file: &FileMetaData) -> Result<Self> {
        let entries = || file.key_value_metadata().into_iter().flatten();
        let entry = |key: &str| entries().find(|entry| entry.key == key)?.value.as_deref();
        let json = |key| entry(key).and_then(|text| serde_json::from_str(text).ok()).unwrap_or(Value::Null);
        let is_from_hadoop = |key: &str| key.starts_with("org.apache.spark.") || key == "writer.time.zone";
        let mut hints =
            Self { has_instants: entries().any(|entry| is_from_hadoop(&entry.key)), ..Self::default() };
        hints.add_spark(&json("org.apache.spark.sql.parquet.row.metadata"), "");
        hints.add_pandas(&json("pandas"));
        if let Some(text) = entry("ARROW:schema") {
            let bytes = BASE64_STANDARD.decode(text).map_err(Error::corrupt)?;
            hints.add_arrow(&bytes).map_err(|_| Error::corrupt("its Arrow schema cannot be read"))?;
        }
        Ok(hints)
    }

    pub(super) fn of(&self, path: &str) -> Option<Hint> {
        self.columns.get(path).copied().or(self.has_instants.then_some(Hint::Instant))
    }

    fn add_spark(&mut self, schema: &Value, prefix: &str) {
        for field in items(&schema["fields"]) {
            let path = format!("{prefix}{}", field["name"].as_str().unwrap_or_default());
            self.add_spark(&field["type"], &format!("{path}."));
            // Such as `interval day to second`. Those of years and months are stored in 32 bits.
            if field["type"].as_str().is_some_and(|name| name.starts_with("interval")) {
                self.columns.insert(path, Hint::Duration { per_second: MICROS });
            }
        }
    }

    fn add_pandas(&mut self, frame: &Value) {
        for column in items(&frame["columns"]) {
            let hint = match column["pandas_type"].as_str() {
                Some("datetimetz") => Hint::Instant,
                Some("datetime") => Hint::LocalTime,
                _ => continue,
            };
            self.columns.extend(column["field_name"].as_str().map(|name| (name.into(), hint)));
        }
        self.index = items(&frame["index_columns"]).find_map(|index| {
            let name = index["name"].as_str()?.into();
            Some(RangeIndex { name, start: index["start"].as_i64()?, step: index["step"].as_i64()? })
        });
    }

    fn add_arrow(&mut self, bytes: &[u8]) -> planus::Result<()> {
        // The message comes after its length, and since Arrow 0.15 after a marker too.
        let message = bytes.strip_prefix(&[0xff; 4]).unwrap_or(bytes).get(4..).unwrap_or_default();
        let Some(MessageHeaderRef::Schema(schema)) = MessageRef::read_as_root(message)?.header()? else {
            return Ok(());
        };
        let fields = schema.fields()?.into_iter().flatten();
        let mut open = fields.map(|field| Ok((String::new(), field?))).collect::<planus::Result<Vec<_>>>()?;
        // A corrupt schema can refer to one field many times. In a sound one, each takes up several bytes.
        let mut budget = bytes.len() * 16;
        while let Some((prefix, field)) = open.pop() {
            let path = prefix + field.name()?.unwrap_or_default();
            for child in field.children()?.into_iter().flatten() {
                let Some(left) = budget.checked_sub(path.len() + 16) else { return Ok(()) };
                budget = left;
                open.push((format!("{path}."), child?));
            }
            self.columns.extend(arrow_hint(field)?.map(|hint| (path, hint)));
        }
        Ok(())
    }
}

fn arrow_hint(field: FieldRef<'_>) -> planus::Result<Option<Hint>> {
    for entry in field.custom_metadata()?.into_iter().flatten() {
        let entry = entry?;
        if entry.key()? == Some("ARROW:extension:name") && entry.value()? == Some("arrow.uuid") {
            return Ok(Some(Hint::Uuid));
        }
    }
    // A type that is newer than the decoder is neither of these.
    Ok(match field.type_().ok().flatten() {
        Some(TypeRef::Duration(kind)) => {
            let per_second = match kind.unit()? {
                TimeUnit::Second => 1,
                TimeUnit::Millisecond => MILLIS,
                TimeUnit::Microsecond => MICROS,
                TimeUnit::Nanosecond => NANOS,
            };
            Some(Hint::Duration { per_second })
        }
        Some(TypeRef::Timestamp(kind)) if kind.timezone()?.is_none_or(str::is_empty) => Some(Hint::LocalTime),
        Some(TypeRef::Timestamp(_)) => Some(Hint::Instant),
        _ => None,
    })
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}
