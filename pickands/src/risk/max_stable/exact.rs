//! The chance that at least r columns pass their levels, without cancellation between probabilities.
//!
//! A max-stable vector is the maximum of a Poisson process of events. Those that pass the levels in
//! exactly the set S of columns come at a rate of their own, independently of the other sets, and
//! the columns that pass are the union of the sets that occur. Inclusion and exclusion would take
//! differences of numbers near 1.

use crate::models::{Model, SpectralSampler};
use crate::runtime::parallel;
use crate::{BernsteinPolynomial, DependenceFunction, Error, FittedFunction};

/// The rounding error of one value of l, as a share of the largest.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// Differences of l will do for a fit if rounding cannot move any chance by more than this share.
const DIFFERENCES_ERROR: f64 = 1e-6;
const SETS_PER_TASK: usize = 8;

/// For r = 1 to d, the chance under a model and a bound on its error of integration.
pub(super) fn of_model(model: &Model, z: &[f64]) -> Vec<(f64, f64)> {
    // A column that never passes is as good as one whose rate is lost beside any other.
    let positive: Vec<f64> = z.iter().map(|z| z.max(f64::MIN_POSITIVE)).collect();
    let found = model.set_rates(&positive, &|sets, task| for_each_set(sets, task));
    let mut chances: Vec<_> = at_least(found.rates, z).into_iter().map(|p| (p, 0.0)).collect();
    for rates in found.perturbed {
        for ((chance, error), moved) in chances.iter_mut().zip(at_least(rates, z)) {
            *error += (moved - *chance).abs();
        }
    }
    chances
}

/// For r = 1 to d, the chance under a fit.
pub(super) fn of_fit(function: &FittedFunction, z: &[f64]) -> Result<Vec<f64>, Error> {
    let chances = at_least(rates_by_differences(function, z)?, z);
    let rounding = ROUNDING * function.stable_tail(z)? * 3f64.powi(z.len() as i32);
    let rates = match function {
        _ if rounding <= DIFFERENCES_ERROR * chances[z.len() - 1] => return Ok(chances),
        FittedFunction::Spectral(mixture) => SpectralSampler::new(mixture).set_rates(z).rates,
        FittedFunction::Bernstein(polynomial) if z.len() == 2 => {
            // Both pass at the rate sum(z) (1 - A), and no coefficient of 1 - A is negative.
            let gaps = polynomial.coefficients().iter().map(|beta| (1.0 - beta).max(0.0));
            let gap = BernsteinPolynomial::new(2, polynomial.degree(), gaps.collect())?;
            vec![0.0, 0.0, 0.0, gap.stable_tail(z)?.min(z[0]).min(z[1])]
        }
        _ => return Ok(chances),
    };
    Ok(at_least(rates, z))
}

fn for_each_set<R: Send>(sets: usize, task: impl Fn(usize) -> R + Sync) -> Vec<R> {
    let part = |first: usize| (first..sets).take(SETS_PER_TASK).map(&task).collect::<Vec<_>>();
    let parts = parallel::map(sets.div_ceil(SETS_PER_TASK), |index| part(index * SETS_PER_TASK));
    parts.into_iter().flatten().collect()
}

/// For r = 1 to d, given z_i = -ln P(column i stays below its level), and the rate of each set of
/// two or more columns. A set is a bit mask.
fn at_least(mut rates: Vec<f64>, z: &[f64]) -> Vec<f64> {
    // The sets that hold a column have its own rate in all, however small it is beside the others'.
    for (column, own) in z.iter().enumerate() {
        let bit = 1 << column;
        let shared = rates.iter().enumerate().filter(|&(set, _)| set & bit != 0 && set != bit);
        rates[bit] = (own - shared.map(|(_, rate)| rate).sum::<f64>()).max(0.0);
    }
    let mut unions = vec![0.0; rates.len()];
    unions[0] = 1.0;
    for (set, &rate) in rates.iter().enumerate().filter(|(_, rate)| **rate > 0.0) {
        let (occurs, stays_away) = (-(-rate).exp_m1(), (-rate).exp());
        // Earlier sets have no column above this one's highest.
        for union in (0..(set + 1).next_power_of_two()).filter(|union| union & set != set) {
            unions[union | set] += unions[union] * occurs;
            unions[union] *= stays_away;
        }
    }
    let mut chances = vec![0.0; z.len()];
    for (union, chance) in unions.iter().enumerate().skip(1) {
        chances[union.count_ones() as usize - 1] += chance;
    }
    for count in (1..z.len()).rev() {
        chances[count - 1] += chances[count];
    }
    chances
}

/// By Moebius inversion of l(z) - l(z off B), which is the total rate of the sets within B. It is
/// quick, but its errors are of the size of the largest rate's rounding.
fn rates_by_differences(function: &dyn DependenceFunction, z: &[f64]) -> Result<Vec<f64>, Error> {
    let sets = 1usize << z.len();
    let tail_off = |set: usize| {
        let rest: Vec<f64> =
            (0..z.len()).map(|i| if set >> i & 1 == 1 { 0.0 } else { z[i] }).collect();
        function.stable_tail(&rest)
    };
    let tails: Vec<f64> = for_each_set(sets, tail_off).into_iter().collect::<Result<_, _>>()?;
    let mut rates: Vec<f64> = tails.iter().map(|tail| tails[0] - tail).collect();
    for bit in (0..z.len()).map(|column| 1 << column) {
        for set in (0..sets).filter(|set| set & bit != 0) {
            rates[set] -= rates[set ^ bit];
        }
    }
    // A rate that rounding alone could give would swamp the products of true ones.
    for (set, rate) in rates.iter_mut().enumerate() {
        if *rate <= ROUNDING * tails[0] * f64::from(1 << set.count_ones()) {
            *rate = 0.0;
        }
    }
    Ok(rates)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Points, SpectralMixture};

    #[test]
    fn fits_keep_the_digits_of_a_rare_column() {
        let mixture = |atoms, masses, smoothing| {
            FittedFunction::Spectral(SpectralMixture::new(atoms, masses, smoothing).unwrap())
        };
        let half_shared = BernsteinPolynomial::new(2, 2, vec![1.0, 0.75, 1.0]).unwrap();
        // The share of the rare column's events that reach the frequent column too.
        for (function, shared) in [
            (FittedFunction::Bernstein(half_shared), 0.5),
            (mixture(Points::centre(2).unwrap(), vec![2.0], 0.3), 1.0),
            (mixture(Points::lattice(2, 2).unwrap(), vec![0.75, 0.5, 0.75], 0.0), 0.25),
        ] {
            let both = of_fit(&function, &[-0.9_f64.ln(), 1e-18]).unwrap()[1];
            let expected = 1e-18 * (shared + 0.1 * (1.0 - shared));
            assert!((both / expected - 1.0).abs() < 1e-12, "{function:?}: {both}");
        }
    }
}
