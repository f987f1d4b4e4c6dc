//! Gives the chance that any, all, or at least r columns pass their levels together.

mod answer;
mod clock;
mod figures;
mod json;
mod outcome;
mod period;
mod request;
mod tables;
mod words;

pub use outcome::RiskAnswer;
pub use period::Period;
pub use request::RiskRequest;
