//! Tests of hypotheses about a sample's copula that hold their level under ties.

mod exchangeability;
mod independence;
mod options;
mod ranks;
mod result;

pub use exchangeability::test_exchangeability;
pub use independence::test_independence;
pub use options::TestOptions;
#[cfg(feature = "argmin")]
pub(crate) use ranks::{TiedMargins, separate_rows};
pub(crate) use ranks::{ascending_rows, ranked_subsample};
pub use result::{TestResult, TestedPair};
