//! What pandas and Arrow record beside the columns: the index, periods and time zones.

use base64::Engine;
use jiff::tz::{Offset, TimeZone};
use parquet::file::metadata::FileMetaData;
use serde_json::Value;

#[derive(Debug)]
pub struct Pandas {
    about: Value,
    /// The one time zone that Arrow's schema names.
    arrow_zone: Option<TimeZone>,
}

/// An index that is stored as a rule, such as a run of years.
#[derive(Debug)]
pub struct Range {
    pub name: String,
    start: i64,
    step: i64,
}

impl Range {
    pub fn at(&self, row: i64) -> i64 {
        self.start.saturating_add(self.step.saturating_mul(row))
    }
}

impl Pandas {
    pub fn of(file: &FileMetaData) -> Self {
        let entry = |key| {
            file.key_value_metadata()?.iter().find(|entry| entry.key == key)?.value.as_deref()
        };
        Self {
            about: entry("pandas")
                .and_then(|json| serde_json::from_str(json).ok())
                .unwrap_or_default(),
            arrow_zone: entry("ARROW:schema").and_then(only_zone),
        }
    }

    fn indices(&self) -> &[Value] {
        self.about["index_columns"].as_array().map_or(&[], Vec::as_slice)
    }

    pub fn is_index(&self, column: &str) -> bool {
        self.indices().iter().any(|index| index == column)
    }

    pub fn named_range(&self) -> Option<Range> {
        let index = self.indices().first()?;
        Some(Range {
            name: index["name"].as_str()?.into(),
            start: index["start"].as_i64()?,
            step: index["step"].as_i64()?,
        })
    }

    fn column(&self, name: &str) -> Option<&Value> {
        self.about["columns"].as_array()?.iter().find(|column| column["field_name"] == name)
    }

    /// The `M` of a column of type `period[M]`, or the `Y` of `period[Y-DEC]`.
    pub fn period(&self, column: &str) -> Option<&str> {
        self.column(column)?["numpy_type"]
            .as_str()?
            .strip_prefix("period[")?
            .split([']', '-'])
            .next()
    }

    pub fn zone(&self, column: &str) -> Option<TimeZone> {
        match self.column(column) {
            Some(column) => zone(column["metadata"]["timezone"].as_str()?),
            None => self.arrow_zone.clone(),
        }
    }
}

/// From `Europe/Berlin` or `+01:00`.
fn zone(name: &str) -> Option<TimeZone> {
    let Some((hours, minutes)) = name.split_once(':') else { return TimeZone::get(name).ok() };
    let (hours, minutes) =
        (i32::from(hours.parse::<i8>().ok()?), i32::from(minutes.parse::<u8>().ok()?));
    let seconds = (hours.abs() * 60 + minutes) * if name.starts_with('-') { -60 } else { 60 };
    Offset::from_seconds(seconds).ok().map(TimeZone::fixed)
}

/// The schema is a FlatBuffer, whose strings stand between zero bytes. Finding a zone among them
/// spares the whole of Arrow as a dependency.
fn only_zone(schema: &str) -> Option<TimeZone> {
    let bytes = base64::engine::general_purpose::STANDARD.decode(schema).ok()?;
    let strings = bytes.split(|&byte| byte == 0).filter_map(|text| str::from_utf8(text).ok());
    let mut zones =
        strings.filter(|text| text.contains('/') || text.starts_with(['+', '-'])).filter_map(zone);
    let first = zones.next()?;
    zones.all(|other| other == first).then_some(first)
}
