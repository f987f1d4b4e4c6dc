//! Tables 1 to 3 of Marcon and others (2017), with the figures printed there.

use std::sync::Arc;

use serde::Deserialize;

use super::case::Printed;
use super::{Case, Measure, Study};
use crate::models::{Model, Sampler};
use crate::{BandKind, Margins, SieveChoice, StandardPilot, Ties};

#[derive(Deserialize)]
struct Tables {
    alpha: Vec<f64>,
    degree: Vec<usize>,
    mise: Vec<Line>,
    improvement: Vec<Line>,
    coverage: Vec<Line>,
}

/// A figure for each alpha.
#[derive(Deserialize)]
struct Line {
    n: usize,
    estimator: String,
    projection: Option<String>,
    band: Option<String>,
    values: Vec<f64>,
}

impl Study {
    /// The paper's Table 1, 2 or 3, on trivariate logistic models. In full, Table 3 is ten
    /// million fits: lower [`replicates`](Self::replicates), or [run shards](Self::run_shard).
    pub fn paper(measure: Measure) -> Self {
        let tables: Tables = serde_json::from_str(include_str!("paper-tables.json"))
            .expect("the built-in tables are valid");
        let lines = match measure {
            Measure::Mise => &tables.mise,
            Measure::Improvement => &tables.improvement,
            Measure::Coverage => &tables.coverage,
        };
        let logistic = |&alpha: &f64| {
            Arc::new(Model::logistic(3, alpha).expect("the paper's alphas are valid"))
                as Arc<dyn Sampler>
        };
        let models: Vec<_> = tables.alpha.iter().map(logistic).collect();
        let mut cases = Vec::new();
        // Table 3 has a line for each band of a case.
        for lines in lines.chunk_by(|a, b| a.band.is_some() && a.estimator == b.estimator) {
            let line = &lines[0];
            for (column, truth) in models.iter().enumerate() {
                let mut case = Case::new(
                    format!("logistic:alpha={}", tables.alpha[column]),
                    Arc::clone(truth),
                    line.n,
                );
                if line.estimator == "MD" {
                    (case.margins, case.ties) = (Margins::Ecdf, Ties::Max);
                }
                case.method.pilot = Arc::new(pilot_called(&line.estimator));
                case.method.sieve = match (measure, line.projection.as_deref()) {
                    (Measure::Mise, _) => SieveChoice::None,
                    (_, Some("spectral")) => SieveChoice::Spectral { smoothing: Some(0.0) },
                    _ => SieveChoice::BernsteinDominance { degree: Some(tables.degree[column]) },
                };
                let figures =
                    lines.iter().map(|line| (line.band.clone(), line.values[column])).collect();
                case.printed = Some(Printed { estimator: line.estimator.clone(), figures });
                cases.push(case);
            }
        }
        Self {
            bands: vec![BandKind::Pointwise, BandKind::Coefficient],
            ..Self::new(measure, cases)
        }
    }
}

fn pilot_called(estimator: &str) -> StandardPilot {
    match estimator {
        "P" => StandardPilot::PickandsUncorrected,
        "Pw" => StandardPilot::Pickands,
        "CFG" => StandardPilot::CfgUncorrected,
        "CFGw" => StandardPilot::Cfg,
        "HT" => StandardPilot::HallTajvidi,
        _ => StandardPilot::Madogram,
    }
}
