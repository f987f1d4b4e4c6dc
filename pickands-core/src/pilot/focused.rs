//! The focused pilot: the madogram's kernel, on the rows that are large in some column.

use alloc::{vec, vec::Vec};

use super::marginal::MarginalTerm;
use super::tiles::{Summand, Tiles};
use super::traits::{Pilot, SparseInfluence};
use super::weights::{add_rank_influence, in_batches, rate, support};
use crate::sample::GevSensitivity;
use crate::{DependenceFunction, Error, Margins, Real, Sample};

/// The power p is this times the focus times the largest weight.
pub const SHARPNESS: f64 = 1.5;
/// The top of the ladder leaves this many rows above the level.
const ROWS_AT_THE_TOP: f64 = 12.0;
/// A row whose term is below exp(-this) times every column's largest is lost in rounding.
const NEGLIGIBLE: f64 = 32.0;
/// If a column's least E times the focus passes this, all its terms are near underflow.
pub(crate) const FARTHEST: f64 = 20.0;
/// Noise can take s to 1, where A = p s / (1 - s) is infinite.
const LARGEST_VALUE: f64 = 2.0;

#[derive(Debug)]
pub(super) struct Focused<T: Real> {
    focus: f64,
    sample: Sample<T>,
    /// The rows that count, ascending. All that follows is of these alone.
    leading: Vec<u32>,
    tiles: Tiles<T>,
    columns: Vec<Column<T>>,
}

#[derive(Debug)]
struct Column<T> {
    /// It pays only for many points.
    marginal: Option<MarginalTerm<T>>,
    margin: Margin,
}

/// How a row moves the other rows' values on the uniform scale.
#[derive(Debug)]
enum Margin {
    Ranked { ascending: Vec<u32> },
    Known,
    Fitted(GevSensitivity),
}

/// E of a value on the uniform scale. Ranks are moved to (rank - 1/2) / n.
pub fn exponential<T: Real>(sample: &Sample<T>, uniform: T) -> f64 {
    let rows = sample.rows() as f64;
    let divisor = match sample.margins() {
        Margins::Ecdf => rows,
        margins if margins.is_rank_based() => rows + 1.0,
        _ => return -libm::log(uniform.as_f64()),
    };
    let rank = libm::round(2.0 * divisor * uniform.as_f64()) / 2.0;
    exponential_of_rank(rank.min(rows), rows)
}

pub(crate) fn exponential_of_rank(rank: f64, rows: f64) -> f64 {
    -libm::log1p((rank - 0.5 - rows) / rows)
}

fn least_exponentials<T: Real>(sample: &Sample<T>) -> impl Iterator<Item = f64> {
    let largest =
        |(uniform, ascending): (&[T], &[u32])| uniform[ascending[ascending.len() - 1] as usize];
    sample.columns().zip(sample.ascending_rows()).map(largest).map(|u| exponential(sample, u))
}

/// The highest focus that a sample can support: n / 12, or less if some column's largest values are
/// tied. Sliding windows count as the rows that do not overlap. It is at least 1.
pub fn top_focus<T: Real>(sample: &Sample<T>) -> f64 {
    let resolved = least_exponentials(sample).fold(0.0, f64::max).recip();
    top_of(sample.rows(), sample.window()).min(resolved).max(1.0)
}

/// The same for so many rows without ties.
pub fn top_of(rows: usize, window: Option<usize>) -> f64 {
    (rows as f64 / window.unwrap_or(1) as f64 / ROWS_AT_THE_TOP).max(1.0)
}

impl<T: Real> Focused<T> {
    pub fn new(focus: f64, sample: &Sample<T>) -> Result<Self, Error> {
        Self::with(focus, sample, None, |stored| Some(MarginalTerm::new(stored)))
    }

    /// Visits the pilot at each of these ascending foci, for few points. Each takes its logarithms
    /// from the one before, whose rows include its own.
    pub fn at_each(
        foci: &[f64],
        sample: &Sample<T>,
        mut visit: impl FnMut(f64, &Self),
    ) -> Result<(), Error> {
        let mut lower = None;
        for &focus in foci {
            let pilot = Self::with(focus, sample, lower.as_ref(), |_| None)?;
            visit(focus, lower.insert(pilot));
        }
        Ok(())
    }

    fn with(
        focus: f64,
        sample: &Sample<T>,
        lower: Option<&Self>,
        marginal: impl Fn(&[T]) -> Option<MarginalTerm<T>>,
    ) -> Result<Self, Error> {
        Error::check_range("the focus", focus, focus >= 1.0 && focus.is_finite(), "1 or more")?;
        if focus > sample.rows() as f64 {
            return Err(Error::TooFewRows {
                found: sample.rows(),
                needed: libm::ceil(focus) as usize,
            });
        }
        if let Some(column) = least_exponentials(sample).position(|least| least * focus > FARTHEST)
        {
            let problem = "has no value that stands out at this focus; use a lower one";
            return Err(Error::BadColumn { column, problem });
        }
        let leading = leading_rows(focus, sample);
        let mut place = vec![u32::MAX; sample.rows()];
        leading.iter().zip(0..).for_each(|(&row, at)| place[row as usize] = at);
        let mut tiles = Tiles::new(leading.len(), sample.dimension());
        let uniform: Vec<&[T]> = sample.columns().collect();
        let exponentials = |column: usize| -> Vec<T> {
            let Some(lower) = lower else {
                let at = |&row: &u32| T::of(exponential(sample, uniform[column][row as usize]));
                return leading.iter().map(at).collect();
            };
            let (mut known, mut rows) = (lower.tiles.column(column), lower.leading.iter());
            known.retain(|_| rows.next().is_some_and(|&row| place[row as usize] != u32::MAX));
            known
        };
        let parts = sample.ascending_rows().zip(sample.observations());
        let column = |(index, (ascending, values)): (usize, (&[u32], &[T]))| {
            let stored = exponentials(index);
            tiles.set_column(index, &stored);
            let places = ascending.iter().map(|&row| place[row as usize]);
            let margin = match sample.fitted_margins().get(index) {
                Some(&gev) => Margin::Fitted(GevSensitivity::new(gev, sample.margins(), values)),
                None if sample.margins().is_rank_based() => {
                    Margin::Ranked { ascending: places.filter(|&at| at != u32::MAX).collect() }
                }
                None => Margin::Known,
            };
            Column { marginal: marginal(&stored), margin }
        };
        let columns = parts.enumerate().map(column).collect();
        Ok(Self { focus, sample: sample.clone(), leading, tiles, columns })
    }

    fn power(&self, w: &[T]) -> f64 {
        SHARPNESS * self.focus * w.iter().copied().fold(T::zero(), T::max).as_f64()
    }

    /// For each positive weight, its column and p / w.
    fn rates<'a>(&self, w: &'a [T]) -> impl Iterator<Item = (usize, T)> + use<'a, T> {
        let power = T::of(self.power(w));
        support(w).map(move |(column, weight)| (column, rate(weight / power)))
    }

    /// The sum of the columns' own means, and what it should be.
    fn marginal_sums(&self, w: &[T]) -> (f64, f64) {
        self.rates(w).fold((0.0, 0.0), |(found, expected), (column, rate)| {
            let mean = match &self.columns[column].marginal {
                Some(marginal) => marginal.mean(rate),
                None => self.tiles.means(Summand::HalfPower, &[&[(column, rate * T::LOG2_E())]])[0],
            };
            (found + mean, expected + 1.0 / (1.0 + rate.as_f64()))
        })
    }

    fn finish(&self, w: &[T], mean: f64) -> f64 {
        if support(w).count() == 1 {
            return 1.0;
        }
        let ((found, expected), power) = (self.marginal_sums(w), self.power(w));
        from_corrected_mean(power, mean * expected / found)
    }

    /// The influence values of the leading rows, and that of all others.
    fn leading_influence(&self, w: &[T]) -> (Vec<f64>, f64) {
        let (count, rows) = (self.leading.len(), self.sample.rows());
        let column = |(index, rate): (usize, T)| {
            let stored: Vec<f64> = self.tiles.column(index).into_iter().map(T::as_f64).collect();
            (index, rate.as_f64(), stored)
        };
        let candidates: Vec<_> = self.rates(w).map(column).collect();
        let (mut least, mut attaining) = (vec![f64::INFINITY; count], vec![0.0; count]);
        for (_, rate, stored) in &candidates {
            least.iter_mut().zip(stored).for_each(|(least, e)| *least = least.min(e * rate));
        }
        for (_, rate, stored) in &candidates {
            for ((attaining, e), &least) in attaining.iter_mut().zip(stored).zip(&least) {
                *attaining += f64::from(e * rate == least);
            }
        }
        let terms: Vec<f64> = least.iter().map(|&least| libm::exp(-least)).collect();
        let mean = terms.iter().sum::<f64>() / count as f64;
        let (found, expected) = self.marginal_sums(w);

        let (mut influence, mut rest) = (terms.clone(), 0.0);
        for (index, rate, stored) in &candidates {
            // Columns that tie for the minimum share the row, so that their order does not count.
            let slope = |row: usize| match stored[row] * rate == least[row] {
                true => rate * libm::exp(stored[row] - least[row]) / attaining[row],
                false => 0.0,
            };
            let mut slopes: Vec<f64> = (0..count).map(slope).collect();
            let margin = &self.columns[*index].margin;
            if let Margin::Ranked { ascending } = margin {
                rest += add_rank_influence(stored, ascending, &slopes, rows, &mut influence);
                continue;
            }
            for ((e, influence), slope) in stored.iter().zip(&mut influence).zip(&mut slopes) {
                *influence -= mean / found * libm::exp(-e * rate);
                *slope -= mean / found * rate * libm::exp(e - e * rate);
            }
            if let Margin::Fitted(sensitivity) = margin {
                sensitivity.add_influence(&slopes, &mut influence);
            }
        }
        let centre = (influence.iter().sum::<f64>() + rest * (rows - count) as f64) / rows as f64;
        let (power, correction) = (self.power(w), expected / found * rows as f64 / count as f64);
        let reach = self.finish(w, mean) + power;
        let scale = correction * reach * reach / power;
        influence.iter_mut().for_each(|value| *value = scale * (*value - centre));
        (influence, scale * (rest - centre))
    }
}

/// The estimate of A, from the mean of exp(-`power` xi).
#[inline]
pub(crate) fn from_corrected_mean(power: f64, mean: f64) -> f64 {
    let s = mean.min(LARGEST_VALUE / (LARGEST_VALUE + power));
    power * s / (1.0 - s)
}

fn leading_rows<T: Real>(focus: f64, sample: &Sample<T>) -> Vec<u32> {
    // Every row moves a fitted law.
    let mut is_leading = vec![!sample.fitted_margins().is_empty(); sample.rows()];
    let columns = sample.columns().zip(sample.ascending_rows()).zip(least_exponentials(sample));
    for ((uniform, ascending), least) in columns {
        let cutoff = least + NEGLIGIBLE / (SHARPNESS * focus);
        let first =
            ascending.partition_point(|&row| exponential(sample, uniform[row as usize]) > cutoff);
        ascending[first..].iter().for_each(|&row| is_leading[row as usize] = true);
    }
    (0..).zip(is_leading).filter(|(_, is_leading)| *is_leading).map(|(row, _)| row).collect()
}

impl<T: Real> DependenceFunction<T> for Focused<T> {
    fn dimension(&self) -> usize {
        self.columns.len()
    }

    fn value_unchecked(&self, w: &[T]) -> T {
        let mut value = [T::zero()];
        self.values_unchecked(w, &mut value);
        value[0]
    }

    fn values_unchecked(&self, weights: &[T], out: &mut [T]) {
        let terms = |w| self.rates(w).map(|(column, rate)| (column, rate * T::LOG2_E()));
        let means = |points: &[&[(usize, T)]]| self.tiles.means(Summand::HalfPower, points);
        in_batches(weights, self.dimension(), terms, means, |w, mean| self.finish(w, mean), out);
    }
}

impl<T: Real> Pilot<T> for Focused<T> {
    fn influence_unchecked(&self, w: &[T]) -> Option<Vec<T>> {
        let (values, rest) = self.leading_influence(w);
        let mut all = vec![T::of(rest); self.sample.rows()];
        self.leading.iter().zip(values).for_each(|(&row, value)| all[row as usize] = T::of(value));
        Some(all)
    }

    fn sparse_influence(&self, w: &[T]) -> Option<SparseInfluence<'_>> {
        let (values, rest) = self.leading_influence(w);
        Some(SparseInfluence { rows: &self.leading, values, rest })
    }
}
