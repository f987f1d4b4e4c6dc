//! Ranks, and samples that are given the data's own ties.

use pickands_core::internal::dot;

use super::options::TestOptions;
use super::result::TestedPair;
use crate::data::upper_triangle;
use crate::runtime::random::{self, Purpose};
use crate::{Error, Margins, Refusal, Sample, Ties, limits};

/// At most `options.max_rows` of the rows, under mean ranks.
pub(crate) fn ranked_subsample(sample: &Sample, options: &TestOptions) -> Result<Sample, Error> {
    let mut rng = random::stream(options.seed, Purpose::Subsample, 1);
    let rows = random::choose(&mut rng, sample.rows(), options.max_rows);
    let columns: Vec<Vec<f64>> =
        sample.observations().map(|column| rows.iter().map(|&row| column[row]).collect()).collect();
    Ok(Sample::from_columns(&columns, Margins::Ranks, Ties::Average)?)
}

/// The same from rows that were all observed, and whose windows do not overlap.
pub(crate) fn separate_rows(sample: &Sample, options: &TestOptions) -> Result<Sample, Error> {
    if !sample.imputations().is_empty() {
        return Err(Refusal::Imputed.into());
    }
    let Some(window @ 2..) = sample.window() else { return ranked_subsample(sample, options) };
    let times = sample.source_rows().enumerate();
    let rows: Vec<usize> =
        times.filter(|(_, time)| time % window == 0).map(|(row, _)| row).collect();
    ranked_subsample(&sample.select_rows(&rows)?, options)
}

/// Each column's values in ascending order.
pub(crate) struct TiedMargins(Vec<Vec<f64>>);

impl TiedMargins {
    /// Through a rising map from the uniform scale.
    pub fn mapped(sample: &Sample, map: impl Fn(f64) -> f64) -> Self {
        let sorted =
            |(u, rows): (&[f64], &[u32])| rows.iter().map(|&row| map(u[row as usize])).collect();
        Self(sample.columns().zip(sample.ascending_rows()).map(sorted).collect())
    }

    /// These values in the order of `draws`, which are rows laid end to end, and not negative.
    pub fn columns(&self, draws: &[f64]) -> Vec<Vec<f64>> {
        let ascending = ascending_rows(draws, self.0.len());
        let reordered = |(order, sorted): (&[u32], &Vec<f64>)| {
            let mut values = vec![0.0; sorted.len()];
            order.iter().zip(sorted).for_each(|(&row, &value)| values[row as usize] = value);
            values
        };
        ascending.chunks_exact(draws.len() / self.0.len()).zip(&self.0).map(reordered).collect()
    }
}

/// Each column's rows from its least draw to its greatest. `draws` are rows laid end to end, and not
/// negative, so that they have the order of their bits.
pub(crate) fn ascending_rows(draws: &[f64], columns: usize) -> Vec<u32> {
    let (mut all, mut order) = (Vec::with_capacity(draws.len()), Vec::<(u64, u32)>::new());
    for column in 0..columns {
        order.extend(draws[column..].iter().step_by(columns).map(|draw| draw.to_bits()).zip(0..));
        order.sort_unstable_by_key(|&(bits, row)| u128::from(bits) << 32 | u128::from(row));
        all.extend(order.drain(..).map(|(_, row)| row));
    }
    all
}

/// -ln(1 - u), which weighs large values most, moved to mean 0 and scaled to length 1.
pub(super) fn exponential_scores(u: &[f64]) -> Vec<f64> {
    let scores: Vec<f64> = u.iter().map(|u| -libm::log1p(-u)).collect();
    let mean = scores.iter().sum::<f64>() / scores.len() as f64;
    let length = scores.iter().map(|score| (score - mean) * (score - mean)).sum::<f64>().sqrt();
    scores.iter().map(|score| (score - mean) / length).collect()
}

/// Every pair of columns, unless there are more than a test can take.
pub(super) fn all_pairs(dimension: usize) -> Result<Vec<[usize; 2]>, Error> {
    limits::check(
        "columns to test",
        Some(dimension),
        limits::MAX_TESTED_COLUMNS,
        "use fewer columns",
    )?;
    Ok(upper_triangle::pairs(dimension).collect())
}

/// The pair with the largest share of a statistic.
pub(super) fn leading_pair(
    sample: &Sample,
    pairs: &[[usize; 2]],
    shares: &[f64],
) -> Option<TestedPair> {
    let (&columns, _) = pairs.iter().zip(shares).max_by(|a, b| a.1.total_cmp(b.1))?;
    let scores = |column: usize| sample.columns().nth(column).map(exponential_scores);
    let correlation = dot(&scores(columns[0])?, &scores(columns[1])?);
    Some(TestedPair { columns, correlation })
}
