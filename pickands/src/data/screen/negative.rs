//! Pairs whose rank correlation is significantly negative.

use std::f64::consts::SQRT_2;

use pickands_core::internal::dot;

use super::ties::runs;
use crate::runtime::parallel;
use crate::{Diagnostic, Sample};

/// The chance of a false alarm in a whole table of independent columns.
const FALSE_ALARM: f64 = 0.005;
/// A weaker correlation does little harm, however sure it is.
const HARMLESS: f64 = -0.05;

/// Spearman's correlation of two columns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Correlation {
    pub columns: [usize; 2],
    pub value: f64,
    pub rows: usize,
}

impl Correlation {
    /// Allows for the number of pairs that are `tested`.
    pub fn is_negative(&self, tested: usize) -> bool {
        let z = self.value * (self.rows as f64 - 1.0).sqrt();
        self.value < HARMLESS && libm::erfc(-z / SQRT_2) / 2.0 < FALSE_ALARM / tested as f64
    }
}

pub(crate) fn correlations(sample: &Sample) -> Vec<Correlation> {
    let rows = sample.rows();
    let standard_ranks = |(values, ascending): (&[f64], &[u32])| {
        let (mut ranks, mut below) = (vec![0.0; rows], 0);
        for run in runs(values, ascending) {
            let rank = (2 * below + run.len()) as f64 - rows as f64;
            run.iter().for_each(|&row| ranks[row as usize] = rank);
            below += run.len();
        }
        let length = dot(&ranks, &ranks).sqrt();
        ranks.iter().map(|rank| (rank / length) as f32).collect::<Vec<f32>>()
    };
    let ranks: Vec<_> =
        sample.observations().zip(sample.ascending_rows()).map(standard_ranks).collect();
    let with_earlier = |second: usize| {
        let with = |first: usize| Correlation {
            columns: [first, second],
            value: dot(&ranks[first], &ranks[second]).into(),
            rows,
        };
        (0..second).map(with).collect::<Vec<_>>()
    };
    match ranks.len() {
        2 => with_earlier(1),
        count => parallel::map(count, with_earlier).concat(),
    }
}

/// The pairs that were found negative.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Negatives {
    count: usize,
    worst: Option<Correlation>,
}

impl Negatives {
    /// Counts one of so many pairs that are `tested`, if it is negative.
    pub fn consider(&mut self, pair: Correlation, tested: usize) {
        if pair.is_negative(tested) {
            self.add(Self { count: 1, worst: Some(pair) });
        }
    }

    pub fn add(&mut self, later: Self) {
        self.count += later.count;
        let both = self.worst.into_iter().chain(later.worst);
        self.worst = both.min_by(|a, b| a.value.total_cmp(&b.value));
    }

    pub fn diagnostic(self, names: &[String]) -> Option<Diagnostic> {
        let worst = self.worst?;
        Some(Diagnostic::NegativeDependence {
            columns: worst.columns.map(|column| names[column].clone()),
            correlation: worst.value,
            pairs: self.count,
        })
    }
}

pub(crate) fn in_sample(sample: &Sample, names: &[String]) -> Option<Diagnostic> {
    let (pairs, mut negatives) = (correlations(sample), Negatives::default());
    pairs.iter().for_each(|&pair| negatives.consider(pair, pairs.len()));
    negatives.diagnostic(names)
}
