//! Confidence bands for A.

mod options;
mod resampling;

pub(crate) use options::check_level;
pub use options::{Band, BandKind, BandOptions};
pub(crate) use resampling::{Refits, quantile_pair, successes};

use crate::{CoreError, DependenceFunction, Error, Estimate, Points, Progress};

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
            BandKind::Simultaneous => {
                let advance = |done, total| progress.advance("band", done, total);
                let band = self.0.band_with_progress(points, &(*options).into(), &advance)?;
                Ok(Band { replicates: options.replicate_count(), ..band.into() })
            }
            BandKind::Pointwise if self.projection().is_none() => {
                resampling::pilot_band(self, points, options, progress)
            }
            BandKind::Projected => resampling::projected_band(self, points, options, progress),
            BandKind::Pointwise | BandKind::Coefficient => {
                Refits::new(self, options, progress)?.band(options, points)
            }
        }
    }
}
