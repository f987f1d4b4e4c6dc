//! Data that are ready for any analysis.

use super::columns::{check_length, names_of};
use super::law::{Gpd, Laws};
use super::series::{Clock, Series, Times, Treatment};
use crate::{CoreError, Diagnostic, Error, Margins, Sample, Ties};

/// How the columns of a [`Dataset`] get their marginal distributions. Start from the default and
/// set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct DatasetOptions {
    /// Default: a generalised Pareto tail if `tail_fraction` is given, and otherwise ranks, unless
    /// `in_units` is set.
    pub margins: Option<Margins>,
    /// Whether questions will be in the data's units, so that each column needs a distribution.
    /// The default is then a generalised Pareto tail for rows a day or less apart, and otherwise GEV.
    pub in_units: bool,
    /// How equal values are ranked.
    pub ties: Ties,
    /// Under [`Margins::Gpd`], the share of each column above its threshold. Default: as for
    /// [`Gpd::fit`].
    pub tail_fraction: Option<f64>,
}

impl DatasetOptions {
    fn margins_for(&self, series: &Series) -> Margins {
        self.margins.unwrap_or_else(|| match (self.tail_fraction, self.in_units) {
            (Some(_), _) => Margins::Gpd,
            (None, true) if series.is_daily() => Margins::Gpd,
            (None, true) => Margins::Gev,
            (None, false) => Margins::Ranks,
        })
    }
}

/// The values of some columns, with their names, times, signs and marginal distributions. The
/// margins are fitted once, here, and every fit and risk of the dataset shares them.
///
/// ```
/// use pickands::series::{Series, SeriesOptions};
/// use pickands::{Dataset, DatasetOptions};
///
/// let column = |step: u32| (0..40).map(|row| -f64::from(1 + row * step % 40).ln()).collect();
/// let series = Series::new(vec![column(1), column(7)], None, &SeriesOptions::default())?;
/// let mut options = DatasetOptions::default();
/// options.in_units = true;
/// let data = Dataset::new(&series, &options)?;
/// assert!(data.laws().level(0, 0.01) > data.laws().level(0, 0.5));
/// # Ok::<(), pickands::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dataset {
    sample: Sample,
    names: Vec<String>,
    treatment: Treatment,
    laws: Laws,
    /// For each row of the series, which [`Sample::source_rows`] counts.
    times: Option<Times>,
    diagnostics: Vec<Diagnostic>,
}

impl Dataset {
    /// Fits the margins of a series. Where a GEV likelihood has no maximum, all columns are fitted
    /// by L-moments, with a diagnostic.
    ///
    /// # Errors
    /// As for [`Series::sample`] and [`Gpd::fit`].
    pub fn new(series: &Series, options: &DatasetOptions) -> Result<Self, Error> {
        let (margins, mut diagnostics) = (options.margins_for(series), series.diagnostics.clone());
        let sample = match series.sample(margins, options.ties) {
            Err(Error::Core(CoreError::BadColumn { column, .. }))
                if margins == Margins::Gev && series.varies(column) =>
            {
                diagnostics.push(Diagnostic::GevByMoments { column: series.names[column].clone() });
                series.sample(Margins::GevMoments, options.ties)
            }
            sample => sample,
        }?;
        let data = Self::of_sample(
            &sample,
            Some(&series.names),
            &series.treatment,
            options.tail_fraction,
        )?;
        Ok(Self { times: series.times.clone(), diagnostics, ..data })
    }

    /// The dataset of a sample that has no times, with columns named `x1`, `x2`, ...
    ///
    /// # Errors
    /// As for [`Gpd::fit`], under those margins.
    pub fn from_sample(sample: &Sample) -> Result<Self, Error> {
        Self::of_sample(sample, None, &Treatment::default(), None)
    }

    pub(crate) fn of_sample(
        sample: &Sample,
        names: Option<&[String]>,
        treatment: &Treatment,
        tail_fraction: Option<f64>,
    ) -> Result<Self, Error> {
        let (margins, dimension) = (sample.margins(), sample.dimension());
        check_length("column names", dimension, names.map(<[_]>::len))?;
        let names = names_of(names, dimension);
        let columns = sample.observations().zip(&names).filter(|_| margins == Margins::Gpd);
        let tails = columns.map(|(values, name)| Gpd::fit(values, tail_fraction, name));
        let tails: Vec<Gpd> = tails.collect::<Result<_, _>>()?;
        let laws = Laws::new(margins, sample.fitted_margins(), &tails, dimension)?
            .with_lower(|column| treatment.lower.contains(&names[column]));
        let (sample, treatment) = (sample.clone(), treatment.clone());
        Ok(Self { sample, names, treatment, laws, times: None, diagnostics: Vec::new() })
    }

    /// The complete rows. A column whose small values are the extreme ones is negated there.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// The columns' names.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Each column's sign, and its marginal distribution unless the margins are ranks.
    pub fn laws(&self) -> &Laws {
        &self.laws
    }

    /// What was done to the series.
    pub fn treatment(&self) -> &Treatment {
        &self.treatment
    }

    /// The times of the series' rows, which [`Sample::source_rows`] counts, if it had any.
    pub fn times(&self) -> Option<&Times> {
        self.times.as_ref()
    }

    /// What turns rows into years.
    pub fn clock(&self) -> Clock {
        Clock::of(&self.treatment)
    }

    /// What the user should know of the series and its margins.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The observed value that a column exceeds with this probability, in the data's own sign;
    /// `None` if the probability is too small for the data to have one.
    pub fn empirical_level(&self, column: usize, exceedance: f64) -> Option<f64> {
        let sample = &self.sample;
        let (values, ascending) = sample.observations().zip(sample.ascending_rows()).nth(column)?;
        let rank = ((1.0 - exceedance) * (values.len() + 1) as f64).round().max(1.0) as usize;
        Some(self.laws.sign(column) * values[*ascending.get(rank - 1)? as usize] + 0.0)
    }
}
