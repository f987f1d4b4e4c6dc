//! Limits for joint chances that need no refit, and that hold when few rows bear on them.
//!
//! With V_i the focused pilot's term for column i, the mean of a row's r-th largest V_i is a smooth
//! count of the rows in which r columns are extreme. Its influence values give a variance v for a
//! chance m. That is treated as a Poisson count of m / u events, each worth u = v / m, since normal
//! limits are far too short when the events are few.

use pickands_core::internal::{
    Groups, SHARPNESS, add_rank_influence, dot, exponential, pool, student_quantile,
};

use super::distribution::rates;
use crate::Sample;
use crate::risk::clustering::{centred, clustering};
use crate::risk::counts::upper_bounds;
use crate::risk::levels::ColumnLevel;
use crate::runtime::parallel;

/// An event is worth at least this share of a row, however small its variance looks.
const LEAST_WORTH: f64 = 0.4;

/// The limits of each `wanted` chance that at least so many columns pass.
pub(super) fn limits(
    sample: &Sample,
    focus: f64,
    levels: &[ColumnLevel],
    wanted: &[(usize, f64)],
    level: f64,
) -> Vec<(f64, f64)> {
    let z = rates(levels);
    let (largest, total) = (z.iter().copied().fold(0.0, f64::max), z.iter().sum::<f64>());
    if largest == 0.0 {
        return vec![(0.0, 0.0); wanted.len()];
    }
    // A column that always passes is left with its own term, and sets no level for the others.
    let usual = z.iter().zip(levels).filter(|(_, level)| level.probability < 1.0);
    let reference = usual.map(|(&z, _)| z).reduce(f64::max).filter(|&z| z > 0.0).unwrap_or(largest);
    let power = SHARPNESS * focus * reference;
    let terms = Terms::new(sample, &z, power);
    let (groups, clustering) = terms.runs();
    let imputed: Vec<Vec<f64>> =
        sample.imputations().iter().map(|other| Terms::new(other, &z, power).means()).collect();
    let own_means = terms.means();
    let row = clustering * focus * -(-reference).exp_m1() / sample.rows() as f64;
    let quantile = student_quantile(level, f64::INFINITY);
    let bounds = upper_bounds(levels.iter().map(|level| level.probability));
    parallel::map(wanted.len(), |at| {
        let (count, chance) = wanted[at];
        let sums = groups.sums(&terms.influence(count));
        let mut variance = dot(&sums, &sums) / (sample.rows() as f64).powi(2);
        if !imputed.is_empty() {
            let (_, deviations) =
                pool(imputed.iter().chain([&own_means]).map(|means| means[count - 1]).collect());
            variance += dot(&deviations, &deviations);
        }
        let rate = (-(-chance).ln_1p()).min(total);
        let slope = (rate + power).powi(2) / power;
        let (lower, upper) = if count == 1 {
            // What is rare is not that one passes, but the overlap that makes it fall short of the sum.
            let (least, most) =
                as_count((total - rate).max(0.0), slope * slope * variance, row, quantile);
            let any = |overlap: f64| -(-(total - overlap).max(largest)).exp_m1();
            (any(most), any(least))
        } else {
            as_count(chance, ((1.0 - chance) * slope).powi(2) * variance, row, quantile)
        };
        (lower.min(chance), upper.min(bounds[count - 1]).max(chance))
    })
}

/// Byar's form of the exact Poisson limits.
fn as_count(amount: f64, variance: f64, row: f64, quantile: f64) -> (f64, f64) {
    let worth = (variance / amount.max(row)).max(LEAST_WORTH * row);
    let limit = |count: f64, z: f64| {
        worth * count * (1.0 - 1.0 / (9.0 * count) + z / (3.0 * count.sqrt())).max(0.0).powi(3)
    };
    (limit(amount / worth, -quantile), limit(amount / worth + 1.0, quantile))
}

struct Terms<'a> {
    sample: &'a Sample,
    /// p / z of each column.
    rates: Vec<f64>,
    /// V, row after row.
    values: Vec<f32>,
    /// Each row's columns, from its largest V to its least.
    order: Vec<u16>,
}

impl<'a> Terms<'a> {
    fn new(sample: &'a Sample, z: &[f64], power: f64) -> Self {
        let (rates, dimension) = (Vec::from_iter(z.iter().map(|z| power / z)), z.len());
        let mut values = vec![0.0; sample.rows() * dimension];
        for (column, uniform) in
            sample.columns().enumerate().filter(|(at, _)| rates[*at].is_finite())
        {
            for (value, &u) in values[column..].iter_mut().step_by(dimension).zip(uniform) {
                *value = (-exponential(sample, u) * rates[column]).exp() as f32;
            }
        }
        let mut order: Vec<u16> = (0..dimension as u16).cycle().take(values.len()).collect();
        for (order, row) in order.chunks_mut(dimension).zip(values.chunks(dimension)) {
            order.sort_by(|&a, &b| row[usize::from(b)].total_cmp(&row[usize::from(a)]));
        }
        Self { sample, rates, values, order }
    }

    /// The column that has each row's r-th largest term, and that term.
    fn ranked(&self, count: usize) -> impl Iterator<Item = (usize, f64)> {
        let rows = self.order.chunks(self.rates.len()).zip(self.values.chunks(self.rates.len()));
        rows.map(move |(order, row)| (usize::from(order[count - 1]), row))
            .map(|(at, row)| (at, row[at].into()))
    }

    fn means(&self) -> Vec<f64> {
        let mean = |count| {
            self.ranked(count).map(|(_, term)| term).sum::<f64>() / self.sample.rows() as f64
        };
        (1..=self.rates.len()).map(mean).collect()
    }

    fn influence(&self, count: usize) -> Vec<f64> {
        let mut influence: Vec<f64> = self.ranked(count).map(|(_, term)| term).collect();
        let columns = self.sample.columns().zip(self.sample.ascending_rows()).enumerate();
        for (column, (uniform, ascending)) in columns.filter(|(at, _)| self.rates[*at].is_finite())
        {
            let slope = |((at, term), u): ((usize, f64), &f64)| {
                if at == column { term * self.rates[column] / u } else { 0.0 }
            };
            let slopes: Vec<f64> = self.ranked(count).zip(uniform).map(slope).collect();
            add_rank_influence(uniform, ascending, &slopes, uniform.len(), &mut influence);
        }
        centred(influence)
    }

    /// Runs of rows that are nearly independent, and how many rows an extreme event tends to fill.
    fn runs(&self) -> (Groups, f64) {
        let rows = self.values.chunks(self.rates.len());
        clustering(self.sample, rows.map(|row| row.iter().sum::<f32>().into()).collect())
    }
}
