//! A study from a TOML file: every combination of its lists.

use std::sync::Arc;

use serde::Deserialize;

use super::{Case, Measure, Study};
use crate::models::{Model, ModelSpec, Sampler};
use crate::solver::{Solver, Stopping};
use crate::{
    BandKind, DEFAULT_SEED, DependenceFunction, Error, Margins, SieveChoice, StandardPilot, Ties,
    limits,
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Grid {
    models: Vec<toml::Value>,
    #[serde(default)]
    dimensions: Vec<usize>,
    sizes: Vec<usize>,
    margins: Option<Vec<String>>,
    ties: Option<String>,
    pilots: Option<Vec<String>>,
    sieves: Option<Vec<String>>,
    grid: Option<usize>,
    solvers: Option<Vec<String>>,
    #[serde(default)]
    tolerances: Vec<f64>,
    bands: Option<Vec<String>>,
    level: Option<f64>,
    replicates: Option<usize>,
    resamples: Option<usize>,
}

impl Study {
    /// Every combination of the lists in a TOML text. Only `models` and `sizes` are required.
    ///
    /// ```toml
    /// models = ["logistic:alpha=0.5", { model = "dirichlet", parameters = { alpha = [1, 2, 3] } }]
    /// dimensions = [2, 3]   # for models whose parameters do not fix it
    /// sizes = [50, 200]
    /// margins = ["ranks"]
    /// ties = "average"
    /// pilots = ["madogram", "cfg-uncorrected"]
    /// sieves = ["auto", "bernstein:8", "spectral:0.2", "none"]
    /// grid = 24
    /// solvers = ["auto"]
    /// tolerances = [1e-3, 1e-6]
    /// bands = ["simultaneous", "pointwise"]
    /// level = 0.95
    /// replicates = 1000
    /// resamples = 500
    /// ```
    ///
    /// # Errors
    /// If the text is not such a file, naming the key or the line.
    pub fn from_toml(measure: Measure, text: &str) -> Result<Self, Error> {
        let grid: Grid = toml::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|error| Error::Invalid(error.to_string().trim_end().into()))?;
        let margins = named("margins", grid.margins.as_deref(), "ranks", Margins::from_name)?;
        let ties =
            named("ties", grid.ties.as_ref().map(std::slice::from_ref), "average", |name| {
                Ties::from_name(name, DEFAULT_SEED)
            })?[0];
        let pilots = named("pilots", grid.pilots.as_deref(), "madogram", StandardPilot::from_name)?;
        let sieves = named("sieves", grid.sieves.as_deref(), "auto", sieve_called)?;
        let solvers = named("solvers", grid.solvers.as_deref(), "auto", Solver::from_name)?;
        let bands = named("bands", grid.bands.as_deref(), "simultaneous", BandKind::from_name)?;

        let lengths = [
            grid.models.len(),
            grid.dimensions.len().max(1),
            grid.sizes.len(),
            margins.len(),
            pilots.len(),
            sieves.len(),
            solvers.len(),
            grid.tolerances.len().max(1),
        ];
        let count = lengths.into_iter().try_fold(1usize, usize::checked_mul);
        limits::check("cases in a study", count, limits::MAX_STUDY_CASES, "split the grid")?;
        let mut cases = Vec::new();
        for (number, entry) in (1..).zip(&grid.models) {
            let models = models_of(entry, &grid.dimensions).map_err(|cause| {
                Error::Invalid(format!("in entry {number} of `models`: {cause}"))
            })?;
            for (name, truth) in models {
                cases.extend(
                    grid.sizes.iter().map(|&rows| Case::new(&name, Arc::clone(&truth), rows)),
                );
            }
        }
        let cases = crossed(cases, &margins, |case, &margins| {
            (case.margins, case.ties, case.method.grid) = (margins, ties, grid.grid)
        });
        let cases = crossed(cases, &pilots, |case, &pilot| case.method.pilot = Arc::new(pilot));
        let cases = crossed(cases, &sieves, |case, sieve| case.method.sieve = sieve.clone());
        let mut cases = crossed(cases, &solvers, |case, &solver| {
            case.method.solver = (solver != Solver::Auto).then(|| Arc::new(solver) as _);
        });
        if !grid.tolerances.is_empty() {
            let stoppings = grid
                .tolerances
                .iter()
                .map(|&tolerance| Stopping::default().with_tolerance(tolerance));
            let stoppings = stoppings
                .collect::<Result<Vec<_>, _>>()
                .map_err(|cause| Error::Invalid(format!("in `tolerances`: {cause}")))?;
            cases = crossed(cases, &stoppings, Case::limit_solver);
        }
        let defaults = Self::new(measure, cases);
        Ok(Self {
            bands,
            level: grid.level.unwrap_or(defaults.level),
            replicates: grid.replicates.unwrap_or(defaults.replicates),
            resamples: grid.resamples,
            ..defaults
        })
    }
}

fn named<T>(
    key: &str,
    names: Option<&[String]>,
    default: &str,
    find: impl Fn(&str) -> Option<T>,
) -> Result<Vec<T>, Error> {
    let find = |name: &str| {
        find(name).ok_or_else(|| {
            Error::Invalid(format!("`{key}` cannot hold `{name}`; the usual value is `{default}`"))
        })
    };
    match names {
        None => Ok(vec![find(default)?]),
        Some([]) => Err(Error::Invalid(format!("`{key}` is empty; leave it out for `{default}`"))),
        Some(names) => names.iter().map(|name| find(name)).collect(),
    }
}

/// A sieve's name, and after a colon its degree or smoothing.
fn sieve_called(text: &str) -> Option<SieveChoice> {
    match text.split_once(':') {
        None => SieveChoice::from_name(text, None, None),
        Some(("spectral", smoothing)) => {
            SieveChoice::from_name("spectral", None, Some(smoothing.trim().parse().ok()?))
        }
        Some((name, degree)) => {
            SieveChoice::from_name(name, Some(degree.trim().parse().ok()?), None)
        }
    }
    .ok()
}

type NamedModel = (String, Arc<dyn Sampler>);

fn models_of(
    entry: &toml::Value,
    dimensions: &[usize],
) -> Result<Vec<NamedModel>, Box<dyn std::error::Error>> {
    let spec: ModelSpec = match entry.as_str() {
        Some(short) => short.parse()?,
        None => entry.clone().try_into()?,
    };
    let name = entry.as_str().map_or_else(|| spec.to_string(), Into::into);
    let models: Vec<Model> = match spec.build(None) {
        Ok(model) => vec![model],
        Err(error) if dimensions.is_empty() => {
            return Err(format!("{error} (`dimensions` is not set)").into());
        }
        Err(_) => dimensions
            .iter()
            .map(|&dimension| spec.build(Some(dimension)))
            .collect::<Result<_, _>>()?,
    };
    for model in &models {
        limits::check(
            "variables in a study",
            Some(model.dimension()),
            limits::MAX_STUDY_DIMENSION,
            "lower the dimension",
        )?;
    }
    Ok(models.into_iter().map(|model| (name.clone(), Arc::new(model) as _)).collect())
}

fn crossed<T>(cases: Vec<Case>, options: &[T], apply: impl Fn(&mut Case, &T)) -> Vec<Case> {
    let varied = |case: &Case, option| {
        let mut case = case.clone();
        apply(&mut case, option);
        case
    };
    cases
        .iter()
        .flat_map(|case| options.iter().map(move |option| (case, option)))
        .map(|(case, option)| varied(case, option))
        .collect()
}
