//! A ranking of families as JSON.

use pickands::family::{Comparison, Family, RankedFit, Score, Skipped};
use pickands::models::ModelSpec;
use pickands::record::{FitRecord, Rows};
use pickands::{DependenceFunction, Interval};
use serde::Serialize;

use crate::answer::json::Theta;

#[derive(Serialize)]
pub struct Json<'a> {
    columns: &'a [String],
    left_out: Vec<String>,
    rows: Rows,
    pilot: &'a str,
    focus: Option<f64>,
    folds: usize,
    models: Vec<Ranked>,
    nonparametric: Option<Nonparametric>,
    skipped: Vec<Unfitted>,
}

#[derive(Serialize)]
struct Ranked {
    #[serde(flatten)]
    model: ModelSpec,
    parameter_count: usize,
    converged: bool,
    extremal_coefficient: Theta,
    #[serde(flatten)]
    score: Figures,
}

#[derive(Serialize)]
struct Nonparametric {
    extremal_coefficient: Interval,
    #[serde(flatten)]
    score: Figures,
}

#[derive(Serialize)]
struct Figures {
    distance: f64,
    cross_validated: f64,
    standard_error: f64,
}

#[derive(Serialize)]
struct Unfitted {
    model: &'static str,
    problem: String,
}

impl From<Score> for Figures {
    fn from(Score { distance, cross_validated, standard_error, .. }: Score) -> Self {
        Self { distance, cross_validated, standard_error }
    }
}

impl<'a> Json<'a> {
    pub fn new(
        comparison: &Comparison,
        record: &'a FitRecord,
        folds: usize,
        left_out: Vec<String>,
    ) -> Self {
        let ranked = |RankedFit { fit, score, .. }: &RankedFit| Ranked {
            model: fit.model.spec(),
            parameter_count: fit.parameter_count,
            converged: fit.converged,
            extremal_coefficient: Theta { estimate: fit.model.extremal_coefficient() },
            score: (*score).into(),
        };
        let nonparametric = |score: Score| Nonparametric {
            extremal_coefficient: record.extremal_coefficient,
            score: score.into(),
        };
        let unfitted = |skipped: &Skipped| Unfitted {
            model: name_of(skipped),
            problem: skipped.reason.to_string(),
        };
        Self {
            columns: &record.columns,
            left_out,
            rows: record.rows,
            pilot: &record.pilot,
            focus: record.focus,
            folds,
            models: comparison.ranking.iter().map(ranked).collect(),
            nonparametric: comparison.reference.map(nonparametric),
            skipped: comparison.skipped.iter().map(unfitted).collect(),
        }
    }
}

pub fn name_of(skipped: &Skipped) -> &'static str {
    skipped.family.map_or("nonparametric", Family::name)
}
