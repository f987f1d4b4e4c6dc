//! Parses the chosen columns.

use super::select::Selection;
use super::survey::Survey;
use crate::error::{Cause, Error, Result};
use crate::note::Note;
use crate::options::{Decimal, Options};
use crate::spelling::cell::{self, Kind, MissingCodes};
use crate::table::{self, Table};
use crate::text::layout::Layout;
use crate::words::excerpt;

pub fn table(
    layout: &Layout,
    survey: &Survey,
    selection: Selection,
    options: &Options,
) -> Result<Table> {
    let Selection { columns: chosen, left_out, notes } = selection;
    table::check_cells(survey.rows, chosen.len())?;
    let mut notes = [layout.notes.clone(), notes].concat();
    if let Some(line) = survey.footer {
        notes.push(Note::Footer { line });
    }
    let decimal =
        |&at: &usize| options.decimal.map_or_else(|| survey.decimal(at, layout, &mut notes), Ok);
    let decimals = chosen.iter().map(decimal).collect::<Result<Vec<_>>>()?;
    let codes = MissingCodes::new(&options.missing);
    let mut columns: Vec<Vec<f64>> =
        chosen.iter().map(|_| Vec::with_capacity(survey.rows)).collect();
    let mut lines = Vec::with_capacity(survey.rows);
    let mut rows = layout.rows();
    while let Some((line, cells)) = rows.next()? {
        for ((&at, &decimal), column) in chosen.iter().zip(&decimals).zip(&mut columns) {
            let is_exact = layout.is_sheet && !cells[at].quoted;
            let decimal = if is_exact { Decimal::Point } else { decimal };
            let value = value(cells[at].text, decimal, &codes);
            column.push(value.map_err(|cause| Error::in_cell(line, &layout.names[at], cause))?);
        }
        lines.push(line);
    }
    let names: Vec<String> = chosen.iter().map(|&at| layout.names[at].clone()).collect();
    notes.extend(likely_codes(&names, &columns));
    Ok(Table { left_out, notes, ..Table::of(names, columns, lines) })
}

fn value(text: &str, decimal: Decimal, codes: &MissingCodes) -> std::result::Result<f64, Cause> {
    if codes.has_text(text) {
        return Ok(f64::NAN);
    }
    match cell::number(text, decimal) {
        Some(value) if codes.has_value(value) => Ok(f64::NAN),
        Some(value) if value.is_finite() => Ok(value),
        Some(_) => Err(Cause::Infinite { cell: excerpt(text) }),
        None => match cell::kind(text) {
            Kind::Missing => Ok(f64::NAN),
            Kind::Number(_) => Err(Cause::WrongDecimal { cell: excerpt(text), expected: decimal }),
            _ => Err(Cause::NotANumber { cell: excerpt(text) }),
        },
    }
}

const USUAL_CODES: [f64; 19] = [
    -99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -9999.9, -99999.0, -999999.0, -32768.0,
    999.0, 999.9, 9999.0, 9999.9, 99999.0, 999999.0, 32767.0, 1e20,
];

/// One warning for each usual code that lies far from the other values of some column.
fn likely_codes(names: &[String], columns: &[Vec<f64>]) -> Vec<Note> {
    let mut holders = vec![Vec::new(); USUAL_CODES.len()];
    for (name, column) in names.iter().zip(columns) {
        let mut is_present = [false; USUAL_CODES.len()];
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for &value in column {
            match USUAL_CODES.iter().position(|&code| code == value) {
                Some(code) => is_present[code] = true,
                None => (low, high) = (low.min(value), high.max(value)),
            }
        }
        for (at, &code) in USUAL_CODES.iter().enumerate() {
            let margin = (high - low) / 2.0;
            if is_present[at]
                && (code < low - margin || code > high + margin || code < low.min(0.0) * 2.0)
            {
                holders[at].push(name.clone());
            }
        }
    }
    let found = USUAL_CODES.iter().zip(holders).filter(|(_, names)| !names.is_empty());
    found.map(|(&code, columns)| Note::MissingCode { code, columns }).collect()
}
