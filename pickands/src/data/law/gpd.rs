//! The data's own distribution below a threshold, and a generalised Pareto law above it.

use crate::law::misfit::{Misfit, misfit_of};
use crate::{CoreError, Error, Gev, Refusal};

const FEWEST_EXCESSES: usize = 10;
/// The default tail: this share of the rows, or more to have this many, up to this share.
const USUAL_TAIL: (f64, f64, f64) = (0.02, 100.0, 0.25);
const MOST_QUANTILES: usize = 256;
/// A gain in log-likelihood that three more parameters make by chance once in a thousand times.
const CLEARLY_BETTER: f64 = 8.0;

/// A column's distribution: its own quantiles up to a threshold u, and above that
/// P(X > x) = rate (1 + shape (x - u) / scale)^(-1/shape).
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Gpd {
    /// The threshold u.
    pub threshold: f64,
    /// The scale.
    pub scale: f64,
    /// The shape. A positive one is a heavy tail, and a negative one a tail with an end.
    pub shape: f64,
    /// The share of values above the threshold.
    pub rate: f64,
    /// Evenly spaced quantiles of the other values, from the least to the threshold.
    pub quantiles: Vec<f64>,
}

impl Gpd {
    /// Fits by maximum likelihood above the threshold that at most `tail_fraction` of the values
    /// pass. The default is 2%, or 100 values if that is more, but no more than a quarter.
    ///
    /// ```
    /// let values: Vec<f64> = (1..=50_000).map(|i| -((f64::from(i) - 0.5) / 50_000.0).ln()).collect();
    /// let exponential = pickands::law::Gpd::fit(&values, None, "x")?;
    /// assert!(exponential.shape.abs() < 0.02 && (exponential.level(1e-4) - 9.21).abs() < 0.1);
    /// # Ok::<(), pickands::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the fraction is strictly between 0 and 1, and at least 10 values pass the threshold.
    /// That error names `column`. Values that are not finite are passed over.
    pub fn fit(values: &[f64], tail_fraction: Option<f64>, column: &str) -> Result<Self, Error> {
        Self::fit_peaks(values, None, tail_fraction, column)
    }

    /// The same for sliding maxima, whose tail is fitted to their `peaks`. It takes as many of those as
    /// it would take values, but no more than half, so that the window has little part in the result.
    pub(crate) fn fit_peaks(
        values: &[f64],
        peaks: Option<&[f64]>,
        tail_fraction: Option<f64>,
        column: &str,
    ) -> Result<Self, Error> {
        let ascending = |values: &[f64]| {
            let mut sorted: Vec<f64> = values.iter().copied().filter(|x| x.is_finite()).collect();
            sorted.sort_unstable_by(f64::total_cmp);
            sorted
        };
        let (sorted, peaks) = (ascending(values), peaks.map(ascending));
        let rows = sorted.len() as f64;
        let value =
            tail_fraction.unwrap_or((USUAL_TAIL.1 / rows).clamp(USUAL_TAIL.0, USUAL_TAIL.2));
        if !(value > 0.0 && value < 1.0) {
            let allowed = "between 0 and 1, such as 0.05";
            return Err(CoreError::OutOfRange { name: "the tail fraction", value, allowed }.into());
        }
        let wanted = (value * rows + 1e-9) as usize;
        let (fitted, wanted) =
            peaks.as_ref().map_or((&sorted, wanted), |peaks| (peaks, wanted.min(peaks.len() / 2)));
        let threshold =
            fitted.get(fitted.len().saturating_sub(1 + wanted)).copied().unwrap_or(f64::NAN);
        let body = &sorted[..sorted.partition_point(|&x| x <= threshold)];
        let tail = &fitted[fitted.partition_point(|&x| x <= threshold)..];
        if tail.len() < FEWEST_EXCESSES {
            let (column, found, needed) = (column.into(), tail.len(), FEWEST_EXCESSES);
            return Err(Refusal::ThinTail { column, threshold, found, needed }.into());
        }
        let (scale, shape) = most_likely(&Vec::from_iter(tail.iter().map(|x| x - threshold)));
        let steps = (body.len() - 1).clamp(1, MOST_QUANTILES);
        let quantiles = (0..=steps).map(|step| body[step * (body.len() - 1) / steps]).collect();
        Ok(Self {
            threshold,
            scale,
            shape,
            rate: (sorted.len() - body.len()) as f64 / rows,
            quantiles,
        })
    }

    /// P(X > `level`).
    pub fn exceedance(&self, level: f64) -> f64 {
        if level >= self.threshold {
            return self.rate * survival((level - self.threshold) / self.scale, self.shape);
        }
        let above = self.quantiles.partition_point(|&quantile| quantile <= level);
        let (Some(low), Some(high)) =
            (self.quantiles.get(above.wrapping_sub(1)), self.quantiles.get(above))
        else {
            return 1.0;
        };
        let place = (above - 1) as f64 + (level - low) / (high - low);
        1.0 - (1.0 - self.rate) * place / (self.quantiles.len() - 1) as f64
    }

    /// The level that is passed with this chance.
    pub fn level(&self, exceedance: f64) -> f64 {
        if exceedance <= self.rate || self.quantiles.len() < 2 {
            return self.threshold + self.scale * excess((self.rate / exceedance).ln(), self.shape);
        }
        let steps = self.quantiles.len() - 1;
        let place = ((1.0 - exceedance) / (1.0 - self.rate)).clamp(0.0, 1.0) * steps as f64;
        let at = (place as usize).min(steps - 1);
        self.quantiles[at] + (place - at as f64) * (self.quantiles[at + 1] - self.quantiles[at])
    }

    #[cfg(feature = "serde")]
    pub(crate) fn is_valid(&self) -> bool {
        let numbers = [self.threshold, self.scale, self.shape];
        numbers.iter().chain(&self.quantiles).all(|number| number.is_finite())
            && self.scale > 0.0
            && (self.rate > 0.0 && self.rate < 1.0)
            && (self.quantiles.len() >= 2 && self.quantiles.is_sorted())
            && self.quantiles.last() == Some(&self.threshold)
    }

    /// Whether it describes the upper tail of some values clearly better than a GEV distribution does,
    /// by their likelihood with those below its threshold censored. So many columns are `tested`.
    pub(crate) fn beats(&self, gev: Gev, values: &[f64], tested: usize) -> bool {
        let tail = Vec::from_iter(values.iter().copied().filter(|&x| x > self.threshold));
        let below = (values.len() - tail.len()) as f64;
        let density =
            |&x: &f64| (self.exceedance(x) / (self.scale + self.shape * (x - self.threshold))).ln();
        let own = below * (-self.rate).ln_1p() + tail.iter().map(density).sum::<f64>();
        // Halfway to the next value, so that rounding does not count against it.
        let edge =
            f64::midpoint(self.threshold, tail.iter().copied().fold(f64::INFINITY, f64::min));
        let other = below * gev.cdf(edge).ln() + gev.log_likelihood(&tail);
        own - other > CLEARLY_BETTER + (tested as f64).ln()
    }

    pub(crate) fn misfit(&self, values: &[f64], tested: usize) -> Option<Misfit> {
        let with_share = |&x: &f64| (x, 1.0 - self.exceedance(x) / self.rate);
        let mut tail: Vec<_> =
            values.iter().filter(|&&x| x > self.threshold).map(with_share).collect();
        tail.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        misfit_of(&tail, true, tested)
    }
}

/// The chance that an excess passes `z` scales.
pub(super) fn survival(z: f64, shape: f64) -> f64 {
    if shape == 0.0 { (-z).exp() } else { (-(shape * z).max(-1.0).ln_1p() / shape).exp() }
}

/// The excess, in scales, that is passed with the chance exp(-`rarity`).
pub(super) fn excess(rarity: f64, shape: f64) -> f64 {
    if shape == 0.0 { rarity } else { (shape * rarity).exp_m1() / shape }
}

/// The scale and shape, by the profile likelihood of their ratio (Grimshaw, 1993). Shapes below -1,
/// where the likelihood has no bound, are left out.
fn most_likely(ascending: &[f64]) -> (f64, f64) {
    const STEP: f64 = 0.25;
    let (count, largest) = (ascending.len() as f64, ascending[ascending.len() - 1]);
    // At `stretch` = ln(1 + shape * largest / scale).
    let parameters = |stretch: f64| {
        let ratio = if stretch == 0.0 { 1e-12 } else { stretch.exp_m1() } / largest;
        let shape = ascending.iter().map(|excess| (ratio * excess).ln_1p()).sum::<f64>() / count;
        (shape / ratio, shape)
    };
    let height = |stretch: f64| match parameters(stretch) {
        (scale, shape) if shape > -1.0 => -scale.ln() - shape,
        _ => f64::NEG_INFINITY,
    };
    let grid = (-60..=120).map(|step| STEP * f64::from(step)).map(|at| (height(at), at));
    let mut best =
        grid.fold((f64::NEG_INFINITY, 0.0), |best, next| if next.0 > best.0 { next } else { best });
    for halvings in 1..30 {
        for at in [-STEP, STEP].map(|step| best.1 + step / f64::from(1 << halvings)) {
            best = Some((height(at), at)).filter(|next| next.0 > best.0).unwrap_or(best);
        }
    }
    parameters(best.1)
}
