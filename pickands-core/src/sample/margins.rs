use alloc::vec::Vec;

use super::gev::Gev;
use super::ranks::{self, Ties};
use crate::Real;

/// How a column is mapped to the uniform scale.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Margins {
    /// rank / (n + 1).
    #[default]
    Ranks,
    /// rank / n, as in the paper. It reaches 1, which only the madogram can take, and it moves the
    /// madogram off 1 at the vertices.
    Ecdf,
    /// A generalised extreme-value distribution, fitted by maximum likelihood.
    Gev,
    /// The data are standard uniform already.
    Uniform,
    /// The data are unit Frechet.
    Frechet,
    /// The data are standard Gumbel.
    Gumbel,
    /// A generalised extreme-value distribution, fitted by L-moments. It exists where the
    /// likelihood has no maximum, as in a short record with a bounded tail.
    GevMoments,
    /// Ranks, for the dependence. The crate `pickands` adds a generalised Pareto law above a
    /// threshold, for levels in the data's units.
    Gpd,
}

impl Margins {
    /// The name that the program and saved fits use, such as `ranks`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ranks => "ranks",
            Self::Ecdf => "ecdf",
            Self::Gev => "gev",
            Self::Uniform => "uniform",
            Self::Frechet => "frechet",
            Self::Gumbel => "gumbel",
            Self::GevMoments => "gev-moments",
            Self::Gpd => "gpd",
        }
    }

    /// The margins with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        let all = [
            Self::Ranks,
            Self::Ecdf,
            Self::Gev,
            Self::Uniform,
            Self::Frechet,
            Self::Gumbel,
            Self::GevMoments,
            Self::Gpd,
        ];
        all.into_iter().find(|margins| margins.name() == name)
    }

    /// Whether only the order of a column's values counts for the dependence.
    pub fn is_rank_based(self) -> bool {
        matches!(self, Self::Ranks | Self::Ecdf | Self::Gpd)
    }

    /// Says what is allowed, if `value` is not.
    pub(super) fn check<T: Real>(self, value: T) -> Result<(), &'static str> {
        match self {
            _ if !value.is_finite() => Err("finite"),
            Self::Uniform if value <= T::zero() || value >= T::one() => {
                Err("strictly between 0 and 1 for uniform margins")
            }
            Self::Frechet if value <= T::zero() => Err("positive for Frechet margins"),
            _ => Ok(()),
        }
    }

    /// `None` if a GEV distribution cannot be fitted.
    pub(super) fn to_uniform<T: Real>(
        self,
        values: &[T],
        ascending: &[u32],
        ties: Ties,
    ) -> Option<(Vec<T>, Option<Gev>)> {
        let below_one = T::one() - T::epsilon() / T::of(2.0);
        let through = |law: &dyn Fn(T) -> T| {
            values.iter().map(|&x| law(x).max(T::min_positive_value()).min(below_one)).collect()
        };
        Some(match self {
            Self::Ranks | Self::Gpd => {
                (ranks::scaled_ranks(values, ascending, ties, values.len() + 1), None)
            }
            Self::Ecdf => (ranks::scaled_ranks(values, ascending, ties, values.len()), None),
            Self::Uniform => (values.to_vec(), None),
            Self::Frechet => (through(&|z| (-z.recip()).exp()), None),
            Self::Gumbel => (through(&|x| (-(-x).exp()).exp()), None),
            Self::Gev | Self::GevMoments => {
                let fit = if self == Self::Gev { Gev::fit } else { Gev::fit_moments };
                let gev = fit(values).ok()?;
                (through(&|x| T::of(gev.cdf(x.as_f64()))), Some(gev))
            }
        })
    }
}
