use alloc::vec;

use crate::{Error, MultiIndices, Real, limits};

/// Terms this small change no sum, and would soon be slow subnormal numbers.
const NEGLIGIBLE: f64 = 1e-100;

/// The basis of one degree, which may be 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Basis {
    pub dimension: usize,
    pub degree: usize,
    pub indices: MultiIndices,
}

impl Basis {
    pub fn new(dimension: usize, degree: usize) -> Result<Self, Error> {
        limits::check_dimension(dimension)?;
        let remedy = "lower the degree, or use the spectral sieve";
        let count = MultiIndices::count_of(dimension, degree);
        limits::check("Bernstein coefficients", count, limits::MAX_COEFFICIENTS, remedy)?;
        Error::check_range(
            "the degree",
            degree as f64,
            degree <= limits::MAX_DEGREE,
            "at most 200",
        )?;
        Ok(Self { dimension, degree, indices: MultiIndices::new(dimension, degree)? })
    }

    pub fn of_positive_degree(dimension: usize, degree: usize) -> Result<Self, Error> {
        Error::check_range("the degree", 0.0, degree > 0, "1 or more")?;
        Self::new(dimension, degree)
    }

    pub fn len(&self) -> usize {
        self.indices.count()
    }

    /// Each basis function is proportional to the product of (c w_i)^a_i / a_i!, for any c. With
    /// c = k/e nothing overflows, no term is negative, and dividing by the sum sets the scale.
    pub fn evaluate<T: Real>(&self, w: &[T], out: &mut [T]) {
        let width = self.degree + 1;
        let scale = self.degree as f64 / core::f64::consts::E;
        let mut factors = vec![1.0; self.dimension * width];
        for (factors, weight) in factors.chunks_exact_mut(width).zip(w) {
            for power in 1..width {
                let factor = factors[power - 1] * (scale * weight.as_f64() / power as f64);
                factors[power] = if factor < NEGLIGIBLE { 0.0 } else { factor };
            }
        }
        let total = self.write_products(&factors, self.degree, 1.0, out);
        out.iter_mut().for_each(|value| *value /= total);
    }

    /// Fills `out` for the variables that `factors` still covers, and returns the sum.
    fn write_products<T: Real>(
        &self,
        factors: &[f64],
        left: usize,
        prefix: f64,
        out: &mut [T],
    ) -> T {
        let (own, later) = factors.split_at(self.degree + 1);
        let later_variables = later.len() / own.len();
        let mut total = T::zero();
        if prefix < NEGLIGIBLE {
            out.fill(T::zero());
        } else if left == 0 || later_variables == 1 {
            for (power, value) in out.iter_mut().enumerate() {
                *value = T::of(prefix * own[power] * later[left - power]);
                total += *value;
            }
        } else {
            let mut rest = out;
            for (power, factor) in own[..=left].iter().enumerate() {
                let (part, after) =
                    rest.split_at_mut(self.indices.count_with(later_variables, left - power));
                total += self.write_products(later, left - power, prefix * factor, part);
                rest = after;
            }
        }
        total
    }

    /// The coefficients and signs in entry (i, j) of the second difference at `base`, a
    /// multi-index of sum k - 2. Differences are taken against the last variable.
    pub fn second_difference<T: Real>(
        &self,
        base: &mut [usize],
        i: usize,
        j: usize,
    ) -> [(usize, T); 4] {
        let last = self.dimension - 1;
        [([i, j], 1.0), ([i, last], -1.0), ([j, last], -1.0), ([last, last], 1.0)]
            .map(|(raised, sign)| (self.indices.position_above(base, &raised), T::of(sign)))
    }

    /// The position of (k - 1) e_i + e_j, which is a vertex when i = j.
    pub fn beside_vertex(&self, i: usize, j: usize) -> usize {
        let mut base = vec![0; self.dimension];
        base[i] = self.degree - 1;
        self.indices.position_above(&mut base, &[j])
    }
}
