//! Sums over variables that several families need.

use alloc::vec::Vec;

/// The variables that have a positive weight. A is that of their margin.
pub(super) fn support(w: &[f64]) -> Vec<usize> {
    (0..w.len()).filter(|&i| w[i] > 0.0).collect()
}

/// (sum x^(1/alpha))^alpha without underflow, and the maximum at alpha = 0.
pub(super) fn logistic_norm(alpha: f64, x: impl Iterator<Item = f64> + Clone) -> f64 {
    if alpha == 1.0 {
        return x.sum();
    }
    let largest = x.clone().fold(0.0, f64::max);
    if alpha == 0.0 || largest == 0.0 {
        return largest;
    }
    let power = |x: f64| if x == largest { 1.0 } else { libm::exp(libm::log(x / largest) / alpha) };
    let total: f64 = x.filter(|&x| x > 0.0).map(power).sum();
    largest * libm::exp(alpha * libm::log(total))
}

/// The chance that any of some independent events happens, accurate when it is tiny.
pub(super) fn chance_of_any(chances: impl Iterator<Item = f64>) -> f64 {
    chances.fold(0.0, |any, chance| any + (1.0 - any) * chance)
}
