//! A dependence function that is given, not estimated: a saved fit or a parametric model.

use std::sync::Arc;

use pickands::models::{Model, ModelError, ModelSpec, Sampler, SpectralSampler};
use pickands::record::FitRecord;
use pickands::{DependenceFunction, FittedFunction, limits, nearest_mixture};

use super::load::load_text;
use crate::diagnostic::Diagnostic;
use crate::error::{Error, InputFault, Result};
use crate::figure::Layer;
use crate::input::Given;
use crate::options::rules::{given, read_from_str, read_given, show_given, whole};
use crate::options::{Kind, Rule, Value, options};
use crate::request::Content;

const HEADING: &str = "Source (one of `fit`, `model_file` and `model`)";
const MAX_FIT_BYTES: usize = 256 << 20;
const MAX_MODEL_BYTES: usize = 64 << 20;

options! {
    /// Where the function comes from.
    pub struct SourceOptions under HEADING {
        /// A fit saved by `fit()` with `output`
        fit: Option<Given<FitRecord>> => given("a saved fit"),
        /// A JSON file that holds {"model": ..., "parameters": {...}}
        model_file: Option<Given<ModelSpec>> => given("a model file"),
        /// A model in short form, such as logistic:alpha=0.5
        model: Option<ModelSpec> => short_form().called("NAME:PARAMETERS"),
        /// The number of variables, where the model's parameters do not fix it
        dim: Option<usize> => whole(2..=limits::MAX_DIMENSION).called("D"),
    }
}

fn short_form() -> Rule<ModelSpec> {
    let read = |value: &Value| match read_given(value) {
        Ok(Given::Ready(spec)) => Ok(Arc::unwrap_or_clone(spec)),
        _ => read_from_str(value),
    };
    Rule::new(Kind::Text, "a model such as logistic:alpha=0.5", read, ModelSpec::to_string)
}

/// A saved fit or a model, with names for its variables.
#[derive(Debug)]
#[non_exhaustive]
pub struct Source {
    /// A fit's columns, or `x1`, `x2`, ... for a model.
    pub columns: Vec<String>,
    /// Such as `logistic:alpha=0.5` or `the fit in fit.json`.
    pub label: String,
    /// The function.
    pub origin: Origin,
}

/// What a [`Source`] is.
#[derive(Debug)]
#[non_exhaustive]
pub enum Origin {
    /// A parametric model.
    Model(Model),
    /// What was saved of a fit, and its function.
    Fit(Arc<FitRecord>, FittedFunction),
}

impl SourceOptions {
    /// Those of the three ways to give a source that were used.
    pub(crate) fn given(&self) -> Vec<&'static str> {
        let ways = [
            ("fit", self.fit.is_some()),
            ("model_file", self.model_file.is_some()),
            ("model", self.model.is_some()),
        ];
        ways.into_iter().filter(|(_, is_given)| *is_given).map(|(name, _)| name).collect()
    }

    /// Refuses more than one source, or none.
    pub(crate) fn check(&self) -> Result<()> {
        match self.given()[..] {
            [] => Err(Self::missing()),
            [_] => Ok(()),
            [option, other, ..] => Err(Error::Exclusive { option, other }),
        }
    }

    fn missing() -> Error {
        Error::conflict("fit", "give `fit = FILE`, `model_file = FILE` or `model = NAME`")
    }

    /// Reads and checks the source. `likely_dimension` is used where nothing else gives one.
    pub(crate) fn read(&self, likely_dimension: Option<usize>) -> Result<Source> {
        let (spec, option, name) = match (&self.fit, &self.model_file, &self.model) {
            (Some(fit), ..) => return self.saved_fit(fit),
            (_, Some(file), _) => (model_file("model_file", file)?, "model_file", file.file_name()),
            (.., Some(spec)) => (spec.clone(), "model", None),
            _ => return Err(Self::missing()),
        };
        let model = match spec.build(self.dim) {
            Err(ModelError::MissingDimension { .. }) => spec.build(likely_dimension),
            model => model,
        };
        model.map(Source::of_model).map_err(|error| match error {
            ModelError::WrongDimension { .. } if self.dim.is_some() => {
                Error::input("dim", None, InputFault::Model(error))
            }
            _ => Error::input(option, name, InputFault::Model(error)),
        })
    }

    fn saved_fit(&self, fit: &Given<FitRecord>) -> Result<Source> {
        let parse = |text: &str| FitRecord::from_json(text).map_err(InputFault::Refused);
        let record = match fit {
            Given::File(input) => Arc::new(load_text(Some("fit"), input, MAX_FIT_BYTES, parse)?),
            Given::Ready(record) => Arc::clone(record),
        };
        let refuse = |error| Error::input("fit", fit.file_name(), InputFault::Refused(error));
        let (function, columns) = (record.function().map_err(refuse)?, record.columns.clone());
        if let Some(asked) = self.dim.filter(|&asked| asked != columns.len()) {
            let fault = InputFault::WrongDimension { found: columns.len(), asked };
            return Err(Error::input("dim", None, fault));
        }
        let label = fit.file_name().map_or("the fit".into(), |name| format!("the fit in {name}"));
        Ok(Source { columns, label, origin: Origin::Fit(record, function) })
    }
}

fn model_file(option: &'static str, given: &Given<ModelSpec>) -> Result<ModelSpec> {
    let parse = |text: &str| {
        serde_json::from_str(text).map_err(|error| match text.contains("\"pickands-fit\"") {
            true => InputFault::FitAsModel,
            false => InputFault::NotAModel(error),
        })
    };
    match given {
        Given::File(input) => load_text(Some(option), input, MAX_MODEL_BYTES, parse),
        Given::Ready(spec) => Ok(ModelSpec::clone(spec)),
    }
}

impl Source {
    pub(crate) fn of_model(model: Model) -> Self {
        const LONGEST_LABEL: usize = 80;
        let label = Some(model.spec().to_string()).filter(|form| form.len() <= LONGEST_LABEL);
        Self {
            columns: (1..=model.dimension()).map(|number| format!("x{number}")).collect(),
            label: label.unwrap_or_else(|| model.name().into()),
            origin: Origin::Model(model),
        }
    }

    /// Its dependence function.
    pub fn function(&self) -> &dyn DependenceFunction {
        match &self.origin {
            Origin::Model(model) => model,
            Origin::Fit(_, function) => function,
        }
    }

    /// What was saved, if this is a fit.
    pub fn record(&self) -> Option<&FitRecord> {
        match &self.origin {
            Origin::Model(_) => None,
            Origin::Fit(record, _) => Some(record),
        }
    }

    /// Those of the fit when it was made.
    pub(crate) fn diagnostics(&self) -> Vec<Diagnostic> {
        self.record().map(Diagnostic::of_saved).unwrap_or_default()
    }

    pub(crate) fn layer(&self) -> Layer<'_> {
        Layer { label: &self.label, function: self.function() }
    }

    /// A distribution with this function. A polynomial need not have one, so the nearest spectral
    /// mixture stands in for it, with a diagnostic of how far that moved it.
    pub(crate) fn distribution(&self) -> Result<(Box<dyn Sampler>, Option<Diagnostic>)> {
        Ok(match &self.origin {
            Origin::Model(model) => (Box::new(model.clone()), None),
            Origin::Fit(_, FittedFunction::Spectral(mixture)) => {
                (Box::new(SpectralSampler::new(mixture)), None)
            }
            Origin::Fit(_, polynomial) => {
                let nearest = nearest_mixture(polynomial)?;
                let note = Diagnostic::NearestMixture {
                    largest: nearest.largest_change,
                    typical: nearest.typical_change,
                };
                (Box::new(SpectralSampler::new(&nearest.mixture)), Some(note))
            }
        })
    }
}

options! {
    /// A model to draw over a figure.
    pub struct OverlayOptions {
        /// A model to draw in the figure too: a short form such as logistic:alpha=0.5, or a .json
        /// model file
        overlay: Option<Given<ModelSpec>> => any_model().called("MODEL"),
    }
}

fn any_model() -> Rule<Given<ModelSpec>> {
    let read =
        |value: &Value| read_given(value).or_else(|_| read_from_str(value).map(Given::ready));
    Rule::new(Kind::Model, "a model or a model file", read, show_given)
}

/// A model whose dimension is not yet settled.
#[derive(Debug)]
pub struct Overlay(ModelSpec);

impl OverlayOptions {
    /// Refuses a model that would be drawn in nothing.
    pub(crate) fn check_wanted(&self, wanted: &[Content]) -> Result<()> {
        if self.overlay.is_some() && !wanted.iter().any(|content| content.has_figure()) {
            return Err(Error::conflict("overlay", "`overlay` needs a figure; give `plot`"));
        }
        Ok(())
    }

    pub(crate) fn read(&self) -> Result<Option<Overlay>> {
        self.overlay.as_ref().map(|given| model_file("overlay", given).map(Overlay)).transpose()
    }
}

impl Overlay {
    pub fn build(&self, dimension: usize) -> Result<Source> {
        let model = self.0.build(Some(dimension));
        model
            .map(Source::of_model)
            .map_err(|error| Error::input("overlay", None, InputFault::Model(error)))
    }
}
