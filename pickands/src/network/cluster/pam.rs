//! Partitioning around medoids: BUILD and SWAP of Kaufman and Rousseeuw, and the FasterPAM of
//! Schubert and Rousseeuw (2021). In both, one pass over the items prices the swaps of a candidate
//! with every medoid. Ties go to the lowest index.

use super::madogram::Distances;
use crate::runtime::parallel;
use crate::{Error, Progress};

/// A swap must lower the cost by more than rounding could, or the search might cycle.
const LEAST_GAIN: f64 = 1e-12;
const CANDIDATES_PER_TASK: usize = 128;

pub(super) struct Partition {
    pub medoids: Vec<usize>,
    pub items: Vec<Assignment>,
}

#[derive(Clone, Copy)]
pub(super) struct Assignment {
    /// The place of the nearest medoid among the medoids.
    pub cluster: usize,
    pub nearest: f64,
    second: f64,
}

/// Adds medoids greedily. The first k of them are the start for k clusters.
pub(super) fn build(
    distances: &Distances,
    clusters: usize,
    progress: &dyn Progress,
) -> Result<Vec<usize>, Error> {
    let mut nearest = vec![f64::INFINITY; distances.count];
    let mut medoids = Vec::with_capacity(clusters);
    while medoids.len() < clusters {
        let cost_with = |candidate: usize| {
            (
                distances
                    .from(candidate)
                    .iter()
                    .zip(&nearest)
                    .map(|(new, old)| new.min(*old))
                    .sum(),
                (),
            )
        };
        let Some((best, ..)) = cheapest_candidate(distances.count, &medoids, cost_with) else {
            break;
        };
        nearest.iter_mut().zip(distances.from(best)).for_each(|(old, new)| *old = old.min(*new));
        medoids.push(best);
        if progress.advance("medoids", medoids.len(), clusters).is_break() {
            return Err(Error::Cancelled);
        }
    }
    Ok(medoids)
}

/// Makes the best swap of a medoid for another item until none lowers the cost.
pub(super) fn swap(distances: &Distances, start: &[usize]) -> Partition {
    let mut partition = Partition::around(distances, start.to_vec());
    loop {
        let price = |candidate| partition.best_swap(distances.from(candidate));
        match cheapest_candidate(distances.count, &partition.medoids, price) {
            Some((candidate, change, leaving))
                if change < -LEAST_GAIN * partition.cost().max(1.0) =>
            {
                partition.medoids[leaving] = candidate;
                partition = Partition::around(distances, partition.medoids);
            }
            _ => return partition,
        }
    }
}

/// FasterPAM: makes each swap that lowers the cost at once, until a whole round finds none.
pub(super) fn swap_eagerly(distances: &Distances, start: &[usize]) -> Partition {
    let mut partition = Partition::around(distances, start.to_vec());
    let (mut candidate, mut idle, mut cost) = (0, 0, partition.cost());
    while idle < distances.count {
        idle += 1;
        if !partition.medoids.contains(&candidate) {
            let (change, leaving) = partition.best_swap(distances.from(candidate));
            if change < -LEAST_GAIN * cost.max(1.0) {
                partition.replace(distances, leaving, candidate);
                (idle, cost) = (0, partition.cost());
            }
        }
        candidate = (candidate + 1) % distances.count;
    }
    partition
}

/// The item that is no medoid and has the least price, with that price and its detail.
fn cheapest_candidate<D: Send>(
    count: usize,
    medoids: &[usize],
    price: impl Fn(usize) -> (f64, D) + Sync,
) -> Option<(usize, f64, D)> {
    let candidates: Vec<usize> = (0..count).filter(|item| !medoids.contains(item)).collect();
    let tasks: Vec<&[usize]> = candidates.chunks(CANDIDATES_PER_TASK).collect();
    let by_price = |a: &(usize, f64, D), b: &(usize, f64, D)| a.1.total_cmp(&b.1);
    let priced = |&candidate: &usize| {
        let (price, detail) = price(candidate);
        (candidate, price, detail)
    };
    let best = parallel::map(tasks.len(), |task| tasks[task].iter().map(priced).min_by(by_price));
    best.into_iter().flatten().min_by(by_price)
}

impl Assignment {
    /// From the distance to each medoid. A medoid stays in its `own` cluster even if another is a
    /// copy of it.
    pub fn new(to_medoids: impl Iterator<Item = f64>, own: Option<usize>) -> Self {
        let mut best = Self { cluster: 0, nearest: f64::INFINITY, second: f64::INFINITY };
        for (cluster, distance) in to_medoids.enumerate() {
            if distance < best.nearest || own == Some(cluster) {
                best = Self { cluster, nearest: distance, second: best.nearest };
            } else {
                best.second = best.second.min(distance);
            }
        }
        best
    }

    fn of(item: usize, distances: &Distances, medoids: &[usize]) -> Self {
        let own = medoids.iter().position(|&medoid| medoid == item);
        Self::new(medoids.iter().map(|&medoid| distances.from(item)[medoid]), own)
    }
}

/// An item's (b - a) / max(a, b), from its `sums` of distances to the clusters of these `sizes`,
/// in which it does not count. It is 0 for an item that is alone, or when there is no other cluster.
pub(super) fn silhouette(own: usize, sums: &[f64], sizes: impl Fn(usize) -> f64) -> f64 {
    let mean = |cluster: usize| sums[cluster] / sizes(cluster);
    let others = (0..sums.len()).filter(|&cluster| cluster != own);
    let (within, between) = (mean(own), others.map(mean).fold(f64::INFINITY, f64::min));
    let width = (between - within) / between.max(within);
    if width.is_finite() { width } else { 0.0 }
}

impl Partition {
    fn around(distances: &Distances, medoids: Vec<usize>) -> Self {
        let assign = |item| Assignment::of(item, distances, &medoids);
        Self { items: (0..distances.count).map(assign).collect(), medoids }
    }

    /// Only items that have either medoid among their two nearest need another look.
    fn replace(&mut self, distances: &Distances, place: usize, medoid: usize) {
        let old = distances.from(std::mem::replace(&mut self.medoids[place], medoid));
        let nearer = old.iter().zip(distances.from(medoid)).map(|(old, new)| old.min(*new));
        for (item, (assignment, nearer)) in self.items.iter_mut().zip(nearer).enumerate() {
            if nearer <= assignment.second {
                *assignment = Assignment::of(item, distances, &self.medoids);
            }
        }
    }

    pub fn sizes(&self) -> Vec<f64> {
        let mut sizes = vec![0.0; self.medoids.len()];
        self.items.iter().for_each(|item| sizes[item.cluster] += 1.0);
        sizes
    }

    /// The sum over each cluster of these distances to the items.
    pub fn sums(&self, to_items: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.medoids.len()];
        self.items.iter().zip(to_items).for_each(|(item, to)| sums[item.cluster] += to);
        sums
    }

    pub fn cost(&self) -> f64 {
        self.items.iter().map(|item| item.nearest).sum()
    }

    /// The change in cost from the best swap for the item at these distances, and who leaves.
    fn best_swap(&self, to_candidate: &[f64]) -> (f64, usize) {
        let (mut shared, mut losses) = (0.0, vec![0.0; self.medoids.len()]);
        for (item, &distance) in self.items.iter().zip(to_candidate) {
            if distance < item.nearest {
                shared += distance - item.nearest;
            } else {
                losses[item.cluster] += distance.min(item.second) - item.nearest;
            }
        }
        let least = losses.into_iter().zip(0..).min_by(|a, b| a.0.total_cmp(&b.0));
        least.map_or((0.0, 0), |(loss, leaving)| (shared + loss, leaving))
    }

    pub fn silhouettes(&self, distances: &Distances) -> Vec<f64> {
        let sizes = self.sizes();
        let of_item = |(item, &Assignment { cluster: own, .. }): (usize, &Assignment)| {
            let sums = self.sums(distances.from(item).iter().copied());
            silhouette(own, &sums, |cluster| sizes[cluster] - f64::from(cluster == own))
        };
        self.items.iter().enumerate().map(of_item).collect()
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::runtime::random::{Purpose, stream};

    #[test]
    fn no_single_swap_improves_the_result() {
        for (seed, clusters) in (0..24).zip([1, 2, 3, 7, 19, 20].into_iter().cycle()) {
            let mut rng = stream(seed, Purpose::Study, 0);
            let places: Vec<[f64; 2]> = (0..20).map(|_| rng.random()).collect();
            let apart = |i: usize, j: usize| {
                (places[i][0] - places[j][0]).hypot(places[i][1] - places[j][1])
            };
            let cost = |medoids: &[usize]| -> f64 {
                (0..20).map(|i| medoids.iter().map(|&m| apart(i, m)).fold(f64::MAX, f64::min)).sum()
            };
            let distances = Distances::from_fn(20, apart);
            let best_first = swap(&distances, &build(&distances, clusters, &()).unwrap());
            for found in [best_first, swap_eagerly(&distances, &Vec::from_iter(0..clusters))] {
                assert!((found.cost() - cost(&found.medoids)).abs() < 1e-12);
                for (place, item) in
                    (0..clusters).flat_map(|place| (0..20).map(move |item| (place, item)))
                {
                    let mut other = found.medoids.clone();
                    other[place] = item;
                    assert!(cost(&other) > found.cost() - 1e-10);
                }
            }
        }
    }

    #[test]
    fn silhouettes_are_those_worked_by_hand() {
        let places = [0.0_f64, 1.0, 4.0, 6.0, 20.0];
        let distances = Distances::from_fn(5, |i, j| (places[i] - places[j]).abs());
        let widths = Partition::around(&distances, vec![0, 2, 4]).silhouettes(&distances);
        assert_eq!(widths, [4.0 / 5.0, 3.0 / 4.0, 1.5 / 3.5, 3.5 / 5.5, 0.0]);
    }
}
