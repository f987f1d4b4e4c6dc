//! The pilot of two columns at a few points at once, one to a lane. A row's term depends only on
//! its rank, so it is looked up, and no pair needs a logarithm or a power.

use alloc::vec::Vec;
use core::array::from_fn;

use super::ranked::Ranked;
use crate::pilot::{SHARPNESS, from_corrected_mean, from_madogram};
use crate::simd::vector::decay;

#[derive(Debug)]
pub(super) struct Group<const L: usize> {
    weights: [[f64; 2]; L],
    /// The power p of the focused pilot; `None` for the madogram.
    powers: Option<[f64; L]>,
    /// For each column, p / w.
    rates: [[f64; L]; 2],
    /// For each column and level, exp(-E p / w); 0 where w is 0.
    terms: [Vec<[f64; L]>; 2],
    /// The sum of both columns' terms if neither has a tie.
    untied: [f64; L],
}

/// The pilot, and its derivative in the mean of the rows' terms.
pub(super) struct Values<const L: usize> {
    pub pilot: [f64; L],
    pub slope: [f64; L],
}

impl<const L: usize> Group<L> {
    /// For at most `L` points; the first fills the lanes that are left.
    pub fn new(points: &[[f64; 2]], focus: Option<f64>, exponentials: &[f64]) -> Self {
        let weights: [[f64; 2]; L] = from_fn(|lane| *points.get(lane).unwrap_or(&points[0]));
        let powers = focus.map(|focus| weights.map(|w| SHARPNESS * focus * w[0].max(w[1])));
        let rates = [0, 1].map(|side| {
            from_fn(|lane| powers.map_or(1.0, |powers| powers[lane]) / weights[lane][side])
        });
        let table = |rates: [f64; L]| {
            let finite = rates.map(|rate| if rate.is_finite() { rate } else { 0.0 });
            let mut terms: Vec<_> =
                exponentials.iter().map(|e| finite.map(|rate| e * rate)).collect();
            decay(terms.as_flattened_mut());
            for lane in (0..L).filter(|&lane| rates[lane].is_infinite()) {
                terms.iter_mut().for_each(|terms| terms[lane] = 0.0);
            }
            terms
        };
        let (terms, rows) = (rates.map(table), exponentials.len().div_ceil(2));
        let untied =
            from_fn(|lane| terms.iter().flat_map(|it| &it[..rows]).map(|it| it[lane]).sum());
        Self { weights, powers, rates, terms, untied }
    }

    #[inline(always)]
    pub fn values(&self, [first, second]: [&Ranked; 2]) -> Values<L> {
        let maxima = self.total([first, second], larger);
        let sums = match first.has_ties || second.has_ties {
            true => self.total([first, second], |a, b| a + b),
            false => self.untied,
        };
        let per_row = 1.0 / first.levels.len() as f64;
        let mut values = Values { pilot: [1.0; L], slope: [0.0; L] };
        for (lane, w) in self.weights.iter().enumerate() {
            let (mean, found) = (maxima[lane] * per_row, sums[lane] * per_row);
            (values.pilot[lane], values.slope[lane]) = match &self.powers {
                None => {
                    let pilot = from_madogram(w, mean - found / 2.0);
                    (pilot, (1.0 + pilot) * (1.0 + pilot))
                }
                Some(_) if w[0] == 0.0 || w[1] == 0.0 => (1.0, 0.0),
                Some(powers) => {
                    let expected = self.rates.iter().map(|rates| 1.0 / (1.0 + rates[lane]));
                    let (power, correction) = (powers[lane], expected.sum::<f64>() / found);
                    let pilot = from_corrected_mean(power, mean * correction);
                    (pilot, correction * (pilot + power) * (pilot + power) / power)
                }
            };
        }
        values
    }

    /// The sum over rows of a function of their two terms. Two sums overlap better than one.
    #[inline(always)]
    fn total(&self, columns: [&Ranked; 2], combine: impl Fn(f64, f64) -> f64) -> [f64; L] {
        let (own, other) = (&self.terms[0][..], &self.terms[1][..]);
        let [(first, first_odd), (second, second_odd)] =
            columns.map(|it| it.levels.as_chunks::<2>());
        let (mut even, mut odd) = ([0.0; L], [0.0; L]);
        for (i, j) in first.iter().zip(second) {
            let (a, b) = (&own[usize::from(i[0])], &other[usize::from(j[0])]);
            let (c, d) = (&own[usize::from(i[1])], &other[usize::from(j[1])]);
            for lane in 0..L {
                even[lane] += combine(a[lane], b[lane]);
            }
            for lane in 0..L {
                odd[lane] += combine(c[lane], d[lane]);
            }
        }
        for (&i, &j) in first_odd.iter().zip(second_odd) {
            for lane in 0..L {
                even[lane] += combine(own[usize::from(i)][lane], other[usize::from(j)][lane]);
            }
        }
        from_fn(|lane| even[lane] + odd[lane])
    }

    /// Writes each row's influence value over n. `inverses` holds 1 / U for each level.
    #[inline(always)]
    pub fn deviations(
        &self,
        columns: [&Ranked; 2],
        values: &Values<L>,
        inverses: &[f64],
        out: &mut [[f64; L]],
    ) {
        let per_row = 1.0 / out.len() as f64;
        out.fill([0.0; L]);
        let mut total = [0.0; L];
        for side in 0..2 {
            let (column, others) = (columns[side], &columns[1 - side].levels[..out.len()]);
            let (own, other) = (&self.terms[side][..], &self.terms[1 - side][..]);
            let half_rates = self.rates[side].map(|rate| rate * per_row / 2.0);
            // A row raises the rank of every row above it, and by half that of those tied with it.
            let mut above = [0.0; L];
            if !column.has_ties {
                let rows = column.descending.iter().rev().zip(own.iter().zip(inverses));
                for (&row, (term, inverse)) in rows.rev() {
                    let rival = other[usize::from(others[usize::from(row)])];
                    let (term, mut sum) = (*term, out[usize::from(row)]);
                    for lane in 0..L {
                        let part = attained(term[lane], rival[lane]);
                        let half = part * (inverse * half_rates[lane]);
                        let effect = part + half + above[lane];
                        above[lane] += half + half;
                        sum[lane] += effect;
                        total[lane] += effect;
                    }
                    out[usize::from(row)] = sum;
                }
                continue;
            }
            let level_of = |row: u16| usize::from(column.levels[usize::from(row)]);
            for equal in column.descending.chunk_by(|&a, &b| level_of(a) == level_of(b)) {
                let (term, inverse) = (own[level_of(equal[0])], inverses[level_of(equal[0])]);
                let mut parts = [0.0; L];
                for &row in equal {
                    let rival = other[usize::from(others[usize::from(row)])];
                    let out = &mut out[usize::from(row)];
                    for lane in 0..L {
                        let part = attained(term[lane], rival[lane]);
                        parts[lane] += part;
                        out[lane] += part;
                    }
                }
                let mut effect = [0.0; L];
                for lane in 0..L {
                    let half = parts[lane] * (inverse * half_rates[lane]);
                    effect[lane] = above[lane] + half;
                    above[lane] += half + half;
                    total[lane] += parts[lane] + equal.len() as f64 * effect[lane];
                }
                for &row in equal {
                    let out = &mut out[usize::from(row)];
                    for lane in 0..L {
                        out[lane] += effect[lane];
                    }
                }
            }
        }
        let (centre, scale) = (total.map(|sum| sum * per_row), values.slope.map(|x| x * per_row));
        for row in out {
            for lane in 0..L {
                row[lane] = (row[lane] - centre[lane]) * scale[lane];
            }
        }
    }
}

/// `f64::max` would spend instructions on NaN.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// A column's part in a row's maximum. Columns that tie for it share the row.
#[inline(always)]
fn attained(own: f64, rival: f64) -> f64 {
    let half = 0.5 * own;
    let part = |is_due: bool| f64::from_bits(half.to_bits() & u64::from(is_due).wrapping_neg());
    part(own > rival) + part(own >= rival)
}
