//! Signs that the rows of a dated record are not independent draws from one distribution.

use std::f64::consts::SQRT_2;

use super::ranks::shares;
use super::times::Times;
use crate::Diagnostic;
use crate::runtime::parallel;

/// The chance that each test raises a false alarm in a whole table.
const FALSE_ALARM: f64 = 0.02;
const FEWEST_YEARS: usize = 10;
/// A year counts if it has this share of the values that a usual year has.
const FULL_YEAR: f64 = 0.8;
/// A trend looks somewhat like a step, and a step like a trend. One is left out if the other fits
/// better by this much of twice the log-likelihood.
const CLEARLY_BETTER: f64 = 10.0;
/// A weaker correlation of neighbouring rows does little harm, however sure it is.
const HARMLESS: f64 = 0.1;

#[derive(Default)]
struct Drift {
    is_growing: Option<bool>,
    step_year: Option<i32>,
    serial: Option<f64>,
}

/// For rows in order of time, of which so many will be joined in a `window`.
pub(super) fn find(
    columns: &[Vec<f64>],
    times: &Times,
    names: &[String],
    window: usize,
) -> Vec<Diagnostic> {
    let alarm = FALSE_ALARM / columns.len() as f64;
    let drifts = parallel::map(columns.len(), |column| {
        let (years, maxima) = yearly_maxima(&columns[column], &times.years);
        let drift = over_years(&years, &maxima, alarm);
        // In yearly rows a trend or a step would pass for memory too.
        let is_explained = (drift.is_growing.is_some() || drift.step_year.is_some())
            && columns[column].len() < 2 * years.len();
        Drift { serial: memory(&columns[column], alarm).filter(|_| !is_explained), ..drift }
    });
    fn having<T>(
        drifts: &[Drift],
        names: &[String],
        sign: fn(&Drift) -> Option<T>,
    ) -> (Vec<String>, Vec<T>) {
        drifts
            .iter()
            .zip(names)
            .filter_map(|(drift, name)| sign(drift).map(|sign| (name.clone(), sign)))
            .unzip()
    }
    let mut found = Vec::new();
    let mut repeats =
        (1..times.seconds.len()).filter(|&row| times.seconds[row] == times.seconds[row - 1]);
    if let Some(first) = repeats.next() {
        let (count, year) = (1 + repeats.count(), times.years[first]);
        found.push(Diagnostic::RepeatedLabels { columns: names.to_vec(), count, year });
    }
    let (columns, directions) = having(&drifts, names, |drift| drift.is_growing);
    found.extend(directions.first().map(|&is_growing| Diagnostic::Trend { columns, is_growing }));
    let (columns, years) = having(&drifts, names, |drift| drift.step_year);
    found.extend(years.first().map(|&year| Diagnostic::StepChange { columns, year }));
    let (columns, correlations) = having(&drifts, names, |drift| drift.serial);
    let largest = correlations.into_iter().reduce(f64::max);
    found.extend(largest.map(|correlation| Diagnostic::SerialDependence {
        columns,
        correlation,
        window,
    }));
    found
}

fn yearly_maxima(values: &[f64], years: &[i32]) -> (Vec<i32>, Vec<f64>) {
    let present: Vec<_> = years.iter().zip(values).filter(|(_, value)| !value.is_nan()).collect();
    let by_year: Vec<_> = present.chunk_by(|a, b| a.0 == b.0).collect();
    let mut counts: Vec<usize> = by_year.iter().map(|year| year.len()).collect();
    counts.sort_unstable();
    let least = FULL_YEAR * counts.get(counts.len() / 2).copied().unwrap_or(0) as f64;
    let full = by_year.into_iter().filter(|year| year.len() as f64 >= least);
    full.map(|year| (*year[0].0, year.iter().map(|row| *row.1).fold(f64::MIN, f64::max))).unzip()
}

fn upper_tail(z: f64) -> f64 {
    libm::erfc(z / SQRT_2) / 2.0
}

/// The tests of Mann and Kendall, and of Pettitt.
fn over_years(years: &[i32], maxima: &[f64], alarm: f64) -> Drift {
    if maxima.len() < FEWEST_YEARS {
        return Drift::default();
    }
    let n = maxima.len() as f64;
    let ranks: Vec<f64> = shares(maxima).into_iter().map(|share| share - 0.5).collect();
    let rises = |(at, later): (usize, &f64)| {
        ranks[..at]
            .iter()
            .map(|earlier| i64::from(later > earlier) - i64::from(later < earlier))
            .sum::<i64>()
    };
    let kendall = ranks.iter().enumerate().map(rises).sum::<i64>() as f64;
    let z = (kendall.abs() - 1.0) / (n * (n - 1.0) * (2.0 * n + 5.0) / 18.0).sqrt();
    let has_trend = 2.0 * upper_tail(z) < alarm;

    let sums = ranks.iter().scan(0.0, |sum, rank| Some(std::mem::replace(sum, *sum + rank)));
    let (split, sum) = sums
        .enumerate()
        .fold((0, 0.0_f64), |best, next| if next.1.abs() > best.1.abs() { next } else { best });
    let pettitt = 2.0 * n * sum;
    let has_step = 2.0 * (-6.0 * pettitt * pettitt / (n * n * (n + 1.0))).exp() < alarm;

    let centred = (0..ranks.len()).map(|at| at as f64 - (n - 1.0) / 2.0);
    let by_line = centred.zip(&ranks).map(|(at, rank)| at * rank).sum::<f64>().powi(2) * 12.0
        / (n * (n * n - 1.0));
    let by_step = sum * sum * n / (split as f64 * (n - split as f64)).max(1.0);
    let total: f64 = ranks.iter().map(|rank| rank * rank).sum();
    let line_ahead = n * ((total - by_step).max(1e-12) / (total - by_line).max(1e-12)).ln();
    Drift {
        is_growing: (has_trend && !(has_step && line_ahead < -CLEARLY_BETTER))
            .then_some(kendall > 0.0),
        step_year: (has_step && !(has_trend && line_ahead > CLEARLY_BETTER))
            .then_some(years[split]),
        serial: None,
    }
}

/// The rank correlation of each row with the next, if it is significant.
fn memory(values: &[f64], alarm: f64) -> Option<f64> {
    let mut ranks = shares(values);
    let count = ranks.iter().filter(|share| !share.is_nan()).count() as f64;
    ranks.iter_mut().for_each(|share| *share = if share.is_nan() { 0.0 } else { *share - 0.5 });
    let products: f64 = ranks.windows(2).map(|pair| pair[0] * pair[1]).sum();
    let correlation = products / ranks.iter().map(|rank| rank * rank).sum::<f64>();
    (correlation > HARMLESS && upper_tail(correlation * count.sqrt()) < alarm)
        .then_some(correlation)
}
