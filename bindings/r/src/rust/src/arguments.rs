//! Copies arguments out of R. `R/values.R` and `R/tables.R` have put them in these few shapes.

use std::ffi::OsStr;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use pickands_analysis::pickands::record::FitRecord;
use pickands_analysis::tables::{Calendar, Dates, Table};
use pickands_analysis::{Input, Value};
use savvy::{
    ListSexp, NotAvailableValue, RawSexp, RealSexp, Sexp, StringSexp, TypedSexp, savvy_err,
};

use super::csv::{self, Column};
use super::failure::Failure;

/// An option's value, with the slow and fallible part of making it left for the task.
pub enum Argument {
    Ready(Value),
    SavedFit(String),
    Frame { name: String, names: Vec<String>, columns: Vec<Column> },
    Matrix { name: String, names: Vec<String>, values: Matrix, times: Option<(Calendar, Vec<f64>)> },
}

impl Argument {
    pub fn into_value(self, option: &str) -> Result<Value, Failure> {
        match self {
            Self::Ready(value) => Ok(value),
            Self::SavedFit(json) => FitRecord::from_json(&json)
                .map(Value::object)
                .map_err(|error| Failure::input(option, error)),
            // As a file, so that the reader finds its dates, labels and series.
            Self::Frame { name, names, columns } => {
                Ok(Input::bytes(name, csv::write(&names, &columns)).into())
            }
            Self::Matrix { name, names, values, times } => {
                let dates = times.map(|(calendar, seconds)| dates(option, calendar, &seconds));
                let columns = values.columns().map(<[f64]>::to_vec).collect();
                let mut table = Table::new(names, columns, dates.transpose()?)
                    .map_err(|error| Failure::input(option, error))?;
                table.file = name;
                Ok(Value::object(table))
            }
        }
    }
}

fn dates(option: &str, calendar: Calendar, seconds: &[f64]) -> Result<Dates, Failure> {
    let moment = |&seconds: &f64| calendar.moment(seconds as i64).filter(|_| seconds.is_finite());
    let moments = seconds.iter().map(moment).collect::<Option<_>>();
    let moments = moments.ok_or_else(|| Failure::input(option, "its times are not all dates"))?;
    Dates::new(calendar, moments).map_err(|error| Failure::input(option, error))
}

/// Numbers by column.
pub struct Matrix {
    rows: usize,
    width: usize,
    values: Vec<f64>,
}

impl Matrix {
    pub fn new(matrix: &RealSexp) -> savvy::Result<Self> {
        let Some(&[rows, width]) = matrix.get_dim() else { return Err(savvy_err!("not a matrix")) };
        // R's NA is a signalling NaN, with a payload.
        let values = matrix.iter().map(|&value| if value.is_nan() { f64::NAN } else { value });
        Ok(Self { rows: rows.try_into()?, width: width.try_into()?, values: values.collect() })
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn columns(&self) -> impl Iterator<Item = &[f64]> {
        (0..self.width).map(|column| &self.values[column * self.rows..][..self.rows])
    }

    pub fn rows(&self) -> impl Iterator<Item = Vec<f64>> {
        (0..self.rows).map(|row| self.columns().map(|column| column[row]).collect())
    }
}

pub fn options(list: &ListSexp) -> savvy::Result<Vec<(String, Argument)>> {
    list.iter().map(|(name, value)| Ok((name.into(), argument(value)?))).collect()
}

fn argument(given: Sexp) -> savvy::Result<Argument> {
    match given.get_class().unwrap_or_default()[..] {
        ["fit"] => text(&given.try_into()?, "text").map(Argument::SavedFit),
        ["frame"] => {
            let parts = ListSexp::try_from(given)?;
            let columns = ListSexp::try_from(field(&parts, "columns")?)?;
            Ok(Argument::Frame {
                name: text(&parts, "name")?,
                names: columns.names_iter().map(String::from).collect(),
                columns: columns.values_iter().map(column).collect::<savvy::Result<_>>()?,
            })
        }
        ["matrix"] => {
            let parts = ListSexp::try_from(given)?;
            let times = |seconds: Sexp| -> savvy::Result<_> {
                Ok((text(&parts, "calendar")?.parse()?, RealSexp::try_from(seconds)?.to_vec()))
            };
            let names = StringSexp::try_from(field(&parts, "names")?)?;
            Ok(Argument::Matrix {
                name: text(&parts, "name")?,
                names: names.iter().map(String::from).collect(),
                values: Matrix::new(&field(&parts, "values")?.try_into()?)?,
                times: parts.get("seconds").map(times).transpose()?,
            })
        }
        _ => value(given).map(Argument::Ready),
    }
}

/// The bytes of a small file or frame. A pipe has none left, and opening it again would hang.
pub fn contents(given: ListSexp) -> savvy::Result<Vec<u8>> {
    if given.get("path").is_some() {
        let file = Some(path(&given)?).filter(|path| path.is_file());
        return Ok(file.and_then(|path| std::fs::read(path).ok()).unwrap_or_default());
    }
    match argument(given.into())? {
        Argument::Frame { names, columns, .. } => Ok(csv::write(&names, &columns).into()),
        _ => Err(savvy_err!("neither a file nor a frame")),
    }
}

fn column(given: Sexp) -> savvy::Result<Column> {
    if given.is_real() {
        return Ok(Column::Numbers(RealSexp::try_from(given)?.to_vec()));
    }
    let cell = |text: &str| (!text.is_na()).then(|| text.to_owned());
    Ok(Column::Texts(StringSexp::try_from(given)?.iter().map(cell).collect()))
}

fn value(given: Sexp) -> savvy::Result<Value> {
    let class = given.get_class().unwrap_or_default();
    let items: Vec<Value> = match (given.into_typed(), &class[..]) {
        (TypedSexp::List(parts), ["file"]) => {
            return Ok(file(text(&parts, "name")?, path(&parts)?).into());
        }
        (TypedSexp::List(parts), ["text"]) => {
            return Ok(Input::bytes(text(&parts, "name")?, text(&parts, "text")?).into());
        }
        (TypedSexp::List(items), _) => {
            return items.values_iter().map(value).collect::<savvy::Result<_>>().map(Value::List);
        }
        (TypedSexp::Logical(items), _) => items.iter().map(Value::from).collect(),
        (TypedSexp::Real(items), _) => items.iter().copied().map(Value::from).collect(),
        (TypedSexp::String(items), _) => items.iter().map(Value::from).collect(),
        _ => return Err(savvy_err!("not the value of an option")),
    };
    Ok(<[Value; 1]>::try_from(items).map_or_else(Value::List, |[only]| only))
}

fn path(file: &ListSexp) -> savvy::Result<PathBuf> {
    Ok(OsStr::from_bytes(RawSexp::try_from(field(file, "path")?)?.as_slice()).into())
}

fn file(name: String, path: PathBuf) -> Input {
    if path.is_file() {
        return Input::seekable(name, move || File::open(&path));
    }
    Input::deferred(name, move || Ok((Box::new(File::open(&path)?), None)))
}

pub fn field(list: &ListSexp, name: &str) -> savvy::Result<Sexp> {
    list.get(name).ok_or_else(|| savvy_err!("`{name}` is missing"))
}

fn text(list: &ListSexp, name: &str) -> savvy::Result<String> {
    <&str>::try_from(field(list, name)?).map(String::from)
}

pub fn named_texts(texts: &StringSexp) -> Vec<(String, String)> {
    let names = texts.get_names().unwrap_or_default();
    names.into_iter().zip(texts.iter()).map(|(name, text)| (name.into(), text.into())).collect()
}
