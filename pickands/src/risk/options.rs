use super::method::RiskMethod;
use super::storms::StormGap;
use crate::{BandOptions, Error, Refusal, limits};

/// Up to this many columns a max-stable model's probabilities are exact sums, whose work grows as 4^d.
pub(super) const MOST_SUMMED: usize = 12;

/// How risks are computed. Start from the default and set fields.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct RiskOptions {
    /// The level of the intervals. Default: 0.95.
    pub level: f64,
    /// 0 for no intervals; otherwise the resamples or draws of the margins behind them, where any
    /// are needed. Default: 500, or 200 above 12 columns.
    pub replicates: Option<usize>,
    /// The blocks to simulate where exact sums cost too much: above 12 columns, or above 8 for
    /// Husler-Reiss and extremal-t models. Default: 200,000.
    pub draws: usize,
    /// Decides the resamples and the simulation.
    pub seed: u64,
    /// The columns' names, for messages. Default: their numbers.
    pub columns: Option<Vec<String>>,
    /// Columns, counted from 0, that are given to pass: see [`Risk::given`](super::Risk::given).
    pub given: Vec<usize>,
    /// Whether to find the [joint return curve](super::Risk::curve) of two columns.
    pub curve: bool,
    /// Whether a risk from a sample has its [back-test](super::Risk::back_test), which costs a fit at
    /// each level. Default: yes.
    pub back_test: bool,
    /// The joint model of a risk from data.
    pub method: RiskMethod,
    /// The count of columns whose fit [`Risk::tail`](super::Risk::tail) describes. Default: all.
    pub at_least: Option<usize>,
    /// If given, every return period counts storms: those asked, those of single columns and those of
    /// the event. A probability is then that a storm starts in a row. Conditional probabilities and the
    /// back-test still count rows. It needs data whose rows are in order of time.
    pub storms: Option<StormGap>,
}

impl Default for RiskOptions {
    fn default() -> Self {
        let BandOptions { level, seed, .. } = BandOptions::default();
        Self {
            level,
            replicates: None,
            draws: 200_000,
            seed,
            columns: None,
            given: Vec::new(),
            curve: false,
            back_test: true,
            method: RiskMethod::Auto,
            at_least: None,
            storms: None,
        }
    }
}

impl RiskOptions {
    pub(super) fn replicate_count(&self, dimension: usize) -> usize {
        self.replicates.unwrap_or(if dimension <= MOST_SUMMED { 500 } else { 200 })
    }

    /// Checks all that a source without data uses.
    pub(super) fn check(&self, columns: usize) -> Result<(), Error> {
        if limits::check("draws", Some(self.draws), limits::MAX_DRAWS, "use fewer draws")? == 0 {
            return Err(Error::Invalid("at least 1 draw is needed".into()));
        }
        if self.given.iter().any(|&column| column >= columns)
            || (0..columns).all(|at| self.given.contains(&at))
        {
            return Err(Refusal::Given { columns }.into());
        }
        if let Some(count) = self.at_least.filter(|count| !(1..=columns).contains(count)) {
            return Err(Refusal::Count { count, columns }.into());
        }
        if self.curve && columns != 2 {
            return Err(Refusal::CurveColumns { columns }.into());
        }
        Ok(())
    }

    pub(super) fn check_intervals(&self, dimension: usize) -> Result<(), Error> {
        crate::estimation::band::check_level(self.level)?;
        match self.replicate_count(dimension) {
            0 => Ok(()),
            replicates => limits::check_replicates(replicates, 2, dimension),
        }
    }
}
