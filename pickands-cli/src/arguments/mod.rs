//! Groups of options that several commands share. Each checks what it can before a table is read.

mod method;
mod points;
mod source;
mod stations;
mod uncertainty;

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};

pub use method::MethodArgs;
pub use points::PointArgs;
pub use source::{Kind, OverlayArgs, Source, SourceArgs};
pub use stations::StationArgs;
pub use uncertainty::{LevelArgs, UncertaintyArgs, replicates};

use crate::output::Files;
use crate::{Error, Result};

type Parsed<T> = std::result::Result<T, String>;

/// A parser of the listed names, in any letter case where the option ignores it.
fn one_of<T: Clone + Send + Sync + 'static>(
    names: &'static [&'static str],
    find: impl Fn(&str) -> Option<T> + Clone + Send + Sync + 'static,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names)
        .try_map(move |name| find(&name.to_lowercase()).ok_or("this build does not have it"))
}

/// Parses a whole number within `range`.
pub fn count(text: &str, range: std::ops::RangeInclusive<usize>) -> Parsed<usize> {
    let count = text.trim().parse().ok().filter(|count| range.contains(count));
    count.ok_or_else(|| format!("give a whole number from {} to {}", range.start(), range.end()))
}

/// Parses a number such as `0.25` or `1/3`.
fn fraction(text: &str) -> Option<f64> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(above.trim().parse::<f64>().ok()? / below.trim().parse::<f64>().ok()?)
}

/// A number, or `None` where the user wrote `auto`.
#[derive(Debug, Clone, Copy)]
pub struct Setting<T>(pub Option<T>);

/// Parses `auto`, or else what `parse` takes.
pub fn setting<T>(text: &str, parse: impl Fn(&str) -> Parsed<T>) -> Parsed<Setting<T>> {
    if text.eq_ignore_ascii_case("auto") {
        return Ok(Setting(None));
    }
    parse(text).map(|value| Setting(Some(value))).map_err(|advice| advice + ", or auto")
}

/// The files that a command reads. Only one of them can be standard input.
pub fn inputs<const N: usize>(paths: [Option<&Path>; N]) -> Result<Files> {
    match paths.iter().filter(|&&path| path == Some(Path::new("-"))).count() {
        0 | 1 => Ok(Files::reading(paths.into_iter().flatten())),
        _ => Err(Error::input("only one input can be - (standard input); give a file's name")),
    }
}
