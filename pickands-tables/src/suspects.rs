//! Values that look like codes for a missing value, though nothing declares them.

use crate::note::Note;
use crate::spelling::codes;

/// One of these is suspect even if it occurs once.
const USUAL_CODES: [f64; 19] = [
    -99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -9999.9, -99999.0, -999999.0, -32768.0,
    999.0, 999.9, 9999.0, 9999.9, 99999.0, 999999.0, 32767.0, 1e20,
];

/// One note for each code that lies far from the other values of some column.
pub fn notes(names: &[String], columns: &[Vec<f64>]) -> Vec<Note> {
    let mut found: Vec<(f64, Vec<String>)> = USUAL_CODES.map(|code| (code, Vec::new())).into();
    for (name, column) in names.iter().zip(columns) {
        let mut codes = usual_codes(column);
        for sign in [-1.0, 1.0] {
            let code = repeated_end(column, &codes, sign);
            codes.extend(code);
        }
        for code in codes {
            match found.iter_mut().find(|(known, _)| *known == code) {
                Some((_, holders)) => holders.push(name.clone()),
                None => found.push((code, vec![name.clone()])),
            }
        }
    }
    found.retain(|(_, holders)| !holders.is_empty());
    found.into_iter().map(|(code, columns)| Note::MissingCode { code, columns }).collect()
}

fn usual_codes(column: &[f64]) -> Vec<f64> {
    let mut present = Vec::new();
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for &value in column {
        if !(value.abs() >= 99.0 && USUAL_CODES.contains(&value)) {
            (low, high) = (low.min(value), high.max(value));
        } else if !present.contains(&value) {
            present.push(value);
        }
    }
    let margin = (high - low) / 2.0;
    present
        .retain(|&code| code < low - margin || code > high + margin || code < low.min(0.0) * 2.0);
    present
}

/// The greatest value, or with a negative sign the least, if it recurs well apart from the rest.
fn repeated_end(column: &[f64], known: &[f64], sign: f64) -> Option<f64> {
    let (mut end, mut count) = (f64::NEG_INFINITY, 0);
    let (mut next, mut other_end) = (f64::NEG_INFINITY, f64::INFINITY);
    for value in column.iter().filter(|value| !known.contains(value)).map(|value| sign * value) {
        other_end = other_end.min(value);
        if value > end {
            (next, end, count) = (end, value, 1);
        } else if value == end {
            count += 1;
        } else {
            next = next.max(value);
        }
    }
    let (gap, range) = (end - next, next - other_end);
    if count < 2 || !(range > 0.0) {
        return None;
    }
    let is_nines = codes::is_nines(end, if sign * end < 0.0 { 1 } else { 2 });
    let needed = match (is_nines, count) {
        (true, 2) => 0.5,
        (true, _) => 0.15,
        (false, _) if end != 0.0 && column.len() >= 10 => 20.0,
        (false, _) => return None,
    };
    (gap > needed * range).then_some(sign * end)
}
