//! The short form.

use alloc::{vec, vec::Vec};
use core::fmt::{self, Display, Formatter};
use core::str::FromStr;

use super::description::ModelSpec;
use super::kind::Kind;
use super::value::{Value, diagonal_of, symmetric_rows};
use crate::{ModelError, Subset};

/// A parameter's name, and the text of its value.
type Assignment<'a> = (&'a str, &'a str);

impl FromStr for ModelSpec {
    type Err = ModelError;

    fn from_str(text: &str) -> Result<Self, ModelError> {
        Self::read(text)?.complete()
    }
}

impl ModelSpec {
    /// A family with no parameters yet, or a preset with those that it fixes.
    pub(super) fn named(name: &str) -> Result<Self, ModelError> {
        let plain = name.trim().replace('-', "_").to_ascii_lowercase();
        if let Some(kind) = Kind::ALL.into_iter().find(|kind| kind.name() == plain) {
            return Ok(Self::of(kind, []));
        }
        if let Some((_, form)) = Self::presets().find(|preset| preset.0 == plain) {
            return Self::read(form);
        }
        let known: Vec<&str> =
            Self::families().chain(Self::presets().map(|preset| preset.0)).collect();
        Err(ModelError::UnknownModel { name: name.into(), known: known.join(", ") })
    }

    /// Reads a short form that may lack parameters.
    fn read(text: &str) -> Result<Self, ModelError> {
        let (name, rest) = text.split_once(':').unwrap_or((text, ""));
        let mut spec = Self::named(name)?;
        let mut of_subsets = Vec::new();
        for (name, value) in assignments(rest)? {
            match name {
                "dimension" => spec.set_dimension(whole_number(value)?)?,
                "indices" | "alpha" | "weights" if spec.kind == Kind::AsymmetricLogistic => {
                    of_subsets.push((name, value));
                }
                _ => {
                    let rows = value.split('/').map(numbers).collect::<Result<_, _>>()?;
                    spec.insert(name, Value::Rows(rows))?;
                }
            }
        }
        for parts in of_subsets.chunk_by(|_, next| next.0 != "indices") {
            spec.push_subset(subset(parts)?)?;
        }
        Ok(spec)
    }
}

/// A value runs up to the last comma before the next `=`.
fn assignments(text: &str) -> Result<Vec<Assignment<'_>>, ModelError> {
    let malformed = |part| ModelError::unreadable(part, "write parameter=value, parted by commas");
    if text.trim().is_empty() {
        return Ok(vec![]);
    }
    let (mut name, mut rest) = text.split_once('=').ok_or_else(|| malformed(text))?;
    let mut found = Vec::new();
    while let Some((between, after)) = rest.split_once('=') {
        let (value, next) = between.rsplit_once(',').ok_or_else(|| malformed(between))?;
        found.push((name.trim(), value));
        (name, rest) = (next, after);
    }
    found.push((name.trim(), rest));
    Ok(found)
}

fn number(text: &str) -> Result<f64, ModelError> {
    text.trim().parse().map_err(|_| ModelError::unreadable(text, "it is not a number"))
}

fn numbers(text: &str) -> Result<Vec<f64>, ModelError> {
    text.split(',').map(number).collect()
}

fn whole_number(text: &str) -> Result<usize, ModelError> {
    text.trim().parse().map_err(|_| ModelError::unreadable(text, "it is not a whole number"))
}

fn subset(parts: &[Assignment<'_>]) -> Result<Subset, ModelError> {
    match *parts {
        [("indices", indices), ("alpha", alpha), ("weights", weights)]
        | [("indices", indices), ("weights", weights), ("alpha", alpha)] => Ok(Subset {
            indices: indices.split(',').map(whole_number).collect::<Result<_, _>>()?,
            alpha: number(alpha)?,
            weights: numbers(weights)?,
        }),
        _ => Err(ModelError::shape("each subset", "written indices=...,alpha=...,weights=...")),
    }
}

impl Display for ModelSpec {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        let mut separator = ':';
        let mut start = |f: &mut Formatter<'_>, name: &str| {
            write!(f, "{}{name}=", core::mem::replace(&mut separator, ','))
        };
        for (name, value) in &self.values {
            start(f, name)?;
            match upper_triangle(name, value) {
                Some(triangle) => write_numbers(f, &triangle)?,
                None => write_parted(f, "/", value.as_rows(), write_numbers)?,
            }
        }
        for subset in &self.subsets {
            start(f, "indices")?;
            write_parted(f, ",", &subset.indices, |f, index| write!(f, "{index}"))?;
            start(f, "alpha")?;
            write_numbers(f, &[subset.alpha])?;
            start(f, "weights")?;
            write_numbers(f, &subset.weights)?;
        }
        if let Some(dimension) = self.dimension {
            start(f, "dimension")?;
            write!(f, "{dimension}")?;
        }
        Ok(())
    }
}

/// The triangle, if it would read back as this matrix. A single value would not fix the size.
fn upper_triangle(name: &str, value: &Value) -> Option<Vec<f64>> {
    let (Value::Rows(rows), Some(diagonal)) = (value, diagonal_of(name)) else { return None };
    let size = rows.len();
    let reads_back = (3..=crate::limits::MAX_MATRIX_DIMENSION).contains(&size)
        && rows.iter().all(|row| row.len() == size)
        && *rows == symmetric_rows(size, diagonal, |i, k| rows[i][k]);
    reads_back.then(|| (0..size).flat_map(|i| rows[i][i + 1..].iter().copied()).collect())
}

fn write_parted<I: IntoIterator>(
    f: &mut Formatter<'_>,
    separator: &str,
    items: I,
    write: impl Fn(&mut Formatter<'_>, I::Item) -> fmt::Result,
) -> fmt::Result {
    items.into_iter().enumerate().try_for_each(|(place, item)| {
        f.write_str(if place > 0 { separator } else { "" })?;
        write(f, item)
    })
}

fn write_numbers(f: &mut Formatter<'_>, numbers: &[f64]) -> fmt::Result {
    write_parted(f, ",", numbers, |f, &number| {
        let is_plain = |least: f64| number == 0.0 || (least..1e15).contains(&number.abs());
        match f.precision() {
            Some(digits) if is_plain(0.01) => write!(f, "{number:.digits$}"),
            Some(digits) => write!(f, "{number:.digits$e}"),
            None if is_plain(1e-5) => write!(f, "{number}"),
            None => write!(f, "{number:e}"),
        }
    })
}
