//! Whether dependence differs by season, or between two periods.
//!
//! Each row is scored by how far apart its columns are on the Gumbel scale, with each part of the
//! series ranked alone. The statistic compares the parts' mean scores. Its null distribution comes
//! from turning the signs of whole years' residuals at random, which keeps all that goes on within a year.

mod parts;
mod scores;
mod statistic;

use std::sync::Arc;

use parts::Division;
pub use parts::Parts;
use statistic::Cells;

use super::options::TestOptions;
use super::result::TestResult;
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::{
    Dataset, Error, Estimator, Interval, Ladder, Margins, Method, Progress, Refusal, Sample,
    StandardPilot, Ties, limits,
};

const LEVEL: f64 = 0.95;
/// The focus leaves each part at least so many rows above it.
const FEWEST_EXTREMES: f64 = 200.0;

/// The outcome of [`test_change`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// Its statistic and p-value.
    pub test: TestResult,
    /// The parts that were compared. For an unknown year they are those that differ most.
    pub parts: Vec<Part>,
    /// The focus at which dependence was measured.
    pub focus: f64,
}

/// One part of a series.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Part {
    /// Such as `1960-1984`, `DJF` or `July`.
    pub label: String,
    /// Its rows.
    pub rows: usize,
    /// Its own theta, with a 95% interval.
    pub extremal_coefficient: Interval,
}

/// Tests whether the columns depend on each other alike in all parts of a series. A change in the
/// margins alone is no such change, and serial dependence is allowed for. Every row is used, whatever
/// `options.max_rows` is. Rows without times count as years, in the order in which they were given.
///
/// # Errors
/// If values were imputed, the parts need dates that the data lack, there are fewer than 6 years, or
/// fewer than two parts have 10 rows.
pub fn test_change(
    data: &Dataset,
    parts: Parts,
    options: &TestOptions,
    progress: &dyn Progress,
) -> Result<Change, Error> {
    let sample = data.sample();
    if !sample.imputations().is_empty() {
        return Err(Refusal::Imputed.into());
    }
    limits::check_replicates(options.replicates, 1, 1)?;
    let mut division = Division::new(data, parts)?;
    let alike = match parts {
        Parts::UnknownYear => scores::steady_margins(sample, &division.years),
        _ => division.parts.clone(),
    };
    let ranked = scores::ranked(sample, &alike);
    let pooled = Sample::from_columns(&ranked, Margins::Ranks, Ties::Average)?;
    let least = division.sizes().into_iter().min().unwrap_or(0) / sample.window().unwrap_or(1);
    let focus =
        Ladder::new(&pooled)?.automatic_focus().min(least as f64 / FEWEST_EXTREMES).max(1.0);
    let cells = Cells::new(
        &scores::spreads(sample, &ranked, &alike, focus),
        &division,
        parts == Parts::UnknownYear,
    );
    let (statistic, split) = cells.observed();
    let others = parallel::try_map(options.replicates, "test", progress, |index| {
        Ok(Ok(cells.resampled(&mut random::stream(
            options.seed,
            Purpose::NullSample,
            index as u64,
        ))))
    })?;
    let test = TestResult::new(statistic, others, division.sizes().iter().sum(), None)?;
    if let Some(split) = split {
        division.split_at(split);
    }
    let method = Method {
        pilot: Arc::new(StandardPilot::Focused { focus: Some(focus) }),
        ..Method::default()
    };
    let estimator = Estimator::new(&method, sample.dimension())?;
    let mut found = Vec::new();
    for (index, label) in division.labels.iter().enumerate() {
        let mut columns =
            vec![vec![f64::NAN; sample.rows() + sample.dropped()]; sample.dimension()];
        for (column, values) in columns.iter_mut().zip(sample.observations()) {
            let rows = sample.source_rows().zip(values).zip(&division.parts);
            rows.filter(|(_, part)| **part == Some(index))
                .for_each(|((row, &value), _)| column[row] = value);
        }
        let part = data.treatment().sample(&columns, Margins::Ranks, Ties::Average)?;
        let extremal_coefficient = estimator.estimate(&part)?.extremal_interval(LEVEL)?;
        found.push(Part { label: label.clone(), rows: part.rows(), extremal_coefficient });
    }
    Ok(Change { test, parts: found, focus })
}
