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

/// A spreadsheet's `#N/A` in other languages.
const NOT_AVAILABLE: [&str; 14] = [
    "#NV",
    "#N/B",
    "#N/D",
    "#N/V",
    "#NB",
    "#I/T",
    "#SAKNAS!",
    "#PUUTTUU!",
    "#HIÁNYZIK",
    "#Н/Д",
    "#YOK",
    "#BRAK",
    "#N/D!",
    "#Δ/Υ",
];

fn is_missing(text: &str) -> bool {
    matches!(text, "" | "–" | "—" | "--:--")
        || MISSING.iter().any(|code| code.eq_ignore_ascii_case(text))
        || NOT_AVAILABLE.contains(&text)
}

/// The `1` of `<1`.
pub fn upper_limit(text: &str) -> Option<&str> {
    text.strip_prefix("<=").or_else(|| text.strip_prefix(['<', '≤'])).map(str::trim_start)
}

/// Such as `>100`.
pub fn is_above_limit(text: &str) -> bool {
    text.strip_prefix(['>', '≥'])
        .and_then(|limit| any_number(limit.trim_start_matches(['=', ' '])))
        .is_some()
}

/// `(3)` is a loss among others in brackets, and a footnote otherwise.
pub fn bracketed_digit(text: &str) -> Option<f64> {
    match text.as_bytes() {
        [b'(', digit @ b'0'..=b'9', b')'] => Some((digit - b'0').into()),
        _ => None,
    }
}

/// The value of a number under either decimal mark.
pub fn any_number(text: &str) -> Option<f64> {
    number(text, Decimal::Point).or_else(|| number(text, Decimal::Comma))
}

pub fn kind(text: &str) -> Kind {
    if text.len() > LONGEST_VALUE {
        Kind::Word
    } else if let Some(mark) = plain_mark(text) {
        Kind::Number(mark)
    } else if date::plain_date(text).is_some() {
        Kind::Date
    } else if is_missing(text) {
        Kind::Missing
    } else if date::date(text).is_some() {
        Kind::Date
    } else if let Some(mark) = number_mark(upper_limit(text).unwrap_or(text)) {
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
        // As numpy writes every number.
        [b'.', fraction @ .., b'e', b'+' | b'-', b'0'..=b'9', b'0'..=b'9']
            if fraction.len() > 3 =>
        {
            (Decimal::Point, fraction)
        }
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

/// Up to 15 digits with at most one point. Both parts of the quotient are exact, so it is rounded
/// once, as the general parser rounds.
fn short_number(text: &str) -> Option<f64> {
    if text.len() > 15 {
        return None;
    }
    let (mut digits, mut scale, mut is_fraction) = (0u64, 1u64, false);
    for byte in text.bytes() {
        match byte {
            b'0'..=b'9' => {
                digits = 10 * digits + u64::from(byte - b'0');
                scale *= if is_fraction { 10 } else { 1 };
            }
            b'.' if !is_fraction => is_fraction = true,
            _ => return None,
        }
    }
    (text.len() > usize::from(is_fraction)).then(|| digits as f64 / scale as f64)
}

/// The value of a number, which may be infinite and is never NaN.
pub fn number(text: &str, decimal: Decimal) -> Option<f64> {
    if decimal == Decimal::Point
        && let Some(value) = short_number(text)
    {
        return Some(value);
    }
    if (decimal == Decimal::Point || !text.contains('.'))
        && let Ok(value) = text.parse::<f64>()
    {
        return (!value.is_nan()).then_some(value);
    }
    // Accountants write a loss as `(12.3)` or `12.3-`.
    let bracketed = || text.strip_prefix('(')?.strip_suffix(')').filter(|digits| digits.len() > 1);
    let (sign, digits) = match text
        .strip_prefix(['-', '−', '–'])
        .or_else(bracketed)
        .or_else(|| text.strip_suffix(['-', '−']))
    {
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

#[cfg(test)]
mod tests {
    #[test]
    fn the_quick_test_agrees_with_the_parser() {
        for text in ["1.2345e-01", "-9.000000e+12", "1.234e-01", "1.23x5e-01", "1.234", "12,5"] {
            let quick = super::plain_mark(text);
            assert!(quick.is_none() || quick == super::number_mark(text), "{text}");
        }
        assert!(super::plain_mark("1.2345e-01").is_some());
    }

    #[test]
    fn short_numbers_are_rounded_as_the_standard_library_rounds() {
        for digits in (1..99_999_999_999_999u64).step_by(7_777_777_771) {
            let mut text = digits.to_string();
            text.insert(digits as usize % (text.len() + 1), '.');
            assert_eq!(super::short_number(&text), text.parse().ok(), "{text}");
        }
        assert_eq!(["", ".", "1.2.3"].map(super::short_number), [None; 3]);
    }
}
