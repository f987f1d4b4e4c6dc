/// The chance of an event in one block.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Chance {
    /// The probability.
    pub probability: f64,
    /// Its Monte Carlo error, if it was simulated.
    pub standard_error: Option<f64>,
    /// A bound on its error of numerical integration, if that is over a hundredth of it.
    pub integration_error: Option<f64>,
    /// Its lower and upper confidence limits, if there were data to resample.
    pub limits: Option<(f64, f64)>,
}

impl Chance {
    /// The mean number of blocks from one such event to the next; infinite for a chance of 0.
    pub fn return_period(&self) -> f64 {
        self.probability.recip()
    }
}
