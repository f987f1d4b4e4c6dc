//! The whole job in one call: estimate, uncertainty, checks and warnings.

mod findings;
pub mod record;
#[cfg(feature = "serde")]
mod saved;

use record::{BandRecord, FitRecord, PointRecord, Rows, SieveRecord, SolverRecord};

use pickands_core::internal::{Derivatives, PairPoint};

use crate::data::columns::check_length;
use crate::diagnostic::{Diagnostic, SkippedCheck, messages};
use crate::law::misfit;
use crate::series::Treatment;
use crate::{
    BandKind, BandOptions, CoreError, Dataset, DependenceFunction, Error, Estimate, Estimator,
    Margins, Method, Points, Progress, Sample, SieveChoice, TestOptions, Ties, test_max_stability,
};

/// What [`fit_with`] does. Start from the default and set fields.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct FitOptions {
    /// The pilot, sieve and solver.
    pub method: Method,
    /// The band at the reported points, or `None` for none.
    pub band: Option<BandKind>,
    /// The level of the band and of theta's interval. Default: 0.95.
    pub level: f64,
    /// The band's replicates. Default: as in [`BandOptions`].
    pub replicates: Option<usize>,
    /// Whether to test max-stability, and that a given degree can express the data. Default: yes.
    pub check: bool,
    /// Decides the band and the test. The estimate does not depend on it.
    pub seed: u64,
    /// The points to report. Default: a few, the centre among them.
    pub points: Option<Points>,
    /// The columns' names, for the record and its warnings. Default: `x1`, `x2`, ...
    pub columns: Option<Vec<String>>,
    /// That of the [`Series`](crate::series::Series) that the sample is from, for the record.
    pub treatment: Treatment,
    /// Under [`Margins::Gpd`], the share of each column above its threshold. Default: as for
    /// [`Gpd::fit`](crate::law::Gpd::fit).
    pub tail_fraction: Option<f64>,
}

/// An [`Estimate`] with the record of it that is shown and saved. It is a [`DependenceFunction`].
#[derive(Clone, Debug)]
pub struct Fit {
    data: Dataset,
    estimate: Estimate,
    record: FitRecord,
    diagnostics: Vec<Diagnostic>,
}

/// Fits block maxima, a row for each block, with every default. NaN marks a missing value.
///
/// # Errors
/// As for [`Sample::from_rows`] and [`fit_with`].
pub fn fit<R: AsRef<[f64]>>(rows: &[R]) -> Result<Fit, Error> {
    fit_with(
        &Sample::from_rows(rows, Margins::default(), Ties::default())?,
        &FitOptions::default(),
        &(),
    )
}

/// Estimates A and theta with their uncertainty, and checks the assumptions.
///
/// ```
/// use pickands::{FitOptions, Margins, Points, Sample, SieveChoice, Ties};
///
/// let rows = [[1.0, 2.0], [2.0, 3.0], [3.0, 4.0], [4.0, 1.0], [5.0, 5.0]];
/// let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
/// let mut options = FitOptions::default();
/// options.method.sieve = SieveChoice::None;
/// options.points = Some(Points::from_weights(2, [[1.0, 3.0]])?);
/// let fit = pickands::fit_with(&sample, &options, &())?;
/// assert!((fit.record().points[0].estimate - 0.881592083894).abs() < 1e-12);
/// # Ok::<(), pickands::Error>(())
/// ```
///
/// # Errors
/// If an option is out of range or does not suit the sample, a size is past the
/// [`limits`](crate::limits), or the solver fails.
pub fn fit_with(
    sample: &Sample,
    options: &FitOptions,
    progress: &dyn Progress,
) -> Result<Fit, Error> {
    fit_by(&options.estimator(sample.dimension())?, sample, options, progress)
}

/// [`fit_with`] for a [`Dataset`], whose own names, treatment and margins take the place of those in
/// the options.
///
/// # Errors
/// As for [`fit_with`].
pub fn fit_dataset(
    data: &Dataset,
    options: &FitOptions,
    progress: &dyn Progress,
) -> Result<Fit, Error> {
    let estimate = options.estimator(data.sample().dimension())?.estimate(data.sample())?;
    describe(data, estimate, options, progress)
}

/// [`fit_with`], by an estimator that like options gave. Fits then share its prepared problems.
pub(crate) fn fit_by(
    estimator: &Estimator,
    sample: &Sample,
    options: &FitOptions,
    progress: &dyn Progress,
) -> Result<Fit, Error> {
    describe(&options.dataset(sample)?, estimator.estimate(sample)?, options, progress)
}

/// Gives an estimate of the data its uncertainty, checks and record.
pub(crate) fn describe(
    data: &Dataset,
    estimate: Estimate,
    options: &FitOptions,
    progress: &dyn Progress,
) -> Result<Fit, Error> {
    let (sample, columns) = (data.sample(), data.names().to_vec());
    let dimension = sample.dimension();
    let points = options.points.clone().map_or_else(|| default_points(dimension), Ok)?;

    let gpd: Vec<_> = data.laws().tails().cloned().collect();
    let mut diagnostics = crate::data::screen::sample(sample, &columns, estimate.focus());
    let misfits = gpd
        .iter()
        .enumerate()
        .map(|(column, law)| law.misfit(&data.fitted_values(column), dimension));
    diagnostics.extend(misfit::diagnostics(misfits, sample.margins(), &columns));
    let is_automatic = options.method.sieve.is_automatic();
    let adequacy = if is_automatic || options.check {
        findings::unless_refused(estimate.adequacy(), SkippedCheck::Sieve, &mut diagnostics)?
    } else {
        None
    };
    let band =
        options.band_options().map(|band| estimate.band(&points, &band, progress)).transpose()?;
    let test = options.check.then(|| {
        test_max_stability(
            sample,
            &TestOptions { seed: options.seed, ..TestOptions::default() },
            progress,
        )
    });
    let max_stability =
        findings::unless_refused(test.transpose(), SkippedCheck::MaxStability, &mut diagnostics)?;

    let [pilots, values] = estimate.0.pilot_and_fit(&points)?;
    let point = |(index, weights): (usize, &[f64])| PointRecord {
        weights: weights.to_vec(),
        pilot: pilots[index],
        estimate: values[index],
        lower: band.as_ref().map(|band| band.lower[index]),
        upper: band.as_ref().map(|band| band.upper[index]),
    };
    let mut record = FitRecord {
        columns,
        left_out: Vec::new(),
        rows: Rows { used: sample.rows(), dropped: sample.dropped() },
        margins: sample.margins().name().into(),
        ties: sample.ties().name().into(),
        gev: data.laws().gevs().map(Into::into).collect(),
        gpd,
        treatment: data.treatment().clone(),
        run_length: estimate.run_length()?,
        pilot: estimate.pilot_estimator().name().into(),
        focus: estimate.focus(),
        pilot_reason: estimate.pilot_reason(),
        by_level: estimate.by_level(options.level).unwrap_or_default(),
        pilot_parameters: (estimate.pilot_estimator().parameters().into_iter())
            .map(|(name, value)| (name.into(), value))
            .collect(),
        sieve: SieveRecord::of(&estimate),
        automatic: is_automatic,
        design_points: estimate.projector().map(|projector| projector.design().len()),
        solver: estimate.projection().map(|projection| SolverRecord {
            tolerance: options.method.solver().stopping().tolerance(),
            ..SolverRecord::from(&projection.solution)
        }),
        mean_squared_residual: estimate
            .projection()
            .map(|projection| projection.mean_squared_residual),
        adequacy,
        level: options.level,
        seed: options.seed,
        extremal_coefficient: estimate.extremal_interval(options.level)?,
        pairwise_coefficients: pairwise_coefficients(&estimate)?,
        max_stability,
        band: options.band.zip(band.as_ref()).map(|(kind, band)| BandRecord {
            kind: kind.name().into(),
            replicates: band.replicates,
            failed: band.failed,
        }),
        points: points.iter().enumerate().map(point).collect(),
        warnings: Vec::new(),
        diagnostics: Vec::new(),
    };
    diagnostics.extend(findings::about_fit(&record, &estimate, options.band));
    record.warnings = messages(&diagnostics);
    record.diagnostics = diagnostics.iter().map(Into::into).collect();
    Ok(Fit { data: data.clone(), estimate, record, diagnostics })
}

impl Default for FitOptions {
    fn default() -> Self {
        let BandOptions { kind, level, replicates, seed } = BandOptions::default();
        Self {
            method: Method::default(),
            band: Some(kind),
            level,
            replicates,
            check: true,
            seed,
            points: None,
            columns: None,
            treatment: Treatment::default(),
            tail_fraction: None,
        }
    }
}

impl FitOptions {
    /// The band that these options ask for, to draw it at other points with [`Estimate::band`].
    pub fn band_options(&self) -> Option<BandOptions> {
        self.band.map(|kind| BandOptions {
            kind,
            level: self.level,
            replicates: self.replicates,
            seed: self.seed,
        })
    }

    /// The sample with the names, treatment and margins that these options give it.
    pub(crate) fn dataset(&self, sample: &Sample) -> Result<Dataset, Error> {
        Dataset::of_sample(sample, self.columns.as_deref(), &self.treatment, self.tail_fraction)
    }

    /// Checks every option, so that a bad one is refused before any long work.
    pub(crate) fn estimator(&self, dimension: usize) -> Result<Estimator, Error> {
        BandOptions { level: self.level, replicates: self.replicates, ..BandOptions::default() }
            .check()?;
        check_length("column names", dimension, self.columns.as_ref().map(Vec::len))?;
        check_length("weights", dimension, self.points.as_ref().map(Points::dimension))?;
        // Whatever the sieve, the record holds every pair and the band is set on the spectral design.
        crate::SpectralSieve::<f64>::fixed_atoms(dimension)?;
        let mut method = self.method.clone();
        if self.band == Some(BandKind::Coefficient) && matches!(method.sieve, SieveChoice::Auto) {
            method.sieve = SieveChoice::Bernstein { degree: None };
        }
        Estimator::new(&method, dimension)
    }
}

impl Fit {
    /// The data that were fitted.
    pub fn dataset(&self) -> &Dataset {
        &self.data
    }

    /// The estimate, which gives bands at other points.
    pub fn estimate(&self) -> &Estimate {
        &self.estimate
    }

    /// Theta, the band, the checks and the warnings, as plain data.
    pub fn record(&self) -> &FitRecord {
        &self.record
    }

    /// The value of the sample that a column passes with this chance, in the data's own sign; `None`
    /// if the chance is too small for the sample to have one.
    pub fn empirical_level(&self, column: usize, exceedance: f64) -> Option<f64> {
        self.data.empirical_level(column, exceedance)
    }

    /// What the user should know before trusting it.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl DependenceFunction for Fit {
    fn dimension(&self) -> usize {
        self.estimate.dimension()
    }

    fn value_unchecked(&self, w: &[f64]) -> f64 {
        self.estimate.value_unchecked(w)
    }

    fn values_unchecked(&self, weights: &[f64], out: &mut [f64]) {
        self.estimate.values_unchecked(weights, out);
    }

    fn log_density_unchecked(&self, u: &[f64]) -> Option<f64> {
        self.estimate.log_density_unchecked(u)
    }

    fn pair_derivatives(&self, at: PairPoint) -> Option<Derivatives> {
        self.estimate.pair_derivatives(at)
    }
}

fn default_points(dimension: usize) -> Result<Points, CoreError> {
    match dimension {
        2 => Points::lattice(2, 10),
        3 => Points::lattice(3, 3),
        _ => Points::centre(dimension),
    }
}

/// Theta of each pair of variables, as a symmetric matrix with 1 on its diagonal.
///
/// ```
/// let theta = pickands::pairwise_coefficients(&pickands::models::Model::logistic(3, 0.5)?)?;
/// assert!((theta[0][2] - 2f64.sqrt()).abs() < 1e-12);
/// # Ok::<(), pickands::Error>(())
/// ```
///
/// # Errors
/// As for [`DependenceFunction::pairwise_coefficient`].
pub fn pairwise_coefficients(function: &dyn DependenceFunction) -> Result<Vec<Vec<f64>>, Error> {
    let dimension = function.dimension();
    let below = crate::runtime::parallel::try_map(dimension, "pairs", &(), |i| {
        Ok((0..i).map(|j| function.pairwise_coefficient(i, j)).collect::<Result<Vec<f64>, _>>()?)
    })?;
    let entry = |i: usize, j: usize| if i == j { 1.0 } else { below[i.max(j)][i.min(j)] };
    Ok((0..dimension).map(|i| (0..dimension).map(|j| entry(i, j)).collect()).collect())
}
