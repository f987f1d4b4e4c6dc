//! The extremal coefficient of every pair of columns.

use crate::band::check_level;
use crate::columns::{check_length, is_local, names_of};
use crate::diagnostic::{Diagnostic, messages};
use crate::limits::SHORT_RECORD;
use crate::screen::{margins, negative, ties};
use crate::series::Treatment;
use crate::wide::Columns;
use crate::{
    BandOptions, Error, Estimator, Interval, Location, Margins, Method, Progress, Sample,
    SharedPilot, Ties, focus, parallel,
};

const PAIRS_PER_TASK: usize = 16;

/// What [`pairs`] does. Start from the default and set fields.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct PairsOptions {
    /// Estimated afresh on the rows that each pair has in common.
    pub margins: Margins,
    /// How equal values are ranked.
    pub ties: Ties,
    /// The pilot, sieve and solver. An automatic sieve is chosen pair by pair, and an automatic
    /// pilot once for all.
    pub method: Method,
    /// The level of the intervals. Default: 0.95.
    pub level: f64,
    /// The place of each column, for distances.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub locations: Option<Vec<Location>>,
    /// The columns' names, for warnings. Default: `x1`, `x2`, ...
    pub columns: Option<Vec<String>>,
    /// That of the [`Series`](crate::series::Series) whose columns these are.
    pub treatment: Treatment,
}

/// The result of [`pairs`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Pairs {
    /// In the order (0, 1), (0, 2), ..., (1, 2), ... At least one has a theta.
    pub pairs: Vec<Pair>,
    /// The pilot of every pair.
    pub pilot: SharedPilot,
    /// What the user should know, in plain words.
    pub warnings: Vec<String>,
    /// The same, with their codes and numbers.
    pub diagnostics: Vec<Diagnostic>,
}

/// Two columns, and how their extremes depend on each other.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Pair {
    /// The columns, the lower first.
    pub columns: [usize; 2],
    /// The rows in which both have a value.
    pub rows: usize,
    /// The great-circle distance, if locations were given.
    pub distance_km: Option<f64>,
    /// Theta, or why this pair has none.
    pub theta: Result<PairTheta, Box<Error>>,
}

/// Theta = 2 A(1/2, 1/2): 1 under complete dependence, 2 under independence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct PairTheta {
    /// By the pilot, which may be outside [1, 2].
    pub pilot: f64,
    /// By the fit, with its interval.
    pub fit: Interval,
}

/// The fitted thetas of the pairs within a range of distances.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct DistanceClass {
    /// The least distance of the class.
    pub from_km: f64,
    /// The distance at which the next class starts.
    pub to_km: f64,
    /// The number of pairs.
    pub pairs: usize,
    /// The least theta.
    pub least: f64,
    /// The median theta.
    pub median: f64,
    /// The greatest theta.
    pub greatest: f64,
}

impl Default for PairsOptions {
    fn default() -> Self {
        Self {
            margins: Margins::default(),
            ties: Ties::default(),
            method: Method::default(),
            level: BandOptions::default().level,
            locations: None,
            columns: None,
            treatment: Treatment::default(),
        }
    }
}

/// Fits every pair of columns. NaN marks a missing value, and rows are dropped pair by pair.
///
/// ```
/// use pickands::pairs::{PairsOptions, pairs};
///
/// let rising: Vec<f64> = (0..50).map(f64::from).collect();
/// let falling: Vec<f64> = rising.iter().map(|x| -x).collect();
/// let found = pairs(&[&rising, &rising, &falling], &PairsOptions::default(), &())?;
/// let theta = |pair: usize| found.pairs[pair].theta.as_ref().unwrap().fit.estimate;
/// assert!(theta(0) < 1.05 && theta(1) > 1.99);
/// # Ok::<(), pickands::Error>(())
/// ```
///
/// # Errors
/// If an option or a value is out of range, a size is past the [`limits`](crate::limits), or no
/// pair at all can be fitted. A pair with too few rows, or a constant column, holds its own error.
pub fn pairs<C: AsRef<[f64]>>(
    columns: &[C],
    options: &PairsOptions,
    progress: &dyn Progress,
) -> Result<Pairs, Error> {
    fit_pairs(&Columns::new(columns, options.margins, options.ties)?, options, progress)
}

fn fit_pairs(
    table: &Columns,
    options: &PairsOptions,
    progress: &dyn Progress,
) -> Result<Pairs, Error> {
    check_level(options.level)?;
    let (count, places) = (table.len(), options.locations.as_deref());
    check_length("locations", count, places.map(<[_]>::len))?;
    check_length("column names", count, options.columns.as_ref().map(Vec::len))?;
    let estimator = Estimator::new(&options.method, 2)?;
    let (pilot, shared) = focus::shared(
        &options.method.pilot,
        groups(table, &options.treatment).map(|sample| (sample, 2)),
    );
    let estimator = estimator.with_pilot(pilot);
    estimator.prepare();
    let theta_of = |&columns: &[usize; 2], negatives: &mut Vec<negative::Correlation>| {
        let estimate = estimator.estimate(&table.treated(&columns, &options.treatment)?)?;
        let correlation = negative::correlations(estimate.sample())[0];
        if correlation.is_negative(count * (count - 1) / 2) {
            negatives.push(negative::Correlation { columns, ..correlation });
        }
        let fit = estimate.extremal_interval(options.level)?;
        Ok(PairTheta { pilot: estimate.pilot().extremal_coefficient(), fit })
    };
    let fit_pair = |columns @ &[first, second]: &[usize; 2], negatives: &mut Vec<_>| {
        let theta = match theta_of(columns, negatives) {
            Err(error) if !is_local(&error) => return Err(error),
            theta => theta.map_err(Box::new),
        };
        let distance_km = places.map(|places| places[first].distance_km(places[second]));
        Ok(Pair { columns: *columns, rows: table.common_rows(first, second), distance_km, theta })
    };
    let all: Vec<[usize; 2]> = (0..count)
        .flat_map(|first| (first + 1..count).map(move |second| [first, second]))
        .collect();
    let tasks: Vec<&[[usize; 2]]> = all.chunks(PAIRS_PER_TASK).collect();
    let parts = parallel::try_map(tasks.len(), "pairs", progress, |task| {
        let mut negatives = Vec::new();
        let pairs = tasks[task].iter().map(|columns| fit_pair(columns, &mut negatives));
        Ok((pairs.collect::<Result<Vec<Pair>, Error>>()?, negatives))
    })?;
    let (found, negatives): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    let found: Vec<Pair> = found.into_iter().flatten().collect();
    if let Err(first) = &found[0].theta
        && found.iter().all(|pair| pair.theta.is_err())
    {
        return Err((**first).clone());
    }
    let names = names_of(options.columns.as_deref(), count);
    let mut diagnostics = about_columns(&found, table, options.margins, shared.focus, &names);
    diagnostics.extend(negative::diagnostic(&negatives.concat(), &names));
    Ok(Pairs { pairs: found, pilot: shared, warnings: messages(&diagnostics), diagnostics })
}

/// A few groups of neighbouring columns, from all over the table. Several columns show a change with
/// the level that one pair is too noisy to show, unless their gaps leave few rows.
fn groups<'a>(table: &'a Columns, treatment: &'a Treatment) -> impl Iterator<Item = Sample> + 'a {
    const MOST: usize = 9;
    const SIZE: usize = 7;
    let (size, count) = (SIZE.min(table.len()), (table.len() / SIZE).clamp(1, MOST));
    (0..count).filter_map(move |group| {
        let columns: Vec<usize> = (group * table.len() / count..).take(size).collect();
        let whole = table
            .treated(&columns, treatment)
            .ok()
            .filter(|sample| sample.rows() >= sample.dropped());
        whole.or_else(|| table.treated(&columns[..2], treatment).ok())
    })
}

fn about_columns(
    pairs: &[Pair],
    table: &Columns,
    law: Margins,
    focus: Option<f64>,
    names: &[String],
) -> Vec<Diagnostic> {
    let count = pairs.iter().filter(|pair| pair.theta.is_ok() && pair.rows < SHORT_RECORD).count();
    let rough = (count > 0).then_some(Diagnostic::RoughPairs { count, pairs: pairs.len() });
    let (mut tied, mut misfits) = (Vec::new(), Vec::new());
    for (column, name) in names.iter().enumerate() {
        let alone = table.sample(&[column; 2]).ok();
        if alone.iter().flat_map(|alone| ties::heavily_tied(alone, focus)).any(|is_tied| is_tied) {
            tied.push(name.clone());
        }
        misfits.push(alone.and_then(|alone| margins::misfit(&alone, 0, names.len())));
    }
    let misfits = margins::diagnostics(misfits.into_iter(), law, names);
    rough.into_iter().chain(ties::diagnostic(tied)).chain(misfits).collect()
}

/// Summarises the fitted pairs in at most ten classes of distance, of one round width. Classes with
/// no pair are left out, so without locations there are none.
pub fn by_distance(pairs: &[Pair]) -> Vec<DistanceClass> {
    let located = || {
        pairs
            .iter()
            .filter_map(|pair| Some((pair.distance_km?, pair.theta.as_ref().ok()?.fit.estimate)))
    };
    let farthest = located().map(|(distance, _)| distance).fold(1e-3, f64::max);
    let unit = 10f64.powf((farthest / 10.0).log10().floor());
    let widths = [2.0, 5.0].map(|factor| factor * unit);
    let width = widths.into_iter().find(|width| 10.0 * width > farthest).unwrap_or(10.0 * unit);
    let mut classed: Vec<(usize, f64)> =
        located().map(|(distance, theta)| ((distance / width) as usize, theta)).collect();
    classed.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let summary = |class: &[(usize, f64)]| {
        let (number, count) = (class[0].0 as f64, class.len());
        DistanceClass {
            from_km: number * width,
            to_km: (number + 1.0) * width,
            pairs: count,
            least: class[0].1,
            median: class[(count - 1) / 2].1.midpoint(class[count / 2].1),
            greatest: class[count - 1].1,
        }
    };
    classed.chunk_by(|a, b| a.0 == b.0).map(summary).collect()
}
