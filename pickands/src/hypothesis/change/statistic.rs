//! How far the parts' mean scores differ, in the data and with the signs of years turned at random.

use rand::{Rng, RngExt};

use super::parts::{Division, FEWEST_ROWS};

/// An unknown year leaves at least this share of the rows on each side.
const LEAST_SHARE: f64 = 0.1;
/// Years are joined in blocks if they depend on each other, but so many blocks are left.
const FEWEST_BLOCKS: usize = 10;

/// The rows of one part in one year.
#[derive(Clone, Copy, Default)]
struct Cell {
    rows: f64,
    /// The sum of their scores, less the mean of all.
    residual: f64,
}

pub(super) struct Cells {
    /// By year, and within that by part.
    cells: Vec<Cell>,
    parts: usize,
    seeks_year: bool,
    /// The years that share a sign.
    block: usize,
}

impl Cells {
    pub fn new(scores: &[f64], division: &Division, seeks_year: bool) -> Self {
        let parts = division.labels.len();
        let mut cells = vec![Cell::default(); division.year_count() * parts];
        for ((&year, part), score) in division.years.iter().zip(&division.parts).zip(scores) {
            if let Some(part) = part {
                let cell = &mut cells[year * parts + part];
                (cell.rows, cell.residual) = (cell.rows + 1.0, cell.residual + score);
            }
        }
        let mut found = Self { cells: centred(cells), parts, seeks_year, block: 1 };
        found.block = found.block_length();
        found
    }

    /// From the correlation of each year's residual with the next, once the change itself is taken out.
    fn block_length(&self) -> usize {
        let split = self.observed().1;
        let group = |at: usize| split.map_or(at % self.parts, |year| usize::from(at >= year));
        let mut totals = vec![Cell::default(); self.parts.max(2)];
        for (at, cell) in self.cells.iter().enumerate() {
            totals[group(at)].rows += cell.rows;
            totals[group(at)].residual += cell.residual;
        }
        let mut yearly = vec![0.0; self.cells.len() / self.parts];
        for (at, cell) in self.cells.iter().enumerate() {
            let total = totals[group(at)];
            yearly[at / self.parts] += cell.residual - cell.rows * total.residual / total.rows;
        }
        let (years, products) = (yearly.len() as f64, yearly.windows(2).map(|two| two[0] * two[1]));
        let correlation = products.sum::<f64>() / yearly.iter().map(|one| one * one).sum::<f64>();
        if !(correlation * years.sqrt() > 1.0) {
            return 1;
        }
        // Carlstein's rule for an autoregression, doubled since a test suffers more from short blocks.
        let length = 2.0
            * (2.0 * correlation / (1.0 - correlation * correlation)).powf(2.0 / 3.0)
            * years.cbrt();
        (length as usize).min(yearly.len() / FEWEST_BLOCKS).max(1)
    }

    /// The statistic, and the year that starts the second part if that was sought.
    pub fn observed(&self) -> (f64, Option<usize>) {
        self.statistic(&self.cells)
    }

    pub fn resampled(&self, rng: &mut impl Rng) -> f64 {
        let (mut cells, mut sign, offset) =
            (self.cells.clone(), 1.0, rng.random_range(0..self.block));
        for (year, cells) in cells.chunks_mut(self.parts).enumerate() {
            if year == 0 || year % self.block == offset {
                sign = if rng.random() { 1.0 } else { -1.0 };
            }
            cells.iter_mut().for_each(|cell| cell.residual *= sign);
        }
        // Residuals from the pooled mean, and from pooled ranks, are smaller than errors are.
        let blocks = (cells.len() / self.parts).div_ceil(self.block) as f64;
        self.statistic(&centred(cells)).0 * (1.0 + 3.0 / blocks)
    }

    fn statistic(&self, cells: &[Cell]) -> (f64, Option<usize>) {
        if !self.seeks_year {
            let of_part = |part: usize| {
                let own = cells.iter().skip(part).step_by(self.parts);
                own.clone().map(|cell| cell.residual).sum::<f64>().powi(2)
                    / own.map(|cell| cell.rows).sum::<f64>()
            };
            return ((0..self.parts).map(of_part).sum(), None);
        }
        let all: f64 = cells.iter().map(|cell| cell.rows).sum();
        let least = (LEAST_SHARE * all).max(FEWEST_ROWS as f64);
        let (mut before, mut sum, mut best) = (0.0, 0.0, (0.0, cells.len() / 2));
        for (year, cell) in (1..).zip(cells) {
            (before, sum) = (before + cell.rows, sum + cell.residual);
            if before.min(all - before) >= least && sum * sum / all > best.0 {
                best = (sum * sum / all, year);
            }
        }
        (best.0, Some(best.1))
    }
}

fn centred(mut cells: Vec<Cell>) -> Vec<Cell> {
    let sum = |of: fn(&Cell) -> f64| cells.iter().map(of).sum::<f64>();
    let mean = sum(|cell| cell.residual) / sum(|cell| cell.rows);
    cells.iter_mut().for_each(|cell| cell.residual -= mean * cell.rows);
    cells
}
