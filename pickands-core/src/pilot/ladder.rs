//! Theta by threshold.

use alloc::{vec, vec::Vec};

use super::focused::{Focused, top_focus};
use super::mean::pool;
use super::runs::{Groups, run_length};
use super::traits::Pilot;
use crate::student::{Interval, check_level, margin};
use crate::{DependenceFunction, Error, Points, Real, Sample};

/// Rungs further apart than this many standard errors differ. It is strict, because a needless move
/// doubles the error.
const DIFFERENT: f64 = 3.5;
/// Thetas that differ by less than this are equal but for rounding, even in `f32`.
const ROUNDING: f64 = 1e-4;

/// The focused pilot's theta at focus 1, 2, 4, ... up to the [top](crate::top_focus). It is flat if
/// the sample is max-stable, and climbs if dependence fades in the extremes.
///
/// ```
/// use pickands_core::{Ladder, Margins, Sample, Ties};
///
/// // The small values agree, and the large ones do not.
/// let rows: Vec<[f64; 2]> =
///     (0..400).map(|i| [i, if i < 200 { i } else { 200 + i * 77 % 200 }].map(f64::from)).collect();
/// let ladder = Ladder::new(&Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?)?;
/// let rungs = ladder.rungs(0.95)?;
/// assert!(rungs[0].theta.estimate < 1.4 && rungs[5].theta.estimate > 1.8);
/// assert!(ladder.automatic_focus() > 1.0);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Ladder {
    steps: Vec<Step>,
    /// Theta under independence.
    largest: f64,
}

#[derive(Clone, Debug, PartialEq)]
struct Step {
    focus: f64,
    theta: f64,
    /// Their inner products are covariances.
    deviations: Vec<f64>,
}

/// Theta at one level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Rung {
    /// The level, as the rows from one passage to the next.
    pub focus: f64,
    /// The focused pilot's theta. Like its limits, it may be outside [1, d].
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub theta: Interval,
    /// The probability that all columns exceed their thresholds, given that one does. It falls to 0
    /// under asymptotic independence. The crate `pickands` fills it in, as it does `eta`.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub chi: Option<Interval>,
    /// Ledford and Tawn's coefficient of tail dependence: 1 under asymptotic dependence, and 1 / d
    /// under independence.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub eta: Option<Interval>,
}

impl Ladder {
    /// Computes every rung.
    ///
    /// # Errors
    /// If some column has no large value under the sample's margins.
    pub fn new<T: Real>(sample: &Sample<T>) -> Result<Self, Error> {
        let dimension = sample.dimension();
        let centre = Points::centre(dimension)?;
        let (w, scale) = (centre.as_flat(), dimension as f64);
        let top = sample.imputations().iter().map(top_focus).fold(top_focus(sample), f64::min);
        let foci: Vec<f64> =
            (0..).map(|rung| f64::from(1 << rung)).take_while(|&focus| focus <= top).collect();
        let (mut steps, mut groups) = (Vec::new(), None);
        Focused::at_each(&foci, sample, |focus, pilot| {
            let influence =
                || pilot.influence_unchecked(w).into_iter().flatten().map(T::as_f64).collect();
            let groups =
                groups.get_or_insert_with(|| Groups::new(sample, run_length(sample, influence)));
            let sums = groups.influence(pilot, w).into_iter();
            let deviations = sums.map(|sum| scale * (sum / sample.rows() as f64)).collect();
            steps.push(Step { focus, theta: pilot.extremal_coefficient().as_f64(), deviations });
        })?;
        if !sample.imputations().is_empty() {
            add_imputations(&mut steps, &foci, sample.imputations())?;
        }
        Ok(Self { steps, largest: scale })
    }

    /// Each rung, with its interval at `level`.
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1.
    pub fn rungs(&self, level: f64) -> Result<Vec<Rung>, Error> {
        check_level(level)?;
        let rung = |&Step { focus, theta, ref deviations }: &Step| {
            let margin = margin(deviations, level);
            Rung {
                focus,
                theta: Interval { estimate: theta, lower: theta - margin, upper: theta + margin },
                chi: None,
                eta: None,
            }
        };
        Ok(self.steps.iter().map(rung).collect())
    }

    /// The lowest rung whose theta is within 3.5 standard errors of that at every higher one; and
    /// if that is not the first, the next, since what a test cannot see need not be nothing.
    /// Thetas above d count as d, which is what every fit would make of them.
    pub fn automatic_focus(&self) -> f64 {
        let agree = |low: &Step, high: &Step| {
            let gaps = low.deviations.iter().zip(&high.deviations).map(|(a, b)| (a - b) * (a - b));
            let gap = low.theta.min(self.largest) - high.theta.min(self.largest);
            gap.abs() <= DIFFERENT * libm::sqrt(gaps.sum()) + ROUNDING
        };
        let is_flat_from =
            |&at: &usize| self.steps[at + 1..].iter().all(|high| agree(&self.steps[at], high));
        let last = self.steps.len() - 1;
        match (0..last).find(is_flat_from).unwrap_or(last) {
            0 => 1.0,
            lowest => self.steps[last.min(lowest + 1)].focus,
        }
    }
}

/// Rubin's rule: the mean of the thetas, and their spread added to that within the first sample.
fn add_imputations<T: Real>(
    steps: &mut [Step],
    foci: &[f64],
    imputations: &[Sample<T>],
) -> Result<(), Error> {
    let mut thetas: Vec<Vec<f64>> = steps.iter().map(|step| vec![step.theta]).collect();
    for sample in imputations {
        let mut found = Vec::new();
        Focused::at_each(foci, sample, |_, pilot| found.push(pilot.extremal_coefficient()))?;
        thetas.iter_mut().zip(found).for_each(|(thetas, theta)| thetas.push(theta.as_f64()));
    }
    for (step, thetas) in steps.iter_mut().zip(thetas) {
        let (mean, between) = pool(thetas);
        step.theta = mean;
        step.deviations.extend(between);
    }
    Ok(())
}
