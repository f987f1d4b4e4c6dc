//! From a description to a model: every check of shapes and ranges.

use alloc::{sync::Arc, vec, vec::Vec};
use core::fmt::Display;

use pickands_core::limits::MAX_DIMENSION;

use super::description::{ModelSpec, check_indices};
use super::kind::Kind;
use super::value::{Value, diagonal_of, symmetric_rows};
use crate::law::{Atoms, Dirichlet, ExtremalT, HuslerReiss, Law, LogisticSum, NegativeLogistic};
use crate::limits::{self, MAX_MATRIX_DIMENSION, MAX_WEIGHTS};
use crate::{ModelError, Stations, Subset};

/// A test, and the same in words.
#[derive(Clone, Copy)]
struct Range(fn(f64) -> bool, &'static str);

const LOGISTIC: Range = Range(|x| x > 0.0 && x <= 1.0, "in (0, 1]");
const POSITIVE: Range = Range(|x| x > 0.0, "positive and finite");
const NOT_NEGATIVE: Range = Range(|x| x >= 0.0, "finite and not negative");
const LAMBDA: Range = Range(|x| (1e-150..=1e150).contains(&x), "positive, from 1e-150 to 1e150");
const CORRELATION: Range = Range(|x| x.abs() < 1.0, "strictly between -1 and 1");
const DEGREES: Range = Range(|x| x > 0.0 && x <= 1e6, "in (0, 1e6]");
const SMOOTHNESS: Range = Range(|x| x > 0.0 && x <= 2.0, "in (0, 2]");
const FINITE: Range = Range(|_| true, "finite");
const VARIOGRAM: Range = Range(|x| (1e-300..=1e300).contains(&x), "from 1e-300 to 1e300");
const SLANT: Range = Range(|x| x.abs() <= 1e8, "from -1e8 to 1e8");
const SHAPE: Range = Range(|x| x as f32 >= 1e-6 && x <= 1e6, "positive, from 1e-6 to 1e6");

impl Range {
    fn check(self, parameter: impl Display, value: f64) -> Result<f64, ModelError> {
        ModelError::check(parameter, value, self.0(value), self.1)
    }
}

impl ModelSpec {
    /// The number of variables, the description in full, and the law. `slack` is the rounding
    /// allowed in sums and in symmetry.
    pub(crate) fn checked(
        &self,
        dimension: Option<usize>,
        slack: f64,
    ) -> Result<(usize, Self, Arc<dyn Law>), ModelError> {
        let dimension = self.settle_dimension(dimension)?;
        let mut builder = Builder { given: self, dimension, slack, full: Self::of(self.kind, []) };
        let law = builder.law()?;
        Ok((dimension, builder.full, law))
    }

    fn settle_dimension(&self, asked: Option<usize>) -> Result<usize, ModelError> {
        let has_matrix = self.values.iter().any(|entry| diagonal_of(entry.0).is_some());
        let implied = match self.kind {
            Kind::Logistic | Kind::NegativeLogistic => None,
            Kind::TawnTrivariate => Some(3),
            Kind::AsymmetricLogistic => {
                let indices = self.subsets.iter().flat_map(|subset| &subset.indices);
                Some(indices.max().map_or(0, |last| last.saturating_add(1)))
            }
            Kind::MaxLinear => Some(self.get("coefficients")?.as_rows().len()),
            _ => self.values.iter().filter(|entry| entry.0 != "nu").find_map(|e| e.1.dimension()),
        };
        let mut sources = [implied, self.dimension, asked].into_iter().flatten();
        let found = sources.next().or(has_matrix.then_some(2));
        let found = found.ok_or(ModelError::MissingDimension { model: self.name() })?;
        let needs_matrix = has_matrix || self.kind == Kind::BrownResnick;
        limits::check_dimension(
            found,
            if needs_matrix { MAX_MATRIX_DIMENSION } else { MAX_DIMENSION },
        )?;
        match sources.find(|&other| other != found) {
            Some(expected) => Err(ModelError::WrongDimension { expected, found }),
            None => Ok(found),
        }
    }

    fn number(&self, name: &'static str) -> Result<f64, ModelError> {
        match self.get(name)? {
            Value::Number(number) => Ok(*number),
            _ => Err(ModelError::shape(name, "one number")),
        }
    }

    pub(super) fn tawn_subsets(&self) -> Result<Vec<Subset>, ModelError> {
        let [alpha, theta, phi, psi] = ["alpha", "theta", "phi", "psi"].map(|n| self.number(n));
        let (alpha, theta, phi, psi) = (alpha?, theta?, phi?, psi?);
        let alone = (1.0 - theta - phi - psi).max(0.0);
        let pair = |i| Subset { indices: vec![i, (i + 1) % 3], alpha, weights: vec![theta, phi] };
        let all =
            |alpha, weight| Subset { indices: vec![0, 1, 2], alpha, weights: vec![weight; 3] };
        let mut subsets = vec![pair(0), pair(1), pair(2), all(alpha, psi), all(1.0, alone)];
        subsets.retain(|subset| subset.weights.iter().any(|&weight| weight > 0.0));
        Ok(subsets)
    }
}

/// Checks parameters one by one, and records each in full.
struct Builder<'a> {
    given: &'a ModelSpec,
    dimension: usize,
    slack: f64,
    full: ModelSpec,
}

impl Builder<'_> {
    fn law(&mut self) -> Result<Arc<dyn Law>, ModelError> {
        let dimension = self.dimension;
        Ok(match self.given.kind {
            Kind::Independence => Arc::new(LogisticSum::symmetric(dimension, 1.0)),
            Kind::CompleteDependence => Arc::new(LogisticSum::symmetric(dimension, 0.0)),
            Kind::Logistic => {
                Arc::new(LogisticSum::symmetric(dimension, self.number("alpha", LOGISTIC)?))
            }
            Kind::AsymmetricLogistic => Arc::new(LogisticSum(self.subsets()?)),
            Kind::TawnTrivariate => {
                self.number("alpha", LOGISTIC)?;
                let mut total = 0.0;
                for name in ["theta", "phi", "psi"] {
                    total += self.number(name, NOT_NEGATIVE)?;
                }
                let holds = total <= 1.0 + self.slack / 2.0;
                ModelError::check("theta + phi + psi", total, holds, "at most 1")?;
                Arc::new(LogisticSum(self.given.tawn_subsets()?))
            }
            Kind::NegativeLogistic => {
                Arc::new(NegativeLogistic::new(self.number("theta", POSITIVE)?))
            }
            Kind::HuslerReiss => Arc::new(HuslerReiss::new(self.variogram()?)?),
            Kind::BrownResnick => Arc::new(HuslerReiss::of_valid(self.spatial_variogram()?)?),
            kind @ (Kind::ExtremalT | Kind::ExtremalSkewT) => {
                let corr = self.symmetric("corr", CORRELATION)?;
                self.full.values.push(("corr", Value::Rows(corr.clone())));
                let is_skew = kind == Kind::ExtremalSkewT;
                let slant = if is_skew { self.vector("slant", SLANT)? } else { Vec::new() };
                Arc::new(ExtremalT::new(corr, &slant, self.number("nu", DEGREES)?)?)
            }
            Kind::Dirichlet => Arc::new(Dirichlet::new(&self.vector("alpha", SHAPE)?)),
            Kind::MaxLinear => Arc::new(Atoms::new(dimension, self.loadings()?, 0.0)),
        })
    }

    fn number(&mut self, name: &'static str, range: Range) -> Result<f64, ModelError> {
        let number = range.check(name, self.given.number(name)?)?;
        self.full.values.push((name, Value::Number(number)));
        Ok(number)
    }

    fn vector(&mut self, name: &'static str, range: Range) -> Result<Vec<f64>, ModelError> {
        let size = self.dimension;
        let list = match self.given.get(name)? {
            Value::Number(common) => vec![range.check(name, *common)?; size],
            Value::List(list) if list.len() == size => list.clone(),
            _ => return Err(ModelError::shape(name, format_args!("a list of {size} numbers"))),
        };
        for (place, &entry) in (1..).zip(&list) {
            range.check(format_args!("entry {place} of {name}"), entry)?;
        }
        self.full.values.push((name, Value::List(list.clone())));
        Ok(list)
    }

    fn symmetric(&self, name: &'static str, range: Range) -> Result<Vec<Vec<f64>>, ModelError> {
        let (size, diagonal) = (self.dimension, diagonal_of(name).unwrap_or_default());
        let rows = match self.given.get(name)? {
            Value::Number(common) => {
                range.check(name, *common)?;
                return Ok(symmetric_rows(size, diagonal, |_, _| *common));
            }
            Value::Rows(rows) if rows.iter().all(|row| row.len() == size) => rows,
            _ => return Err(ModelError::shape(name, format_args!("a {size} by {size} matrix"))),
        };
        for (i, k) in (0..size).flat_map(|i| (0..size).map(move |k| (i, k))) {
            let place = format_args!("row {}, column {} of {name}", i + 1, k + 1);
            let (entry, mirrored) = (rows[i][k], rows[k][i]);
            if i < k {
                range.check(place, entry)?;
            } else if i == k {
                let allowed = if diagonal == 0.0 { "0" } else { "1" };
                ModelError::check(place, entry, (entry - diagonal).abs() <= self.slack, allowed)?;
            } else {
                let holds = (entry - mirrored).abs() <= self.slack * mirrored.abs().max(diagonal);
                let allowed = "the same as across the diagonal: the matrix is symmetric";
                ModelError::check(place, entry, holds, allowed)?;
            }
        }
        Ok(symmetric_rows(size, diagonal, |i, k| rows[i][k]))
    }

    fn variogram(&mut self) -> Result<Vec<Vec<f64>>, ModelError> {
        let gamma = if self.given.find("lambda").is_some() {
            let lambda = self.symmetric("lambda", LAMBDA)?;
            symmetric_rows(self.dimension, 0.0, |i, k| 4.0 * lambda[i][k] * lambda[i][k])
        } else {
            self.symmetric("gamma", POSITIVE)?
        };
        self.full.values.push(("gamma", Value::Rows(gamma.clone())));
        Ok(gamma)
    }

    fn spatial_variogram(&mut self) -> Result<Vec<Vec<f64>>, ModelError> {
        let range = self.number("range_km", POSITIVE)?;
        let smoothness = self.number("smoothness", SMOOTHNESS)?;
        let axes = self.given.axes();
        let (east, north) = (self.vector(axes[0], FINITE)?, self.vector(axes[1], FINITE)?);
        let places: Vec<[f64; 2]> = east.into_iter().zip(north).map(<[f64; 2]>::from).collect();
        let stations =
            if axes[0] == "x" { Stations::planar } else { Stations::geographic }(&places)?;
        if let Some([i, k]) = stations.coinciding() {
            let pair = format_args!("stations {} and {}", i + 1, k + 1);
            return Err(ModelError::shape(pair, "at different places"));
        }
        let distance = |i, k| stations.distance_km(i, k).unwrap_or_default();
        let gamma = symmetric_rows(self.dimension, 0.0, |i, k| {
            libm::pow(distance(i, k) / range, smoothness)
        });
        for &entry in gamma.iter().enumerate().flat_map(|(i, row)| &row[..i]) {
            VARIOGRAM.check("(distance / range_km)^smoothness", entry)?;
        }
        Ok(gamma)
    }

    fn check_total(&self, what: impl Display, total: f64) -> Result<f64, ModelError> {
        ModelError::check(what, total, (total - 1.0).abs() <= self.slack, "1")
    }

    /// The max-linear coefficients, one factor after another.
    fn loadings(&mut self) -> Result<Vec<f64>, ModelError> {
        let coefficients = self.given.get("coefficients")?;
        let rows = coefficients.as_rows();
        let factors = rows[0].len();
        if rows.iter().any(|row| row.len() != factors) {
            return Err(ModelError::shape("coefficients", "rows of one length"));
        }
        limits::check("coefficients", factors.saturating_mul(rows.len()), MAX_WEIGHTS)?;
        for (i, row) in (1..).zip(&rows) {
            for (k, &entry) in (1..).zip(*row) {
                NOT_NEGATIVE.check(format_args!("row {i}, column {k} of coefficients"), entry)?;
            }
            self.check_total(format_args!("the sum of row {i} of coefficients"), row.iter().sum())?;
        }
        self.full.values.push(("coefficients", coefficients.clone()));
        Ok((0..factors).flat_map(|k| rows.iter().map(move |row| row[k])).collect())
    }

    fn subsets(&mut self) -> Result<Vec<Subset>, ModelError> {
        let subsets = &self.given.subsets;
        limits::check("weights", subsets.iter().map(|one| one.indices.len()).sum(), MAX_WEIGHTS)?;
        let mut totals = vec![0.0; self.dimension];
        for (place, subset) in (1..).zip(subsets) {
            subset.check_shape(place)?;
            let indices = format_args!("the indices of subset {place}");
            check_indices(indices, &subset.indices, self.dimension)?;
            LOGISTIC.check(format_args!("alpha of subset {place}"), subset.alpha)?;
            for (i, weight) in subset.members() {
                totals[i] +=
                    NOT_NEGATIVE.check(format_args!("a weight of subset {place}"), weight)?;
            }
        }
        for (i, total) in totals.into_iter().enumerate() {
            self.check_total(format_args!("the sum of the weights of index {i}"), total)?;
        }
        self.full.subsets.clone_from(subsets);
        Ok(subsets.clone())
    }
}
