//! Fits pairs one by one as [`fit`](crate::fit) does or, when they are many, by the shorter way.

use pickands_core::internal::pairwise::{MAX_ROWS, Outcome, PairEstimator, Rows, Scratch, Terms};

use super::options::PairsOptions;
use super::pair::{Pair, PairTheta};
use super::ranked::RankedTable;
use crate::columns::is_local;
use crate::screen::negative::{self, Correlation, Negatives};
use crate::wide::Columns;
use crate::{Error, Estimator, Interval, Method, SieveChoice, Ties};

/// Fewer pairs than this take no time, and get the very digits that `fit` would give them.
const MANY: usize = 200;

pub(super) struct Fitter<'a> {
    table: &'a Columns<'a>,
    options: &'a PairsOptions,
    pairs: usize,
    estimator: Estimator,
    shorter: Option<Shorter<'a>>,
}

struct Shorter<'a> {
    estimator: PairEstimator,
    /// The rest of the automatic choice, where no degree is adequate.
    spectral: Estimator,
    table: RankedTable<'a>,
    usual: Terms,
}

impl<'a> Fitter<'a> {
    /// For so many `pairs` in all. The pilot of `method` must be settled.
    pub fn new(
        table: &'a Columns<'a>,
        options: &'a PairsOptions,
        method: &Method,
        pairs: usize,
    ) -> Result<Self, Error> {
        let estimator = Estimator::new(method, 2)?;
        estimator.prepare();
        let is_plain = options.treatment.imputed_rows == 0
            && !matches!(options.ties, Ties::Random { .. })
            && table.values[0].len() <= MAX_ROWS;
        let quick = PairEstimator::new(estimator.in_core(), options.margins, options.level);
        let shorter = match quick.filter(|_| is_plain && pairs >= MANY) {
            None => None,
            Some(estimator) => {
                let sieve = SieveChoice::Spectral { smoothing: None };
                let spectral = Estimator::new(&Method { sieve, ..method.clone() }, 2)?;
                let table = RankedTable::new(&table.values, options.ties);
                let usual = estimator.terms(table.usual_rows());
                Some(Shorter { estimator, spectral, table, usual })
            }
        };
        Ok(Self { table, options, pairs, estimator, shorter })
    }

    pub fn pairs_per_task(&self) -> usize {
        if self.shorter.is_some() { (self.pairs / 64).clamp(16, 512) } else { 16 }
    }

    pub fn fit(&self, chosen: &[[usize; 2]]) -> Result<(Vec<Pair>, Negatives), Error> {
        let rows_of = |columns @ [first, second]: [usize; 2]| {
            let shared = self.shorter.as_ref().and_then(|it| it.table.shared_rows(columns));
            shared.map_or_else(|| self.table.common_rows(first, second), <[_]>::len)
        };
        // Pairs with as many rows share their terms, so they go together.
        let mut order: Vec<(usize, usize)> =
            chosen.iter().map(|&it| rows_of(it)).zip(0..).collect();
        order.sort_unstable();
        let (mut scratch, mut negatives) = (Scratch::default(), Negatives::default());
        let mut found = vec![None; chosen.len()];
        for alike in order.chunk_by(|a, b| a.0 == b.0) {
            let rows = alike[0].0;
            let unusual = self.shorter.as_ref().filter(|shorter| shorter.usual.rows() != rows);
            let terms = unusual.map(|shorter| shorter.estimator.terms(rows));
            for &(_, at) in alike {
                let columns @ [first, second] = chosen[at];
                let theta = match self.theta(columns, terms.as_ref(), &mut scratch) {
                    Ok((theta, value)) => {
                        negatives.consider(Correlation { columns, value, rows }, self.pairs);
                        Ok(theta)
                    }
                    Err(error) if is_local(&error) => Err(Box::new(error)),
                    Err(error) => return Err(error),
                };
                let places = self.options.locations.as_ref();
                let distance_km = places.map(|places| places[first].distance_km(places[second]));
                found[at] = Some(Pair { columns, rows, distance_km, theta });
            }
        }
        Ok((found.into_iter().flatten().collect(), negatives))
    }

    /// Theta, and Spearman's correlation.
    fn theta(
        &self,
        columns: [usize; 2],
        terms: Option<&Terms>,
        scratch: &mut Scratch,
    ) -> Result<(PairTheta, f64), Error> {
        let Some(shorter) = &self.shorter else { return self.alone(&self.estimator, columns) };
        let (all, window) = (self.table.values[0].len(), self.options.treatment.window);
        let found = shorter.table.with_ranks(columns, |ranks, used| {
            let (rows, terms) = (Rows { used, all, window }, terms.unwrap_or(&shorter.usual));
            (shorter.estimator.theta(ranks, rows, terms, scratch), ranks[0].correlation(ranks[1]))
        });
        match found {
            Some((Outcome::Theta(pilot, fit), value)) => {
                Ok((PairTheta { pilot, fit: Interval::of(fit) }, value))
            }
            Some((Outcome::Spectral, _)) => self.alone(&shorter.spectral, columns),
            _ => self.alone(&self.estimator, columns),
        }
    }

    fn alone(&self, estimator: &Estimator, columns: [usize; 2]) -> Result<(PairTheta, f64), Error> {
        let estimate =
            estimator.estimate(&self.table.treated(&columns, &self.options.treatment)?)?;
        let fit = estimate.extremal_interval(self.options.level)?;
        let theta = PairTheta { pilot: estimate.pilot().extremal_coefficient(), fit };
        Ok((theta, negative::correlations(estimate.sample())[0].value))
    }
}
