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
    /// A probability with no error and no limits. Set the other fields where they are known.
    pub fn new(probability: f64) -> Self {
        Self { probability, standard_error: None, integration_error: None, limits: None }
    }

    /// The share of so many simulated rows. Its error is that of the rule of succession, so that a
    /// count of none does not pass for certainty.
    pub(super) fn of_draws(count: usize, draws: usize) -> Self {
        let draws = draws.max(1) as f64;
        let smoothed = (count as f64 + 1.0) / (draws + 2.0);
        let standard_error = Some((smoothed * (1.0 - smoothed) / draws).sqrt());
        Self { standard_error, ..Self::new(count as f64 / draws) }
    }

    /// The mean number of blocks from one such event to the next; infinite for a chance of 0.
    pub fn return_period(&self) -> f64 {
        self.probability.recip()
    }
}
