//! The points at which A is reported.

use std::path::{Path, PathBuf};

use clap::Args;
use pickands::Points;

use crate::table::{self, display_name, list};
use crate::{Error, Result};

const HEADING: &str = "Points";

/// Points given one by one, or in a file.
#[derive(Debug, Clone, Args)]
pub struct PointArgs {
    /// A point to report: a weight for each column, scaled to sum 1 (repeatable)
    #[arg(long, value_name = "W1,W2,...", value_parser = typed_point)]
    #[arg(allow_hyphen_values = true, help_heading = HEADING)]
    at: Vec<TypedPoint>,
    /// A CSV file of points, one a row, reported after those of --at
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    at_file: Option<PathBuf>,
}

#[derive(Debug, Clone)]
struct TypedPoint {
    text: String,
    weights: Vec<f64>,
}

fn typed_point(text: &str) -> std::result::Result<TypedPoint, String> {
    let weights: Vec<f64> = text
        .split(',')
        .map(super::fraction)
        .collect::<Option<_>>()
        .ok_or("give numbers parted by commas, such as 0.2,0.3,0.5")?;
    if weights.len() < 2 {
        return Err("give a weight for each column, such as 0.3,0.7".into());
    }
    Points::from_weights(weights.len(), [&weights]).map_err(|error| error.to_string())?;
    Ok(TypedPoint { text: text.into(), weights })
}

impl PointArgs {
    /// The file that will be read, if any.
    pub fn input(&self) -> Option<&Path> {
        self.at_file.as_deref()
    }

    /// Reads the file of points, if there is one.
    pub fn read(&self) -> Result<Asked<'_>> {
        let file = self.input().map(|path| Ok((display_name(path), table::points::read(path)?)));
        let refuse = |error: table::Error| Error::input(format!("--at-file {error}"));
        Ok(Asked { typed: &self.at, file: file.transpose().map_err(refuse)? })
    }
}

/// Points that are not yet matched to columns.
#[derive(Debug)]
pub struct Asked<'a> {
    typed: &'a [TypedPoint],
    file: Option<(String, table::points::Points)>,
}

impl Asked<'_> {
    /// The number of weights in the first point.
    pub fn dimension(&self) -> Option<usize> {
        let in_file = || self.file.as_ref()?.1.rows.first();
        self.typed.first().map(|point| &point.weights).or_else(in_file).map(Vec::len)
    }

    /// The points for a function of these columns, or `None` if none were asked for.
    pub fn for_columns(self, columns: &[String]) -> Result<Option<Points>> {
        if self.typed.is_empty() && self.file.is_none() {
            return Ok(None);
        }
        let mut points = Points::new(columns.len())?;
        let mut push = |weights: &[f64]| {
            if weights.len() != columns.len() {
                let (found, needed) = (weights.len(), columns.len());
                let names = list(columns);
                return Err(format!("found {found} weights for the {needed} columns {names}"));
            }
            points.push(weights).map_err(|error| error.to_string())
        };
        for TypedPoint { text, weights } in self.typed {
            push(weights).map_err(|cause| Error::input(format!("--at {text}: {cause}")))?;
        }
        if let Some((name, file)) = self.file {
            let refuse = |cause| Error::input(format!("--at-file {name}: {cause}"));
            let order =
                order(file.names.as_deref().unwrap_or_default(), columns).map_err(refuse)?;
            for (mut row, line) in file.rows.into_iter().zip(file.lines) {
                if let Some(order) = &order {
                    row = order.iter().map(|&at| row[at]).collect();
                }
                push(&row).map_err(|cause| refuse(format!("line {line}: {cause}")))?;
            }
        }
        Ok(Some(points))
    }
}

/// Where each column's weight is, if the header names them all. Otherwise weights go by position,
/// which a header must not contradict.
fn order(header: &[String], columns: &[String]) -> std::result::Result<Option<Vec<usize>>, String> {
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
        None if is_moved => Err(format!(
            "its header has only some of the columns {}, and in another order; name all or none",
            list(columns)
        )),
        order => Ok(order),
    }
}
