use alloc::{string::String, vec, vec::Vec};

use super::kind::Kind;
use super::presets::PRESETS;
use super::value::Value;
use crate::{ModelError, Subset};

/// A family and its parameters, not yet checked against their ranges.
///
/// The short form is `name:parameter=value,...`, with hyphens or underscores in the name. A
/// vector is a list, or one value for all variables. `gamma`, `lambda` and `corr` are the upper
/// triangle row by row, one value for all pairs, or whole rows parted by `/`, as `coefficients`
/// always is. In `asymmetric_logistic`, each `indices` starts a subset with its own `alpha` and
/// `weights`. `brown_resnick` takes lists `longitude` and `latitude`, or `x` and `y` in kilometres.
/// Any family also takes `dimension`. `Display` writes a short form that reads back
/// as an equal value, unless it is given a precision to round to.
///
/// With the `serde` feature it is the object `{"model": ..., "parameters": {...}}`, in which
/// values may take the same shapes. Unknown fields are refused.
///
/// ```
/// use pickands_models::{Model, ModelSpec};
///
/// let spec: ModelSpec = "husler-reiss:lambda=0.5,1,0.75".parse()?;
/// let model: Model = spec.build(None)?;
/// assert_eq!(model.spec().to_string(), "husler_reiss:gamma=1,4,2.25");
/// # Ok::<(), pickands_models::ModelError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ModelSpec {
    pub(super) kind: Kind,
    /// In the order of [`Kind::parameters`].
    pub(super) values: Vec<(&'static str, Value)>,
    pub(super) subsets: Vec<Subset>,
    pub(super) dimension: Option<usize>,
}

impl ModelSpec {
    pub(crate) fn kind(&self) -> Kind {
        self.kind
    }

    /// The family's name, such as `"husler_reiss"`. A preset has that of its family.
    pub fn name(&self) -> &'static str {
        self.kind.name()
    }

    /// The numbers of one parameter, with a matrix row after row, or `None` if there is no
    /// number, vector or matrix of that name.
    pub fn parameter(&self, name: &str) -> Option<Vec<f64>> {
        self.find(name).map(|value| value.numbers().collect())
    }

    /// The names of the families.
    pub fn families() -> impl Iterator<Item = &'static str> {
        Kind::ALL.into_iter().map(Kind::name)
    }

    /// The trivariate set-ups of Marcon, Padoan, Naveau, Muliere and Segers (2017): each name,
    /// and the short form that it stands for. Those without an `alpha` take it as a parameter,
    /// as in `paper-logistic:alpha=0.3`.
    pub fn presets() -> impl Iterator<Item = (&'static str, &'static str)> {
        PRESETS.into_iter()
    }

    pub(crate) fn of(kind: Kind, values: impl IntoIterator<Item = (&'static str, Value)>) -> Self {
        Self { kind, values: values.into_iter().collect(), subsets: Vec::new(), dimension: None }
    }

    pub(crate) fn of_subsets(subsets: Vec<Subset>) -> Self {
        Self { subsets, ..Self::of(Kind::AsymmetricLogistic, []) }
    }

    pub(super) fn find(&self, name: &str) -> Option<&Value> {
        self.values.iter().find(|entry| entry.0 == name).map(|entry| &entry.1)
    }

    pub(super) fn get(&self, parameter: &'static str) -> Result<&Value, ModelError> {
        self.find(parameter).ok_or(ModelError::MissingParameter { model: self.name(), parameter })
    }

    /// Adds a parameter that a user has named.
    pub(super) fn insert(&mut self, name: &str, value: Value) -> Result<(), ModelError> {
        let known = self.kind.parameters();
        let place = |name: &str| known.iter().position(|&known| known == name);
        let name = known[place(name).ok_or_else(|| self.unknown_parameter(name))?];
        if self.find(name).is_some() {
            return Err(given_twice(name));
        }
        for number in value.numbers() {
            ModelError::check(name, number, true, "finite")?;
        }
        self.values.push((name, value.tidied(name)?));
        self.values.sort_by_key(|entry| place(entry.0));
        Ok(())
    }

    pub(super) fn set_dimension(&mut self, dimension: usize) -> Result<(), ModelError> {
        self.dimension.replace(dimension).map_or(Ok(()), |_| Err(given_twice("dimension")))
    }

    pub(super) fn push_subset(&mut self, subset: Subset) -> Result<(), ModelError> {
        let place = self.subsets.len() + 1;
        ModelError::check(format_args!("alpha of subset {place}"), subset.alpha, true, "finite")?;
        for &weight in &subset.weights {
            ModelError::check(format_args!("a weight of subset {place}"), weight, true, "finite")?;
        }
        subset.check_shape(place)?;
        self.subsets.push(subset);
        Ok(())
    }

    pub(super) fn unknown_parameter(&self, name: &str) -> ModelError {
        let known: String = match self.kind {
            Kind::AsymmetricLogistic => "subsets, each with indices, alpha and weights".into(),
            Kind::HuslerReiss => "gamma or lambda".into(),
            Kind::BrownResnick => {
                "range_km, smoothness, and longitude and latitude or x and y".into()
            }
            kind if kind.parameters().is_empty() => "only a dimension".into(),
            kind => kind.parameters().join(", "),
        };
        ModelError::UnknownParameter { model: self.name(), name: name.into(), known }
    }

    /// The names of a spatial model's coordinates.
    pub(super) fn axes(&self) -> [&'static str; 2] {
        let is_planar = self.find("x").or(self.find("y")).is_some();
        if is_planar { ["x", "y"] } else { ["longitude", "latitude"] }
    }

    /// Passes the description on if no parameter is missing.
    pub(super) fn complete(self) -> Result<Self, ModelError> {
        let missing = |parameter| ModelError::MissingParameter { model: self.name(), parameter };
        match (self.kind, self.values.len()) {
            (Kind::AsymmetricLogistic, _) if self.subsets.is_empty() => Err(missing("subsets")),
            (Kind::HuslerReiss, 0) => Err(missing("gamma or lambda")),
            (Kind::HuslerReiss, 1) => Ok(self),
            (Kind::HuslerReiss, _) => Err(ModelError::unreadable("lambda", "gamma is given too")),
            (Kind::BrownResnick, count) => {
                for name in [["range_km", "smoothness"], self.axes()].concat() {
                    self.get(name)?;
                }
                let both = || ModelError::unreadable("x and y", "degrees are given too");
                if count == 4 { Ok(self) } else { Err(both()) }
            }
            (kind, _) => {
                kind.parameters().iter().try_for_each(|name| self.get(name).map(drop))?;
                Ok(self)
            }
        }
    }
}

pub(super) fn given_twice(name: &str) -> ModelError {
    ModelError::unreadable(name, "it is given twice, or is fixed by the preset")
}

pub(crate) fn check_indices(
    what: impl core::fmt::Display,
    indices: &[usize],
    dimension: usize,
) -> Result<(), ModelError> {
    let mut seen = vec![false; dimension];
    let mut is_bad = |i: usize| i >= dimension || core::mem::replace(&mut seen[i], true);
    match indices.iter().find(|&&i| is_bad(i)) {
        None => Ok(()),
        Some(index) => Err(ModelError::shape(
            what,
            format_args!("distinct and below {dimension}, which {index} is not"),
        )),
    }
}
