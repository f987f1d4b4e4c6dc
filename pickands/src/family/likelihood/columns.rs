//! A sample as the likelihood sees it: each value exact, or known only to be below a threshold.

use libm::{exp, log};
use pickands_core::internal::{Groups, PairPoint, run_length};

use crate::models::Model;
use crate::{DependenceFunction, Error, Margins, Refusal, Sample};

/// Each column must keep this many exact values.
const LEAST_EXACT: usize = 3;
/// For differences in ln z.
const RANK_STEP: f64 = 1e-4;

pub(super) struct Columns {
    all: Vec<Column>,
    /// Whether the margins were estimated, by ranks.
    pub is_ranked: bool,
    sample: Sample,
}

struct Column {
    /// For each row, with the threshold in place of a censored value.
    cells: Vec<Cell>,
    threshold: Cell,
}

#[derive(Clone, Copy)]
struct Cell {
    /// -ln u.
    z: f64,
    log_z: f64,
    /// 0 if it is censored. Under ranks the others count the distinct values upwards.
    level: u32,
}

impl Cell {
    fn new(u: f64, level: u32) -> Self {
        Self { z: -log(u), log_z: log(-log(u)), level }
    }
}

impl Columns {
    /// Margins that are not a known law are replaced by ranks, whose effect can be allowed for.
    pub fn new(sample: &Sample, focus: f64) -> Result<Self, Error> {
        if !(focus >= 1.0 && focus.is_finite()) {
            let allowed = "a finite number, 1 or more";
            return Err(
                crate::CoreError::OutOfRange { name: "the focus", value: focus, allowed }.into()
            );
        }
        if !sample.imputations().is_empty() {
            return Err(Refusal::Imputed.into());
        }
        let is_known =
            matches!(sample.margins(), Margins::Uniform | Margins::Frechet | Margins::Gumbel);
        let columns = Self::unchecked(sample, focus, !is_known);
        for (column, Column { cells, .. }) in columns.all.iter().enumerate() {
            let (above, needed) = (cells.iter().filter(|cell| cell.level > 0).count(), LEAST_EXACT);
            if above < needed {
                return Err(Refusal::FewAboveFocus { focus, column, above, needed }.into());
            }
        }
        Ok(columns)
    }

    pub fn unchecked(sample: &Sample, focus: f64, is_ranked: bool) -> Self {
        let level = 1.0 - focus.recip();
        let prepare = |(u, ascending): (&[f64], &[u32])| match is_ranked {
            true => Column::ranked(u, ascending, level),
            false => Column::known(u, level),
        };
        let all = sample.columns().zip(sample.ascending_rows()).map(prepare).collect();
        Self { all, is_ranked, sample: sample.clone() }
    }

    /// Sums each of these series, which have a value for each row, over runs of rows long enough
    /// to be nearly independent. Mostly a run is one row.
    pub fn by_runs<'a>(&self, series: impl Iterator<Item = &'a [f64]> + Clone) -> Vec<Vec<f64>> {
        let run = series.clone().map(|values| run_length(&self.sample, || values.to_vec())).max();
        let groups = run.filter(|&run| run > 1).map(|run| Groups::new(&self.sample, run));
        series
            .map(|values| groups.as_ref().map_or_else(|| values.to_vec(), |runs| runs.sums(values)))
            .collect()
    }

    pub fn rows(&self) -> usize {
        self.all[0].cells.len()
    }

    pub fn dimension(&self) -> usize {
        self.all.len()
    }

    /// Each row's log likelihood under a model of this pair, once the logarithms of its two z
    /// have been moved by `shifts`.
    pub fn terms<'a>(
        &'a self,
        [i, k]: [usize; 2],
        model: &'a Model,
        shifts: [f64; 2],
    ) -> impl Iterator<Item = f64> + 'a {
        let (first, second, factors) = (&self.all[i], &self.all[k], shifts.map(exp));
        let term = move |x: &Cell, y: &Cell| {
            let log_ratio = x.log_z - y.log_z + (shifts[0] - shifts[1]);
            let at = PairPoint { z: [x.z * factors[0], y.z * factors[1]], log_ratio };
            let l = model.pair_derivatives(at)?;
            match (x.level, y.level) {
                (0, 0) => Some(-l.value),
                (_, 0) => Some(l.log_conditional(at, 0)),
                (0, _) => Some(l.log_conditional(at, 1)),
                _ => l.log_density(at),
            }
        };
        let both_below = term(&first.threshold, &second.threshold);
        first.cells.iter().zip(&second.cells).map(move |(x, y)| {
            if x.level | y.level == 0 { both_below } else { term(x, y) }.unwrap_or(f64::NAN)
        })
    }

    /// A rough theta of a pair: the least z of a row is exponential with that rate.
    pub fn rough_theta(&self, [i, k]: [usize; 2]) -> f64 {
        let (first, second) = (&self.all[i], &self.all[k]);
        let end = first.threshold.z.min(second.threshold.z);
        let rate = |z: &mut dyn Iterator<Item = f64>| {
            let add = |(count, total), z: f64| (count + f64::from(z < end), total + z.min(end));
            let (count, total) = z.fold((0.5, 0.0), add);
            count / total
        };
        let [own, other] =
            [first, second].map(|one| rate(&mut one.cells.iter().map(|cell| cell.z)));
        let mut least = first.cells.iter().zip(&second.cells).map(|(x, y)| x.z.min(y.z));
        2.0 * rate(&mut least) / (own + other)
    }

    /// Each row's influence on a sum over the rows of a pair: its own term, and what it does to the
    /// others' by moving the ranks. `terms` gives them all at some shifts of ln z.
    pub fn influence(&self, pair: [usize; 2], terms: impl Fn([f64; 2]) -> Vec<f64>) -> Vec<f64> {
        let own = terms([0.0; 2]);
        let mut values = own.clone();
        let sides = pair.into_iter().zip([[RANK_STEP, 0.0], [0.0, RANK_STEP]]);
        for (column, shifts) in sides.filter(|_| self.is_ranked) {
            let mut slopes = terms(shifts);
            slopes
                .iter_mut()
                .zip(&own)
                .for_each(|(moved, own)| *moved = (*moved - own) / RANK_STEP);
            self.add_rank_effect(column, &slopes, &mut values);
        }
        values
    }

    /// Adds what each row does to such a sum by moving the ranks of `column`. `slopes` holds
    /// the derivative of each row's term in its own ln z.
    fn add_rank_effect(&self, column: usize, slopes: &[f64], influence: &mut [f64]) {
        let cells = &self.all[column].cells;
        let mut effects = vec![0.0; cells.len() + 1];
        for (cell, slope) in cells.iter().zip(slopes) {
            effects[cell.level as usize] -= slope * exp(cell.z) / cell.z / (cells.len() + 1) as f64;
        }
        // A row raises the ranks above it, those tied with it by half, and the threshold if censored.
        let mut above = 0.0;
        for (level, effect) in effects.iter_mut().enumerate().rev() {
            let own = std::mem::replace(effect, above);
            *effect += if level == 0 { own } else { own / 2.0 };
            above += own;
        }
        influence
            .iter_mut()
            .zip(cells)
            .for_each(|(sum, cell)| *sum += effects[cell.level as usize]);
    }
}

impl Column {
    fn known(u: &[f64], level: f64) -> Self {
        let threshold = Cell::new(level.max(f64::MIN_POSITIVE), 0);
        let cell = |&u: &f64| if u <= level { threshold } else { Cell::new(u, 1) };
        Self { cells: u.iter().map(cell).collect(), threshold }
    }

    /// A tie is censored whole or not at all. One at the bottom, such as dry days, always is: its
    /// mean rank would pass for many rows that agree exactly.
    fn ranked(u: &[f64], ascending: &[u32], level: f64) -> Self {
        let scale = (u.len() + 1) as f64;
        let (mut cells, mut below, mut censored, mut levels) = (vec![None; u.len()], 0, 0, 0);
        for tie in ascending.chunk_by(|&a, &b| u[a as usize] == u[b as usize]) {
            let mean_rank = (below as f64 + (tie.len() + 1) as f64 / 2.0) / scale;
            if mean_rank <= level || (below == 0 && tie.len() > 1) {
                censored += tie.len();
            } else {
                levels += 1;
                let cell = Cell::new(mean_rank, levels);
                tie.iter().for_each(|&row| cells[row as usize] = Some(cell));
            }
            below += tie.len();
        }
        let threshold = Cell::new((censored as f64 + 0.5) / scale, 0);
        Self { cells: cells.into_iter().map(|cell| cell.unwrap_or(threshold)).collect(), threshold }
    }
}
