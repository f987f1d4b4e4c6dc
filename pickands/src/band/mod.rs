//! Confidence bands for A, and the interval for theta.

mod interval;
mod resampling;
mod simultaneous;

pub use interval::Interval;
pub(crate) use resampling::{Refits, quantile_pair, successes};

use crate::{
    CoreError, DEFAULT_SEED, DependenceFunction, Error, Estimate, Points, Progress, limits,
};

/// The ways to make a [`Band`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BandKind {
    /// Holds the whole function at its stated level. It draws random multipliers of the pilot's
    /// influence values, and solves no further problem.
    #[default]
    Simultaneous,
    /// Resamples rows, refits, and takes quantiles at each point.
    Pointwise,
    /// Takes quantiles of each resampled coefficient: the paper's "simultaneous" band, which
    /// covers less often than its level says. Not for the spectral sieve.
    Coefficient,
    /// Projects the limits of the resampled pilot's pointwise band. Needs a sieve.
    Projected,
}

/// What band to make. Start from the default and set fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BandOptions {
    /// Default: simultaneous.
    pub kind: BandKind,
    /// Strictly between 0 and 1. Default: 0.95.
    pub level: f64,
    /// Default: 1,000 multiplier draws, or 500 resamples.
    pub replicates: Option<usize>,
    /// Decides the draws.
    pub seed: u64,
}

/// Limits for A at some points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// The lower limit at each point.
    pub lower: Vec<f64>,
    /// The upper limit at each point.
    pub upper: Vec<f64>,
    /// The replicates tried.
    pub replicates: usize,
    /// Those that failed, and so had no part in the limits.
    pub failed: usize,
}

impl BandKind {
    /// The name that the program and saved fits use, such as `pointwise`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Simultaneous => "simultaneous",
            Self::Pointwise => "pointwise",
            Self::Coefficient => "coefficient",
            Self::Projected => "projected",
        }
    }

    /// The kind with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Simultaneous, Self::Pointwise, Self::Coefficient, Self::Projected]
            .into_iter()
            .find(|kind| kind.name() == name)
    }
}

impl Default for BandOptions {
    fn default() -> Self {
        Self { kind: BandKind::default(), level: 0.95, replicates: None, seed: DEFAULT_SEED }
    }
}

impl BandOptions {
    pub(crate) fn replicate_count(&self) -> usize {
        self.replicates.unwrap_or(if self.kind == BandKind::Simultaneous { 1000 } else { 500 })
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        check_level(self.level)?;
        limits::check_replicates(self.replicate_count(), 2, 1)
    }
}

pub(crate) fn check_level(level: f64) -> Result<(), Error> {
    if level > 0.0 && level < 1.0 {
        return Ok(());
    }
    Err(CoreError::OutOfRange {
        name: "the level",
        value: level,
        allowed: "between 0 and 1, such as 0.95",
    }
    .into())
}

impl Estimate {
    /// A confidence band at `points`. The limits at one point do not depend on the others.
    ///
    /// ```
    /// use pickands::{BandOptions, Points};
    ///
    /// let rows: Vec<[f64; 2]> = (0..60).map(|row| [row, row * 7 % 60].map(f64::from)).collect();
    /// let fit = pickands::fit(&rows)?;
    /// let band = fit.estimate().band(&Points::lattice(2, 2)?, &BandOptions::default(), &())?;
    /// // A is known to be 1 at the vertices, and uncertain between them.
    /// assert_eq!((band.lower[0], band.upper[0]), (1.0, 1.0));
    /// assert!(band.lower[1] < band.upper[1]);
    /// # Ok::<(), pickands::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an option is out of range, the kind makes no sense for the sieve, or more than half the
    /// replicates fail.
    pub fn band(
        &self,
        points: &Points,
        options: &BandOptions,
        progress: &dyn Progress,
    ) -> Result<Band, Error> {
        options.check()?;
        if points.dimension() != self.dimension() {
            return Err(CoreError::WrongLength {
                what: "weights",
                expected: self.dimension(),
                found: points.dimension(),
            }
            .into());
        }
        match options.kind {
            BandKind::Simultaneous => simultaneous::band(self, points, options, progress),
            BandKind::Pointwise if self.projected.is_none() => {
                resampling::pilot_band(self, points, options, progress)
            }
            BandKind::Projected => resampling::projected_band(self, points, options, progress),
            BandKind::Pointwise | BandKind::Coefficient => {
                Refits::new(self, options, progress)?.band(options, points)
            }
        }
    }
}

/// `centre` plus and minus `margin`, cut to the bounds of A at `w`, and widened to hold `fit`.
fn limits_around(centre: f64, margin: f64, fit: f64, w: &[f64]) -> (f64, f64) {
    let floor = w.iter().copied().fold(0.0, f64::max);
    let cut = |value: f64| value.max(floor).min(1.0);
    (cut((centre - margin).min(fit)), cut((centre + margin).max(fit)))
}
