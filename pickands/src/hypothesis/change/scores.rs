//! A score for each row that says how little its columns agree, whatever their margins are.

use std::ops::Range;

use super::parts::FEWEST_ROWS;
use crate::Sample;
use crate::data::screen::ties::runs;

/// A margin is taken to change where the cumulative sum of its years' ranks passes this many standard
/// deviations, which chance does once in five times. A needless cut costs little, and a missed one much.
const CHANGED: f64 = 1.07;
/// Years of so many rows are each ranked alone.
const LONG_YEAR: usize = 200;

/// Each column's mean ranks within each part, between 0 and 1. A row in no part is NaN.
pub(super) fn ranked(sample: &Sample, parts: &[Option<usize>]) -> Vec<Vec<f64>> {
    let sizes = sizes(parts);
    let of_column = |(values, ascending): (&[f64], &[u32])| {
        let (mut ranks, mut below) = (vec![f64::NAN; values.len()], vec![0.0; sizes.len()]);
        for run in runs(values, ascending) {
            let rows = run.iter().filter_map(|&row| Some((row as usize, parts[row as usize]?)));
            rows.clone().for_each(|(row, part)| ranks[row] = below[part]);
            rows.clone().for_each(|(_, part)| below[part] += 1.0);
            rows.for_each(|(row, part)| {
                ranks[row] = f64::midpoint(ranks[row], below[part]) / sizes[part]
            });
        }
        ranks
    };
    sample.observations().zip(sample.ascending_rows()).map(of_column).collect()
}

/// Each row's mean deviation between its columns, on the Gumbel scale. Above a focus of 1, values below
/// the level of that return period count as that level.
///
/// A row also moves the ranks of the others in its part. That influence is added, so that the scores
/// vary as much as the parts' means do; it adds up to 0 in each part.
pub(super) fn spreads(
    sample: &Sample,
    ranked: &[Vec<f64>],
    parts: &[Option<usize>],
    focus: f64,
) -> Vec<f64> {
    let (floor, count, sizes) = (1.0 - focus.recip(), ranked.len() as f64, sizes(parts));
    let gumbel = |rank: f64| -(-rank.max(floor).ln()).ln();
    let over_columns = |of: &dyn Fn(usize, f64) -> f64| {
        let mean = |row: usize| {
            ranked.iter().map(|column| of(row, gumbel(column[row]))).sum::<f64>() / count
        };
        Vec::from_iter((0..parts.len()).map(mean))
    };
    let means = over_columns(&|_, value| value);
    let side =
        |row: usize, value: f64| f64::from(value > means[row]) - f64::from(value < means[row]);
    let (sides, mut scores) =
        (over_columns(&side), over_columns(&|row, value| (value - means[row]).abs()));
    for ((ranks, values), ascending) in
        ranked.iter().zip(sample.observations()).zip(sample.ascending_rows())
    {
        let (mut above, mut totals) = (vec![0.0; sizes.len()], vec![0.0; sizes.len()]);
        for run in runs(values, ascending).rev() {
            let rows = run.iter().filter_map(|&row| Some((row as usize, parts[row as usize]?)));
            for (row, part) in rows.clone().filter(|&(row, _)| ranks[row] > floor) {
                let slope = (side(row, gumbel(ranks[row])) - sides[row])
                    / (count * ranks[row] * -ranks[row].ln());
                above[part] += slope / sizes[part];
            }
            for (row, part) in rows {
                scores[row] += above[part];
                totals[part] += above[part];
            }
        }
        for (score, part) in scores.iter_mut().zip(parts) {
            *score -= part.map_or(0.0, |part| totals[part] / sizes[part]);
        }
    }
    scores
}

fn sizes(parts: &[Option<usize>]) -> Vec<f64> {
    let mut sizes = vec![0.0; parts.iter().flatten().max().map_or(0, |last| last + 1)];
    parts.iter().flatten().for_each(|&part| sizes[part] += 1.0);
    sizes
}

/// For each row, the run of years with steady margins that it lies in, by binary segmentation.
pub(super) fn steady_margins(sample: &Sample, years: &[usize]) -> Vec<Option<usize>> {
    let count = years.iter().max().map_or(0, |last| last + 1);
    if years.len() >= LONG_YEAR * count {
        return years.iter().copied().map(Some).collect();
    }
    let mut rows = vec![0.0; count];
    years.iter().for_each(|&year| rows[year] += 1.0);
    // Only a change that columns share can pass for dependence, so their mean and their spread are watched.
    let (mut level, mut spread) = (vec![0.0; count], vec![0.0; count]);
    for column in sample.columns() {
        for (&year, &uniform) in years.iter().zip(column) {
            level[year] += uniform;
            spread[year] += (uniform - 0.5).abs();
        }
    }
    let (mut starts, mut open) = (Vec::new(), Vec::from([Range { start: 0, end: count }]));
    while let Some(run) = open.pop() {
        let found = [&level, &spread]
            .into_iter()
            .find_map(|sums| cut(&sums[run.clone()], &rows[run.clone()]));
        match found {
            Some(at) => open.extend([run.start + at..run.end, run.start..run.start + at]),
            None => starts.push(run.start),
        }
    }
    years.iter().map(|&year| Some(starts.partition_point(|&start| start <= year) - 1)).collect()
}

/// The year at which the mean of some rows changes most, if it does, from each year's sum and rows.
fn cut(sums: &[f64], rows: &[f64]) -> Option<usize> {
    let all: f64 = rows.iter().sum();
    let mean = sums.iter().sum::<f64>() / all;
    let residuals = Vec::from_iter(sums.iter().zip(rows).map(|(sum, rows)| sum - mean * rows));
    let deviation = residuals.iter().map(|residual| residual * residual).sum::<f64>().sqrt();
    let (mut before, mut sum, mut best) = (0.0, 0.0, None::<(f64, usize)>);
    for (at, (residual, rows)) in residuals.iter().zip(rows).enumerate() {
        (before, sum) = (before + rows, sum + residual);
        if before.min(all - before) >= FEWEST_ROWS as f64
            && best.is_none_or(|best| sum.abs() > best.0)
        {
            best = Some((sum.abs(), at + 1));
        }
    }
    best.filter(|best| best.0 > CHANGED * deviation).map(|best| best.1)
}
