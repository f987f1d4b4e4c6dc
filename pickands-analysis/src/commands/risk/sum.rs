//! A weighted sum as a user gives it.

use std::fmt;

use pickands::risk::Response;

use crate::error::{Error, Result};
use crate::options::rules::{fraction, parsed};
use crate::options::{Kind, Rule};

/// What is added up. To set a function of your own by name, give a
/// [`Value::object`](crate::Value::object) of a [`Response`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Sum {
    /// The mean of the columns.
    Equal,
    /// Each column times its weight. A negative weight takes that column's lower tail.
    Weights(Vec<f64>),
    /// Any increasing function of a row.
    Own(Response),
}

impl Sum {
    pub(super) fn rule() -> Rule<Self> {
        let parse = |text: &str| match text.trim().eq_ignore_ascii_case("equal") {
            true => Some(Self::Equal),
            false => text.split(',').map(fraction).collect::<Option<_>>().map(Self::Weights),
        };
        parsed(
            Kind::Text,
            "equal, or a weight for each column, such as 2,1,-0.5",
            parse,
            Self::to_string,
        )
        .such_that(
            |sum| !matches!(sum, Self::Weights(all) if all.iter().any(|one| !one.is_finite())),
        )
        .or_object(Self::Own)
    }

    pub(super) fn response(&self, columns: &[String]) -> Result<Response> {
        match self {
            Self::Equal => Ok(Response::sum(vec![1.0 / columns.len() as f64; columns.len()])),
            Self::Weights(weights) if weights.len() == columns.len() => {
                Ok(Response::sum(weights.clone()))
            }
            Self::Weights(weights) => {
                let (found, columns) = (weights.len(), columns.to_vec());
                Err(Error::WrongCount { option: "sum", found, columns, one_serves: false })
            }
            Self::Own(response) => Ok(response.clone()),
        }
    }
}

impl fmt::Display for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Equal => f.write_str("equal"),
            Self::Weights(weights) => {
                f.write_str(&Vec::from_iter(weights.iter().map(f64::to_string)).join(","))
            }
            Self::Own(_) => f.write_str("a function"),
        }
    }
}
