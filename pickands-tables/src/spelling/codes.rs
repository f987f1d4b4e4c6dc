//! Codes that stand in a cell in place of a measurement.

use super::cell::{self, Kind, Mark};
use crate::options::Decimal;

/// What a code stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Missing,
    /// Too little to measure, as a trace of rain is.
    Zero,
}

/// A code that a file declares, or that its format defines.
#[derive(Debug, Clone, PartialEq)]
pub struct Code {
    pub text: String,
    pub value: Option<f64>,
    pub meaning: Meaning,
    /// The only column in which it holds.
    pub column: Option<String>,
}

impl Code {
    pub fn new(text: &str, meaning: Meaning) -> Self {
        Self { text: text.into(), value: cell::any_number(text), meaning, column: None }
    }

    pub fn only_in(self, column: &str) -> Self {
        Self { column: Some(column.into()), ..self }
    }
}

/// The codes of one file.
#[derive(Debug, Clone, Default)]
pub struct Codes {
    /// What the user gave, as text and as numbers.
    texts: Vec<String>,
    values: Vec<f64>,
    pub declared: Vec<Code>,
}

impl Codes {
    pub fn new(arguments: &[String]) -> Self {
        let mut codes = Self::default();
        for argument in arguments {
            let is_one = cell::any_number(argument).is_some();
            for code in argument.split(|c| c == ',' && !is_one).map(str::trim) {
                codes.values.extend(cell::any_number(code));
                codes.texts.push(code.to_owned());
            }
        }
        codes
    }

    pub fn is_given_text(&self, text: &str) -> bool {
        self.texts.iter().any(|code| code.eq_ignore_ascii_case(text))
    }

    pub fn is_given_value(&self, value: f64) -> bool {
        self.values.contains(&value)
    }

    /// As [`Self::is_given_value`], for a value that may have been stored in single precision.
    pub fn is_given_stored(&self, value: f64) -> bool {
        self.values.iter().any(|&code| code == value || f64::from(code as f32) == value)
    }

    pub fn kind(&self, text: &str) -> Kind {
        if self.is_given_text(text) {
            return Kind::Missing;
        }
        match cell::kind(text) {
            Kind::Word => {
                match self.declared.iter().find(|code| code.text.eq_ignore_ascii_case(text)) {
                    Some(code) if code.meaning == Meaning::Missing => Kind::Missing,
                    Some(_) => Kind::Number(Mark::None),
                    None => Kind::Word,
                }
            }
            kind => kind,
        }
    }

    /// A code such as `-999.000` shows which mark the file's numbers have.
    pub fn show_mark(&self, mark: Decimal) -> bool {
        let mark = if mark == Decimal::Point { '.' } else { ',' };
        self.declared.iter().any(|code| code.value.is_some() && code.text.contains(mark))
    }
}

/// What netCDF puts in a cell that was never written, to as few as three digits.
pub fn is_netcdf_fill(value: f64) -> bool {
    (9.965e36..9.975e36).contains(&value.abs())
}

/// Such as 99, -999.9 and 9999.000, with at least this many nines.
pub fn is_nines(value: f64, fewest: usize) -> bool {
    let digits = value.abs().to_string().replace('.', "");
    digits.len() >= fewest && digits.bytes().all(|digit| digit == b'9')
}
