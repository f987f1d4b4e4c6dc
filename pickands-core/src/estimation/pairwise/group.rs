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
        Self { weights, powers, rates, terms: rates.map(table) }
    }

    #[inline(always)]
    pub fn values(&self, [first, second]: [&Ranked; 2]) -> Values<L> {
        let (mut maxima, mut sums) = ([0.0; L], [0.0; L]);
        let (own, other) = (&self.terms[0][..], &self.terms[1][..]);
        for (&i, &j) in first.levels.iter().zip(&second.levels) {
            let (a, b) = (&own[usize::from(i)], &other[usize::from(j)]);
            for lane in 0..L {
                maxima[lane] += larger(a[lane], b[lane]);
                sums[lane] += a[lane] + b[lane];
            }
        }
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
        let mut total = [0.0; L];
        for side in 0..2 {
            let (column, others) = (columns[side], &columns[1 - side].levels[..out.len()]);
            let (levels, inverses) = (&column.levels[..out.len()], &inverses[..]);
            let (own, other) = (&self.terms[side][..], &self.terms[1 - side][..]);
            let half_rates = self.rates[side].map(|rate| rate * per_row / 2.0);
            // A row raises the rank of every row above it, and by half that of those tied with it.
            let (mut above, mut rest) = ([0.0; L], &column.descending[..]);
            while let Some(&top) = rest.first() {
                let level = levels[usize::from(top)];
                let is_tied = |row: &&u16| levels[usize::from(**row)] == level;
                let count =
                    if column.has_ties { rest.iter().take_while(is_tied).count() } else { 1 };
                let (equal, lower) = rest.split_at(count);
                let (term, inverse) = (own[usize::from(level)], inverses[usize::from(level)]);
                let mut attained = [0.0; L];
                for &row in equal {
                    let rival = &other[usize::from(others[usize::from(row)])];
                    let out = &mut out[usize::from(row)];
                    for lane in 0..L {
                        // Columns that tie for the maximum share the row.
                        let part = term[lane] * share(term[lane], rival[lane]);
                        attained[lane] += part;
                        out[lane] = if side == 0 { part } else { out[lane] + part };
                    }
                }
                let mut effect = [0.0; L];
                for lane in 0..L {
                    let half = attained[lane] * (inverse * half_rates[lane]);
                    effect[lane] = above[lane] + half;
                    above[lane] += 2.0 * half;
                    total[lane] += attained[lane] + count as f64 * effect[lane];
                }
                for &row in equal {
                    let out = &mut out[usize::from(row)];
                    (0..L).for_each(|lane| out[lane] += effect[lane]);
                }
                rest = lower;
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

#[inline(always)]
fn share(own: f64, rival: f64) -> f64 {
    f64::from(u8::from(own > rival) + u8::from(own >= rival)) / 2.0
}
