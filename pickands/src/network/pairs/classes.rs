//! Theta by distance.

use super::pair::Pair;

/// Classes reach at least this far.
pub(super) const NEAREST_KM: f64 = 1e-3;

/// The fitted thetas of the pairs within a range of distances.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct DistanceClass {
    /// The least distance of the class.
    pub from_km: f64,
    /// The distance at which the next class starts.
    pub to_km: f64,
    /// The number of pairs.
    pub pairs: usize,
    /// The least theta.
    pub least: f64,
    /// The median theta.
    pub median: f64,
    /// The greatest theta.
    pub greatest: f64,
}

/// Summarises the fitted pairs in at most ten classes of distance, of one round width. Classes with
/// no pair are left out, so without locations there are none.
pub fn by_distance(pairs: &[Pair]) -> Vec<DistanceClass> {
    let located = || {
        pairs
            .iter()
            .filter_map(|pair| Some((pair.distance_km?, pair.theta.as_ref().ok()?.fit.estimate)))
    };
    let farthest = located().map(|(distance, _)| distance).fold(NEAREST_KM, f64::max);
    let width = class_width(farthest);
    let mut classed: Vec<(usize, f64)> =
        located().map(|(distance, theta)| ((distance / width) as usize, theta)).collect();
    classed.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let summary = |class: &[(usize, f64)]| {
        let (number, count) = (class[0].0 as f64, class.len());
        DistanceClass {
            from_km: number * width,
            to_km: (number + 1.0) * width,
            pairs: count,
            least: class[0].1,
            median: class[(count - 1) / 2].1.midpoint(class[count / 2].1),
            greatest: class[count - 1].1,
        }
    };
    classed.chunk_by(|a, b| a.0 == b.0).map(summary).collect()
}

/// The power of ten that goes into `farthest` from 10 to 100 times.
pub(super) fn unit(farthest: f64) -> f64 {
    10f64.powf((farthest / 10.0).log10().floor())
}

pub(super) fn class_width(farthest: f64) -> f64 {
    let unit = unit(farthest);
    let widths = [2.0, 5.0].map(|factor| factor * unit);
    widths.into_iter().find(|width| 10.0 * width > farthest).unwrap_or(10.0 * unit)
}
