//! The extremal coefficient of pairs of columns.

mod chosen;
mod classes;
mod density;
mod fitter;
mod options;
mod pair;
mod ranked;

use std::ops::ControlFlow;

pub use classes::{DistanceClass, by_distance};
#[doc(hidden)]
pub use density::Density;
pub use options::PairsOptions;
pub use pair::{Pair, PairTheta};

use crate::data::columns::{check_length, names_of};
use crate::data::screen::negative::Negatives;
use crate::data::screen::ties;
use crate::data::wide::Columns;
use crate::diagnostic::{Diagnostic, messages};
use crate::estimation::band::check_level;
use crate::estimation::shared_pilot;
use crate::law::misfit;
use crate::limits::{self, MAX_KEPT_PAIRS, MAX_PAIRS, SHORT_RECORD};
use crate::runtime::parallel;
use crate::series::Treatment;
use crate::{Error, Estimator, Margins, Method, Progress, Refusal, Sample, SharedPilot};
use chosen::Chosen;
use fitter::Fitter;

/// The pairs of so many tasks are held at once.
const TASKS_AT_ONCE: usize = 128;

/// The result of [`pairs`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Pairs {
    /// In the order (0, 1), (0, 2), ..., (1, 2), ... At least one has a theta. [`stream`] leaves it
    /// empty.
    pub pairs: Vec<Pair>,
    /// The pilot of every pair.
    pub pilot: SharedPilot,
    /// What the user should know, in plain words.
    pub warnings: Vec<String>,
    /// The same, with their codes and numbers.
    pub diagnostics: Vec<Diagnostic>,
}

/// Fits every pair of columns, or those that the options choose. NaN marks a missing value, and
/// rows are dropped pair by pair.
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
/// If an option or a value is out of range, a size is past the [`limits`], or no
/// pair at all can be fitted. A pair with too few rows, or a constant column, holds its own error.
pub fn pairs<C: AsRef<[f64]>>(
    columns: &[C],
    options: &PairsOptions,
    progress: &dyn Progress,
) -> Result<Pairs, Error> {
    let (table, mut pairs) = (Columns::new(columns, options.margins, options.ties)?, Vec::new());
    let mut keep = |mut part: Vec<Pair>| {
        pairs.append(&mut part);
        ControlFlow::Continue(())
    };
    let found = fit_pairs(&table, options, false, progress, &mut keep)?;
    Ok(Pairs { pairs, ..found })
}

/// As [`pairs`], in memory that does not grow with their number: it hands them to `take`, in order
/// and a part at a time.
///
/// # Errors
/// As for [`pairs`]. It is [`Error::Cancelled`] if `take` breaks.
pub fn stream<C: AsRef<[f64]>>(
    columns: &[C],
    options: &PairsOptions,
    progress: &dyn Progress,
    mut take: impl FnMut(Vec<Pair>) -> ControlFlow<()>,
) -> Result<Pairs, Error> {
    let table = Columns::new(columns, options.margins, options.ties)?;
    fit_pairs(&table, options, true, progress, &mut take)
}

/// Checks that all the pairs of so many columns can be fitted by [`pairs`], or by [`stream`] if they
/// are `streamed`. It lets a reader refuse a table by its width alone.
///
/// # Errors
/// As those would give, with the cause [`Refusal::TooManyPairs`].
pub fn check_width(columns: usize, streamed: bool) -> Result<(), Error> {
    check_count(&Chosen::all(columns), streamed).map(drop)
}

fn check_count(chosen: &Chosen, streamed: bool) -> Result<usize, Error> {
    let (limit, remedy) = match streamed {
        true => (MAX_PAIRS, "take only one column's pairs, or near neighbours"),
        false => (MAX_KEPT_PAIRS, "stream them, or take only one column's pairs or neighbours"),
    };
    limits::check("pairs", chosen.count(limit), limit, remedy).map_err(|error| {
        Error::from(error).caused_by(Refusal::TooManyPairs { limit, would_stream: !streamed })
    })
}

fn fit_pairs(
    table: &Columns,
    options: &PairsOptions,
    streamed: bool,
    progress: &dyn Progress,
    take: &mut dyn FnMut(Vec<Pair>) -> ControlFlow<()>,
) -> Result<Pairs, Error> {
    check_level(options.level)?;
    check_length("locations", table.len(), options.locations.as_ref().map(Vec::len))?;
    check_length("column names", table.len(), options.columns.as_ref().map(Vec::len))?;
    Estimator::new(&options.method, 2)?;
    let chosen = Chosen::new(table.len(), options)?;
    let count = check_count(&chosen, streamed)?;
    if let Some(km) = options.within_km.filter(|_| count == 0) {
        return Err(Error::Refused(Refusal::NoNeighbours { km }));
    }
    let samples = groups(table, &options.treatment).map(|sample| (sample, 2));
    let (pilot, shared) = shared_pilot::settle(&options.method.pilot, samples);
    let fitter = Fitter::new(table, options, &Method { pilot, ..options.method.clone() }, count)?;

    let (mut waiting, size) = (chosen.iter(), fitter.pairs_per_task());
    let (mut tally, all_tasks) = (Tally::default(), count.div_ceil(size));
    for done in (0..all_tasks).step_by(TASKS_AT_ONCE) {
        let next: Vec<[usize; 2]> = waiting.by_ref().take(size * TASKS_AT_ONCE).collect();
        let tasks: Vec<&[[usize; 2]]> = next.chunks(size).collect();
        let in_all = |stage: &str, more, _| progress.advance(stage, done + more, all_tasks);
        let parts = parallel::try_map(tasks.len(), "pairs", &in_all, |at| fitter.fit(tasks[at]))?;
        parts.iter().for_each(|(pairs, negatives)| tally.add(pairs, *negatives));
        if let Some(first) = &tally.first_error
            && tally.failed == count
        {
            return Err(first.clone());
        }
        if parts.into_iter().try_for_each(|(pairs, _)| take(pairs)).is_break() {
            return Err(Error::Cancelled);
        }
    }
    let names = names_of(options.columns.as_deref(), table.len());
    let rough = Diagnostic::RoughPairs { count: tally.rough, pairs: count };
    let mut diagnostics = Vec::from_iter((tally.rough > 0).then_some(rough));
    diagnostics.extend(about_columns(table, options.margins, shared.focus, &names));
    diagnostics.extend(tally.negatives.diagnostic(&names));
    Ok(Pairs { pairs: Vec::new(), pilot: shared, warnings: messages(&diagnostics), diagnostics })
}

#[derive(Default)]
struct Tally {
    rough: usize,
    failed: usize,
    first_error: Option<Error>,
    negatives: Negatives,
}

impl Tally {
    fn add(&mut self, pairs: &[Pair], negatives: Negatives) {
        self.negatives.add(negatives);
        for pair in pairs {
            match &pair.theta {
                Ok(_) => self.rough += usize::from(pair.rows < SHORT_RECORD),
                Err(error) => {
                    self.failed += 1;
                    self.first_error.get_or_insert_with(|| (**error).clone());
                }
            }
        }
    }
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
    table: &Columns,
    law: Margins,
    focus: Option<f64>,
    names: &[String],
) -> Vec<Diagnostic> {
    let (mut tied, mut misfits) = (Vec::new(), Vec::new());
    for (column, name) in names.iter().enumerate() {
        let alone = table.sample(&[column; 2]).ok();
        if alone.iter().flat_map(|alone| ties::heavily_tied(alone, focus)).any(|is_tied| is_tied) {
            tied.push(name.clone());
        }
        misfits.push(alone.and_then(|alone| misfit::of_column(&alone, 0, names.len())));
    }
    let misfits = misfit::diagnostics(misfits.into_iter(), law, names);
    ties::diagnostic(tied).into_iter().chain(misfits).collect()
}
