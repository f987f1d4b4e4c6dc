use super::gpd::Gpd;
use crate::{Error, Gev, Margins};

/// The distribution of each column, where it is known or fitted. Levels are in the data's own sign.
/// For a column whose small values are the extreme ones, to pass a level is to fall below it.
#[derive(Clone, Debug, PartialEq)]
pub struct Laws {
    pub(super) laws: Vec<Option<Law>>,
    /// -1 for a column whose law is that of its negative.
    signs: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Law {
    Uniform,
    Known(Gev),
    Gev(Gev),
    Gpd(Gpd),
}

impl Laws {
    /// The laws that `margins` names, or else those fitted to each column.
    pub(crate) fn new(
        margins: Margins,
        gev: &[Gev],
        gpd: &[Gpd],
        dimension: usize,
    ) -> Result<Self, Error> {
        let law = |column: usize| {
            Ok(match margins {
                Margins::Uniform => Some(Law::Uniform),
                Margins::Frechet => Some(Law::Known(Gev::new(1.0, 1.0, 1.0)?)),
                Margins::Gumbel => Some(Law::Known(Gev::new(0.0, 1.0, 0.0)?)),
                Margins::Gpd => gpd.get(column).cloned().map(Law::Gpd),
                _ => gev.get(column).copied().map(Law::Gev),
            })
        };
        let laws = (0..dimension).map(law).collect::<Result<_, Error>>()?;
        Ok(Self { laws, signs: vec![1.0; dimension] })
    }

    /// The laws that `margins` names; none if they are ranks, or have yet to be fitted.
    ///
    /// # Errors
    /// If the dimension is below 2 or past the [`limits`](crate::limits).
    pub fn named(margins: Margins, dimension: usize) -> Result<Self, Error> {
        crate::Points::<f64>::new(dimension)?;
        Self::new(margins, &[], &[], dimension)
    }

    /// Says which columns have the law of their negative, their small values being the extreme ones.
    #[must_use]
    pub fn with_lower(self, is_lower: impl Fn(usize) -> bool) -> Self {
        let signs = (0..self.laws.len()).map(|column| if is_lower(column) { -1.0 } else { 1.0 });
        Self { signs: signs.collect(), ..self }
    }

    /// Each column's generalised Pareto tail, if the margins are those.
    pub(crate) fn tails(&self) -> impl Iterator<Item = &Gpd> {
        self.laws.iter().filter_map(|law| match law {
            Some(Law::Gpd(gpd)) => Some(gpd),
            _ => None,
        })
    }

    /// Each column's fitted GEV distribution, if the margins are those.
    pub(crate) fn gevs(&self) -> impl Iterator<Item = &Gev> {
        self.laws.iter().filter_map(|law| match law {
            Some(Law::Gev(gev)) => Some(gev),
            _ => None,
        })
    }

    /// The number of columns.
    pub fn dimension(&self) -> usize {
        self.laws.len()
    }

    /// Whether the laws were estimated, and so have an error of their own.
    pub fn are_fitted(&self) -> bool {
        self.laws.iter().any(|law| matches!(law, Some(Law::Gev(_) | Law::Gpd(_))))
    }

    /// -1 for a column whose small values are the extreme ones, and otherwise 1. A fit's sample
    /// holds each column times this.
    pub fn sign(&self, column: usize) -> f64 {
        self.signs.get(column).copied().unwrap_or(1.0)
    }

    /// The chance that a column passes `level` in one row; `None` if it has no law.
    pub fn exceedance(&self, column: usize, level: f64) -> Option<f64> {
        let level = self.sign(column) * level;
        Some(match self.laws.get(column)?.as_ref()? {
            Law::Uniform => (1.0 - level).clamp(0.0, 1.0),
            Law::Known(gev) | Law::Gev(gev) => gev.exceedance(level),
            Law::Gpd(gpd) => gpd.exceedance(level),
        })
    }

    /// The level that a column passes with this chance; `None` if it has no law.
    pub fn level(&self, column: usize, exceedance: f64) -> Option<f64> {
        let level = match self.laws.get(column)?.as_ref()? {
            Law::Uniform => 1.0 - exceedance,
            Law::Known(gev) | Law::Gev(gev) => gev.level(exceedance),
            Law::Gpd(gpd) => gpd.level(exceedance),
        };
        // Adding 0 keeps a level of zero from being written with a sign.
        Some(self.sign(column) * level + 0.0)
    }
}
