use serde::{Deserialize, Serialize};

/// What a study measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Measure {
    /// The mean integrated squared error. The integral is Lebesgue's, as in the paper: the mean
    /// over the simplex times its volume, 1 / (d - 1)!.
    Mise,
    /// The percentage by which the projection lowers the pilot's MISE.
    Improvement,
    /// The percentage of samples whose band holds the whole true function, and whose interval
    /// holds theta.
    Coverage,
}
