//! Gives the chance that any, all, or at least r columns pass their levels together.

mod answer;
mod clock;
mod figures;
mod json;
mod options;
mod outcome;
mod period;
mod request;
mod storms;
mod sum;
mod tables;
mod time_words;
mod words;
mod work;

pub use options::RiskRequest;
pub use outcome::RiskAnswer;
pub use period::Period;
pub use sum::Sum;
