//! The F-madogram, mean |U_i - U_j| / 2, as a distance between columns.

use crate::data::columns::is_local;
use crate::data::wide::Columns;
use crate::limits::SHORT_RECORD;
use crate::runtime::parallel;
use crate::{CoreError, Diagnostic, Error, Progress, Sample};

/// The F-madogram of independent columns, which stands in where a pair cannot be measured.
pub(super) const INDEPENDENT: f64 = 1.0 / 6.0;

/// A symmetric matrix with a zero diagonal.
pub(super) struct Distances {
    pub count: usize,
    entries: Vec<f64>,
}

impl Distances {
    /// From the distances of each item to those before it.
    pub fn from_fn(count: usize, below: impl Fn(usize, usize) -> f64) -> Self {
        let entry = |i: usize, j: usize| if i == j { 0.0 } else { below(i.max(j), i.min(j)) };
        Self {
            count,
            entries: (0..count * count).map(|at| entry(at / count, at % count)).collect(),
        }
    }

    pub fn from(&self, item: usize) -> &[f64] {
        &self.entries[item * self.count..][..self.count]
    }
}

/// How many distances have too few rows to be measured, and how many have few.
#[derive(Clone, Copy, Default)]
pub(super) struct Doubts {
    pub unmeasured: usize,
    pub rough: usize,
}

impl Doubts {
    pub fn and(self, other: Self) -> Self {
        Self { unmeasured: self.unmeasured + other.unmeasured, rough: self.rough + other.rough }
    }

    pub fn diagnostics(self, pairs: usize) -> Vec<Diagnostic> {
        let unmeasured = Diagnostic::UnmeasuredPairs { count: self.unmeasured, pairs };
        let rough = Diagnostic::RoughDistances { count: self.rough, pairs };
        let both = [(self.unmeasured > 0).then_some(unmeasured), (self.rough > 0).then_some(rough)];
        both.into_iter().flatten().collect()
    }
}

/// The sample of a column beside itself.
pub(super) fn on_its_own_rows(table: &Columns, column: usize) -> Result<Sample, Error> {
    table.sample(&[column; 2]).map_err(|error| match error {
        Error::Core(CoreError::TooFewRows { .. }) => {
            CoreError::BadColumn { column, problem: "has too few values to be clustered" }.into()
        }
        error => error,
    })
}

/// The distances on pairwise-complete rows, and diagnostics about those that are doubtful.
pub(super) fn measure(
    table: &Columns,
    progress: &dyn Progress,
) -> Result<(Distances, Vec<Diagnostic>), Error> {
    let count = table.len();
    let alone = parallel::try_map(count, "margins", &(), |column| {
        Ok(on_its_own_rows(table, column)?.dropped() == 0)
    })?;
    // Columns without gaps share their rows, so each is put on the uniform scale once.
    let whole: Vec<usize> = (0..count).filter(|&column| alone[column]).collect();
    let shared = (whole.len() >= 2).then(|| table.sample(&whole)).transpose()?;
    let mut uniform: Vec<Option<&[f64]>> = vec![None; count];
    for (&column, values) in whole.iter().zip(shared.iter().flat_map(Sample::columns)) {
        uniform[column] = Some(values);
    }
    let between = |i: usize, j: usize| match uniform[i].zip(uniform[j]) {
        Some((first, second)) => Ok(Some((f_madogram(first, second), first.len()))),
        None => match table.sample(&[j, i]) {
            Ok(sample) => {
                let columns: Vec<&[f64]> = sample.columns().collect();
                Ok(Some((f_madogram(columns[0], columns[1]), sample.rows())))
            }
            Err(error) if is_local(&error) => Ok(None),
            Err(error) => Err(error),
        },
    };
    let below = parallel::try_map(count, "distances", progress, |i| {
        (0..i).map(|j| between(i, j)).collect::<Result<Vec<_>, Error>>()
    })?;

    let (all, pairs) = (|| below.iter().flatten(), count * (count - 1) / 2);
    let unmeasured = all().filter(|pair| pair.is_none()).count();
    let rough = all().flatten().filter(|(_, rows)| *rows < SHORT_RECORD).count();
    let diagnostics = Doubts { unmeasured, rough }.diagnostics(pairs);
    let distance = |i: usize, j: usize| below[i][j].map_or(INDEPENDENT, |(distance, _)| distance);
    Ok((Distances::from_fn(count, distance), diagnostics))
}

fn f_madogram(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(u, v)| (u - v).abs()).sum::<f64>() / (2 * first.len()) as f64
}
