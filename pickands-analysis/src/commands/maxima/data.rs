//! Maxima as CSV and JSON.

use std::io::{self, Write};

use pickands::maxima::{Label, Maxima};
use pickands_tables::Table;
use serde::Serialize;

use crate::csv;

pub fn write_csv(out: &mut dyn Write, names: &[String], maxima: &Maxima) -> io::Result<()> {
    let mut csv = csv::Writer::new(out);
    csv.text("block")?;
    csv.text_row(names)?;
    for (row, label) in maxima.blocks.iter().enumerate() {
        csv.text(&label.to_string())?;
        maxima.columns.iter().try_for_each(|column| csv.number(column[row]))?;
        csv.end_row()?;
    }
    Ok(())
}

#[derive(Serialize)]
pub struct Json<'a> {
    columns: &'a [String],
    #[serde(serialize_with = "blocks_of")]
    blocks: &'a Maxima,
    dropped: Vec<serde_json::Value>,
    left_out: Vec<serde_json::Value>,
    step_seconds: Option<u64>,
}

impl<'a> Json<'a> {
    pub fn new(table: &'a Table, maxima: &'a Maxima) -> Self {
        let dropped = maxima.dropped.iter().map(|block| {
            serde_json::json!({"block": block.label.to_string(), "coverage": block.coverage})
        });
        let left_out = table.left_out.iter().map(|column| {
            serde_json::json!({"column": column.name, "reason": column.reason.to_string()})
        });
        Self {
            columns: &table.names,
            blocks: maxima,
            dropped: dropped.collect(),
            left_out: left_out.collect(),
            step_seconds: maxima.step_seconds,
        }
    }
}

/// Serialises one block at a time, since there may be millions. NaN becomes null.
fn blocks_of<S: serde::Serializer>(maxima: &Maxima, serializer: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Row {
        block: String,
        maxima: Vec<f64>,
    }
    let row = |(at, label): (usize, &Label)| Row {
        block: label.to_string(),
        maxima: maxima.columns.iter().map(|column| column[at]).collect(),
    };
    serializer.collect_seq(maxima.blocks.iter().enumerate().map(row))
}
