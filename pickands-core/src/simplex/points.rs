use alloc::{vec, vec::Vec};
use core::slice::ChunksExact;

use super::{MultiIndices, check_point, checked_total};
use crate::{Error, Real, limits};

const SOBOL_POINTS: usize = 1 << 16;

/// Points of the unit simplex, each with all `d` weights.
///
/// ```
/// use pickands_core::Points;
///
/// let points = Points::from_weights(2, [[1.0, 3.0]])?;
/// assert_eq!(points.get(0), Some(&[0.25, 0.75][..]));
/// assert_eq!(Points::<f64>::lattice(3, 24)?.len(), 325);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Points<T: Real = f64> {
    dimension: usize,
    weights: Vec<T>,
}

impl<T: Real> Points<T> {
    /// No points yet.
    ///
    /// # Errors
    /// If the dimension is below 2 or past [`limits::MAX_DIMENSION`].
    pub fn new(dimension: usize) -> Result<Self, Error> {
        Ok(Self { dimension: limits::check_dimension(dimension)?, weights: Vec::new() })
    }

    /// One point for each row of non-negative weights, scaled to sum 1.
    ///
    /// # Errors
    /// As for [`push`](Self::push).
    pub fn from_weights<R: AsRef<[T]>>(
        dimension: usize,
        rows: impl IntoIterator<Item = R>,
    ) -> Result<Self, Error> {
        let mut points = Self::new(dimension)?;
        rows.into_iter().try_for_each(|row| points.push(row.as_ref()))?;
        Ok(points)
    }

    /// The one point (1/d, ..., 1/d).
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn centre(dimension: usize) -> Result<Self, Error> {
        let mut points = Self::new(dimension)?;
        points.weights.resize(dimension, T::of_count(dimension).recip());
        Ok(points)
    }

    /// Every point whose weights are multiples of `1 / resolution`, in the order of
    /// [`MultiIndices`].
    ///
    /// # Errors
    /// If the resolution is 0, or the lattice is past the [`limits`].
    pub fn lattice(dimension: usize, resolution: usize) -> Result<Self, Error> {
        Error::check_range(
            "the grid's resolution",
            resolution as f64,
            resolution > 0,
            "1 or more",
        )?;
        let indices = MultiIndices::new(dimension, resolution)?;
        let mut points = Self::new(dimension)?;
        points.reserve(indices.count())?;
        let resolution = T::of_count(resolution);
        indices.for_each(|index| {
            points.weights.extend(index.iter().map(|&part| T::of_count(part) / resolution))
        });
        Ok(points)
    }

    /// `count` interior points spread evenly: a scrambled Sobol sequence mapped to the uniform
    /// law on the simplex. Each `seed` gives another scramble.
    ///
    /// # Errors
    /// If the points are past the [`limits`].
    pub fn quasi_random(dimension: usize, count: usize, seed: u32) -> Result<Self, Error> {
        let mut points = Self::new(dimension)?;
        points.reserve(count)?;
        let mut w = vec![T::zero(); dimension];
        for index in 0..count {
            spread_evenly(index, seed, &mut w);
            points.weights.extend_from_slice(&w);
        }
        Ok(points)
    }

    /// Adds a point. Weights that do not sum to 1 are scaled so that they do.
    ///
    /// # Errors
    /// If there are not `d` weights, one is negative or not finite, all are 0, or the set would
    /// pass the [`limits`].
    pub fn push(&mut self, weights: &[T]) -> Result<(), Error> {
        let total = checked_total(weights, self.dimension)?;
        let can_scale = total > T::zero() && total.is_finite();
        Error::check_range(
            "the sum of a point's weights",
            total,
            can_scale,
            "positive and finite",
        )?;
        self.reserve(1)?;
        // Leaving a point alone when it is off by rounding lets saved points read back exactly.
        let is_scaled = (total - T::one()).abs() <= T::epsilon() * T::of_count(self.dimension);
        match is_scaled {
            true => self.weights.extend(weights.iter().map(|&weight| weight.abs())),
            false => self.weights.extend(weights.iter().map(|&weight| weight.abs() / total)),
        }
        debug_assert!(
            check_point(&self.weights[self.weights.len() - self.dimension..], self.dimension)
                .is_ok()
        );
        Ok(())
    }

    /// Adds all of `other`.
    ///
    /// # Errors
    /// If the dimensions differ, or the set would pass the [`limits`].
    pub fn append(&mut self, other: &Self) -> Result<(), Error> {
        Error::check_length("weights", self.dimension, other.dimension)?;
        self.reserve(other.len())?;
        self.weights.extend_from_slice(&other.weights);
        Ok(())
    }

    /// The number of weights in a point.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.weights.len() / self.dimension
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.weights.is_empty()
    }

    /// The point at `index`.
    pub fn get(&self, index: usize) -> Option<&[T]> {
        self.iter().nth(index)
    }

    /// The points in order.
    pub fn iter(&self) -> ChunksExact<'_, T> {
        self.weights.chunks_exact(self.dimension)
    }

    /// All weights, one point after another.
    pub fn as_flat(&self) -> &[T] {
        &self.weights
    }

    /// Adds the centre of every pair of variables, ordered by the later one.
    pub(crate) fn push_pair_centres(&mut self) -> Result<(), Error> {
        let (dimension, start) = (self.dimension, self.weights.len());
        let count = dimension * (dimension - 1) / 2;
        self.reserve(count)?;
        self.weights.resize(start + count * dimension, T::zero());
        let pairs = (1..dimension).flat_map(|second| (0..second).map(move |first| (first, second)));
        for (w, (first, second)) in self.weights[start..].chunks_exact_mut(dimension).zip(pairs) {
            (w[first], w[second]) = (T::of(0.5), T::of(0.5));
        }
        Ok(())
    }

    fn reserve(&mut self, additional: usize) -> Result<(), Error> {
        let remedy = "use fewer points, or a grid of lower resolution";
        let count = limits::check(
            "points",
            self.len().checked_add(additional),
            limits::MAX_POINTS,
            remedy,
        )?;
        limits::check(
            "weights",
            count.checked_mul(self.dimension),
            limits::MAX_MATRIX_ENTRIES,
            remedy,
        )?;
        self.weights.reserve(additional * self.dimension);
        Ok(())
    }
}

impl<'a, T: Real> IntoIterator for &'a Points<T> {
    type Item = &'a [T];
    type IntoIter = ChunksExact<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// A coordinate in (0, 1) of a Sobol point. Past the sequence's size, fresh scrambles continue it.
pub(crate) fn sobol(index: usize, axis: usize, seed: u32) -> f64 {
    let axes = sobol_burley::NUM_DIMENSIONS as usize;
    let scramble = seed ^ (((index / SOBOL_POINTS) as u32) << 24) ^ (((axis / axes) as u32) << 16);
    let cell = sobol_burley::sample((index % SOBOL_POINTS) as u32, (axis % axes) as u32, scramble);
    f64::from(cell) + f64::from(f32::EPSILON) / 4.0
}

/// Stick breaking maps the cube smoothly to the uniform law, which keeps the points' evenness.
pub(crate) fn spread_evenly<T: Real>(index: usize, seed: u32, w: &mut [T]) {
    let last = w.len() - 1;
    let mut left = 1.0;
    for (axis, weight) in w[..last].iter_mut().enumerate() {
        let kept = libm::pow(sobol(index, axis, seed), 1.0 / (last - axis) as f64);
        *weight = T::of(left * (1.0 - kept));
        left *= kept;
    }
    w[last] = T::of(left);
}
