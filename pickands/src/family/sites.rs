//! Free coordinates for a matrix: every real vector stands for a valid one.
//!
//! Variable i is at a site with i coordinates, the first at the origin. Squared distances are the
//! variogram. For correlations the sites are projected on a sphere that grows with nu, so that nu
//! can change while the strength of dependence stays.

/// Keep matrices definite when sites coincide or line up.
pub(super) const LEAST_VARIOGRAM: f64 = 1e-6;
const LARGEST_CORRELATION: f64 = 1.0 - 1e-9;
/// A site this near the span of the earlier ones is in it.
const LEAST_HEIGHT: f64 = 1e-3;

fn site(coordinates: &[f64], variable: usize) -> &[f64] {
    &coordinates[variable * variable.saturating_sub(1) / 2..][..variable]
}

fn apart(x: &[f64], i: usize, k: usize) -> f64 {
    let (first, second) = (site(x, i), site(x, k));
    let at = |site: &[f64], axis: usize| site.get(axis).copied().unwrap_or(0.0);
    let gaps = (0..first.len().max(second.len())).map(|axis| at(first, axis) - at(second, axis));
    gaps.map(|gap| gap * gap).sum()
}

pub(super) fn variogram(x: &[f64], i: usize, k: usize) -> f64 {
    apart(x, i, k) + LEAST_VARIOGRAM
}

pub(super) fn correlation(x: &[f64], nu: f64, i: usize, k: usize) -> f64 {
    let size = 4.0 * (nu + 1.0);
    let stretch = |i| size + apart(x, 0, i);
    LARGEST_CORRELATION * (1.0 - 2.0 * size * apart(x, i, k) / (stretch(i) * stretch(k)))
}

/// The coordinates that place these variables.
pub(super) fn coordinates_of(variables: &[usize]) -> impl Iterator<Item = usize> {
    variables.iter().flat_map(|&i| (0..i).map(move |axis| i * (i - 1) / 2 + axis))
}

/// Sites that are all `edge` apart.
pub(super) fn regular_simplex(dimension: usize, edge: f64) -> impl Iterator<Item = f64> {
    (1..dimension).flat_map(move |i| {
        (1..=i).map(move |axis| {
            let height = if axis == i { axis + 1 } else { 1 };
            edge * height as f64 / ((2 * axis * (axis + 1)) as f64).sqrt()
        })
    })
}

/// Whether the sites span fewer dimensions than they could, so that their matrix is singular.
pub(super) fn are_flat(x: &[f64]) -> bool {
    let mut last_coordinates = (1..).map(|i| i * (i + 1) / 2 - 1).map_while(|place| x.get(place));
    last_coordinates.any(|height| height.abs() < LEAST_HEIGHT)
}
