//! From a line to its fields, in free or fixed form.

use alloc::vec::Vec;
use core::ops::Range;

use super::error::{Fault, shown};

/// Where the fixed form has its fields.
const PLACES: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];
/// From this size a bound stands for infinity.
const INFINITE: f64 = 1e20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Blanks part the fields.
    Free,
    /// Fields have their places, so names may hold blanks.
    Fixed,
}

impl Form {
    /// The fields that are not empty, up to a comment, and at most one more than any line may have.
    pub fn fields(self, line: &[u8]) -> Result<Vec<&[u8]>, Fault> {
        let mut fields: Vec<&[u8]> = match self {
            Self::Free => line
                .split(u8::is_ascii_whitespace)
                .filter(|word| !word.is_empty())
                .take(7)
                .collect(),
            Self::Fixed => {
                let is_inside = |at: usize| PLACES.iter().any(|place| place.contains(&at));
                // Cards had their sequence numbers from column 73.
                let text = line.iter().take(72).take_while(|&&byte| byte != b'$');
                if text.enumerate().any(|(at, &byte)| byte != b' ' && !is_inside(at)) {
                    return Err(Fault::Expected("fields in the places of the fixed form"));
                }
                let field = |place: Range<usize>| line.get(place.start..place.end.min(line.len()));
                PLACES
                    .into_iter()
                    .filter_map(field)
                    .map(<[u8]>::trim_ascii)
                    .filter(|word| !word.is_empty())
                    .collect()
            }
        };
        if let Some(comment) = fields.iter().skip(2).position(|field| field[0] == b'$') {
            fields.truncate(comment + 2);
        }
        Ok(fields)
    }
}

/// A bound or a right-hand side, which may be infinite.
pub fn limit(field: &[u8]) -> Result<f64, Fault> {
    let value = any_number(field).ok_or_else(|| Fault::NotANumber(shown(field)))?;
    Ok(if value.abs() >= INFINITE { value * f64::INFINITY } else { value })
}

pub fn finite(field: &[u8]) -> Result<f64, Fault> {
    any_number(field)
        .filter(|value| value.is_finite())
        .ok_or_else(|| Fault::NotANumber(shown(field)))
}

fn any_number(field: &[u8]) -> Option<f64> {
    let text = core::str::from_utf8(field).ok()?;
    // Fortran writes the exponent of a double with a D.
    let value: f64 = text.parse().or_else(|_| text.replace(['D', 'd'], "e").parse()).ok()?;
    (!value.is_nan()).then_some(value)
}
