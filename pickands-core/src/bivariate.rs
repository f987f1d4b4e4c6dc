//! Conditional laws and measures of dependence for two variables.

use alloc::vec;
use core::fmt;

use libm::{exp, log};

use crate::density::{Derivatives, Magnitude, PairPoint};
use crate::{DependenceFunction, Error, Real};

/// An integral's panel is halved while the slopes of l move by more than this across it, so that
/// no narrow rise is stepped over.
const LARGEST_TURN: f64 = 0.02;
const NARROWEST_PANEL: f64 = 1e-13;
/// Ends an integral over a function that is all noise.
const MAX_HALVINGS: usize = 500_000;

/// The conditional law and the rank correlations of any dependence function of two variables.
///
/// Models and the built-in fits have exact derivatives. Any other function is differenced, which
/// keeps about two thirds of its digits.
///
/// ```
/// use pickands_core::{Bivariate, Points, SpectralMixture};
///
/// // The logistic model with alpha = 0.25.
/// let logistic: SpectralMixture = SpectralMixture::new(Points::centre(2)?, vec![2.0], 0.25)?;
/// let pair = Bivariate::new(&logistic)?;
/// assert!((pair.kendall_tau() - 0.75).abs() < 1e-10);
/// let median = pair.conditional_quantile(0.5, 0.99)?;
/// assert!((pair.conditional(median, 0.99)? - 0.5).abs() < 1e-12);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Bivariate<'a, T: Real = f64> {
    function: &'a dyn DependenceFunction<T>,
}

/// An integrand's value at a weight, and how far the slopes of l have turned there.
#[derive(Clone, Copy)]
struct Node {
    weight: f64,
    value: f64,
    turn: f64,
}

impl<'a, T: Real> Bivariate<'a, T> {
    /// A view of `function`.
    ///
    /// # Errors
    /// Unless it has two variables.
    pub fn new(function: &'a dyn DependenceFunction<T>) -> Result<Self, Error> {
        Error::check_length("variables", 2, function.dimension())?;
        Ok(Self { function })
    }

    /// C(v | u): the chance that the second variable is at most `v`, given that the first is `u`,
    /// both on the uniform scale.
    ///
    /// # Errors
    /// Unless `v` is in [0, 1], and `u` is strictly between 0 and 1.
    pub fn conditional(&self, v: T, u: T) -> Result<T, Error> {
        check_chances("v", v, u)?;
        Ok(T::of(self.conditional_at(v.as_f64(), -log(u.as_f64()))))
    }

    /// The least v at which [`conditional`](Self::conditional) reaches `chance`.
    ///
    /// # Errors
    /// Unless `chance` is in [0, 1], and `u` is strictly between 0 and 1.
    pub fn conditional_quantile(&self, chance: T, u: T) -> Result<T, Error> {
        check_chances("the chance", chance, u)?;
        let x = -log(u.as_f64());
        // Floats that are not negative have the order of their bits.
        let (mut low, mut high) = (0, 1.0_f64.to_bits());
        while low < high {
            let middle = low + (high - low) / 2;
            let reaches = self.conditional_at(f64::from_bits(middle), x) >= chance.as_f64();
            if reaches { high = middle } else { low = middle + 1 }
        }
        Ok(T::of(f64::from_bits(high)))
    }

    /// Kendall's tau, which is 1 less the integral over w of l_x l_y / A^2.
    pub fn kendall_tau(&self) -> T {
        let ratio = |l: &Derivatives| (l.slopes[0] * l.slopes[1]).get() / (l.value * l.value);
        T::of((1.0 - self.integral(ratio)).clamp(0.0, 1.0))
    }

    /// Spearman's rho, which is 12 times the integral over w of 1 / (1 + A)^2, less 3.
    pub fn spearman_rho(&self) -> T {
        let integral = self.integral(|l| ((1.0 + l.value) * (1.0 + l.value)).recip());
        T::of((12.0 * integral - 3.0).clamp(0.0, 1.0))
    }

    /// The tail coefficient 2 - theta: the chance that one variable passes a very high level,
    /// given that the other does.
    pub fn chi(&self) -> T {
        (T::of(2.0) - self.function.extremal_coefficient()).max(T::zero()).min(T::one())
    }

    fn conditional_at(&self, v: f64, x: f64) -> f64 {
        if v == 0.0 || v == 1.0 {
            return v;
        }
        let at = PairPoint::new(x, -log(v));
        exp(self.derivatives(at).log_conditional(at, 0)).min(1.0)
    }

    fn derivatives(&self, at: PairPoint) -> Derivatives {
        self.function.pair_derivatives(at).unwrap_or_else(|| {
            let (total, step) = (at.z[0] + at.z[1], libm::cbrt(T::epsilon().as_f64()));
            let at_weight =
                |w: f64| self.function.value_unchecked(&[T::of(w), T::of(1.0 - w)]).as_f64();
            let w = at.z[0] / total;
            let (low, high) = ((w - step).max(0.0), (w + step).min(1.0));
            let (value, slope) = (at_weight(w), (at_weight(high) - at_weight(low)) / (high - low));
            let slopes = [value + (1.0 - w) * slope, value - w * slope];
            let slopes = slopes.map(|slope| Magnitude::new(slope.clamp(0.0, 1.0)));
            Derivatives { value: total * value, slopes, mixed: None }
        })
    }

    /// Over w from 0 to 1, by Simpson's rule on panels that are halved as needed.
    fn integral(&self, integrand: impl Fn(&Derivatives) -> f64) -> f64 {
        let node = |weight: f64| {
            let l = self.derivatives(PairPoint::new(weight.max(1e-20), (1.0 - weight).max(1e-20)));
            Node { weight, value: integrand(&l), turn: l.slopes[0].get() - l.slopes[1].get() }
        };
        let between = |first: Node, second: Node| node((first.weight + second.weight) / 2.0);
        let simpson = |[start, middle, end]: [Node; 3]| {
            (end.weight - start.weight) * (start.value + 4.0 * middle.value + end.value) / 6.0
        };
        let is_exact = self.function.pair_derivatives(PairPoint::new(1.0, 1.0)).is_some();
        let tolerance = if is_exact { 1e-13 } else { T::epsilon().as_f64().max(1e-11) };
        let (mut total, mut halvings) = (0.0, 0);
        let mut panels = vec![[0.0, 0.5, 1.0].map(node)];
        while let Some([start, middle, end]) = panels.pop() {
            let halves =
                [[start, between(start, middle), middle], [middle, between(middle, end), end]];
            let fine = simpson(halves[0]) + simpson(halves[1]);
            let change = fine - simpson([start, middle, end]);
            let is_rough = change.abs() > tolerance || (end.turn - start.turn).abs() > LARGEST_TURN;
            if is_rough && end.weight - start.weight > NARROWEST_PANEL && halvings < MAX_HALVINGS {
                panels.extend(halves);
                halvings += 1;
            } else {
                total += fine + change / 15.0;
            }
        }
        total
    }
}

fn check_chances<T: Real>(name: &'static str, value: T, u: T) -> Result<(), Error> {
    Error::check_range(name, value, value >= T::zero() && value <= T::one(), "in [0, 1]")?;
    Error::check_range("u", u, u > T::zero() && u < T::one(), "strictly between 0 and 1")
}

impl<T: Real> fmt::Debug for Bivariate<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bivariate").finish_non_exhaustive()
    }
}
