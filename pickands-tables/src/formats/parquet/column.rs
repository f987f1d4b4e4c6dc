//! The values of one Parquet column, as the text of cells.

use std::fmt::Write;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::{ParquetError, Result};
use parquet::schema::types::ColumnDescriptor;
use pickands_calendar::{Calendar, SECONDS_PER_DAY};

use super::pandas::Pandas;
use crate::spelling::cell::LONGEST_VALUE;
use crate::text::tidy::quote;

/// What the stored integers or bytes stand for.
#[derive(Debug)]
enum Meaning {
    Plain,
    Unsigned,
    Half,
    Decimal {
        scale: i32,
    },
    /// Steps of `seconds / per` seconds since 1970.
    Moments {
        seconds: i64,
        per: i64,
        zone: Option<TimeZone>,
    },
    Months {
        each: i64,
    },
    Years,
    TimeOfDay {
        per: i64,
    },
}

#[derive(Debug)]
pub struct Column {
    pub index: usize,
    pub name: String,
    is_optional: bool,
    meaning: Meaning,
}

/// The text of some cells.
#[derive(Debug, Default)]
pub struct Batch {
    text: String,
    ends: Vec<usize>,
}

impl Batch {
    pub fn cell(&self, at: usize) -> &str {
        &self.text[at.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[at]]
    }
}

impl Column {
    /// `None` for lists, structures and raw bytes.
    pub fn new(index: usize, description: &ColumnDescriptor, pandas: &Pandas) -> Option<Self> {
        let name = description.name();
        let meaning = pandas.period(name).map_or_else(|| meaning(description, pandas), period)?;
        let is_flat = description.max_rep_level() == 0 && description.path().parts().len() == 1;
        is_flat.then(|| Self {
            index,
            name: name.into(),
            is_optional: description.max_def_level() > 0,
            meaning,
        })
    }

    pub fn read(&self, reader: &mut ColumnReader, count: usize) -> Result<Batch> {
        use ColumnReader::*;
        let is_unsigned = matches!(self.meaning, Meaning::Unsigned);
        match reader {
            BoolColumnReader(reader) => self.cells(reader, count, |&value, out| {
                quote(if value { "TRUE" } else { "FALSE" }, out)
            }),
            Int32ColumnReader(reader) => self.cells(reader, count, |&value, out| {
                self.integer(if is_unsigned { (value as u32).into() } else { value.into() }, out);
            }),
            Int64ColumnReader(reader) => self.cells(reader, count, |&value, out| {
                self.integer(if is_unsigned { (value as u64).into() } else { value.into() }, out);
            }),
            Int96ColumnReader(reader) => {
                self.cells(reader, count, |value, out| self.integer(value.to_millis().into(), out))
            }
            FloatColumnReader(reader) => {
                self.cells(reader, count, |&value, out| float(value.into(), out))
            }
            DoubleColumnReader(reader) => {
                self.cells(reader, count, |&value, out| float(value, out))
            }
            ByteArrayColumnReader(reader) => {
                self.cells(reader, count, |value, out| self.bytes(value.data(), out))
            }
            FixedLenByteArrayColumnReader(reader) => {
                self.cells(reader, count, |value, out| self.bytes(value.data(), out))
            }
        }
    }

    fn cells<T: DataType>(
        &self,
        reader: &mut ColumnReaderImpl<T>,
        count: usize,
        write: impl Fn(&T::T, &mut String),
    ) -> Result<Batch> {
        let (mut levels, mut values) = (Vec::new(), Vec::new());
        let (rows, ..) = reader.read_records(count, Some(&mut levels), None, &mut values)?;
        if rows != count {
            return Err(ParquetError::General(format!("column {} ends early", self.name)));
        }
        let (mut batch, mut values) = (Batch::default(), values.iter());
        for row in 0..count {
            let is_present = !self.is_optional || levels.get(row) == Some(&1);
            match is_present.then(|| values.next()).flatten() {
                Some(value) => write(value, &mut batch.text),
                None => batch.text.push_str("NA"),
            }
            batch.ends.push(batch.text.len());
        }
        Ok(batch)
    }

    fn integer(&self, value: i128, out: &mut String) {
        let nearest = |per: i64| (value + i128::from(per / 2)).div_euclid(per.into());
        let _ = match &self.meaning {
            Meaning::Decimal { scale } => write!(out, "{value}e{}", -scale),
            Meaning::Years => write!(out, "{}", 1970 + value),
            Meaning::Months { each } => {
                let months = value * i128::from(*each);
                write!(out, "{:04}-{:02}", 1970 + months.div_euclid(12), months.rem_euclid(12) + 1)
            }
            Meaning::TimeOfDay { per } => {
                let second = nearest(*per);
                write!(out, "{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60)
            }
            Meaning::Moments { seconds, per, zone } => {
                let moment =
                    i64::try_from(nearest(*per) * i128::from(*seconds)).ok().and_then(|utc| {
                        let offset = match zone {
                            Some(zone) => {
                                zone.to_offset(Timestamp::from_second(utc).ok()?).seconds()
                            }
                            None => 0,
                        };
                        Calendar::Gregorian.moment(utc + i64::from(offset))
                    });
                match moment {
                    Some(moment) if moment.second_of_day() == 0 => {
                        write!(
                            out,
                            "{:04}-{:02}-{:02}",
                            moment.year(),
                            moment.month(),
                            moment.day()
                        )
                    }
                    Some(moment) => write!(out, "{moment}"),
                    None => out.write_str("#NUM!"),
                }
            }
            _ => write!(out, "{value}"),
        };
    }

    fn bytes(&self, bytes: &[u8], out: &mut String) {
        match (&self.meaning, bytes) {
            (Meaning::Half, &[low, high]) => {
                float(half::f16::from_le_bytes([low, high]).into(), out)
            }
            (Meaning::Decimal { .. }, &[first, ..]) => {
                let sign = i128::from(first as i8 >> 7);
                self.integer(
                    bytes.iter().fold(sign, |value, &byte| (value << 8) | i128::from(byte)),
                    out,
                );
            }
            _ => quote(&String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST_VALUE)]), out),
        }
    }
}

fn float(value: f64, out: &mut String) {
    let _ = write!(out, "{value:?}");
}

fn meaning(description: &ColumnDescriptor, pandas: &Pandas) -> Option<Meaning> {
    use ConvertedType::*;
    let per_second = |unit: &TimeUnit| match unit {
        TimeUnit::MILLIS => 1_000,
        TimeUnit::MICROS => 1_000_000,
        TimeUnit::NANOS => 1_000_000_000,
    };
    let stamps = |per, is_zoned: bool| Meaning::Moments {
        seconds: 1,
        per,
        zone: pandas.zone(description.name()).filter(|_| is_zoned),
    };
    Some(match (description.logical_type_ref(), description.converted_type()) {
        (Some(LogicalType::Timestamp(stamp)), _) => {
            stamps(per_second(&stamp.unit), stamp.is_adjusted_to_u_t_c)
        }
        (Some(LogicalType::Time(time)), _) => Meaning::TimeOfDay { per: per_second(&time.unit) },
        (Some(LogicalType::Float16), _) => Meaning::Half,
        (Some(LogicalType::Date), _) | (_, DATE) => period("D")?,
        (_, TIMESTAMP_MILLIS) => stamps(1_000, true),
        (_, TIMESTAMP_MICROS) => stamps(1_000_000, true),
        (_, DECIMAL) if description.type_precision() <= 38 => {
            Meaning::Decimal { scale: description.type_scale() }
        }
        (_, DECIMAL) => return None,
        (_, UINT_32 | UINT_64) => Meaning::Unsigned,
        _ => match description.physical_type() {
            Type::INT96 => stamps(1_000, true),
            Type::FIXED_LEN_BYTE_ARRAY => return None,
            _ => Meaning::Plain,
        },
    })
}

fn period(frequency: &str) -> Option<Meaning> {
    let every = |seconds| Meaning::Moments { seconds, per: 1, zone: None };
    Some(match frequency {
        "Y" | "A" => Meaning::Years,
        "Q" => Meaning::Months { each: 3 },
        "M" => Meaning::Months { each: 1 },
        "D" => every(SECONDS_PER_DAY),
        "h" | "H" => every(3600),
        "min" | "T" => every(60),
        "s" | "S" => every(1),
        _ => return None,
    })
}
