//! The extremal-t and extremal skew-t models.
//!
//! Each Gaussian variable is kept as a unit vector of loadings on independent normals, so that
//! conditioning is a projection and no variance comes out negative. Skewness is one more such
//! variable, hidden, that is conditioned to be negative.

use alloc::{format, vec::Vec};

use libm::{exp, expm1, log, sqrt};
use pickands_core::internal::{Derivatives, Magnitude, PairPoint};
use rand::Rng;

use super::extremal_functions::{ExtremalFunctions, draw_by_extremal_functions};
use super::interface::Law;
use super::set_rates::{ForEachSet, SetRates};
use super::spectral_mean::{self, Gaussian};
use super::variates::{LogGamma, exponential, normal, uniform};
use crate::ModelError;
use crate::numeric::elliptical::{Elliptical, HalfSpace, LARGEST_BOUND};
use crate::numeric::factor::{cholesky_rows, dot, minus_multiple, normalise};
use crate::numeric::special::Student;
use crate::numeric::student_pair;

/// The least chance of a variable's skewing condition that leaves room to divide by it.
const LEAST_CHANCE: f64 = 1e-200;

pub(crate) struct ExtremalT {
    corr: Vec<Vec<f64>>,
    nu: f64,
    loadings: Vec<Vec<f64>>,
    /// One for each variable, or none without a slant.
    skews: Vec<Skew>,
    student: Student,
    /// Half a chi-squared variate with nu + 1 degrees of freedom.
    radial: LogGamma,
    /// The same with one more degree, for when the hidden variable is given too.
    radial_given_hidden: LogGamma,
}

/// The hidden variable, given that one variable is the anchor.
struct Skew {
    /// The unit vector of its part that is independent of the anchor.
    direction: Vec<f64>,
    /// The most that this part may be, in units of the anchor.
    bound: f64,
    /// The chance that it is no more.
    chance: f64,
    log_chance: f64,
}

fn factor(
    dimension: usize,
    corr: impl Fn(usize, usize) -> f64,
) -> Result<Vec<Vec<f64>>, ModelError> {
    cholesky_rows(dimension, corr)
        .ok_or(ModelError::NotDefinite { parameter: "corr", allowed: "positive definite" })
}

/// The loadings of slant'X.
fn combine(loadings: &[Vec<f64>], slant: &[f64]) -> Vec<f64> {
    (0..slant.len()).map(|k| loadings.iter().zip(slant).map(|(row, a)| a * row[k]).sum()).collect()
}

/// The slant of the margin on `kept`, which is not the sub-vector of the joint slant.
pub(crate) fn marginal_slant(
    corr: &[Vec<f64>],
    slant: &[f64],
    kept: &[usize],
) -> Result<Vec<f64>, ModelError> {
    let dropped = (0..slant.len()).filter(|i| !kept.contains(i));
    let order: Vec<usize> = kept.iter().copied().chain(dropped).collect();
    let loadings = factor(order.len(), |i, k| corr[order[i]][order[k]])?;
    let mut result = combine(&loadings, &order.iter().map(|&i| slant[i]).collect::<Vec<_>>());
    let unexplained = result.split_off(kept.len());
    let noise = sqrt(1.0 + dot(&unexplained, &unexplained));
    for i in (0..kept.len()).rev() {
        let later: f64 = (i + 1..kept.len()).map(|k| loadings[k][i] * result[k]).sum();
        result[i] = (result[i] / noise - later) / loadings[i][i];
    }
    Ok(result)
}

impl ExtremalT {
    pub(crate) fn new(corr: Vec<Vec<f64>>, slant: &[f64], nu: f64) -> Result<Self, ModelError> {
        let mut loadings = factor(corr.len(), |i, k| corr[i][k])?;
        let student = Student::new(nu + 1.0);
        let mut skews = Vec::new();
        if slant.iter().any(|&entry| entry != 0.0) {
            let mut hidden: Vec<f64> = combine(&loadings, slant).iter().map(|x| -x).collect();
            hidden.push(1.0);
            for (variable, row) in loadings.iter_mut().enumerate() {
                row.push(0.0);
                let along = dot(&hidden, row);
                let mut direction = minus_multiple(&hidden, along, row);
                let bound = -along / normalise(&mut direction);
                let chance = student.cdf(sqrt(nu + 1.0) * bound);
                if chance < LEAST_CHANCE {
                    return Err(ModelError::OutOfRange {
                        parameter: format!("nu, with this slant at index {variable},"),
                        value: nu,
                        allowed: "smaller, or the slant less negative: the variable is positive \
                                  with a chance below 1e-200",
                    });
                }
                skews.push(Skew { direction, bound, chance, log_chance: log(chance) });
            }
        }
        let radial = LogGamma::new((nu + 1.0) / 2.0);
        let radial_given_hidden = LogGamma::new((nu + 2.0) / 2.0);
        Ok(Self { corr, nu, loadings, skews, student, radial, radial_given_hidden })
    }

    fn log_chance(&self, variable: usize) -> f64 {
        self.skews.get(variable).map_or(0.0, |skew| skew.log_chance)
    }

    /// The logarithm of the ratio of two Gaussian variables at which Y is exp(`log_ratio`).
    fn log_quotient(&self, anchor: usize, variable: usize, log_ratio: f64) -> f64 {
        (log_ratio + (self.log_chance(variable) - self.log_chance(anchor))) / self.nu
    }

    /// That ratio, as a standard Student variable.
    fn bound(&self, anchor: usize, variable: usize, log_ratio: f64) -> f64 {
        let corr = self.corr[variable][anchor];
        let gap = expm1(self.log_quotient(anchor, variable, log_ratio)) + (1.0 - corr);
        (sqrt(self.nu + 1.0) * gap / sqrt((1.0 - corr) * (1.0 + corr))).min(LARGEST_BOUND)
    }

    /// For two variables: the chance that Y stays below exp(`log_ratio`), which is l's slope.
    fn slope(&self, anchor: usize, log_ratio: f64) -> Magnitude {
        match self.condition(anchor) {
            None => self.student.lower_tail(self.bound(anchor, 1 - anchor, log_ratio)),
            Some((hidden, chance)) => {
                let own = self.stays_below(anchor, 1 - anchor, log_ratio);
                student_pair::probability(self.student, own, hidden) * chance.recip()
            }
        }
    }

    /// That slope's derivative in `log_ratio`.
    fn slope_growth(&self, anchor: usize, log_ratio: f64) -> Magnitude {
        let (other, corr) = (1 - anchor, self.corr[0][1]);
        let stretch = sqrt((self.nu + 1.0) / ((1.0 - corr) * (1.0 + corr)));
        let growth = Magnitude::exp(self.log_quotient(anchor, other, log_ratio) - log(self.nu));
        let density = match self.condition(anchor) {
            None => self.student.density(self.bound(anchor, other, log_ratio)),
            Some((hidden, chance)) => {
                let own = self.stays_below(anchor, other, log_ratio);
                student_pair::density_at_bound(self.student, &own, &hidden) * chance.recip()
            }
        };
        density * growth * stretch
    }

    /// A variate of density proportional to (1 + t^2)^(-nu/2 - 1), given that it is within the
    /// bound. Either rejection loop accepts at least a fifth of its proposals.
    fn draw_hidden(&self, skew: &Skew, rng: &mut dyn Rng) -> f64 {
        if skew.chance >= 0.2 {
            loop {
                let t = normal(rng) * inverse_chi(&self.radial, rng);
                if t <= skew.bound {
                    return t;
                }
            }
        }
        let edge = skew.bound * skew.bound;
        loop {
            // 1 / (1 + t^2) has a beta law, of which the power at 0 is inverted exactly.
            let square = edge + (1.0 + edge) * expm1(2.0 * exponential(rng) / (self.nu + 1.0));
            let u = uniform(rng);
            if u * u * (1.0 + edge.recip()) <= 1.0 + square.recip() {
                return -sqrt(square);
            }
        }
    }
}

fn inverse_chi(half_square: &LogGamma, rng: &mut dyn Rng) -> f64 {
    exp(-half_square.draw(rng) / 2.0) * core::f64::consts::FRAC_1_SQRT_2
}

fn set_component(vector: &mut [f64], direction: &[f64], value: f64) {
    let change = value - dot(vector, direction);
    vector.iter_mut().zip(direction).for_each(|(entry, along)| *entry += change * along);
}

impl Gaussian for ExtremalT {
    fn law(&self) -> Elliptical {
        Elliptical::Student(self.student)
    }

    fn stays_below(&self, anchor: usize, variable: usize, log_ratio: f64) -> HalfSpace {
        let corr = self.corr[variable][anchor];
        let direction = minus_multiple(&self.loadings[variable], corr, &self.loadings[anchor]);
        HalfSpace::new(direction, self.bound(anchor, variable, log_ratio))
    }

    fn condition(&self, anchor: usize) -> Option<(HalfSpace, f64)> {
        let skew = self.skews.get(anchor)?;
        let bound = sqrt(self.nu + 1.0) * skew.bound;
        Some((HalfSpace::new(skew.direction.clone(), bound), skew.chance))
    }

    fn loadings(&self, variable: usize) -> &[f64] {
        &self.loadings[variable][..=variable]
    }

    fn height(&self, anchor: usize, variable: usize, ratio: f64, _: &[f64]) -> f64 {
        if ratio <= 0.0 {
            return 0.0;
        }
        exp(self.nu * log(ratio) + self.log_chance(anchor) - self.log_chance(variable))
    }
}

impl Law for ExtremalT {
    fn value(&self, w: &[f64]) -> f64 {
        spectral_mean::of_largest(self, w)
    }

    fn relative_error(&self, variables: usize) -> f64 {
        spectral_mean::relative_error(self, variables)
    }

    fn pair_derivatives(&self, at: PairPoint) -> Derivatives {
        let log_ratios = [at.log_ratio, -at.log_ratio];
        // Either anchor gives the mixed derivative, and this one's bound is of moderate size.
        let anchor = usize::from(self.log_quotient(0, 1, at.log_ratio) > 0.0);
        let mixed = self.slope_growth(anchor, log_ratios[anchor]) * at.z[1 - anchor].recip();
        Derivatives::of_slopes(at, [0, 1].map(|j| self.slope(j, log_ratios[j])), Some(mixed))
    }

    fn set_rates(&self, z: &[f64], for_each: ForEachSet<'_>) -> SetRates {
        SetRates::from_joint_rates(z, for_each, |set| spectral_mean::of_least(self, z, set))
    }

    fn draw(&self, rng: &mut dyn Rng, z: &mut [f64], scratch: &mut Vec<f64>) {
        draw_by_extremal_functions(self, rng, z, scratch);
    }
}

/// Shared: the independent normals, in units of the anchor's Gaussian variable.
impl ExtremalFunctions for ExtremalT {
    fn shared_len(&self) -> usize {
        self.loadings[0].len()
    }

    fn draw_shared(&self, anchor: usize, rng: &mut dyn Rng, shared: &mut [f64]) {
        if let Some(skew) = self.skews.get(anchor) {
            let hidden = self.draw_hidden(skew, rng);
            let scale = sqrt(1.0 + hidden * hidden) * inverse_chi(&self.radial_given_hidden, rng);
            shared.fill_with(|| scale * normal(rng));
            set_component(shared, &skew.direction, hidden);
        } else {
            let scale = inverse_chi(&self.radial, rng);
            shared.fill_with(|| scale * normal(rng));
        }
        set_component(shared, &self.loadings[anchor], 1.0);
    }

    fn coordinate(&self, anchor: usize, variable: usize, _: &mut dyn Rng, shared: &[f64]) -> f64 {
        self.height(anchor, variable, dot(self.loadings(variable), shared), shared)
    }
}
