use alloc::string::{String, ToString};
use core::fmt::Display;

/// Why a model, its description or a request for draws was refused.
///
/// Messages count rows, columns, entries and subsets from 1. An *index* of a variable counts
/// from 0, as it does in the input.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// A number is outside its range, or is not finite.
    #[error("{parameter} is {value:?}, but must be {allowed}")]
    OutOfRange {
        /// The parameter, and the place in it.
        parameter: String,
        /// The number given.
        value: f64,
        /// The range, in words.
        allowed: &'static str,
    },
    /// A vector or matrix has the wrong size or structure.
    #[error("{parameter} must be {allowed}")]
    WrongShape {
        /// The parameter, and the place in it.
        parameter: String,
        /// The shape, in words.
        allowed: String,
    },
    /// A matrix is not definite, or is singular to rounding.
    #[error("{parameter} must be {allowed}")]
    NotDefinite {
        /// The parameter.
        parameter: &'static str,
        /// The condition, in words.
        allowed: &'static str,
    },
    /// Dependence needs two variables or more.
    #[error("a model needs at least 2 variables, found {found}")]
    TooFewVariables {
        /// The number given.
        found: usize,
    },
    /// No dimension was given, and the parameters do not fix one.
    #[error("the parameters of {model} do not fix the number of variables: give the dimension")]
    MissingDimension {
        /// The family.
        model: &'static str,
    },
    /// The parameters fix another dimension than the one asked for.
    #[error("the model's parameters are for {found} variables, not {expected}")]
    WrongDimension {
        /// The dimension asked for.
        expected: usize,
        /// The dimension of the parameters.
        found: usize,
    },
    /// A size is past one of the [`limits`](crate::limits).
    #[error("too many {what}: {size}, and the limit is {limit}")]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// The size asked for.
        size: usize,
        /// The largest size accepted.
        limit: usize,
    },
    /// No family or preset has this name.
    #[error("there is no model {name:?}; choose from {known}")]
    UnknownModel {
        /// The name given.
        name: String,
        /// The names that exist.
        known: String,
    },
    /// The family has no parameter of this name.
    #[error("{model} has no parameter {name:?}; it takes {known}")]
    UnknownParameter {
        /// The family.
        model: &'static str,
        /// The name given.
        name: String,
        /// The names that it takes.
        known: String,
    },
    /// A parameter was left out.
    #[error("{model} needs the parameter {parameter}")]
    MissingParameter {
        /// The family.
        model: &'static str,
        /// The parameter.
        parameter: &'static str,
    },
    /// Part of a description cannot be read.
    #[error("cannot read {text:?} in the model: {problem}")]
    Unreadable {
        /// The part.
        text: String,
        /// What is wrong with it.
        problem: &'static str,
    },
}

impl ModelError {
    /// Passes `value` on if it is finite and `holds`.
    pub(crate) fn check(
        parameter: impl Display,
        value: f64,
        holds: bool,
        allowed: &'static str,
    ) -> Result<f64, Self> {
        if holds && value.is_finite() {
            return Ok(value);
        }
        Err(Self::OutOfRange { parameter: parameter.to_string(), value, allowed })
    }

    pub(crate) fn shape(parameter: impl Display, allowed: impl Display) -> Self {
        Self::WrongShape { parameter: parameter.to_string(), allowed: allowed.to_string() }
    }

    pub(crate) fn unreadable(text: &str, problem: &'static str) -> Self {
        Self::Unreadable { text: text.into(), problem }
    }
}
