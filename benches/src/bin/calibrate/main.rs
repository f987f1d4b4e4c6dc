//! Prints the tables of docs/accuracy.md that a study cannot, all from simulated samples.
//!
//! The arguments are a table's name, and the samples in each of its rows.

mod exact;
mod laws;
mod levels;
mod measure;
mod records;
mod structure;
mod time;

use pickands::Error;

type Table = fn(u64) -> Result<(), Error>;

const TABLES: [(&str, Table, u64); 16] = [
    ("within", structure::within, 200),
    ("structure", structure::long, 200),
    ("short", structure::short, 200),
    ("sums", structure::sums, 200),
    ("risk", |samples| levels::risk(3, samples), 500),
    ("risk-7", |samples| levels::risk(7, samples), 200),
    ("wide", levels::wide, 100),
    ("focus", levels::focus, 1000),
    ("serial", records::serial, 300),
    ("threshold", records::threshold, 500),
    ("gaps", records::gaps, 500),
    ("overlap", records::overlap, 200),
    ("storms", time::storms, 200),
    ("return-levels", time::return_levels, 300),
    ("change", time::change, 500),
    ("drift", records::drift, 1000),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let name = std::env::args().nth(1).unwrap_or_default();
    let Some((_, table, usual)) = TABLES.iter().find(|table| table.0 == name) else {
        return Err(format!("name one of {}", TABLES.map(|table| table.0).join(", ")).into());
    };
    Ok(table(std::env::args().nth(2).map_or(Ok(*usual), |count| count.parse())?)?)
}
