//! The copula at points, and the measures of two variables' dependence.

use pickands::{Bivariate, DependenceFunction, FittedFunction};
use serde::Serialize;

use crate::answer::Section;
use crate::error::{Error, Result};
use crate::groups::{Origin, Source};
use crate::options::rules::fraction;
use crate::options::{Kind, Rule, Value};
use crate::text::{Grid, significant};

/// The copula at one point.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CopulaValue {
    /// The point, on the uniform scale.
    pub at: Vec<f64>,
    /// The chance that no variable is above it.
    pub value: f64,
    /// The logarithm of the density, where there is one.
    pub log_density: Option<f64>,
    /// For two variables, the chance that the second is not above its value, given the first's.
    pub conditional: Option<f64>,
}

/// The dependence of two variables in three numbers.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Measures {
    /// Kendall's tau.
    pub kendall_tau: f64,
    /// Spearman's rho.
    pub spearman_rho: f64,
    /// The tail coefficient, 2 - theta.
    pub chi: f64,
}

pub fn point() -> Rule<Vec<f64>> {
    let read = |value: &Value| {
        let chance = |text| fraction(text).filter(|u| (0.0..=1.0).contains(u));
        let point: Option<Vec<f64>> = value.text().ok_or(None)?.split(',').map(chance).collect();
        point.filter(|point| point.len() > 1).ok_or(None)
    };
    let expected = "a number from 0 to 1 for each column, such as 0.9,0.99";
    Rule::new(Kind::Point, expected, read, |point: &Vec<f64>| commas(point))
}

fn commas(point: &[f64]) -> String {
    point.iter().map(f64::to_string).collect::<Vec<_>>().join(",")
}

fn is_inside(u: &f64) -> bool {
    *u > 0.0 && *u < 1.0
}

impl CopulaValue {
    pub(super) fn new(source: &Source, at: &[f64]) -> Result<Self> {
        let (function, columns) = (source.function(), &source.columns);
        if at.len() != columns.len() {
            let (found, columns) = (at.len(), columns.clone());
            return Err(Error::WrongCount {
                option: "copula_at",
                found,
                columns,
                one_serves: false,
            });
        }
        let pair = Bivariate::new(function).ok().filter(|_| is_inside(&at[0]));
        Ok(Self {
            at: at.to_vec(),
            value: function.copula(at)?,
            log_density: if at.iter().all(is_inside) { function.log_density(at)? } else { None },
            conditional: pair.map(|pair| pair.conditional(at[1], at[0])).transpose()?,
        })
    }
}

impl Measures {
    /// `None` unless there are two variables.
    pub(super) fn of(function: &dyn DependenceFunction) -> Option<Self> {
        let pair = Bivariate::new(function).ok()?;
        Some(Self {
            kendall_tau: pair.kendall_tau(),
            spearman_rho: pair.spearman_rho(),
            chi: pair.chi(),
        })
    }

    pub(super) fn words(self) -> String {
        format!(
            "Kendall's tau is {:.4} and Spearman's rho {:.4}. When one variable passes a very high \
             level, the other does with chance chi = {:.4}.",
            self.kendall_tau, self.spearman_rho, self.chi
        )
    }
}

pub fn section(source: &Source, values: &[CopulaValue]) -> Option<Section> {
    let (mut title, is_pair) = ("The copula".to_owned(), source.columns.len() == 2);
    if let [first, second] = &source.columns[..] {
        title += &format!(
            ", and the conditional chance that {second} is at most its value, given that of {first}"
        );
    }
    let lacking = || values.iter().filter(|point| point.log_density.is_none());
    if lacking().any(|point| point.at.iter().all(is_inside)) {
        title += &format!(". {}", why_no_density(source));
    } else if lacking().next().is_some() {
        title += ". There is no density where a value is 0 or 1";
    }
    let header =
        ["at", "copula", "log density"].into_iter().chain(is_pair.then_some("conditional"));
    let mut grid = Grid::new(header).words_in([0]);
    let figure =
        |number: Option<f64>| number.map_or("none".into(), |number| significant(number, 7));
    for point in values {
        let cells = [commas(&point.at), figure(Some(point.value)), figure(point.log_density)];
        grid.push(cells.into_iter().chain(is_pair.then(|| figure(point.conditional))));
    }
    (!values.is_empty()).then_some((title, grid))
}

fn why_no_density(source: &Source) -> &'static str {
    let is_singular = match &source.origin {
        Origin::Model(model) => model.is_singular(),
        Origin::Fit(_, FittedFunction::Spectral(mixture)) => mixture.smoothing() == 0.0,
        Origin::Fit(..) => false,
    };
    match (is_singular, source.columns.len()) {
        (true, _) => "It has no density, since some of its mass lies where variables move in step",
        (_, 2) => "It has no density where the function is not convex",
        _ => "For more than two variables, only the logistic model's density is computed",
    }
}
