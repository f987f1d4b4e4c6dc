use alloc::{sync::Arc, vec::Vec};
use core::{fmt, marker::PhantomData};

use pickands_core::internal::{Derivatives, PairPoint};
use pickands_core::{DependenceFunction, Real};
use rand::Rng;

use crate::law::{ForEachSet, Law, SetRates};
use crate::sampler::fill_rows;
use crate::spec::{Kind, Value};
use crate::{ModelError, ModelSpec, Sampler, Stations, Subset};

/// A parametric max-stable model: its dependence function, its margins and an exact sampler.
///
/// There is a constructor for each family. Each refuses parameters that are not finite, are out
/// of range or have the wrong shape, and sizes past the [`limits`](crate::limits), with a
/// [`ModelError`] that says what is allowed. Clones share their tables.
///
/// ```
/// use pickands_core::DependenceFunction;
/// use pickands_models::Model;
///
/// let model: Model = Model::extremal_t(&[[1.0, 0.5], [0.5, 1.0]], 2.0)?;
/// assert!((model.extremal_coefficient() - 1.608997781).abs() < 1e-9);
///
/// let refusal = Model::logistic(3, 1.5).unwrap_err();
/// assert_eq!(refusal.to_string(), "alpha is 1.5, but must be in (0, 1]");
/// # Ok::<(), pickands_models::ModelError>(())
/// ```
#[derive(Clone)]
pub struct Model<T: Real = f64> {
    dimension: usize,
    spec: Arc<ModelSpec>,
    law: Arc<dyn Law>,
    scalar: PhantomData<T>,
}

impl<T: Real> Model<T> {
    /// A(w) = (sum w_i^(1/alpha))^alpha, with `alpha` in (0, 1]; 1 is independence.
    pub fn logistic(dimension: usize, alpha: T) -> Result<Self, ModelError> {
        ModelSpec::of(Kind::Logistic, [("alpha", Value::number(alpha))]).build(Some(dimension))
    }

    /// Tawn's (1990) sum of weighted logistic terms, one for each subset of the variables. Each
    /// variable's weights sum to 1 over the subsets.
    pub fn asymmetric_logistic(subsets: &[Subset<T>]) -> Result<Self, ModelError> {
        ModelSpec::of_subsets(subsets.iter().map(Subset::widened).collect()).build(None)
    }

    /// The asymmetric logistic model with weights (`theta`, `phi`) on the pairs (0, 1), (1, 2)
    /// and (2, 0), `psi` on all three variables, and the rest on each alone. The three are not
    /// negative and sum to at most 1; `alpha` is in (0, 1].
    pub fn tawn_trivariate(alpha: T, theta: T, phi: T, psi: T) -> Result<Self, ModelError> {
        let values = [("alpha", alpha), ("theta", theta), ("phi", phi), ("psi", psi)];
        let values = values.map(|(name, value)| (name, Value::number(value)));
        ModelSpec::of(Kind::TawnTrivariate, values).build(None)
    }

    /// Galambos's model, with `theta` > 0; large values mean strong dependence.
    pub fn negative_logistic(dimension: usize, theta: T) -> Result<Self, ModelError> {
        ModelSpec::of(Kind::NegativeLogistic, [("theta", Value::number(theta))])
            .build(Some(dimension))
    }

    /// The Husler-Reiss model with the variogram matrix `gamma`, where gamma_ik = 4 lambda_ik^2
    /// is the variance of X_i - X_k for a Gaussian X. Small values mean strong dependence.
    pub fn husler_reiss<R: AsRef<[T]>>(gamma: &[R]) -> Result<Self, ModelError> {
        ModelSpec::of(Kind::HuslerReiss, [("gamma", Value::rows(gamma))]).build(None)
    }

    /// The Brown-Resnick model: Husler-Reiss with gamma = (distance / `range_km`)^`smoothness`
    /// between stations at distinct places. The smoothness is in (0, 2].
    pub fn brown_resnick(
        stations: &Stations,
        range_km: T,
        smoothness: T,
    ) -> Result<Self, ModelError> {
        let numbers =
            [("range_km", Value::number(range_km)), ("smoothness", Value::number(smoothness))];
        let axes = stations.axes().map(|(name, values)| (name, Value::List(values)));
        ModelSpec::of(Kind::BrownResnick, numbers.into_iter().chain(axes)).build(None)
    }

    /// The extremal-t model with a positive definite correlation matrix and `nu` in (0, 1e6].
    /// The identity matrix does not give independence.
    pub fn extremal_t<R: AsRef<[T]>>(corr: &[R], nu: T) -> Result<Self, ModelError> {
        ModelSpec::of(Kind::ExtremalT, [("corr", Value::rows(corr)), ("nu", Value::number(nu))])
            .build(None)
    }

    /// The extremal skew-t model (Beranger, Padoan and Sisson 2017): extremal-t with a joint
    /// `slant` vector, whose entries are at most 1e8 in size.
    pub fn extremal_skew_t<R: AsRef<[T]>>(
        corr: &[R],
        slant: &[T],
        nu: T,
    ) -> Result<Self, ModelError> {
        let values =
            [("corr", Value::rows(corr)), ("slant", Value::list(slant)), ("nu", Value::number(nu))];
        ModelSpec::of(Kind::ExtremalSkewT, values).build(None)
    }

    /// Coles and Tawn's (1991) model, with each `alpha` in [1e-6, 1e6]; large values mean strong
    /// dependence.
    pub fn dirichlet(alpha: &[T]) -> Result<Self, ModelError> {
        ModelSpec::of(Kind::Dirichlet, [("alpha", Value::list(alpha))]).build(None)
    }

    /// A(w) = sum_k max_i B_ik w_i. Each variable has a row of B, not negative and with sum 1.
    pub fn max_linear<R: AsRef<[T]>>(coefficients: &[R]) -> Result<Self, ModelError> {
        ModelSpec::of(Kind::MaxLinear, [("coefficients", Value::rows(coefficients))]).build(None)
    }

    /// A(w) = 1.
    pub fn independence(dimension: usize) -> Result<Self, ModelError> {
        ModelSpec::of(Kind::Independence, []).build(Some(dimension))
    }

    /// A(w) = max w_i.
    pub fn complete_dependence(dimension: usize) -> Result<Self, ModelError> {
        ModelSpec::of(Kind::CompleteDependence, []).build(Some(dimension))
    }

    /// The family's name, such as `"husler_reiss"`.
    pub fn name(&self) -> &'static str {
        self.spec.name()
    }

    /// The description, with vectors and matrices in full. With `Some(self.dimension())` it
    /// builds this model again.
    pub fn spec(&self) -> ModelSpec {
        ModelSpec::clone(&self.spec)
    }

    /// The model of these variables alone, in this order. The margin of a `tawn_trivariate`
    /// model is an `asymmetric_logistic` one; every other family is closed under margins.
    ///
    /// # Errors
    /// Unless there are two or more distinct indices, all below the dimension.
    pub fn margin(&self, indices: &[usize]) -> Result<Self, ModelError> {
        crate::spec::check_indices("the margin's indices", indices, self.dimension)?;
        crate::limits::check_dimension(indices.len(), self.dimension)?;
        self.spec.margin(indices)?.build(Some(indices.len()))
    }

    /// A bound on the relative error of [`value`](DependenceFunction::value) at any point. It is
    /// above 1e-8 only where the Husler-Reiss and extremal-t families need many variables'
    /// probabilities, and is never above 0.005.
    pub fn relative_error(&self) -> f64 {
        self.law.relative_error(self.dimension)
    }

    /// Whether its values are normal or Student probabilities, which are integrated numerically.
    #[doc(hidden)]
    pub fn is_elliptical(&self) -> bool {
        use Kind::{BrownResnick, ExtremalSkewT, ExtremalT, HuslerReiss};
        matches!(self.spec.kind(), HuslerReiss | BrownResnick | ExtremalT | ExtremalSkewT)
    }

    /// Whether all its mass lies where variables move in step.
    #[doc(hidden)]
    pub fn is_singular(&self) -> bool {
        matches!(self.spec.kind(), Kind::CompleteDependence | Kind::MaxLinear)
    }

    /// Its alpha, if it is a logistic model or one of that family's two limits.
    #[doc(hidden)]
    pub fn logistic_alpha(&self) -> Option<f64> {
        match self.spec.kind() {
            Kind::Logistic => self.spec.parameter("alpha")?.first().copied(),
            Kind::Independence => Some(1.0),
            Kind::CompleteDependence => Some(0.0),
            _ => None,
        }
    }

    /// Not public API: see [`SetRates`].
    #[doc(hidden)]
    pub fn set_rates(&self, z: &[f64], for_each: ForEachSet<'_>) -> SetRates {
        self.law.set_rates(z, for_each)
    }
}

impl ModelSpec {
    /// The model described. `dimension` is needed where the parameters do not fix it, and must
    /// agree with them where they do. Without it, a lone `gamma`, `lambda` or `corr` is the upper
    /// triangle of a matrix for two variables.
    ///
    /// # Errors
    /// If a parameter is out of range or has the wrong shape, or the dimension is missing,
    /// contradicted or past the [`limits`](crate::limits).
    pub fn build<T: Real>(&self, dimension: Option<usize>) -> Result<Model<T>, ModelError> {
        let slack = (4.0 * T::epsilon().as_f64()).max(1e-12);
        let (dimension, spec, law) = self.checked(dimension, slack)?;
        Ok(Model { dimension, spec: Arc::new(spec), law, scalar: PhantomData })
    }
}

impl<T: Real> DependenceFunction<T> for Model<T> {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn value_unchecked(&self, w: &[T]) -> T {
        let w: Vec<f64> = w.iter().map(|weight| weight.as_f64()).collect();
        if w.iter().filter(|&&weight| weight > 0.0).count() < 2 {
            return T::one();
        }
        let largest = w.iter().copied().fold(0.0, f64::max);
        let value = self.law.value(&w);
        debug_assert!(!value.is_nan(), "{self:?} at {w:?}");
        T::of(value.max(largest).min(1.0))
    }

    fn log_density_unchecked(&self, u: &[T]) -> Option<T> {
        let z: Vec<f64> = u.iter().map(|u| -libm::log(u.as_f64())).collect();
        let &[x, y] = &z[..] else { return self.law.log_density(&z).map(T::of) };
        let at = PairPoint::new(x, y);
        self.law.pair_derivatives(at).log_density(at).map(T::of)
    }

    #[inline]
    fn pair_derivatives(&self, at: PairPoint) -> Option<Derivatives> {
        (self.dimension == 2).then(|| self.law.pair_derivatives(at))
    }
}

impl<T: Real> Sampler<T> for Model<T> {
    fn sample_unchecked(&self, rng: &mut dyn Rng, out: &mut [T]) {
        fill_rows(&*self.law, self.dimension, rng, out);
    }
}

impl<T: Real> PartialEq for Model<T> {
    fn eq(&self, other: &Self) -> bool {
        self.dimension == other.dimension && self.spec == other.spec
    }
}

impl<T: Real> fmt::Debug for Model<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Model({}, {} variables)", self.spec, self.dimension)
    }
}
