//! One family's fit, with its standard errors.

use nalgebra::DVector;
use pickands_core::internal::margin;

use super::columns::Columns;
use super::layout::Layout;
use super::rank_bias::RankBias;
use super::sandwich::{Sandwich, sandwich};
use super::search::{Maximum, maximise};
use super::surface::Surface;
use crate::estimation::band::check_level;
use crate::family::candidate::Candidate;
use crate::family::kind::Family;
use crate::models::limits::MAX_MATRIX_DIMENSION;
use crate::models::{Model, Stations};
use crate::{Diagnostic, Error, Progress, Sample, limits};

/// How a likelihood is formed. Start from the default and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LikelihoodOptions {
    /// Above 1, each column is censored below the level that it passes in one row of this many, so
    /// that the fit describes the extremes. Default: 1.
    pub focus: f64,
    /// The level of the intervals. Default: 0.95.
    pub level: f64,
    /// One for each column. [`Family::BrownResnick`] needs them.
    pub stations: Option<Stations>,
}

impl Default for LikelihoodOptions {
    fn default() -> Self {
        Self { focus: 1.0, level: 0.95, stations: None }
    }
}

/// The member of a family that has the greatest likelihood.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LikelihoodFit {
    /// The family.
    pub family: Family,
    /// The member.
    pub model: Model,
    /// Each number that was fitted.
    pub parameters: Vec<ParameterEstimate>,
    /// That of the copula; for more than two columns, its sum over all pairs.
    pub log_likelihood: f64,
    /// The trace of H^-1 J, with 1 for each parameter at an end of its range. For two columns with
    /// known margins and a true family, it is about the number of parameters.
    pub effective_parameters: f64,
    /// The composite information criterion, twice the effective parameters less twice the log
    /// likelihood. Lower is better.
    pub criterion: f64,
    /// False if the search was still improving when it reached its limit of steps.
    pub converged: bool,
}

/// One fitted number.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ParameterEstimate {
    /// The model's parameter that it is, or is an entry of, such as `alpha` or `gamma`.
    pub name: &'static str,
    /// The column or pair that the entry belongs to; none if it belongs to all.
    pub columns: Vec<usize>,
    /// Its value.
    pub estimate: f64,
    /// Whether it is at an end of its range, or could be moved there at no cost, or is an entry of
    /// a singular matrix, or a correlation whose nu is at an end. The other parameters' errors hold it fixed.
    pub is_at_edge: bool,
    /// Of the sandwich form, with the effect of ranks. There is none at an edge, or where the data
    /// do not determine the parameters.
    pub standard_error: Option<f64>,
    /// Student's confidence limits from the standard error, on the log scale for a positive parameter.
    pub limits: Option<(f64, f64)>,
}

impl LikelihoodFit {
    /// Names the parameters that have no standard error, if any have none.
    pub fn diagnostic(&self) -> Option<Diagnostic> {
        let without = || self.parameters.iter().filter(|one| one.standard_error.is_none());
        let mut parameters: Vec<&str> = without().map(|one| one.name).collect();
        parameters.dedup();
        let (family, is_undetermined) = (self.family.name(), without().any(|one| !one.is_at_edge));
        (!parameters.is_empty()).then_some(Diagnostic::ParameterAtEdge {
            family,
            parameters,
            is_undetermined,
        })
    }
}

/// Fits a family by maximum likelihood, or for more than two columns by pairwise composite
/// likelihood. Known margins are used as they are, and any others are replaced by ranks. A
/// Brown-Resnick fit is corrected for the bias that ranks give its close pairs. The result does not depend on the number of threads.
///
/// ```
/// use pickands::family::{Family, LikelihoodOptions, fit_likelihood};
/// use pickands::models::Model;
/// use pickands::{Margins, Sample, Ties};
///
/// let rows: Vec<_> = pickands::simulate(&Model::logistic(3, 0.6)?, 1).take(500).collect();
/// let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
/// let fit = fit_likelihood(&sample, Family::Logistic, &LikelihoodOptions::default(), &())?;
/// let alpha = &fit.parameters[0];
/// assert!((alpha.estimate - 0.6).abs() < 3.0 * alpha.standard_error.unwrap());
/// # Ok::<(), pickands::Error>(())
/// ```
///
/// # Errors
/// If the sample has imputed values, an option is out of range, the focus leaves a column fewer than three values, the family
/// does not suit the columns or the stations, or `progress` cancels.
pub fn fit_likelihood(
    sample: &Sample,
    family: Family,
    options: &LikelihoodOptions,
    progress: &dyn Progress,
) -> Result<LikelihoodFit, Error> {
    fit_columns(&prepare(sample, options)?, family, options, progress)
}

/// The maximum alone.
pub(in crate::family) fn best_member(
    sample: &Sample,
    family: Family,
    options: &LikelihoodOptions,
) -> Result<Model, Error> {
    let columns = prepare(sample, options)?;
    let surface = surface(&columns, family, options, &())?;
    Ok(surface.layout.model(&maximise(&surface)?.working)?)
}

pub(super) fn prepare(sample: &Sample, options: &LikelihoodOptions) -> Result<Columns, Error> {
    check_level(options.level)?;
    limits::check("columns", Some(sample.dimension()), MAX_MATRIX_DIMENSION, "use fewer columns")?;
    Columns::new(sample, options.focus)
}

fn surface<'a>(
    columns: &'a Columns,
    family: Family,
    options: &'a LikelihoodOptions,
    progress: &'a dyn Progress,
) -> Result<Surface<'a>, Error> {
    let candidate = Candidate::new(family, columns.dimension(), options.stations.as_ref())?;
    Ok(Surface { layout: Layout::new(candidate), columns, bias: None, progress })
}

pub(super) fn fit_columns(
    columns: &Columns,
    family: Family,
    options: &LikelihoodOptions,
    progress: &dyn Progress,
) -> Result<LikelihoodFit, Error> {
    let mut surface = surface(columns, family, options, progress)?;
    if family == Family::BrownResnick && columns.is_ranked {
        surface.bias = RankBias::new(columns.rows(), options.focus, progress)?;
    }
    let maximum = maximise(&surface)?;
    let log_likelihood = maximum.expansion.value + surface.total_adjustment(&maximum.working);
    let sandwich = sandwich(&surface, &maximum)?;
    let estimate = |place| estimate(&surface.layout, &maximum, &sandwich, place, options.level);
    Ok(LikelihoodFit {
        family,
        model: surface.layout.model(&maximum.working)?,
        parameters: (0..maximum.working.len()).map(estimate).collect(),
        log_likelihood,
        effective_parameters: sandwich.effective_parameters,
        criterion: 2.0 * (sandwich.effective_parameters - log_likelihood),
        converged: maximum.converged,
    })
}

/// The error is carried from the working parameters by the delta method.
fn estimate(
    layout: &Layout,
    maximum: &Maximum,
    sandwich: &Sandwich,
    place: usize,
    level: f64,
) -> ParameterEstimate {
    const STEP: f64 = 1e-6;
    let (parameter, (estimate, scale)) =
        (&layout.parameters[place], layout.natural(place, &maximum.working));
    // A correlation gives the same strength of dependence only by moving with nu.
    let follows_nu =
        layout.candidate.family == Family::ExtremalT && maximum.is_at_end.last() == Some(&true);
    let is_at_edge = maximum.is_at_end[place] || maximum.is_singular || follows_nu;
    let slope = |&other: &usize| {
        let mut moved = maximum.working.clone();
        moved[other] -= STEP;
        (scale.to(estimate) - scale.to(layout.natural(place, &moved).0)) / STEP
    };
    let deviations = sandwich.deviations.as_ref().filter(|_| !is_at_edge).map(|deviations| {
        deviations
            .tr_mul(&DVector::from_iterator(sandwich.free.len(), sandwich.free.iter().map(slope)))
    });
    let deviations = deviations.filter(|deviations| deviations.norm().is_normal());
    let margin = deviations.as_ref().map(|deviations| margin(deviations.as_slice(), level));
    let [least, most] = layout.allowed(place);
    let limit = |shift: f64| scale.back(scale.to(estimate) + shift).clamp(least, most);
    ParameterEstimate {
        name: parameter.name,
        columns: parameter.columns.clone(),
        estimate,
        is_at_edge,
        standard_error: deviations
            .as_ref()
            .map(|deviations| deviations.norm() * scale.stretch(estimate)),
        limits: margin.map(|margin| (limit(-margin), limit(margin))),
    }
}
