//! Finds what parts the cells of a text file.

use std::collections::BTreeMap;

use super::records::{Cell, Records};
use crate::options::{Options, Parting};
use crate::spelling::cell::{self, Kind};

/// The start of the table, after a `sep=` line or skipped lines, with its delimiter.
pub fn start<'a>(text: &'a str, is_sheet: bool, options: &Options) -> Records<'a> {
    let mut records = Records::new(text, Parting::Byte(b'\t'));
    let declared = declared(records.peek_line()).filter(|_| !is_sheet);
    records.skip_lines(options.skip.unwrap_or(0).max(usize::from(declared.is_some())));
    if !is_sheet {
        records.delimiter =
            options.delimiter.map(|given| given.0).or(declared).unwrap_or_else(|| detect(&records));
    }
    records
}

fn declared(line: &str) -> Option<Parting> {
    let (keyword, rest) = line.trim_start_matches('"').split_at_checked(4)?;
    let mark = *rest.as_bytes().first()?;
    (keyword.eq_ignore_ascii_case("sep=") && (mark.is_ascii_punctuation() || mark == b'\t'))
        .then_some(Parting::Byte(mark))
}

/// How well a delimiter splits the first lines. The fields are compared in order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// Most rows have several cells, none of them with values run together.
    is_clean: bool,
    /// The bytes that end up in numbers and dates.
    value_bytes: usize,
}

fn detect(records: &Records) -> Parting {
    let mut best = (Score::default(), Parting::Byte(b','));
    let marks = [b'\t', b';', b'|', b','].map(Parting::Byte);
    for delimiter in marks.into_iter().chain([Parting::Spaces]) {
        // Labels have spaces in them, so spaces come into question only when no mark serves.
        if delimiter == Parting::Spaces && best.0.is_clean {
            break;
        }
        let score = score(records.with_delimiter(delimiter));
        if score > best.0 {
            best = (score, delimiter);
        }
    }
    best.1
}

fn score(mut records: Records) -> Score {
    let mut cells = Vec::new();
    let (mut rows, mut split_rows, mut clean_rows, mut value_bytes) = (0, 0, 0, 0);
    let mut surplus = 0;
    while rows + surplus < 200 {
        surplus += records.sampling_cost() - 1;
        if records.at_comment() {
            records.skip_lines(1);
            continue;
        }
        match records.next(&mut cells) {
            Ok(Some(_)) => {}
            Ok(None) => break,
            // Too many columns: reading with this delimiter gives the right refusal.
            Err(_) => return Score { is_clean: true, value_bytes: usize::MAX },
        }
        if !cells.iter().any(|cell| cell.text.bytes().any(|byte| byte.is_ascii_digit())) {
            continue;
        }
        rows += 1;
        let values = cells.iter().filter(|cell| cell::kind(cell.text).is_value());
        let bytes: usize = values.map(|cell| cell.text.len()).sum();
        if cells.len() > 1 {
            split_rows += 1;
            // `T,,7,0700` is one cell of flags.
            let is_unclean = |cell: &Cell| {
                is_run_together(cell) && !(cell.text.contains(",,") && cells.len() > 2)
            };
            clean_rows += usize::from(bytes > 0 && !cells.iter().any(is_unclean));
            value_bytes += bytes;
        } else if bytes == 0 && !is_run_together(&cells[0]) {
            // A title says nothing against the delimiter.
            rows -= usize::from(records.is_near_start());
        }
    }
    if 2 * split_rows < rows {
        return Score::default();
    }
    Score { is_clean: 2 * clean_rows > rows, value_bytes }
}

pub fn is_run_together(cell: &Cell) -> bool {
    let is_value = |piece: &str| cell::kind(piece.trim()).is_value();
    let marks = [',', ';', '\t', '|'];
    !cell.quoted
        && cell.text.len() <= 64 * cell::LONGEST_VALUE
        && cell::kind(cell.text) == Kind::Word
        && ((cell.text.contains(marks) && cell.text.split(marks).take(8).any(is_value))
            || cell.text.split_whitespace().take(8).all(is_value))
}

/// The commonest of some widths; of equally common ones, the one met first.
pub fn commonest(widths: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts = BTreeMap::new();
    for (order, width) in widths.enumerate() {
        counts.entry(width).or_insert((0, std::cmp::Reverse(order))).0 += 1;
    }
    counts.into_iter().max_by_key(|&(_, rank)| rank).map(|(width, _)| width)
}
