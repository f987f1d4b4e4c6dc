//! Pairs as JSON and CSV, one at a time, since there may be millions.

use std::io::{self, Write};

use pickands::SharedPilot;
use pickands::pairs::{DistanceClass, Pair, PairsOptions};
use pickands_tables::Table;
use serde::{Serialize, Serializer};

use crate::csv;
use crate::level_words::PilotJson;
use crate::reason::Reason;

const HEADER: [&str; 8] =
    ["column", "with", "rows", "pilot", "estimate", "lower", "upper", "distance_km"];

#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub pairs: &'a [Pair],
    pub table: &'a Table,
    /// The column that every pair holds.
    pub with: Option<usize>,
}

/// The names of a pair's columns, with the one that every pair holds last.
pub fn names<'a>(pair: &Pair, table: &'a Table, with: Option<usize>) -> [&'a str; 2] {
    let [first, second] = pair.columns;
    let columns = if with == Some(first) { [second, first] } else { [first, second] };
    columns.map(|column| table.names[column].as_str())
}

#[derive(Serialize)]
struct Row<'a> {
    columns: [&'a str; 2],
    rows: usize,
    pilot: Option<f64>,
    estimate: Option<f64>,
    lower: Option<f64>,
    upper: Option<f64>,
    distance_km: Option<f64>,
    problem: Option<String>,
}

impl<'a> Rows<'a> {
    fn iter(self) -> impl Iterator<Item = Row<'a>> {
        self.pairs.iter().map(move |pair| {
            let theta = pair.theta.as_ref().ok();
            Row {
                columns: names(pair, self.table, self.with),
                rows: pair.rows,
                pilot: theta.map(|theta| theta.pilot),
                estimate: theta.map(|theta| theta.fit.estimate),
                lower: theta.map(|theta| theta.fit.lower),
                upper: theta.map(|theta| theta.fit.upper),
                distance_km: pair.distance_km,
                problem: pair
                    .theta
                    .as_ref()
                    .err()
                    .map(|error| Reason::new(error, &self.table.names).to_string()),
            }
        })
    }

    pub fn write_csv(self, out: &mut dyn Write, has_header: bool) -> io::Result<()> {
        let mut csv = csv::Writer::new(out);
        if has_header {
            csv.text_row(HEADER)?;
        }
        for row in self.iter() {
            row.columns.iter().try_for_each(|name| csv.text(name))?;
            csv.number(row.rows as f64)?;
            for number in [row.pilot, row.estimate, row.lower, row.upper, row.distance_km] {
                csv.number(number.unwrap_or(f64::NAN))?;
            }
            csv.end_row()?;
        }
        Ok(())
    }
}

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

#[derive(Serialize)]
pub struct Json<'a> {
    columns: &'a [String],
    left_out: Vec<String>,
    level: f64,
    with: Option<&'a str>,
    within_km: Option<f64>,
    #[serde(flatten)]
    pilot: PilotJson,
    pairs: Rows<'a>,
    by_distance: Vec<Class>,
}

#[derive(Serialize)]
struct Class {
    from_km: f64,
    to_km: f64,
    pairs: usize,
    least: f64,
    median: f64,
    greatest: f64,
}

impl<'a> Json<'a> {
    pub fn new(
        rows: Rows<'a>,
        classes: &[DistanceClass],
        options: &PairsOptions,
        pilot: &SharedPilot,
    ) -> Self {
        let class = |&DistanceClass { from_km, to_km, pairs, least, median, greatest, .. }| Class {
            from_km,
            to_km,
            pairs,
            least,
            median,
            greatest,
        };
        Self {
            columns: &rows.table.names,
            left_out: rows.table.left_out_names(),
            level: options.level,
            with: options.with.map(|site| rows.table.names[site].as_str()),
            within_km: options.within_km,
            pilot: pilot.into(),
            pairs: rows,
            by_distance: classes.iter().map(class).collect(),
        }
    }
}
