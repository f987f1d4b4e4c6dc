//! Data that are ready for any analysis.

use std::borrow::Cow;
use std::sync::Arc;

use super::columns::{check_length, names_of};
use super::law::{Gpd, Laws};
use super::observed::{Observed, in_source_order, peaks};
use super::series::{Clock, Extent, Series, Times, Treatment};
use crate::{CoreError, Diagnostic, Error, Gev, Margins, Sample, Ties};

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
    /// The default is then a generalised Pareto tail for rows a day or less apart, for a long list of
    /// events, and where GEV distributions miss the upper tail. Otherwise it is GEV.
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
            (None, true) if series.is_raw() => Margins::Gpd,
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
    extent: Option<Extent>,
    /// `None` if every value of the sample was observed.
    observed: Option<Arc<Observed>>,
    diagnostics: Vec<Diagnostic>,
}

impl Dataset {
    /// Fits the margins of a series. Where a GEV likelihood has no maximum, all columns are fitted
    /// by L-moments, with a diagnostic.
    ///
    /// # Errors
    /// As for [`Series::sample`] and [`Gpd::fit`].
    pub fn new(series: &Series, options: &DatasetOptions) -> Result<Self, Error> {
        let data = Self::with_margins(series, options.margins_for(series), options)?;
        let is_annual = series.treatment.rows_per_year == Some(1.0);
        if options.margins.is_none() && !is_annual && data.misses_a_tail() {
            return Ok(Self::with_margins(series, Margins::Gpd, options).unwrap_or(data));
        }
        Ok(data)
    }

    /// Whether some column's GEV distribution is clearly worse than a generalised Pareto tail.
    fn misses_a_tail(&self) -> bool {
        self.laws.gevs().enumerate().any(|(column, &gev)| {
            let values = self.observed_values(column);
            let tail = Gpd::fit(&values, None, "");
            tail.is_ok_and(|tail| tail.beats(gev, &values, self.names.len()))
        })
    }

    fn with_margins(
        series: &Series,
        margins: Margins,
        options: &DatasetOptions,
    ) -> Result<Self, Error> {
        let mut diagnostics = series.diagnostics.clone();
        let sample = match series.sample(margins, options.ties) {
            Err(Error::Core(CoreError::BadColumn { column, .. }))
                if margins == Margins::Gev && series.varies(column) =>
            {
                diagnostics.push(Diagnostic::GevByMoments { column: series.names[column].clone() });
                series.sample(Margins::GevMoments, options.ties)
            }
            sample => sample,
        }?;
        let observed = Observed::new(&sample, Some(&series.columns));
        let data = Self::unfitted(&sample, series.names.clone(), &series.treatment, observed)?;
        let (times, extent) = (series.times.clone(), series.extent.clone());
        Self { times, extent, diagnostics, ..data }.fitted(options.tail_fraction)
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
        check_length("column names", sample.dimension(), names.map(<[_]>::len))?;
        let (names, observed) = (names_of(names, sample.dimension()), Observed::new(sample, None));
        Self::unfitted(sample, names, treatment, observed)?.fitted(tail_fraction)
    }

    fn unfitted(
        sample: &Sample,
        names: Vec<String>,
        treatment: &Treatment,
        observed: Option<Observed>,
    ) -> Result<Self, Error> {
        Ok(Self {
            sample: sample.clone(),
            names,
            treatment: treatment.clone(),
            laws: Laws::new(Margins::Ranks, &[], &[], sample.dimension())?,
            times: None,
            extent: None,
            observed: observed.map(Arc::new),
            diagnostics: Vec::new(),
        })
    }

    /// With each column's distribution, from its observed values alone.
    fn fitted(self, tail_fraction: Option<f64>) -> Result<Self, Error> {
        let (margins, dimension) = (self.sample.margins(), self.sample.dimension());
        let tail = |column: usize| {
            let (values, peaks) = (self.observed_values(column), self.peaks(column));
            Gpd::fit_peaks(&values, peaks.as_deref(), tail_fraction, &self.names[column])
        };
        let tails = (0..dimension).filter(|_| margins == Margins::Gpd).map(tail);
        let tails: Vec<Gpd> = tails.collect::<Result<_, _>>()?;
        let gev =
            |(column, &own): (usize, &Gev)| match (&self.observed, self.observed_values(column)) {
                (None, _) => Ok(own),
                (_, values) if margins == Margins::Gev => {
                    Gev::fit(&values).or_else(|_| Gev::fit_moments(&values))
                }
                (_, values) => Gev::fit_moments(&values),
            };
        let gevs = self.sample.fitted_margins().iter().enumerate().map(gev);
        let laws = Laws::new(margins, &gevs.collect::<Result<Vec<_>, _>>()?, &tails, dimension)?
            .with_lower(|column| self.treatment.lower.contains(&self.names[column]));
        Ok(Self { laws, ..self })
    }

    /// The values of a column that were observed, and not imputed, with the sign that the sample has.
    /// There are none if there is no such column.
    pub fn observed_values(&self, column: usize) -> Cow<'_, [f64]> {
        match self.observed.as_ref().and_then(|observed| observed.columns.get(column)) {
            Some(values) => values.iter().copied().filter(|value| !value.is_nan()).collect(),
            None => self.sample.observations().nth(column).unwrap_or_default().into(),
        }
    }

    /// The rows in which every value was observed, unless they are too few to make a sample. They
    /// are all of [`sample`](Self::sample) if nothing was imputed.
    pub fn observed_rows(&self) -> Option<&Sample> {
        self.observed.as_ref().map_or(Some(&self.sample), |observed| observed.complete.as_ref())
    }

    /// The peaks that a column's tail is fitted to, if the rows are sliding maxima and it has a tail.
    pub(crate) fn peaks(&self, column: usize) -> Option<Vec<f64>> {
        let has_peaks = self.sample.margins() == Margins::Gpd && self.sample.window()? > 1;
        has_peaks.then(|| match &self.observed {
            Some(observed) => peaks(observed.columns[column].clone()),
            None => peaks(in_source_order(&self.sample, column)),
        })
    }

    /// The values that a column's distribution is fitted to.
    pub(crate) fn fitted_values(&self, column: usize) -> Cow<'_, [f64]> {
        self.peaks(column).map_or_else(|| self.observed_values(column), Cow::Owned)
    }

    /// The rows that are used. A column whose small values are the extreme ones is negated there.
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

    /// The years that the rows cover, if they have times.
    pub fn extent(&self) -> Option<&Extent> {
        self.extent.as_ref()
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
        let mut values = self.observed_values(column).into_owned();
        let rank = ((1.0 - exceedance) * (values.len() + 1) as f64).round().max(1.0) as usize;
        let value = (rank <= values.len())
            .then(|| values.select_nth_unstable_by(rank - 1, f64::total_cmp).1)?;
        Some(self.laws.sign(column) * *value + 0.0)
    }
}
