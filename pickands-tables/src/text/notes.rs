//! Rows that stand among the data, and are notes or summaries.

use super::records::Cell;
use crate::spelling::cell::{self, Kind};

const TOTALS: [&str; 7] = ["total", "totals", "sum", "mean", "average", "max", "min"];
/// These could be labels, so they are summaries only below a total.
const STATISTICS: [&str; 16] = [
    "sd", "std", "stdev", "st.dev", "var", "variance", "median", "count", "n", "maximum",
    "minimum", "range", "skew", "skewness", "cv", "standard",
];

/// Tells notes from data in the rows of one table.
#[derive(Debug, Clone, Copy)]
pub struct Notes {
    /// The column in which rows of data have a year or a date.
    pub key: Option<usize>,
}

impl Notes {
    /// Words alone in the first cell.
    pub fn is_title(cells: &[Cell]) -> bool {
        let mut filled = cells.iter().map(|cell| cell.text).filter(|text| !text.is_empty());
        filled.next().is_some_and(|first| {
            filled.next().is_none()
                && (cells.len() == 1 || first.contains(' '))
                && cell::kind(first) == Kind::Word
        })
    }

    /// A title, a total, or words where a date should be.
    pub fn is_note(self, cells: &[Cell], is_below_note: bool) -> bool {
        let keyed = self.key.and_then(|key| cells.get(key)).map(|cell| cell.text);
        if keyed
            .is_some_and(|text| !text.starts_with(|c: char| c.is_ascii_digit()) && is_heading(text))
        {
            return true;
        }
        let Some(first) = cells.iter().map(|cell| cell.text).find(|text| !text.is_empty()) else {
            return false;
        };
        if first.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
            return false;
        }
        let is_among =
            |words: &[&str], text: &str| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        let first_word = || first.split([' ', ':']).next().unwrap_or(first);
        Self::is_title(cells)
            || (first.ends_with(':') && !cells.iter().any(|cell| cell::kind(cell.text).is_value()))
            || is_among(&TOTALS, first.trim_end_matches(':'))
            || (is_below_note && is_among(&STATISTICS, first_word()))
            || (keyed == Some(first) && is_among(&TOTALS, first_word()))
    }
}

/// A word with no digit, which is thus no mistyped date.
pub fn is_heading(text: &str) -> bool {
    !text.contains(|c: char| c.is_ascii_digit())
        && !text.starts_with('#')
        && cell::kind(text) == Kind::Word
}
