//! A data frame as CSV, with numbers that read back exactly.

use std::fmt::Write;

pub enum Column {
    Numbers(Vec<f64>),
    Texts(Vec<Option<String>>),
}

pub fn write(names: &[String], columns: &[Column]) -> String {
    let rows = columns.first().map_or(0, |column| match column {
        Column::Numbers(cells) => cells.len(),
        Column::Texts(cells) => cells.len(),
    });
    let mut csv = names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(",");
    for row in 0..rows {
        for (at, column) in columns.iter().enumerate() {
            csv.push(if at == 0 { '\n' } else { ',' });
            // Writing to a string cannot fail.
            let _ = match column {
                Column::Numbers(cells) => match cells[row] {
                    number if number.is_nan() => csv.write_str("NA"),
                    number if number.fract() == 0.0 && number.abs() < 1e16 => {
                        write!(csv, "{number}")
                    }
                    number => write!(csv, "{number:?}"),
                },
                Column::Texts(cells) => {
                    csv.write_str(&cells[row].as_deref().map_or("NA".into(), quoted))
                }
            };
        }
    }
    csv + "\n"
}

/// On one line, so that row n is line n + 1.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r'], " "))
}
