//! Groups of options that several commands share. Each checks what it can before a table is read.

pub mod method;
mod points;
mod source;
pub mod uncertainty;

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};

pub use method::MethodArgs;
pub use points::PointArgs;
pub use source::{OverlayArgs, Source, SourceArgs};
pub use uncertainty::{UncertaintyArgs, replicates};

use crate::{Error, Result};

/// A parser of the listed names, in any letter case where the option ignores it.
fn one_of<T: Clone + Send + Sync + 'static>(
    names: &'static [&'static str],
    find: impl Fn(&str) -> Option<T> + Clone + Send + Sync + 'static,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names)
        .try_map(move |name| find(&name.to_lowercase()).ok_or("this build does not have it"))
}

/// Parses a whole number within `range`.
pub fn count(
    text: &str,
    range: std::ops::RangeInclusive<usize>,
) -> std::result::Result<usize, String> {
    let count = text.trim().parse().ok().filter(|count| range.contains(count));
    count.ok_or_else(|| format!("give a whole number from {} to {}", range.start(), range.end()))
}

/// Refuses to read standard input for more than one of `inputs`.
pub fn check_one_stdin(inputs: &[&Path]) -> Result<()> {
    match inputs.iter().filter(|&&path| path == Path::new("-")).count() {
        0 | 1 => Ok(()),
        _ => Err(Error::input("only one input can be - (standard input); give a file's name")),
    }
}
