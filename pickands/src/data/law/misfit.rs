//! Columns that plainly lack the law that was named or fitted for them.

use crate::{Diagnostic, Margins, Sample};

/// The chance of a false alarm in a whole table.
const FALSE_ALARM: f64 = 0.002;
/// A smaller gap between distribution functions does little harm, however sure it is.
const HARMLESS: f64 = 0.05;
/// A value is an atom, and no effect of rounding, if it has this many rows, this share of them, and
/// this many times the rows of any other.
const ATOM: (usize, f64, usize) = (5, 0.1, 3);
const ATOMS_NAMED: usize = 5;

pub(crate) enum Misfit {
    Atom { value: f64, count: usize, rows: usize },
    Distance(f64),
}

/// What is wrong with one column's law, allowing for the number of columns that are `tested`.
pub(crate) fn of_column(sample: &Sample, column: usize, tested: usize) -> Option<Misfit> {
    if sample.margins().is_rank_based() {
        return None;
    }
    let (values, uniform) = (sample.observations().nth(column)?, sample.columns().nth(column)?);
    let ascending = sample.ascending_rows().nth(column)?.iter().map(|&row| row as usize);
    let sorted: Vec<_> = ascending.map(|row| (values[row], uniform[row])).collect();
    misfit_of(&sorted, !sample.fitted_margins().is_empty(), tested)
}

/// The same for ascending values, each with the law's distribution function there.
pub(crate) fn misfit_of(sorted: &[(f64, f64)], is_fitted: bool, tested: usize) -> Option<Misfit> {
    let rows = sorted.len();
    let (mut below, mut distance, mut longest, mut second) = (0, 0.0_f64, &sorted[..0], 0);
    for run in sorted.chunk_by(|a, b| a.0 == b.0) {
        // The middle of a step, so that rounding alone is no misfit.
        let share = (below as f64 + run.len() as f64 / 2.0) / rows as f64;
        distance = distance.max((run[0].1 - share).abs());
        below += run.len();
        second = second.max(run.len().min(longest.len()));
        longest = if run.len() > longest.len() { run } else { longest };
    }
    let count = longest.len();
    if count >= ATOM.0.max(ATOM.2 * second) && count as f64 >= ATOM.1 * rows as f64 {
        return Some(Misfit::Atom { value: longest[0].0, count, rows });
    }
    // Kolmogorov's statistic passes x with chance about factor exp(-decay x^2). A fitted law
    // follows the data more closely than a given one.
    let (factor, decay) = if is_fitted { (6.0, 7.0) } else { (2.0, 2.0) };
    let critical = ((factor * tested as f64 / FALSE_ALARM).ln() / (decay * rows as f64)).sqrt();
    (distance > critical.max(HARMLESS)).then_some(Misfit::Distance(distance))
}

/// One for each of the first few atoms, and one for all other columns with a misfit.
pub(crate) fn diagnostics(
    misfits: impl Iterator<Item = Option<Misfit>>,
    margins: Margins,
    names: &[String],
) -> Vec<Diagnostic> {
    let (mut found, mut columns, mut largest) = (Vec::new(), Vec::new(), 0.0_f64);
    for (misfit, column) in misfits.zip(names.iter().cloned()) {
        let distance = match misfit {
            None => continue,
            Some(Misfit::Atom { value, count, rows }) if found.len() < ATOMS_NAMED => {
                found.push(Diagnostic::MarginsAtom { column, value, count, rows });
                continue;
            }
            Some(Misfit::Atom { count, rows, .. }) => count as f64 / (2 * rows) as f64,
            Some(Misfit::Distance(distance)) => distance,
        };
        largest = largest.max(distance);
        columns.push(column);
    }
    if !columns.is_empty() {
        found.push(Diagnostic::MarginsMismatch { columns, margins, distance: largest });
    }
    found
}
