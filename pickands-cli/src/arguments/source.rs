//! A dependence function that is given, not estimated: a saved fit or a parametric model.

use std::path::{Path, PathBuf};

use clap::Args;
use pickands::models::{Model, ModelError, ModelSpec, Sampler, SpectralSampler};
use pickands::record::FitRecord;
use pickands::{DependenceFunction, FittedFunction, limits, nearest_mixture};

use super::count;
use crate::table::{display_name, read_text};
use crate::{Error, Result};

const HEADING: &str = "Source (one of --fit, --model-file and --model)";
const MAX_FIT_BYTES: usize = 256 << 20;
const MAX_MODEL_BYTES: usize = 64 << 20;

/// Where the function comes from.
#[derive(Debug, Clone, Args)]
pub struct SourceArgs {
    /// A fit saved by `pickands fit --output`, or - for standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["model_file", "model"])]
    #[arg(help_heading = HEADING)]
    fit: Option<PathBuf>,
    /// A JSON file that holds {"model": ..., "parameters": {...}}
    #[arg(long, value_name = "FILE", conflicts_with = "model", help_heading = HEADING)]
    model_file: Option<PathBuf>,
    /// A model in short form, such as logistic:alpha=0.5
    #[arg(long, value_name = "NAME:PARAMETERS", help_heading = HEADING)]
    model: Option<String>,
    /// The number of variables, where the model's parameters do not fix it
    #[arg(long, value_name = "D", value_parser = |text: &str| count(text, 2..=limits::MAX_DIMENSION))]
    #[arg(allow_negative_numbers = true, help_heading = HEADING)]
    dim: Option<usize>,
}

/// A function with names for its variables.
#[derive(Debug)]
pub struct Source {
    /// A fit's columns, or `x1`, `x2`, ... for a model.
    pub columns: Vec<String>,
    /// Such as `logistic:alpha=0.5` or `the fit in fit.json`.
    pub label: String,
    pub kind: Kind,
}

#[derive(Debug)]
pub enum Kind {
    Model(Model),
    Fit(Box<FitRecord>, FittedFunction),
}

impl SourceArgs {
    /// The file that will be read, if any.
    pub fn input(&self) -> Option<&Path> {
        self.fit.as_deref().or(self.model_file.as_deref())
    }

    pub fn is_given(&self) -> bool {
        self.input().is_some() || self.model.is_some()
    }

    /// Reads and checks the source. `likely_dimension` is used where nothing else gives one.
    pub fn read(&self, likely_dimension: Option<usize>) -> Result<Source> {
        let (spec, place) = match (&self.fit, &self.model_file, &self.model) {
            (Some(path), ..) => return self.saved_fit(path),
            (_, Some(path), _) => {
                (model_file("--model-file", path)?, format!("--model-file {}", display_name(path)))
            }
            (.., Some(text)) => (short_form("--model", text)?, "--model".to_owned()),
            _ => return Err(Error::input("give --fit FILE, --model-file FILE or --model NAME")),
        };
        let model = match spec.build(self.dim) {
            Err(ModelError::MissingDimension { .. }) => spec.build(likely_dimension),
            model => model,
        };
        model.map(Source::of_model).map_err(|error| match error {
            ModelError::MissingDimension { .. } => {
                Error::input(format!("{place}: {error} with --dim"))
            }
            ModelError::WrongDimension { .. } if self.dim.is_some() => {
                Error::input(format!("--dim: {error}"))
            }
            _ => Error::input(format!("{place}: {error}")),
        })
    }

    fn saved_fit(&self, path: &Path) -> Result<Source> {
        let name = display_name(path);
        let refuse = |error: pickands::Error| Error::input(format!("--fit {name}: {error}"));
        let record = FitRecord::from_json(&text("--fit", path, MAX_FIT_BYTES)?).map_err(refuse)?;
        let (function, columns) = (record.function().map_err(refuse)?, record.columns.clone());
        if let Some(asked) = self.dim.filter(|&asked| asked != columns.len()) {
            let found = columns.len();
            return Err(Error::input(format!("--dim: the fit has {found} columns, not {asked}")));
        }
        let kind = Kind::Fit(Box::new(record), function);
        Ok(Source { columns, label: format!("the fit in {name}"), kind })
    }
}

fn text(option: &str, path: &Path, limit: usize) -> Result<String> {
    read_text(path, limit).map_err(|error| Error::input(format!("{option} {error}")))
}

fn model_file(option: &str, path: &Path) -> Result<ModelSpec> {
    let text = text(option, path, MAX_MODEL_BYTES)?;
    serde_json::from_str(&text).map_err(|error| {
        let cause = match text.contains("\"pickands-fit\"") {
            true => "it is a saved fit, which --fit takes".into(),
            false => error.to_string(),
        };
        Error::input(format!("{option} {}: not a usable model file: {cause}", display_name(path)))
    })
}

fn short_form(option: &str, text: &str) -> Result<ModelSpec> {
    text.parse().map_err(|error| Error::input(format!("{option}: {error}")))
}

impl Source {
    pub fn of_model(model: Model) -> Self {
        const LONGEST_LABEL: usize = 80;
        let label = Some(model.spec().to_string()).filter(|form| form.len() <= LONGEST_LABEL);
        Self {
            columns: (1..=model.dimension()).map(|number| format!("x{number}")).collect(),
            label: label.unwrap_or_else(|| model.name().into()),
            kind: Kind::Model(model),
        }
    }

    pub fn function(&self) -> &dyn DependenceFunction {
        match &self.kind {
            Kind::Model(model) => model,
            Kind::Fit(_, function) => function,
        }
    }

    /// What was saved, if this is a fit.
    pub fn record(&self) -> Option<&FitRecord> {
        match &self.kind {
            Kind::Model(_) => None,
            Kind::Fit(record, _) => Some(record),
        }
    }

    /// A distribution with this function. A polynomial need not have one, so the nearest spectral
    /// mixture stands in for it, with a note for the user of how far that moved it.
    pub fn distribution(&self) -> Result<(Box<dyn Sampler>, Option<String>)> {
        Ok(match &self.kind {
            Kind::Model(model) => (Box::new(model.clone()), None),
            Kind::Fit(_, FittedFunction::Spectral(mixture)) => {
                (Box::new(SpectralSampler::new(mixture)), None)
            }
            Kind::Fit(_, polynomial) => {
                let nearest = nearest_mixture(polynomial)?;
                let note = format!(
                    "the Bernstein fit was replaced by the nearest spectral mixture, which moved A \
                     by at most {:.1e} (typically {:.1e})",
                    nearest.largest_change, nearest.typical_change
                );
                (Box::new(SpectralSampler::new(&nearest.mixture)), Some(note))
            }
        })
    }
}

/// A model to draw over a figure.
#[derive(Debug, Clone, Args)]
pub struct OverlayArgs {
    /// A model to draw in the figure too: a short form such as logistic:alpha=0.5, or a .json model file
    #[arg(long, value_name = "MODEL")]
    overlay: Option<String>,
}

/// A model whose dimension is not yet settled.
#[derive(Debug)]
pub struct Overlay(ModelSpec);

impl OverlayArgs {
    /// The file that will be read, if any.
    pub fn input(&self) -> Option<&Path> {
        let path = self.overlay.as_deref().map(Path::new);
        path.filter(|path| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json")))
    }

    /// Reads the model, if one was given and there `is_a_figure` to draw it in.
    pub fn read(&self, is_a_figure: bool) -> Result<Option<Overlay>> {
        let spec = match (&self.overlay, self.input()) {
            (None, _) => return Ok(None),
            _ if !is_a_figure => return Err(Error::input("--overlay needs a figure; give --plot")),
            (_, Some(path)) => model_file("--overlay", path)?,
            (Some(text), None) => short_form("--overlay", text)?,
        };
        Ok(Some(Overlay(spec)))
    }
}

impl Overlay {
    pub fn build(&self, dimension: usize) -> Result<Source> {
        let model = self.0.build(Some(dimension));
        model.map(Source::of_model).map_err(|error| Error::input(format!("--overlay: {error}")))
    }
}
