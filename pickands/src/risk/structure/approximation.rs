//! The model near the thresholds asked, quick enough for every draw of the margins.
//!
//! The rows nearest to the edge of an event, each moved along its ray on to that edge, show where the
//! event is entered. Under other thresholds such a point has a structure variable S', and there the
//! new event is the old S > 1 / S'.

use super::exceedances::{Threshold, ordered, thresholds};
use super::tail::largest;
use crate::Error;
use crate::data::exponential::Exponentials;
use crate::risk::chance::Chance;
use crate::risk::counts::upper_bounds;
use crate::risk::levels::ColumnLevel;
use crate::risk::model::JointModel;
use crate::risk::query::Query;

const EDGE_POINTS: usize = 48;

pub(super) struct Approximation {
    pub at_least: Vec<Edge>,
    /// Of the given columns alone, and then of those with each other one.
    pub given: Vec<Edge>,
}

/// The edge of the event that at least `count` of the `columns` exceed.
pub(super) struct Edge {
    columns: Vec<usize>,
    count: usize,
    probability: f64,
    /// That of -ln P(S > s), at s = 1.
    slope: f64,
    /// None if the probability is 0 or 1.
    points: Vec<Vec<f64>>,
}

impl Edge {
    /// For each (count, probability), among these columns.
    pub fn each(
        scale: &Exponentials,
        (levels, columns): (&[ColumnLevel], &[usize]),
        events: impl Iterator<Item = (usize, f64)>,
    ) -> Vec<Self> {
        let own: Vec<ColumnLevel> = columns.iter().map(|&column| levels[column]).collect();
        let (open, always) = thresholds(&own);
        let open: Vec<Threshold> = open.into_iter().map(|(at, log)| (columns[at], log)).collect();
        let variables = ordered(scale, &open);
        let edge = |(count, probability): (usize, f64)| {
            let mut edge = Self {
                columns: columns.to_vec(),
                count,
                probability,
                slope: 0.0,
                points: Vec::new(),
            };
            if let Some(values) = count.checked_sub(always + 1).and_then(|at| variables.get(at)) {
                edge.trace(scale, values);
            }
            edge
        };
        events.map(edge).collect()
    }

    fn trace(&mut self, scale: &Exponentials, values: &[f32]) {
        let rows = values.len() as f64;
        let rank = (3.0 * rows * self.probability)
            .max(rows.powf(0.6))
            .min(rows * (1.0 + self.probability) / 2.0);
        let reference =
            f64::from(largest(values, rank as usize + 1)[(rank as usize).min(values.len() - 1)]);
        self.slope = ((rank / rows / self.probability).ln() / (1.0 - reference)).clamp(1e-3, 1e6);
        let nearness: Vec<f32> = values.iter().map(|value| value.min(value.recip())).collect();
        let least = largest(&nearness, EDGE_POINTS).pop().unwrap_or(0.0);
        let on_edge = |row: usize| {
            self.columns
                .iter()
                .map(|&column| f64::from(scale.columns[column][row] / values[row]))
                .collect()
        };
        self.points =
            (0..values.len()).filter(|&row| nearness[row] >= least).map(on_edge).collect();
    }

    fn at(&self, levels: &[ColumnLevel]) -> f64 {
        let chances = || self.columns.iter().map(|&column| levels[column].probability);
        let bound = upper_bounds(chances())[self.count - 1];
        if self.points.is_empty() || self.probability == 0.0 {
            return bound;
        }
        let logs: Vec<f64> = chances().map(|chance| chance.ln().abs()).collect();
        let factor = |point: &Vec<f64>| {
            let mut ratios: Vec<f64> = point.iter().zip(&logs).map(|(x, log)| log / x).collect();
            let s = *ratios.select_nth_unstable_by(self.count - 1, f64::total_cmp).1;
            (self.slope * (1.0 - s)).exp()
        };
        (self.probability * self.points.iter().map(factor).sum::<f64>() / self.points.len() as f64)
            .min(bound)
    }
}

impl JointModel for Approximation {
    fn dimension(&self) -> usize {
        self.at_least.len()
    }

    fn at_least(&self, levels: &[ColumnLevel], _: &Query) -> Result<Vec<Chance>, Error> {
        Ok(self.at_least.iter().map(|edge| Chance::new(edge.at(levels))).collect())
    }

    fn given(&self, levels: &[ColumnLevel], _: &[usize], _: &Query) -> Result<Vec<Chance>, Error> {
        let mut each = self.given.iter().map(|edge| edge.at(levels));
        let base = each.next().unwrap_or(f64::NAN);
        Ok(each.map(|both| Chance::new((both / base).clamp(0.0, 1.0))).collect())
    }
}
