//! A ranking of families as JSON.

use std::collections::BTreeMap;

use pickands::Interval;
use pickands::family::{LikelihoodFit, ParameterEstimate, Score, Skipped};
use pickands::models::ModelSpec;
use pickands::record::{FitRecord, Rows};
use serde::Serialize;

use super::ranking::{CompareMethod, RankedModel, Ranking, name_of};
use super::settings::Settings;
use crate::answer::json::Theta;

#[derive(Serialize)]
pub struct Json<'a> {
    columns: &'a [String],
    left_out: Vec<String>,
    rows: Rows,
    method: &'static str,
    pilot: &'a str,
    focus: Option<f64>,
    folds: Option<usize>,
    level: Option<f64>,
    models: Vec<Ranked<'a>>,
    nonparametric: Option<Nonparametric>,
    skipped: Vec<Unfitted>,
}

#[derive(Serialize)]
struct Ranked<'a> {
    #[serde(flatten)]
    model: ModelSpec,
    parameter_count: usize,
    converged: bool,
    extremal_coefficient: Theta,
    #[serde(flatten)]
    score: Figures,
    #[serde(flatten)]
    likelihood: Option<Likelihood<'a>>,
    p_value: Option<f64>,
}

#[derive(Serialize)]
struct Likelihood<'a> {
    log_likelihood: f64,
    effective_parameters: f64,
    criterion: f64,
    standard_errors: BTreeMap<&'static str, Errors>,
    estimates: Vec<Estimate<'a>>,
}

/// In the shape of the parameter itself.
#[derive(Serialize)]
#[serde(untagged)]
enum Errors {
    Number(Option<f64>),
    List(Vec<Option<f64>>),
    Matrix(Vec<Vec<Option<f64>>>),
}

#[derive(Serialize)]
struct Estimate<'a> {
    parameter: &'static str,
    columns: Vec<&'a str>,
    estimate: f64,
    standard_error: Option<f64>,
    lower: Option<f64>,
    upper: Option<f64>,
    at_edge: bool,
}

#[derive(Serialize)]
struct Nonparametric {
    extremal_coefficient: Interval,
    #[serde(flatten)]
    score: Figures,
}

#[derive(Default, Serialize)]
struct Figures {
    distance: Option<f64>,
    cross_validated: Option<f64>,
    standard_error: Option<f64>,
}

#[derive(Serialize)]
struct Unfitted {
    model: &'static str,
    problem: String,
}

impl From<Score> for Figures {
    fn from(score: Score) -> Self {
        let [distance, cross_validated, standard_error] =
            [score.distance, score.cross_validated, score.standard_error].map(Some);
        Self { distance, cross_validated, standard_error }
    }
}

impl Errors {
    fn of(entries: &[ParameterEstimate], dimension: usize) -> Self {
        match entries[0].columns.len() {
            0 => Self::Number(entries[0].standard_error),
            1 => Self::List(entries.iter().map(|entry| entry.standard_error).collect()),
            _ => {
                let mut rows = vec![vec![Some(0.0); dimension]; dimension];
                for ParameterEstimate { columns, standard_error, .. } in entries {
                    rows[columns[0]][columns[1]] = *standard_error;
                    rows[columns[1]][columns[0]] = *standard_error;
                }
                Self::Matrix(rows)
            }
        }
    }
}

impl<'a> Likelihood<'a> {
    fn new(fit: &LikelihoodFit, names: &'a [String]) -> Self {
        let estimate = |one: &ParameterEstimate| Estimate {
            parameter: one.name,
            columns: one.columns.iter().map(|&column| names[column].as_str()).collect(),
            estimate: one.estimate,
            standard_error: one.standard_error,
            lower: one.limits.map(|(lower, _)| lower),
            upper: one.limits.map(|(_, upper)| upper),
            at_edge: one.is_at_edge,
        };
        let by_name = fit.parameters.chunk_by(|first, second| first.name == second.name);
        Self {
            log_likelihood: fit.log_likelihood,
            effective_parameters: fit.effective_parameters,
            criterion: fit.criterion,
            standard_errors: by_name
                .map(|entries| (entries[0].name, Errors::of(entries, names.len())))
                .collect(),
            estimates: fit.parameters.iter().map(estimate).collect(),
        }
    }
}

impl<'a> Json<'a> {
    pub fn new(
        ranking: &Ranking,
        record: &'a FitRecord,
        settings: Settings,
        left_out: Vec<String>,
    ) -> Self {
        let is_by_distance = settings.method == CompareMethod::Distance;
        let ranked = |one: &RankedModel| Ranked {
            model: one.model.spec(),
            parameter_count: one.parameter_count,
            converged: one.converged,
            extremal_coefficient: Theta { estimate: one.theta },
            score: Figures {
                distance: Some(one.distance),
                cross_validated: is_by_distance.then_some(one.merit),
                standard_error: Some(one.gap_error),
            },
            likelihood: one.likelihood.as_ref().map(|fit| Likelihood::new(fit, &record.columns)),
            p_value: one.test.map(|test| test.p_value),
        };
        let score = if is_by_distance {
            ranking.reference.map(Figures::from)
        } else {
            Some(Figures::default())
        };
        let extremal_coefficient = record.extremal_coefficient;
        let unfitted = |skipped: &Skipped| Unfitted {
            model: name_of(skipped),
            problem: skipped.reason.to_string(),
        };
        Self {
            columns: &record.columns,
            left_out,
            rows: record.rows,
            method: settings.method.name(),
            pilot: &record.pilot,
            focus: record.focus,
            folds: is_by_distance.then_some(settings.folds),
            level: (!is_by_distance).then_some(settings.level),
            models: ranking.models.iter().map(ranked).collect(),
            nonparametric: score.map(|score| Nonparametric { extremal_coefficient, score }),
            skipped: ranking.skipped.iter().map(unfitted).collect(),
        }
    }
}
