//! From stored numbers to values, by the CF conventions on packing and missing data.

use super::variable::{Attribute, Stored, Variable};
use crate::spelling::codes;

#[derive(Debug)]
pub struct Packing {
    missing: Vec<f64>,
    valid: [f64; 2],
    /// The valid range is in the units of the values, as some reanalyses give it.
    is_valid_unpacked: bool,
    /// What a negative number lacks, where signed storage holds unsigned numbers.
    wrap: f64,
    scale: f64,
    offset: f64,
    /// The values are of single precision, and so is the arithmetic.
    is_single: bool,
}

impl Packing {
    pub fn of(variable: &Variable) -> Self {
        let first = |name| variable.numbers(name).first().copied();
        let is_unsigned =
            variable.text("_Unsigned").is_some_and(|text| text.eq_ignore_ascii_case("true"));
        let wrap = match variable.stored {
            Stored::Integer { bits, is_signed: true } if is_unsigned => 2f64.powi(bits),
            _ => 0.0,
        };
        // A code is often given in double precision for data in single.
        let as_stored = |value: f64| match variable.stored {
            Stored::Single => f64::from(value as f32),
            _ if value < 0.0 && value.is_finite() => value + wrap,
            _ => value,
        };
        let fill =
            first("_FillValue").or_else(|| default_fill(variable.stored).filter(|_| !is_unsigned));
        let valid = match variable.numbers("valid_range")[..] {
            [low, high] => [low, high],
            _ => [
                first("valid_min").unwrap_or(f64::NEG_INFINITY),
                first("valid_max").unwrap_or(f64::INFINITY),
            ],
        };
        let has_fractions = |name| {
            matches!(variable.attribute(name), Some(Attribute::Numbers { is_whole: false, .. }))
        };
        let is_single = |name| {
            matches!(
                variable.attribute(name),
                None | Some(Attribute::Numbers { is_single: true, .. })
            )
        };
        let is_packed = first("scale_factor").or(first("add_offset")).is_some();
        let is_integer = matches!(variable.stored, Stored::Integer { .. });
        let fits_single =
            matches!(variable.stored, Stored::Single | Stored::Integer { bits: ..=16, .. });
        Self {
            missing: fill
                .into_iter()
                .chain(variable.numbers("missing_value"))
                .map(as_stored)
                .collect(),
            valid: valid.map(as_stored),
            is_valid_unpacked: is_packed
                && is_integer
                && ["valid_range", "valid_min", "valid_max"].into_iter().any(has_fractions),
            wrap,
            scale: first("scale_factor").unwrap_or(1.0),
            offset: first("add_offset").unwrap_or(0.0),
            is_single: is_packed
                && fits_single
                && is_single("scale_factor")
                && is_single("add_offset"),
        }
    }

    /// NaN for a missing value.
    pub fn value(&self, stored: f64) -> f64 {
        let stored = if stored < 0.0 { stored + self.wrap } else { stored };
        let value = match self.is_single {
            true => f64::from(stored as f32 * self.scale as f32 + self.offset as f32),
            false => stored * self.scale + self.offset,
        };
        let checked = if self.is_valid_unpacked { value } else { stored };
        let is_missing = self.missing.contains(&stored)
            || codes::is_netcdf_fill(stored)
            || checked < self.valid[0]
            || checked > self.valid[1];
        if is_missing { f64::NAN } else { value }
    }
}

/// What an integer cell holds if it was never written. Bytes have no such value.
fn default_fill(stored: Stored) -> Option<f64> {
    match stored {
        Stored::Integer { bits: bits @ 16.., is_signed: true } => Some(1.0 - 2f64.powi(bits - 1)),
        Stored::Integer { bits: bits @ 16.., is_signed: false } => Some(2f64.powi(bits) - 1.0),
        _ => None,
    }
}
