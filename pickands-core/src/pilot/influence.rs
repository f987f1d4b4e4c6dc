//! Influence values of the standard pilots (Theorem 2.4 of Marcon and others, made computable).
//!
//! A pilot is a smooth map of the mean of f = h(xi), less a marginal term. A row acts on that mean
//! directly, and through the estimated margins, which move the U of every other row. With ranks
//! the marginal term is a constant, so it drops out of both.

use alloc::vec::Vec;

use super::estimate::Estimate;
use super::kind::StandardPilot;
use super::tiles::Summand;
use super::weights::{add_rank_influence, rate};
use crate::Real;

/// One column's part in the minimum at a point.
struct Candidate<T> {
    column: usize,
    weight: T,
    /// What `stored` is multiplied by, or added to.
    constant: T,
    stored: Vec<T>,
    combined: Vec<T>,
}

impl<T: Real> Estimate<T> {
    pub(super) fn influence_values(&self, w: &[T]) -> Vec<T> {
        let rows = self.sample.rows();
        let candidates: Vec<Candidate<T>> = self
            .terms(w)
            .map(|(column, constant)| self.candidate(column, w[column], constant))
            .collect();
        let mut least = alloc::vec![T::infinity(); rows];
        let mut attaining = zeros::<T>(rows);
        for candidate in &candidates {
            least
                .iter_mut()
                .zip(&candidate.combined)
                .for_each(|(least, &x)| *least = if x < *least { x } else { *least });
        }
        for candidate in &candidates {
            for ((count, &x), &least) in attaining.iter_mut().zip(&candidate.combined).zip(&least) {
                *count += if x == least { T::one() } else { T::zero() };
            }
        }
        let summands: Vec<T> = least.iter().map(|&least| self.h(least)).collect();
        let mean = mean_of(&summands);

        let mut influence = summands.clone();
        for candidate in &candidates {
            // Columns that tie for the minimum share the row, so that their order does not count.
            let shares = || {
                (0..rows)
                    .filter(|&row| candidate.combined[row] == least[row])
                    .map(|row| (row, attaining[row].recip()))
            };
            let mut slopes = zeros(rows);
            let uniform = self.sample.columns().nth(candidate.column).unwrap_or_default();
            for (row, share) in shares() {
                slopes[row] = share
                    * self.slope(candidate, summands[row], uniform[row], rate(candidate.weight));
            }
            if self.sample.margins().is_rank_based() {
                let ascending =
                    self.sample.ascending_rows().nth(candidate.column).unwrap_or_default();
                add_rank_influence(uniform, ascending, &slopes, rows, &mut influence);
                continue;
            }
            let own_share = || {
                shares().map(|(row, share)| (share * summands[row]).as_f64()).sum::<f64>()
                    / rows as f64
            };
            let factor = T::of(self.marginal_factor(w, candidate.weight.as_f64(), mean, own_share));
            for row in 0..rows {
                let (term, term_rate) = match self.kind {
                    StandardPilot::Madogram => {
                        (self.h(candidate.stored[row] * candidate.constant), rate(candidate.weight))
                    }
                    _ => (candidate.stored[row], T::one()),
                };
                influence[row] -= factor * term;
                slopes[row] -= factor * self.slope(candidate, term, uniform[row], term_rate);
            }
            if let Some(sensitivity) = self.gev_sensitivities.get(candidate.column) {
                sensitivity.add_influence(&slopes, &mut influence);
            }
        }
        let (centre, scale) = (T::of(mean_of(&influence)), T::of(self.slope_in_mean(w, mean)));
        influence.iter_mut().for_each(|value| *value = scale * (*value - centre));
        influence
    }

    fn candidate(&self, column: usize, weight: T, constant: T) -> Candidate<T> {
        let stored = self.tiles.column(column);
        let combined = match self.summand() {
            Summand::Sum => stored.iter().map(|&x| x + constant).collect(),
            _ => stored.iter().map(|&x| x * constant).collect(),
        };
        Candidate { column, weight, constant, stored, combined }
    }

    fn h(&self, combined: T) -> T {
        if self.summand() == Summand::HalfPower { (-combined).exp2() } else { combined }
    }

    /// The derivative in U of `summand` = h(`rate` E).
    fn slope(&self, candidate: &Candidate<T>, summand: T, u: T, rate: T) -> T {
        match self.kind {
            StandardPilot::Madogram | StandardPilot::Focused { .. } | StandardPilot::Auto => {
                summand * rate / u
            }
            StandardPilot::Pickands | StandardPilot::PickandsUncorrected => -rate / u,
            StandardPilot::HallTajvidi => -rate / (u * T::of(self.column_means[candidate.column])),
            StandardPilot::Cfg | StandardPilot::CfgUncorrected => (u * u.ln()).recip(),
            StandardPilot::Power { exponent } => T::of(exponent) * summand / (u * u.ln()),
        }
    }

    /// How much of a column's marginal mean is, to first order, taken off the mean of f.
    fn marginal_factor(&self, w: &[T], weight: f64, mean: f64, own_share: impl Fn() -> f64) -> f64 {
        match self.kind {
            StandardPilot::Madogram | StandardPilot::Focused { .. } | StandardPilot::Auto => {
                1.0 / w.len() as f64
            }
            StandardPilot::Pickands | StandardPilot::Cfg => weight,
            StandardPilot::PickandsUncorrected | StandardPilot::CfgUncorrected => 0.0,
            StandardPilot::HallTajvidi => own_share(),
            StandardPilot::Power { .. } => weight * mean / self.weighted_column_mean(w),
        }
    }

    /// The derivative of the estimate in the mean of f.
    fn slope_in_mean(&self, w: &[T], mean: f64) -> f64 {
        let estimate = self.finish(w, mean);
        match self.kind {
            StandardPilot::Madogram => (1.0 + estimate) * (1.0 + estimate),
            StandardPilot::Cfg | StandardPilot::CfgUncorrected => -estimate,
            StandardPilot::Power { exponent } => -estimate / (exponent * mean),
            _ => -estimate * estimate,
        }
    }
}

fn mean_of<T: Real>(values: &[T]) -> f64 {
    values.iter().map(|value| value.as_f64()).sum::<f64>() / values.len() as f64
}

fn zeros<T: Real>(length: usize) -> Vec<T> {
    alloc::vec![T::zero(); length]
}
