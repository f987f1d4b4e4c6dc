//! What the text of one cell is: a number, a date, a missing value or a word.

use super::date;
use crate::options::Decimal;

/// What the spelling of a number says about the decimal mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// No point or comma.
    None,
    /// A number under this decimal mark only: `1.5`, `1,234.5`.
    Only(Decimal),
    /// This mark is a decimal mark or parts thousands: `1.234`.
    Unclear(Decimal),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Missing,
    Number(Mark),
    Date,
    Time,
    Word,
}

impl Kind {
    /// Whether this is what rows hold and headers do not.
    pub fn is_value(self) -> bool {
        !matches!(self, Self::Missing | Self::Word)
    }
}

/// Room for the largest double written out in full.
pub const LONGEST_VALUE: usize = 1024;

const MISSING: [&str; 24] = [
    "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "<na>", "nan", "-nan", "nat", "null", "(null)",
    "\\n", "none", "nil", "missing", "nd", "n.d.", "-", "--", "---", ".", "..", "?",
];

/// The codes that the user added for a missing value.
#[derive(Debug, Default)]
pub struct MissingCodes {
    texts: Vec<String>,
    values: Vec<f64>,
}

impl MissingCodes {
    pub fn new(arguments: &[String]) -> Self {
        let mut codes = Self::default();
        for argument in arguments {
            let is_one = number_mark(argument).is_some();
            for code in argument.split(|c| c == ',' && !is_one).map(str::trim) {
                codes.values.extend(number(code, Decimal::Point).or(number(code, Decimal::Comma)));
                codes.texts.push(code.to_owned());
            }
        }
        codes
    }

    pub fn has_text(&self, text: &str) -> bool {
        self.texts.iter().any(|code| code.eq_ignore_ascii_case(text))
    }

    pub fn has_value(&self, value: f64) -> bool {
        self.values.contains(&value)
    }

    pub fn kind(&self, text: &str) -> Kind {
        if self.has_text(text) { Kind::Missing } else { kind(text) }
    }
}

pub fn kind(text: &str) -> Kind {
    if text.len() > LONGEST_VALUE {
        Kind::Word
    } else if let Some(mark) = plain_mark(text) {
        Kind::Number(mark)
    } else if matches!(text, "" | "–" | "—") || MISSING.iter().any(|m| m.eq_ignore_ascii_case(text))
    {
        Kind::Missing
    } else if date::date(text).is_some() {
        Kind::Date
    } else if let Some(mark) = number_mark(text) {
        Kind::Number(mark)
    } else if date::time(text).is_some() {
        Kind::Time
    } else {
        Kind::Word
    }
}

/// The quick test for nearly every cell: a sign, digits, and at most one mark.
fn plain_mark(text: &str) -> Option<Mark> {
    let bytes = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let whole = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (mark, fraction) = match &bytes[whole..] {
        _ if whole == 0 => return None,
        [] => return Some(Mark::None),
        [b'.', fraction @ ..] => (Decimal::Point, fraction),
        [b',', fraction @ ..] if !fraction.is_empty() => (Decimal::Comma, fraction),
        _ => return None,
    };
    let could_group = fraction.len() == 3 && whole <= 3 && bytes[0] != b'0';
    let all_digits = fraction.iter().fold(true, |all, byte| all & byte.is_ascii_digit());
    all_digits.then_some(if could_group { Mark::Unclear(mark) } else { Mark::Only(mark) })
}

fn number_mark(text: &str) -> Option<Mark> {
    match (number(text, Decimal::Point), number(text, Decimal::Comma)) {
        (None, None) => None,
        (Some(_), None) => Some(Mark::Only(Decimal::Point)),
        (None, Some(_)) => Some(Mark::Only(Decimal::Comma)),
        _ if text.contains('.') => Some(Mark::Unclear(Decimal::Point)),
        _ if text.contains(',') => Some(Mark::Unclear(Decimal::Comma)),
        _ => Some(Mark::None),
    }
}

/// The value of a number, which may be infinite and is never NaN.
pub fn number(text: &str, decimal: Decimal) -> Option<f64> {
    if (decimal == Decimal::Point || !text.contains('.'))
        && let Ok(value) = text.parse::<f64>()
    {
        return (!value.is_nan()).then_some(value);
    }
    let (sign, digits) = match text.strip_prefix(['-', '−', '–']) {
        Some(digits) => (-1.0, digits),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    if digits == "∞" {
        return Some(sign * f64::INFINITY);
    }
    Some(sign * localised(digits, decimal)?)
}

/// An unsigned number with a decimal comma, groups of thousands or a Fortran exponent.
fn localised(text: &str, decimal: Decimal) -> Option<f64> {
    let (mark, other) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    if text.ends_with(',') || !text.starts_with(|c: char| c.is_ascii_digit() || c == mark) {
        return None;
    }
    let (whole, tail) = text.split_at(text.find([mark, 'e', 'E', 'D']).unwrap_or(text.len()));
    let mut plain = [0u8; 128];
    let mut length = 0;
    let mut push = |byte: u8| {
        *plain.get_mut(length)? = byte;
        length += 1;
        Some(())
    };
    let parts_thousands =
        |c| c == other || matches!(c, ' ' | '\'' | '’' | '\u{a0}' | '\u{202f}' | '\u{2009}');
    let is_grouped = whole.contains(parts_thousands);
    for (index, group) in whole.split(parts_thousands).enumerate() {
        let fits = match index {
            0 => !is_grouped || ((1..=3).contains(&group.len()) && !group.starts_with('0')),
            _ => group.len() == 3,
        };
        if !fits || !group.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        group.bytes().try_for_each(&mut push)?;
    }
    for byte in tail.bytes() {
        push(match byte {
            _ if byte == mark as u8 => b'.',
            b'.' => return None,
            b'D' if tail.contains(['+', '-']) => b'e',
            _ => byte,
        })?;
    }
    str::from_utf8(&plain[..length]).ok()?.parse().ok()
}
