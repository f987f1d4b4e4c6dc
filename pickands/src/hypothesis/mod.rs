//! Tests of hypotheses about a sample's copula that hold their level under ties.

mod change;
mod exchangeability;
mod independence;
mod max_stability;
mod options;
mod ranks;
mod result;

pub use change::{Change, Part, Parts, test_change};
pub use exchangeability::test_exchangeability;
pub use independence::test_independence;
pub use max_stability::{MaxStability, test_max_stability};
pub use options::TestOptions;
#[cfg(feature = "argmin")]
pub(crate) use ranks::{TiedMargins, separate_rows};
pub use result::{TestResult, TestedPair};
