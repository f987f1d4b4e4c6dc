//! Fits pairs one by one as [`fit`](crate::fit) does or, when they are many, by the fast path.

use pickands_core::internal::pairwise::{MAX_ROWS, Outcome, PairEstimator, Rows, Terms};

use super::options::PairsOptions;
use super::pair::{Pair, PairTheta};
use super::ranked::{RankedPair, RankedTable};
use crate::data::columns::is_local;
use crate::data::screen::negative::{self, Correlation, Negatives};
use crate::data::wide::Columns;
use crate::{Error, Estimator, Interval, Method, SieveChoice, Ties};

/// Fewer pairs than this take no time, and get the very digits that `fit` would give them.
const MANY: usize = 200;
const PAIRS_IN_A_TILE: usize = 64;

/// Theta, and Spearman's correlation.
type Fitted = Result<(PairTheta, f64), Box<Error>>;

pub(super) struct Fitter<'a> {
    table: &'a Columns<'a>,
    options: &'a PairsOptions,
    pairs: usize,
    estimator: Estimator,
    fast_path: Option<FastPath<'a>>,
}

struct FastPath<'a> {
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
        let fast_path = match quick.filter(|_| is_plain && pairs >= MANY) {
            None => None,
            Some(estimator) => {
                let sieve = SieveChoice::Spectral { smoothing: None };
                let spectral = Estimator::new(&Method { sieve, ..method.clone() }, 2)?;
                let table = RankedTable::new(&table.values, options.ties);
                let usual = estimator.terms(table.usual_rows());
                Some(FastPath { estimator, spectral, table, usual })
            }
        };
        Ok(Self { table, options, pairs, estimator, fast_path })
    }

    pub fn pairs_per_task(&self) -> usize {
        if self.fast_path.is_some() { (self.pairs / 64).clamp(16, 512) } else { 16 }
    }

    pub fn fit(&self, chosen: &[[usize; 2]]) -> Result<(Vec<Pair>, Negatives), Error> {
        let rows_of = |columns @ [first, second]: [usize; 2]| {
            let shared = self.fast_path.as_ref().and_then(|it| it.table.shared_rows(columns));
            shared.map_or_else(|| self.table.common_rows(first, second), <[_]>::len)
        };
        // Pairs with as many rows share their terms, so they go together.
        let mut order: Vec<(usize, usize)> =
            chosen.iter().map(|&it| rows_of(it)).zip(0..).collect();
        order.sort_unstable();
        let mut thetas = Vec::with_capacity(chosen.len());
        for alike in order.chunk_by(|a, b| a.0 == b.0) {
            let unusual = self.fast_path.as_ref().filter(|it| it.usual.rows() != alike[0].0);
            let terms = unusual.map(|fast_path| fast_path.estimator.terms(alike[0].0));
            for tile in alike.chunks(PAIRS_IN_A_TILE) {
                let pairs: Vec<_> = tile.iter().map(|&(_, at)| chosen[at]).collect();
                thetas.extend(tile.iter().zip(self.thetas(&pairs, terms.as_ref())));
            }
        }
        thetas.sort_unstable_by_key(|((_, at), _)| *at);
        let (mut pairs, mut negatives) = (Vec::with_capacity(chosen.len()), Negatives::default());
        for (&(rows, at), theta) in thetas {
            let columns @ [first, second] = chosen[at];
            let theta = match theta {
                Ok((theta, value)) => {
                    negatives.consider(Correlation { columns, value, rows }, self.pairs);
                    Ok(theta)
                }
                Err(error) if is_local(&error) => Err(error),
                Err(error) => return Err(*error),
            };
            let places = self.options.locations.as_ref();
            let distance_km = places.map(|places| places[first].distance_km(places[second]));
            pairs.push(Pair { columns, rows, distance_km, theta });
        }
        Ok((pairs, negatives))
    }

    /// For pairs that have as many rows; `terms` are theirs, unless that is the usual number.
    fn thetas(&self, pairs: &[[usize; 2]], terms: Option<&Terms>) -> Vec<Fitted> {
        let Some(fast_path) = &self.fast_path else {
            return pairs.iter().map(|&columns| self.alone(&self.estimator, columns)).collect();
        };
        let (all, window) = (self.table.values[0].len(), self.options.treatment.window);
        let ranked: Vec<_> = pairs.iter().map(|&columns| fast_path.table.pair(columns)).collect();
        let tile: Vec<_> = (ranked.iter().flatten())
            .map(|it| ([&*it.ranks[0], &*it.ranks[1]], Rows { used: &it.rows, all, window }))
            .collect();
        let mut outcomes =
            fast_path.estimator.thetas(&tile, terms.unwrap_or(&fast_path.usual)).into_iter();
        let fitted = |(&columns, ranked): (_, &Option<RankedPair>)| match ranked
            .as_ref()
            .and_then(|ranked| Some((outcomes.next()?, &ranked.ranks)))
        {
            Some((Outcome::Theta(pilot, fit), [first, second])) => {
                Ok((PairTheta { pilot, fit: Interval::from(fit) }, first.correlation(second)))
            }
            Some((Outcome::Spectral, _)) => self.alone(&fast_path.spectral, columns),
            _ => self.alone(&self.estimator, columns),
        };
        pairs.iter().zip(&ranked).map(fitted).collect()
    }

    fn alone(&self, estimator: &Estimator, columns: [usize; 2]) -> Fitted {
        let estimate =
            estimator.estimate(&self.table.treated(&columns, &self.options.treatment)?)?;
        let fit = estimate.extremal_interval(self.options.level)?;
        let theta = PairTheta { pilot: estimate.pilot().extremal_coefficient(), fit };
        Ok((theta, negative::correlations(estimate.sample())[0].value))
    }
}
