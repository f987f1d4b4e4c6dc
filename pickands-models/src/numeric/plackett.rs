//! Probabilities of up to five events by Plackett's identity, integrated along the straight path
//! from perfect correlation.

use core::f64::consts::TAU;

use libm::{exp, log1p, sqrt};

use super::elliptical::{Elliptical, HalfSpace, LARGEST_BOUND};
use super::quadrature::tanh_sinh;

pub(super) const MAX_SIZE: usize = 5;
/// Between successive refinements, relative to the rarest event. The finer one is far closer.
const TOLERANCE: f64 = 1e-11;

#[derive(Default)]
struct Problem {
    size: usize,
    bounds: [f64; MAX_SIZE],
    /// One minus the correlation, above the diagonal.
    gaps: [[f64; MAX_SIZE]; MAX_SIZE],
}

pub(super) fn probability(law: &Elliptical, region: &[HalfSpace]) -> f64 {
    let mut problem = Problem { size: region.len(), ..Problem::default() };
    for (k, second) in region.iter().enumerate() {
        problem.bounds[k] = second.bound;
        for (i, first) in region[..k].iter().enumerate() {
            let differences = first.direction.iter().zip(&second.direction).map(|(a, b)| a - b);
            problem.gaps[i][k] = (differences.map(|x| x * x).sum::<f64>() / 2.0).min(2.0);
        }
    }
    problem.solve(law, None)
}

impl Problem {
    fn gap(&self, i: usize, k: usize) -> f64 {
        self.gaps[i.min(k)][i.max(k)]
    }

    /// An inner problem is given the absolute `tolerance` that its weight calls for.
    fn solve(&self, law: &Elliptical, tolerance: Option<f64>) -> f64 {
        let rarest = law.cdf(self.bounds[..self.size].iter().copied().fold(f64::MAX, f64::min));
        let tolerance = tolerance.unwrap_or(TOLERANCE * rarest);
        if rarest <= 1e-3 * tolerance {
            return rarest;
        }
        let pairs = (1..self.size).flat_map(|k| (0..k).map(move |i| (i, k)));
        let lost: f64 = pairs.map(|(i, k)| self.lost_by_pair(law, i, k, tolerance)).sum();
        (rarest - lost).clamp(0.0, rarest)
    }

    /// The correlation of the pair is cos u along the path. Integrating over tan(u/4) needs no
    /// trigonometry, and keeps 1 - cos u free of cancellation.
    fn lost_by_pair(&self, law: &Elliptical, i: usize, k: usize, tolerance: f64) -> f64 {
        let gap = self.gap(i, k);
        if gap < 1e-40 {
            return 0.0;
        }
        let end = sqrt(gap / 2.0) / (1.0 + sqrt(1.0 - gap / 2.0));
        let (mean, half_difference) = self.mean_and_half_difference(i, k);
        tanh_sinh(tolerance, |node, weight| {
            let tangent = end * node;
            let inverse = (1.0 + tangent * tangent).recip();
            let (sine, cosine) = (2.0 * tangent * inverse, (1.0 - tangent * tangent) * inverse);
            let (near, far) = (2.0 * sine * sine, (cosine * cosine).max(1e-40));
            let form = mean * mean / far + 2.0 * half_difference * half_difference / near;
            let (log_density, inflation) = match law {
                Elliptical::Normal => (-form / 2.0, 1.0),
                Elliptical::Student(student) => {
                    let share = form / student.degrees();
                    (-student.degrees() / 2.0 * log1p(share), 1.0 + share)
                }
            };
            let term = weight * exp(log_density) * inverse * end * (4.0 / TAU);
            if self.size == 2 || term <= 1e-5 * tolerance {
                return term;
            }
            let rest = self.given_pair(i, k, near, far, inflation);
            term * rest.solve(law, Some(0.1 * tolerance / term))
        })
    }

    fn mean_and_half_difference(&self, i: usize, k: usize) -> (f64, f64) {
        ((self.bounds[i] + self.bounds[k]) / 2.0, (self.bounds[i] - self.bounds[k]) / 2.0)
    }

    /// The other events, given that `i` and `k` are at their bounds, where the correlation of the
    /// two is 1 - `near` = 2 `far` - 1.
    fn given_pair(&self, i: usize, k: usize, near: f64, far: f64, inflation: f64) -> Self {
        let progress = near / self.gap(i, k);
        let (mean, half_difference) = self.mean_and_half_difference(i, k);
        let split = |l: usize| {
            let (to_i, to_k) = (self.gap(i, l), self.gap(k, l));
            (progress * (to_k + to_i) / 2.0, progress * (to_k - to_i) / 2.0)
        };
        let covariance = |l: usize, r: usize| {
            let ((sum_l, tilt_l), (sum_r, tilt_r)) = (split(l), split(r));
            (sum_l + sum_r - sum_l * sum_r - near / 2.0) / far
                - 2.0 * tilt_l * tilt_r / near
                - progress * self.gap(l, r)
        };
        let mut rest = Self { size: self.size - 2, ..Self::default() };
        let mut seen = [(0, 0.0); MAX_SIZE];
        for (place, l) in (0..self.size).filter(|&l| l != i && l != k).enumerate() {
            let (sum, tilt) = split(l);
            let spread = sqrt(covariance(l, l).max(1e-300));
            let centred = self.bounds[l] - mean + mean * (sum - near / 2.0) / far
                - 2.0 * half_difference * tilt / near;
            rest.bounds[place] =
                (centred / (spread * sqrt(inflation))).clamp(-LARGEST_BOUND, LARGEST_BOUND);
            for (earlier, &(r, other_spread)) in seen[..place].iter().enumerate() {
                let correlation = covariance(l, r) / (spread * other_spread);
                rest.gaps[earlier][place] = (1.0 - correlation).clamp(0.0, 2.0);
            }
            seen[place] = (l, spread);
        }
        rest
    }
}
