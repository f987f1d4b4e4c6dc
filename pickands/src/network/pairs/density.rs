//! Counts of pairs by distance and theta, in memory that does not grow with their number.

use super::classes::{DistanceClass, NEAREST_KM, class_width, unit};

/// Theta is counted up to here. Only a pilot on very few rows goes further.
const HIGHEST: f64 = 4.0;

/// Shared with the other `pickands` crates. Not public API: it may change in any release.
#[derive(Clone, Debug)]
pub struct Density {
    /// The steps of theta in a unit.
    steps: usize,
    /// For each step of distance, the count at each step of theta.
    counts: Vec<Vec<u32>>,
    farthest: f64,
    step_km: f64,
}

impl Density {
    /// With `distances` steps of distance, a power of ten from 100, and `steps` to a unit of theta.
    pub fn new(distances: usize, steps: usize) -> Self {
        let step_km = unit(NEAREST_KM) * 100.0 / distances as f64;
        Self { steps, counts: vec![Vec::new(); distances], farthest: NEAREST_KM, step_km }
    }

    /// Counts a pair. One without a distance counts as at 0.
    pub fn add(&mut self, km: Option<f64>, theta: f64) {
        let km = km.filter(|km| km.is_finite()).unwrap_or(0.0);
        self.farthest = self.farthest.max(km);
        while km >= self.step_km * self.counts.len() as f64 {
            let mut merged: Vec<_> = self.counts.chunks(10).map(sum).collect();
            merged.resize(self.counts.len(), Vec::new());
            (self.counts, self.step_km) = (merged, 10.0 * self.step_km);
        }
        let (last, length) = (self.counts.len() - 1, HIGHEST as usize * self.steps);
        let counts = &mut self.counts[((km / self.step_km) as usize).min(last)];
        counts.resize(length, 0);
        // Rounding leaves thetas of 1 and 2 on either side of a step's edge.
        let step = (theta * self.steps as f64 + 1e-6) as usize;
        counts[step.min(length - 1)] += 1;
    }

    /// The greatest distance.
    pub fn farthest_km(&self) -> f64 {
        self.farthest
    }

    /// A cell's extent in distance and in theta.
    pub fn cell(&self) -> (f64, f64) {
        (self.step_km, 1.0 / self.steps as f64)
    }

    /// The least distance, least theta and count of each cell that holds a pair.
    pub fn cells(&self) -> impl Iterator<Item = (f64, f64, u32)> + '_ {
        let (across, up) = self.cell();
        self.counts.iter().enumerate().flat_map(move |(x, counts)| {
            let held = counts.iter().enumerate().filter(|(_, count)| **count > 0);
            held.map(move |(y, &count)| (x as f64 * across, y as f64 * up, count))
        })
    }

    /// The median theta, to half a step.
    pub fn median(&self) -> Option<f64> {
        self.class(&self.counts, 0.0, self.farthest).map(|class| class.median)
    }

    /// As [`by_distance`](super::by_distance), with each theta to half a step.
    pub fn by_distance(&self) -> Vec<DistanceClass> {
        let width = class_width(self.farthest);
        let parts = self.counts.chunks(((width / self.step_km).round() as usize).max(1));
        let class = |(at, part)| self.class(part, at as f64 * width, (at + 1) as f64 * width);
        parts.enumerate().filter_map(class).collect()
    }

    fn class(&self, part: &[Vec<u32>], from_km: f64, to_km: f64) -> Option<DistanceClass> {
        let counts = sum(part);
        let pairs: usize = counts.iter().map(|&count| count as usize).sum();
        let ranked = |rank: usize| {
            let mut below = 0;
            let step = counts.iter().position(|&count| {
                below += count as usize;
                below > rank
            });
            Some((step? as f64 + 0.5) / self.steps as f64)
        };
        let (least, greatest) = (ranked(0)?, ranked(pairs - 1)?);
        let median = ranked((pairs - 1) / 2)?.midpoint(ranked(pairs / 2)?);
        Some(DistanceClass { from_km, to_km, pairs, least, median, greatest })
    }
}

fn sum(parts: &[Vec<u32>]) -> Vec<u32> {
    let mut total = vec![0; parts.iter().map(Vec::len).max().unwrap_or(0)];
    for part in parts {
        total.iter_mut().zip(part).for_each(|(total, count)| *total += count);
    }
    total
}
