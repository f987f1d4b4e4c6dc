//! The points at which A is reported.

use std::sync::Arc;

use pickands::Points;
use pickands_tables::{Points as PointFile, read_points};

use super::load::load_table;
use crate::error::{Error, InputFault, Result};
use crate::input::Given;
use crate::options::rules::{fraction, given};
use crate::options::{Kind, Rule, Value, options};

const HEADING: &str = "Points";

options! {
    /// Points given one by one, or in a file.
    pub struct PointOptions under HEADING {
        /// A point to report: a weight for each column, scaled to sum 1 (repeatable)
        at: Vec<Vec<f64>> => point().called("W1,W2,...").signed(),
        /// A CSV file of points, one a row, reported after those of `at`
        at_file: Option<Given<PointFile>> => given("a file of points"),
    }
}

fn point() -> Rule<Vec<f64>> {
    let read = |value: &Value| {
        let weights: Option<Vec<f64>> =
            value.text().ok_or(None)?.split(',').map(fraction).collect();
        let weights = weights.filter(|weights| weights.len() > 1).ok_or(None)?;
        Points::from_weights(weights.len(), [&weights]).map_err(|error| Some(error.to_string()))?;
        Ok(weights)
    };
    let expected = "a weight for each column, such as 0.2,0.3,0.5";
    Rule::new(Kind::Point, expected, read, |weights: &Vec<f64>| commas(weights))
}

fn commas(weights: &[f64]) -> String {
    weights.iter().map(f64::to_string).collect::<Vec<_>>().join(",")
}

impl PointOptions {
    /// Reads the file of points, if there is one.
    pub(crate) fn read(&self) -> Result<Asked<'_>> {
        let file = match &self.at_file {
            Some(Given::File(input)) => {
                Some(Arc::new(load_table(Some("at_file"), input, read_points)?))
            }
            Some(Given::Ready(points)) => Some(Arc::clone(points)),
            None => None,
        };
        Ok(Asked { options: self, file })
    }
}

/// Points that are not yet matched to columns.
#[derive(Debug)]
pub struct Asked<'a> {
    options: &'a PointOptions,
    file: Option<Arc<PointFile>>,
}

impl Asked<'_> {
    /// The number of weights in the first point.
    pub fn dimension(&self) -> Option<usize> {
        self.options.at.first().or_else(|| self.file.as_ref()?.rows.first()).map(Vec::len)
    }

    /// The points for a function of these columns, or `None` if none were asked for.
    pub fn for_columns(self, columns: &[String]) -> Result<Option<Points>> {
        self.matched(columns.len(), Some(columns))
    }

    /// The same for the fitted members of a cluster, which have no names yet.
    pub fn for_members(self, count: usize) -> Result<Option<Points>> {
        self.matched(count, None)
    }

    fn matched(self, needed: usize, columns: Option<&[String]>) -> Result<Option<Points>> {
        if self.options.at.is_empty() && self.file.is_none() {
            return Ok(None);
        }
        let mut points = Points::new(needed)?;
        let mut push = |weights: &[f64], line| {
            if weights.len() != needed {
                let (found, columns) = (weights.len(), columns.map(<[_]>::to_vec));
                return Err(InputFault::WrongWeights { line, found, needed, columns });
            }
            points.push(weights).map_err(|error| InputFault::BadPoint { line, error })
        };
        for weights in &self.options.at {
            push(weights, None)
                .map_err(|fault| Error::input("at", Some(commas(weights)), fault))?;
        }
        if let Some((given, file)) = self.options.at_file.as_ref().zip(self.file) {
            let refuse = |fault| Error::input("at_file", given.file_name(), fault);
            let order = match file.names.as_deref().zip(columns) {
                Some((header, columns)) => order(header, columns).map_err(refuse)?,
                None => None,
            };
            for (at, row) in file.rows.iter().enumerate() {
                let row = match order.as_ref().filter(|order| order.len() == row.len()) {
                    Some(order) => &order.iter().map(|&at| row[at]).collect(),
                    None => row,
                };
                push(row, file.lines.get(at).copied()).map_err(refuse)?;
            }
        }
        Ok(Some(points))
    }
}

/// Where each column's weight is, if the header names them all. Otherwise weights go by position,
/// which a header must not contradict.
fn order(
    header: &[String],
    columns: &[String],
) -> std::result::Result<Option<Vec<usize>>, InputFault> {
    if header.len() != columns.len() {
        return Ok(None);
    }
    let folded: Vec<String> = header.iter().map(|name| name.to_lowercase()).collect();
    let place = |column: &String| {
        let lower = column.to_lowercase();
        let exact = header.iter().position(|name| name == column);
        exact.or_else(|| folded.iter().position(|name| *name == lower))
    };
    let places: Vec<Option<usize>> = columns.iter().map(place).collect();
    let is_moved = places.iter().enumerate().any(|(at, place)| place.is_some_and(|to| to != at));
    match places.into_iter().collect() {
        None if is_moved => Err(InputFault::PartlyNamed { columns: columns.to_vec() }),
        order => Ok(order),
    }
}
