//! Groups of columns that are independent of each other, in the tail as well as in the bulk.

use pickands_core::internal::{dot, student_quantile};

use crate::data::exponential::Exponentials;
use crate::runtime::parallel;

/// With fewer rows, joint extremes that have no correlation could go unseen, so nothing is split.
const FEWEST_ROWS: usize = 1000;
/// The probability of linking any pair in a whole table of independent columns. Serial dependence
/// raises it, which does no harm: it is a wrong split that understates a risk.
const FALSE_LINK: f64 = 0.01;
/// A pair is linked if it is correlated in any of these: its ranks, their distances from the
/// median, or its excesses over the largest tenth. Student's law with correlation 0 shows in the
/// last two alone.
const SCORES: [fn(f32) -> f32; 3] =
    [|x| (-x).exp(), |x| ((-x).exp() - 0.5).powi(2), |x| (x - std::f32::consts::LN_10).max(0.0)];

/// Which pairs of columns show any dependence.
#[derive(Debug)]
pub(super) struct Links(Vec<Vec<bool>>);

impl Links {
    pub fn new(scale: &Exponentials) -> Self {
        let (rows, dimension) = (scale.rows(), scale.columns.len());
        let mut links: Vec<_> =
            (0..dimension).map(|column| vec![rows < FEWEST_ROWS; column]).collect();
        let tests = SCORES.len() * dimension * (dimension - 1) / 2;
        let critical = student_quantile(1.0 - FALSE_LINK / tests as f64, f64::INFINITY);
        for score in SCORES {
            if links.iter().flatten().all(|&is_linked| is_linked) {
                break;
            }
            let scores =
                parallel::map(dimension, |column| standardised(&scale.columns[column], score));
            links = parallel::map(dimension, |second| {
                let is_linked = |first: usize| {
                    f64::from(dot(&scores[first], &scores[second])).abs()
                        > critical * (rows as f64).sqrt()
                };
                (0..second).map(|first| links[second][first] || is_linked(first)).collect()
            });
        }
        Self(links)
    }

    /// The groups of these columns that no chain of links among them joins.
    pub fn groups(&self, columns: &[usize]) -> Vec<Vec<usize>> {
        let (mut left, mut groups) = (columns.to_vec(), Vec::new());
        while !left.is_empty() {
            let (mut group, mut visited) = (vec![left.remove(0)], 0);
            while let Some(&member) = group.get(visited) {
                group.extend(
                    left.extract_if(.., |&mut other| self.0[member.max(other)][member.min(other)]),
                );
                visited += 1;
            }
            group.sort_unstable();
            groups.push(group);
        }
        groups
    }
}

/// With mean 0 and variance 1.
fn standardised(values: &[f32], score: fn(f32) -> f32) -> Vec<f32> {
    let scores: Vec<f32> = values.iter().copied().map(score).collect();
    let mean_of = |of: &dyn Fn(f64) -> f64| {
        scores.iter().map(|&score| of(score.into())).sum::<f64>() / scores.len() as f64
    };
    let mean = mean_of(&|score| score);
    let deviation = mean_of(&|score| (score - mean).powi(2)).sqrt();
    scores.iter().map(|&score| ((f64::from(score) - mean) / deviation) as f32).collect()
}
